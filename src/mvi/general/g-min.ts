/** The paper's g_min, the least value of g on the box, for an MVI in formulas. */

import { constant } from "../../formula/expression.js";
import type { Budget } from "../../numeric/budget.js";
import { magnitude, midpoint } from "../../numeric/interval.js";
import { SAFE_MARGIN } from "../../numeric/tolerances.js";
import type { Point } from "./field.js";
import { type Formulas, generalMviOf } from "./from-formulas.js";

/** A limit in steps, unlike one in seconds, gives `check` and `solve` the same answer. */
const MOST_STEPS = 5000;

/**
 * The least value of g on the box, or null if a short search does not prove it. It is sought to a part of g's size at
 * the best point, and again if the next best is much smaller: the range of a steep g says nothing of its minimum.
 */
export function leastOf({ box, g }: Formulas, whole: Budget): number | null {
  const budget = whole.forSteps(MOST_STEPS);
  const mvi = generalMviOf({ box, F: box.map(() => constant(0)), g, constraints: [] });
  let start: Point = box.map(midpoint);
  // A minimum of 0 has no size of its own.
  const leastSize = Math.min(1, magnitude(mvi.objectiveAt(start).range(box)));
  const precisionAt = (x: Point): number => SAFE_MARGIN * Math.max(Math.abs(mvi.objective(x, x)), leastSize);
  for (;;) {
    const precision = precisionAt(start);
    const { point, value, proven } = mvi.solveInner(start, { budget, start, precision });
    if (!proven || !point || !Number.isFinite(value)) return null;
    if (precision <= 2 * precisionAt(point)) return value + mvi.constant;
    start = point;
  }
}
