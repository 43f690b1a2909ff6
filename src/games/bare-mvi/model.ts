/** An MVI that is given as such, not as a market. */
import type { Constraint, Described } from "../../model/market.js";

/** Find x in C with `⟨F(x), y − x⟩ + g(y) − g(x) ≥ 0` for all y in C, given by formulas in `x1 … xn`. */
export interface FormulaMvi extends Described {
  readonly game: "mvi";
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly F: readonly string[];
  /** Default 0. */
  readonly g?: string;
  /** One without a formula bounds the sum of the variables. */
  readonly constraints?: readonly Omit<Constraint, "weights">[];
}
