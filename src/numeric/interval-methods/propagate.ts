/** Constraint propagation: shrinks a box to the points that can meet one linear constraint. */

import type { Interval } from "../interval.js";
import type { LinearForm } from "../linear/linear-constraint.js";
import { ROUNDING } from "../tolerances.js";

/** Shrinks each variable of a form to the values that let it lie in a range. False if none do. */
export function narrowToForm(form: LinearForm, range: Interval, lower: Float64Array, upper: Float64Array): boolean {
  return keepBelow(form, 1, range.hi, lower, upper) && keepBelow(form, -1, -range.lo, lower, upper);
}

/** Enforces `sign × form ≤ limit`: each term may use what room the others leave at their least. */
function keepBelow(form: LinearForm, sign: number, limit: number, lower: Float64Array, upper: Float64Array): boolean {
  if (limit === Infinity) return true;
  const { indices, weights } = form;
  const leastOf = (k: number): number => sign * weights[k] * (sign * weights[k] > 0 ? lower : upper)[indices[k]];
  let room = limit;
  let size = Math.abs(limit);
  let unbounded = 0;
  for (let k = 0; k < indices.length; k++) {
    const least = leastOf(k);
    if (least === -Infinity) {
      unbounded++;
    } else {
      room -= least;
      size += Math.abs(least);
    }
  }
  room += ROUNDING * size;
  if (unbounded === 0 && room < 0) return false;
  for (let k = 0; k < indices.length && unbounded < 2; k++) {
    const least = leastOf(k);
    if (unbounded === 1 && least !== -Infinity) continue;
    const weight = sign * weights[k];
    const end = (room + (unbounded === 1 ? 0 : least)) / weight;
    const j = indices[k];
    if (weight > 0) upper[j] = Math.min(upper[j], end);
    else lower[j] = Math.max(lower[j], end);
    if (lower[j] > upper[j]) return false;
  }
  return true;
}
