/**
 * An aggregative MVI on a box whose price has kinks. Each variable is a block of its own, with a piecewise-quadratic
 * term.
 */
import type { Interval } from "../numeric/interval.js";
import type { Perception, PriceFunction } from "./aggregative.js";
import type { Piecewise } from "./pieces/piece.js";

/** A range of S on which the price is smooth. Only the last may be curved. */
export interface PriceStretch extends Interval {
  readonly price: PriceFunction & { slope(total: number): number };
}

export interface KinkedPrice extends Pick<PriceFunction, "value" | "values"> {
  /** From −∞ to ∞. */
  readonly stretches: readonly PriceStretch[];
}

export interface KinkedMvi {
  readonly structure: "kinked";
  readonly price: KinkedPrice;
  readonly terms: readonly Piecewise[];
  readonly perceptions: readonly Omit<Perception, "keep">[];
  /** A good value for a variable, if S would be `rest` with it at 0. It need not be the best. */
  replyTo(variable: number, rest: number): number;
}
