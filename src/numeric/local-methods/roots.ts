import { CERTIFIED_TOLERANCE, SAFE_MARGIN } from "../tolerances.js";

const MOST_STEPS = 300;
const BISECTION_PERIOD = 3;

/** (3 − √5) / 2. A point this far along an edge is also unlikely to be one of symmetry. */
export const GOLDEN_SECTION = 0.382;

/**
 * Where a continuous function crosses zero between two points of opposite sign, by default to full precision.
 * False position with the Illinois rule, and a bisection at every third step to bound the work.
 */
export function crossing(f: (x: number) => number, from: number, to: number, precision = 0): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  if (fa === 0) return a;
  for (let step = 0; step < MOST_STEPS && fb !== 0 && Math.abs(b - a) > precision; step++) {
    const middle = a + (b - a) / 2;
    if (middle === a || middle === b) break;
    const secant = b - (fb * (b - a)) / (fb - fa);
    const x = (step + 1) % BISECTION_PERIOD > 0 && (secant - a) * (secant - b) < 0 ? secant : middle;
    const fx = f(x);
    if (fx > 0 === fb > 0) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
  }
  return b;
}

/** Where on [0, 1] a smooth function with few turns is least: the best of a grid, refined by golden sections. */
export function leastAlong(f: (x: number) => number): number {
  const steps = 16;
  const values = Array.from({ length: steps + 1 }, (_, k) => f(k / steps));
  const best = values.indexOf(Math.min(...values));
  let [lo, hi] = [Math.max(0, best - 1) / steps, Math.min(steps, best + 1) / steps];
  while (hi - lo > SAFE_MARGIN) {
    const inset = GOLDEN_SECTION * (hi - lo);
    if (f(lo + inset) < f(hi - inset)) hi -= inset;
    else lo += inset;
  }
  const gain = Math.min(values[0], values[steps]) - f(lo);
  return gain > CERTIFIED_TOLERANCE * Math.abs(values[best]) ? lo : Number(values[steps] < values[0]);
}
