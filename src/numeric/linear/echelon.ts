/** All the solutions of a linear system that may be singular. */

import { noteWork } from "../budget.js";
import { SOLVED } from "../tolerances.js";
import { maxNorm, type Vector } from "../vectors.js";
import type { Matrix } from "./linear-system.js";

/** Every solution of a linear system: `base + Σ directions[k] × x[free[k]]`. */
export interface SolutionSet {
  readonly base: number[];
  readonly free: number[];
  readonly directions: number[][];
}

/**
 * Gauss-Jordan elimination of a system that may be singular. The free variables are the last that can be.
 * `sizes` are typical sizes of the variables, which make the test for zero independent of units.
 * Null if the system has no solution.
 */
export function solutionSet(matrix: Matrix, rhs: Vector, sizes: readonly number[]): SolutionSet | null {
  const n = sizes.length;
  const rows = matrix.map((source, i) => {
    const row = [...sizes.map((size, j) => source[j] * size), rhs[i]];
    const largest = maxNorm(row) || 1;
    return row.map((entry) => entry / largest);
  });
  const pivots: number[] = [];
  const free: number[] = [];
  for (let j = 0; j < n; j++) {
    const rank = pivots.length;
    let best = rank;
    for (let i = rank; i < rows.length; i++) if (Math.abs(rows[i][j]) > Math.abs(rows[best][j])) best = i;
    if (best === rows.length || Math.abs(rows[best][j]) < SOLVED) {
      free.push(j);
      continue;
    }
    noteWork(rows.length * (n - j));
    const pivotRow = rows[best].map((entry) => entry / rows[best][j]);
    rows[best] = rows[rank];
    rows[rank] = pivotRow;
    for (const row of rows) {
      const factor = row[j];
      if (row !== pivotRow && factor !== 0) for (let k = j; k <= n; k++) row[k] -= factor * pivotRow[k];
    }
    pivots.push(j);
  }
  if (rows.slice(pivots.length).some((row) => Math.abs(row[n]) > SOLVED)) return null;

  const column = (k: number): number[] => {
    const x = sizes.map(() => 0);
    pivots.forEach((j, i) => (x[j] = k < n && Math.abs(rows[i][k]) < SOLVED ? 0 : rows[i][k] * sizes[j]));
    return x;
  };
  const directions = free.map((k) => column(k).map((entry, j) => (j === k ? 1 : -entry / sizes[k])));
  return { base: column(n), free, directions };
}
