/** The minimum of a function of one variable, by golden-section search. */

import { CERTIFIED_TOLERANCE, GOLDEN_SECTION_PRECISION } from "../tolerances.js";

/** (3 − √5) / 2. A point this far along an edge is also unlikely to be one of symmetry. */
export const GOLDEN_SECTION = 0.382;

const GRID_STEPS = 16;

/** Where on [0, 1] a smooth function with few turns is least: the best of a grid, refined. A tie goes to an end. */
export function leastAlong(f: (x: number) => number): number {
  const values = Array.from({ length: GRID_STEPS + 1 }, (_, k) => f(k / GRID_STEPS));
  const best = values.indexOf(Math.min(...values));
  let lo = Math.max(0, best - 1) / GRID_STEPS;
  let hi = Math.min(GRID_STEPS, best + 1) / GRID_STEPS;
  while (hi - lo > GOLDEN_SECTION_PRECISION) {
    const inset = GOLDEN_SECTION * (hi - lo);
    if (f(lo + inset) < f(hi - inset)) hi -= inset;
    else lo += inset;
  }
  const gainOverEnds = Math.min(values[0], values[GRID_STEPS]) - f(lo);
  if (gainOverEnds > CERTIFIED_TOLERANCE * Math.abs(values[best])) return lo;
  return values[GRID_STEPS] < values[0] ? 1 : 0;
}
