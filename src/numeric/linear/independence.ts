/** A test of linear independence that says when rounding leaves it in doubt. */

import { FEW_OPERATIONS, SOLVED } from "../tolerances.js";
import { dot } from "../vectors.js";

/** The pivots of a system of first-order conditions are the squares of its constraints' own. */
const CLEARLY_APART = Math.sqrt(SOLVED);

/**
 * Whether some vectors are linearly independent, by Gram-Schmidt. Where one lies so near the span of the others that a
 * system built on them may be taken for singular, though it is not, that is `unclear`.
 */
export function independence(vectors: readonly (readonly number[])[]): "independent" | "dependent" | "unclear" {
  const basis: number[][] = [];
  let nearest = 1;
  for (const vector of vectors) {
    let rest = unit(vector);
    // A second pass takes out what rounding left of the first.
    for (const axis of [...basis, ...basis]) {
      const along = dot(rest, axis);
      rest = rest.map((part, i) => part - along * axis[i]);
    }
    nearest = Math.min(nearest, Math.sqrt(dot(rest, rest)));
    if (nearest <= FEW_OPERATIONS) return "dependent";
    basis.push(unit(rest));
  }
  return nearest > CLEARLY_APART ? "independent" : "unclear";
}

function unit(vector: readonly number[]): number[] {
  const length = Math.sqrt(dot(vector, vector)) || 1;
  return vector.map((part) => part / length);
}
