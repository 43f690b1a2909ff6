/**
 * What the paper's Lemmas 10 and 11 have in common. Under linear demand a game is the MVI with `F(x) = P x` and
 * `g(x) = ⟨Q x − α, x⟩ + Σ c_j(x_j)`. The terms here are both what `check` prints and what the `monotonic` method runs on.
 */

import {
  constant,
  type Expression,
  linearForm,
  power,
  product,
  sumOf,
  times,
  variable,
} from "../../../formula/expression.js";
import type { Formulas } from "../../../mvi/general/from-formulas.js";
import { minimiseQuadratic } from "../../../mvi/inner/quadratic.js";
import { objective } from "../../../mvi/inner/separable.js";
import type { Budget } from "../../../numeric/budget.js";
import { CERTIFIED_TOLERANCE } from "../../../numeric/tolerances.js";
import { dot, sum, zeros } from "../../../numeric/vectors.js";
import type { LemmaTerms } from "../../roles/formulations.js";
import type { Game } from "../../roles/game.js";
import { lemmaOf } from "../../roles/game.js";
import { separableReplier } from "../certificate/replies.js";

/** F and g as formulas. `costs` is the sum of the c_j. */
export function lemmaFormulas(terms: LemmaTerms, costs: Expression = constant(0)): Pick<Formulas, "F" | "g"> {
  const rows = [...terms.alpha.keys()];
  // An entry below the diagonal stands for its mirror image too.
  const quadratic = rows.flatMap((i) => {
    const entries = terms.rowOfQ(i);
    const below = entries.slice(0, i).map((entry, j) => times(2 * entry, product(variable(j), variable(i))));
    return [times(entries[i], power(variable(i), constant(2))), ...below];
  });
  return {
    F: rows.map((i) => linearForm(terms.rowOfP(i))),
    g: sumOf([...quadratic, times(-1, linearForm(terms.alpha)), costs]),
  };
}

/**
 * g_min, the least value of g on the box. Null if the game has no such g, or if the budget runs out.
 *
 * F(0) is 0, so g is the sum of the firms' losses against rivals at 0, and its minimum is the sum of their best replies to
 * that. Unlike a search over g's formula, this takes any number of firms, and costs that jump.
 */
export function leastOfG(game: Game, budget: Budget): number | null {
  const terms = lemmaOf(game).terms;
  if (!terms) return null;
  const deviationOf = game.objectives.deviationsAt(zeros(game.lower.length));
  const reply = separableReplier([], game.lower);
  const minima = game.owners.map((owner) => {
    const deviation = deviationOf(owner);
    if (deviation.bestReply) return leastOfBlock(game, terms, owner.rows, budget);
    const precision = CERTIFIED_TOLERANCE * deviation.turnover(owner.rows.map((row) => game.upper[row]));
    const { decisions, proven } = reply([owner], [deviation], { budget, precision, enough: Infinity });
    const forms = deviation.forms.map((form) => dot(form, decisions));
    return proven ? objective(deviation.terms, [...decisions, ...forms]) : Number.NaN;
  });
  return Number.isFinite(sum(minima)) ? sum(minima) : null;
}

/** Where products can be withdrawn, a firm's loss is not its part of g. That part is then `⟨Q x − α, x⟩` over its own rows. */
function leastOfBlock({ lower, upper }: Game, terms: LemmaTerms, rows: readonly number[], budget: Budget): number {
  const slopes = rows.map((row) => -terms.alpha[row]);
  const hessian = rows.map((row) => terms.rowOfQ(row)).map((entries) => rows.map((other) => 2 * entries[other]));
  const box = rows.map((row) => ({ lo: lower[row], hi: upper[row] }));
  const size = sum(rows.map((row, k) => Math.abs(slopes[k] * upper[row]) + Math.abs(hessian[k][k]) * upper[row] ** 2));
  const precision = CERTIFIED_TOLERANCE * size;
  const { value, proven } = minimiseQuadratic({ slopes, hessian, box, constraints: [] }, { budget, precision });
  return proven ? value : Number.NaN;
}
