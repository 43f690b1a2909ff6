/** When a feasible point counts as a solution of an MVI. `solve` and `verify` apply the same rule. */

import type { Budget } from "../../numeric/budget.js";
import { exactly, width } from "../../numeric/interval.js";
import { GOLDEN_SECTION } from "../../numeric/local-methods/golden-section.js";
import { PRECISION_OF_ALLOWED, ROUNDING, SMALL_VARIABLE } from "../../numeric/tolerances.js";
import { greatest, sum } from "../../numeric/vectors.js";
import type { Point } from "./field.js";
import type { GeneralMvi } from "./problem.js";

/** The gap allowed at x. Null where the values overflow: no point can be judged there. */
export function allowedGap(mvi: GeneralMvi, x: Point, tolerance: number): number | null {
  const allowed = tolerance * mvi.size(x);
  return Number.isFinite(allowed) && Number.isFinite(mvi.objective(x, x)) ? allowed : null;
}

/** Why a point fails on its small variables. */
export interface HiddenGain {
  /** A feasible point that gains more than is allowed. Null if the search for one did not finish. */
  readonly reply: Point | null;
  readonly gain: number;
}

/**
 * A variable with large terms sets a tolerance under which the small ones could be anywhere. But a solution is still
 * one when some variables are held. So the large ones are held and the rest judged by their own size, and so on down.
 * Null if it is proven that the point passes.
 */
export function hiddenGain(
  mvi: GeneralMvi,
  x: Point,
  { tolerance, budget }: { tolerance: number; budget: Budget },
): HiddenGain | null {
  const here = mvi.sizes(x);
  // A variable that is merely near 0 is not small.
  const elsewhere = mvi.sizes(mvi.box.map((range) => range.lo + GOLDEN_SECTION * width(range)));
  const sizes = here.map((size, i) => Math.max(size, elsewhere[i]));
  const smallAmong = (group: readonly number[]): number[] => {
    const largest = greatest(group.map((i) => sizes[i]));
    return group.filter((i) => sizes[i] < SMALL_VARIABLE * largest);
  };
  const w = mvi.objective(x, x);
  const rounding = ROUNDING * (Math.abs(w) + sum(here));
  for (let group = smallAmong([...x.keys()]); group.length > 0; group = smallAmong(group)) {
    const allowed = tolerance * sum(group.map((i) => sizes[i])) + rounding;
    const free = new Set(group);
    const within = mvi.box.map((range, i) => (free.has(i) ? range : exactly(x[i])));
    const goal = { budget, start: x, precision: PRECISION_OF_ALLOWED * allowed, enough: w - allowed };
    const { point, value, proven } = mvi.solveInner(x, goal, within);
    if (point && w - value > allowed) return { reply: point, gain: w - value };
    if (!proven) return { reply: null, gain: 0 };
  }
  return null;
}
