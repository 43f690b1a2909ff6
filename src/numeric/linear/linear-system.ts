/** Dense square systems `A x = b`, and the tests for a dominant matrix and an M-matrix. */

import { noteWork } from "../budget.js";
import { COMPOUNDED, LAST_DIGITS, SAFE_MARGIN } from "../tolerances.js";
import { denseDot, greatest, least, maxNorm, type Vector } from "../vectors.js";

/**
 * Iteration beats elimination on a large matrix that is clearly dominant. If it does not converge, elimination follows.
 */
const ITERATION = { fewestRows: 60, dominance: 0.9, mostSteps: 50 };

/** A square matrix, by rows. */
export type Matrix = readonly Vector[];

/** Factors A once, by Gaussian elimination with partial pivoting, and returns b ↦ A⁻¹b. Null if A is singular. */
export function factor(matrix: Matrix): ((rhs: Vector) => number[]) | null {
  const n = matrix.length;
  const rowSize = matrix.map((row) => maxNorm(row) || 1);
  const columnSize = new Float64Array(n);
  const rows = matrix.map((source, i) => {
    noteWork(n);
    const row = Array<number>(n);
    for (let j = 0; j < n; j++) {
      row[j] = source[j] / rowSize[i];
      columnSize[j] = Math.max(columnSize[j], Math.abs(row[j]));
    }
    return row;
  });
  const order = rows.map((_, i) => i);
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    if (!(Math.abs(rows[best][k]) > COMPOUNDED * columnSize[k])) return null;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    [order[k], order[best]] = [order[best], order[k]];
    const pivotRow = rows[k];
    for (let i = k + 1; i < n; i++) {
      const row = rows[i];
      const ratio = row[k] / pivotRow[k];
      row[k] = ratio;
      if (ratio === 0) continue;
      noteWork(n - k);
      for (let j = k + 1; j < n; j++) row[j] -= ratio * pivotRow[j];
    }
  }
  return (rhs) => {
    noteWork(n * n);
    const x = order.map((i) => rhs[i] / rowSize[i]);
    for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) x[i] -= rows[i][j] * x[j];
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) x[i] -= rows[i][j] * x[j];
      x[i] /= rows[i][i];
    }
    return x;
  };
}

/** Solves A x = b, to at least the given relative precision. Null if A is singular. */
export function solveLinear(matrix: readonly Float64Array[], rhs: Vector, precision = LAST_DIGITS): number[] | null {
  const iterated =
    matrix.length > ITERATION.fewestRows && dominance(matrix) < ITERATION.dominance
      ? iterate(matrix, rhs, precision)
      : null;
  return iterated ?? factor(matrix)?.(rhs) ?? null;
}

/**
 * Whether a matrix with no positive entry off its diagonal is an M-matrix, so that its inverse has no negative entry.
 * That holds exactly if it takes some positive vector to its own diagonal. One that is nearly singular does not pass.
 */
export function isMMatrix(matrix: readonly Float64Array[]): boolean {
  const diagonal = matrix.map((row, i) => row[i]);
  const weights = least(diagonal) > 0 ? solveLinear(matrix, diagonal) : null;
  return weights !== null && least(weights) > 0 && greatest(weights) < 1 / SAFE_MARGIN;
}

/** The largest ratio of a row's other entries to its diagonal one. Below 1, the matrix is diagonally dominant. */
export function dominance(matrix: readonly Float64Array[]): number {
  return greatest(matrix.map((row, i) => absoluteSum(row) / Math.abs(row[i]) - 1));
}

export function multiply(matrix: readonly Float64Array[], x: Float64Array): Float64Array {
  noteWork(matrix.length * x.length);
  return new Float64Array(matrix.length).map((_, i) => denseDot(matrix[i], x));
}

function absoluteSum(row: Float64Array): number {
  let total = 0;
  for (let j = 0; j < row.length; j++) total += Math.abs(row[j]);
  return total;
}

/**
 * The generalised conjugate residual method. On a large, dominant system its ten steps cost far less than elimination.
 */
function iterate(matrix: readonly Float64Array[], rhs: Vector, precision: number): number[] | null {
  const diagonal = new Float64Array(matrix.map((row, i) => row[i]));
  const scaled = diagonal.map((entry, i) => rhs[i] / entry);
  const residual = scaled.slice();
  const x = new Float64Array(scaled.length);
  const earlier: { step: Float64Array; image: Float64Array }[] = [];
  while (residual.some((part, i) => Math.abs(part) > precision * (Math.abs(x[i]) + Math.abs(scaled[i])))) {
    if (earlier.length > ITERATION.mostSteps) return null;
    const step = residual.slice();
    const image = multiply(matrix, step).map((value, i) => value / diagonal[i]);
    for (const other of earlier) {
      const overlap = denseDot(image, other.image) / denseDot(other.image, other.image);
      addMultiple(image, -overlap, other.image);
      addMultiple(step, -overlap, other.step);
    }
    const length = denseDot(residual, image) / denseDot(image, image);
    if (!Number.isFinite(length)) return null;
    addMultiple(x, length, step);
    addMultiple(residual, -length, image);
    earlier.push({ step, image });
  }
  return Array.from(x);
}

function addMultiple(target: Float64Array, multiple: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += multiple * source[i];
}
