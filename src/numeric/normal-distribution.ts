/** The standard normal distribution. */

import { crossing } from "./local-methods/roots.js";
import { COMPOUNDED, FEW_OPERATIONS } from "./tolerances.js";
import { clamp } from "./vectors.js";

/** Beyond this many standard deviations, less is left than a floating-point 1 can show. */
const FARTHEST = 8.3;
const FIRST_DIVISOR = 3;

/** By the series `1/2 + φ(x) (x + x³/3 + x⁵/(3·5) + …)`, whose terms never cancel (Marsaglia 2004). */
function probabilityBelow(x: number): number {
  let total = x;
  let term = x;
  let before = 0;
  for (let odd = FIRST_DIVISOR; total !== before; odd += 2) {
    before = total;
    term *= (x * x) / odd;
    total += term;
  }
  return 0.5 + (total * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

/** The value below which it lies with the given probability. */
export function normalQuantile(probability: number): number {
  const within = clamp(probability, FEW_OPERATIONS, 1 - FEW_OPERATIONS);
  return crossing((x) => probabilityBelow(x) - within, -FARTHEST, FARTHEST, COMPOUNDED);
}
