/** Cholesky's factorisation of a dense matrix, which is also the test of whether it is positive definite. */

import { noteWork } from "../budget.js";
import type { Vector } from "../vectors.js";

/**
 * Factors a symmetric matrix, given by its lower triangle, as `L D Lᵀ` in place: D on the diagonal, L below it.
 * Returns false if it is not positive definite. Zeros are skipped, so a diagonal leading block costs little.
 */
export function factorDefinite(rows: readonly Float64Array[]): boolean {
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    const pivot = rows[k][k];
    if (!(pivot > 0)) return false;
    for (let i = n - 1; i > k; i--) {
      const row = rows[i];
      if (row[k] === 0) continue;
      noteWork(i - k);
      const ratio = row[k] / pivot;
      for (let j = k + 1; j <= i; j++) row[j] -= ratio * rows[j][k];
      row[k] = ratio;
    }
  }
  return true;
}

export function solveFactored(rows: readonly Float64Array[], rhs: Vector): Float64Array {
  const x = Float64Array.from(rhs);
  for (let i = 0; i < x.length; i++) for (let j = 0; j < i; j++) x[i] -= rows[i][j] * x[j];
  for (let i = 0; i < x.length; i++) x[i] /= rows[i][i];
  for (let i = x.length - 1; i > 0; i--) for (let j = 0; j < i; j++) x[j] -= rows[i][j] * x[i];
  return x;
}
