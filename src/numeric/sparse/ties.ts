/**
 * Chooses among the optima of a sparse program, by a rule that depends on neither the units nor the order of its
 * variables. If the choice is lost in rounding, the optimum stays as it was. Null means that the budget ran out.
 *
 * It assumes that the tie direction shows all that can move. If that is wrong the choice is too, so the caller must
 * test what it gets.
 */
import { Budget } from "../budget.js";
import { formAt } from "../linear/linear-constraint.js";
import { SLIVER } from "../tolerances.js";
import { maxNorm, zeros } from "../vectors.js";
import type { Minimised } from "./minimise.js";
import { minimiseSparse } from "./minimise.js";
import type { SparseProgram, Variable } from "./program.js";
import { reducedCost, restrictedTo } from "./program.js";

/** A cost that replaces a variable's own, among the optimal points. */
export type Preference = Pick<Variable, "slope" | "curvature">;

export const INDIFFERENT: Preference = { slope: 0, curvature: 0 };

/** The optimal values that are best by a further cost. Its tie direction is what that still leaves open. */
export function preferredValues(
  { variables }: SparseProgram,
  optimum: Minimised,
  preference: (variable: number) => Preference,
  budget: Budget,
): Minimised | null {
  const open = [...variables.keys()].filter((j) => optimum.tieDirection.values[j] !== 0);
  if (open.every((j) => preference(j) === INDIFFERENT)) return optimum;
  const equations = [...new Set(open.flatMap((j) => variables[j].equations))];
  // The unknowns are moves, which meet the equations at 0. Totals would carry rounding, and might contradict each other.
  const moves = open.map((j): Variable => {
    const { slope, curvature } = preference(j);
    const { lower, upper } = variables[j];
    const from = optimum.values[j];
    const bounds = { lower: lower - from, upper: upper - from };
    return { ...variables[j], ...bounds, slope: slope + curvature * from, curvature, curve: undefined };
  });
  const best = minimiseSparse({ variables: restrictedTo(moves, equations), totals: zeros(equations.length) }, budget);
  if (!best) return budget.isSpent() ? null : optimum;
  const values = optimum.values.slice();
  const stillOpen = optimum.tieDirection.values.slice();
  open.forEach((j, k) => {
    const move = best.values[k];
    values[j] += move;
    if (move === moves[k].lower) values[j] = variables[j].lower;
    if (move === moves[k].upper) values[j] = variables[j].upper;
    stillOpen[j] = best.tieDirection.values[k];
  });
  return { ...optimum, values, tieDirection: { ...optimum.tieDirection, values: stillOpen } };
}

/** Whether the optimal multipliers leave a variable's reduced cost open. */
export function hasOpenCost({ equations, weights }: Variable, { tieDirection }: Minimised): boolean {
  return Math.abs(formAt({ indices: equations, weights }, tieDirection.multipliers)) > SLIVER;
}

/**
 * The optimal multipliers with the least `Σ size × reduced cost²` over the `priced` variables. Its tie direction is
 * what that leaves open.
 *
 * That problem is the dual of one with the program's own sparse shape: find the best direction from the optimum, where
 * each variable keeps to its bounds, but has a twin, if it is priced, that may go either way at a quadratic cost.
 */
export function leastPrices(
  { variables }: SparseProgram,
  optimum: Minimised,
  priced: ReadonlySet<number>,
  budget: Budget,
): Minimised | null {
  const { values, multipliers, tieDirection } = optimum;
  if (![...priced].some((j) => hasOpenCost(variables[j], optimum))) return optimum;
  const equations = [...multipliers.keys()].filter((i) => tieDirection.multipliers[i] !== 0);
  const price = maxNorm(multipliers) || 1;
  const directions = variables.flatMap((variable, j): Variable[] => {
    if (variable.equations.every((i) => tieDirection.multipliers[i] === 0)) return [];
    const isOpen = hasOpenCost(variable, optimum);
    const slope = isOpen ? reducedCost(variable, values[j], multipliers).cost : 0;
    const free = { ...variable, lower: -Infinity, upper: Infinity, slope, curvature: 0, curve: undefined };
    if (!isOpen) return [free];
    const held = { ...free, lower: slope > 0 ? 0 : -Infinity, upper: slope > 0 ? Infinity : 0 };
    return [
      ...(variable.lower < variable.upper ? [held] : []),
      ...(priced.has(j) ? [{ ...free, curvature: price / variable.size }] : []),
    ];
  });
  const best = minimiseSparse(
    { variables: restrictedTo(directions, equations), totals: zeros(equations.length) },
    budget,
  );
  if (!best) return budget.isSpent() ? null : optimum;
  const moved = multipliers.slice();
  const stillOpen = tieDirection.multipliers.slice();
  equations.forEach((i, k) => {
    moved[i] += best.multipliers[k];
    stillOpen[i] = best.tieDirection.multipliers[k];
  });
  return { values, multipliers: moved, tieDirection: { ...tieDirection, multipliers: stillOpen } };
}
