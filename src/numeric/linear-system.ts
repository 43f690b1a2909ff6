import { denseDot, greatest, maxNorm, type Vector } from "./vectors.js";

/** A square matrix, by rows. */
export type Matrix = readonly Vector[];

/** A pivot this small, after rows and columns are scaled to size 1, is rounding error. */
const SINGULAR = 1e-12;

/** Factors A once, by Gaussian elimination with partial pivoting, and returns b ↦ A⁻¹b. Null if A is singular. */
export function factor(matrix: Matrix): ((rhs: Vector) => number[]) | null {
  const n = matrix.length;
  const rowSize = matrix.map((row) => maxNorm(row) || 1);
  const columnSize = new Float64Array(n);
  const rows = matrix.map((source, i) => {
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
    if (!(Math.abs(rows[best][k]) > SINGULAR * columnSize[k])) return null;
    [rows[k], rows[best], order[k], order[best]] = [rows[best], rows[k], order[best], order[k]];
    const pivotRow = rows[k];
    for (let i = k + 1; i < n; i++) {
      const row = rows[i];
      const ratio = (row[k] /= pivotRow[k]);
      if (ratio !== 0) for (let j = k + 1; j < n; j++) row[j] -= ratio * pivotRow[j];
    }
  }
  return (rhs) => {
    const x = order.map((i) => rhs[i] / rowSize[i]);
    for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) x[i] -= rows[i][j] * x[j];
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) x[i] -= rows[i][j] * x[j];
      x[i] /= rows[i][i];
    }
    return x;
  };
}

/** Solves A x = b. Null if A is singular. */
export function solveLinear(matrix: readonly Float64Array[], rhs: Vector): number[] | null {
  const iterated = matrix.length > 60 && dominance(matrix) < 0.9 ? gaussSeidel(matrix, rhs) : null;
  return iterated ?? factor(matrix)?.(rhs) ?? null;
}

/** The largest ratio of a row's other entries to its diagonal one. Below 1, Gauss-Seidel contracts at this rate. */
export function dominance(matrix: readonly Float64Array[]): number {
  return greatest(matrix.map((row, i) => absoluteSum(row) / Math.abs(row[i]) - 1));
}

function absoluteSum(row: Float64Array): number {
  let total = 0;
  for (let j = 0; j < row.length; j++) total += Math.abs(row[j]);
  return total;
}

/**
 * On a large, diagonally dominant system a dozen sweeps cost far less than elimination. Mixing each sweep with the last
 * (Anderson's acceleration) removes the slow mode in which all variables move together.
 */
function gaussSeidel(matrix: readonly Float64Array[], rhs: Vector): number[] | null {
  let x = Float64Array.from(matrix, (row, i) => rhs[i] / row[i]);
  let last: { x: Float64Array; steps: Float64Array } | undefined;
  for (let count = 0; count < matrix.length; count++) {
    const steps = sweep(matrix, rhs, x);
    if (steps.every((step, i) => Math.abs(step) <= 1e-14 * (Math.abs(x[i]) + Math.abs(rhs[i] / matrix[i][i]))))
      return [...x];
    const before = last;
    last = { x: x.slice(), steps };
    if (!before) continue;
    const change = steps.map((step, i) => step - before.steps[i]);
    const weight = denseDot(steps, change) / denseDot(change, change) || 0;
    x = x.map((value, i) => value - weight * (value - before.x[i]));
  }
  return null;
}

function sweep(matrix: readonly Float64Array[], rhs: Vector, x: Float64Array): Float64Array {
  const steps = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) {
    steps[i] = (rhs[i] - denseDot(matrix[i], x)) / matrix[i][i];
    x[i] += steps[i];
  }
  return steps;
}
