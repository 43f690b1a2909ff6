import { dot, maxNorm, type Vector } from "./vectors.js";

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
export function solveLinear(matrix: Matrix, rhs: Vector): number[] | null {
  const iterated = matrix.length > 60 && dominance(matrix) < 0.9 ? gaussSeidel(matrix, rhs) : null;
  return iterated ?? factor(matrix)?.(rhs) ?? null;
}

/** The largest ratio of a row's other entries to its diagonal one. Below 1, Gauss-Seidel contracts at this rate. */
export function dominance(matrix: Matrix): number {
  return matrix.reduce((worst, row, i) => {
    let total = 0;
    for (let j = 0; j < row.length; j++) total += Math.abs(row[j]);
    return Math.max(worst, total / Math.abs(row[i]) - 1);
  }, 0);
}

/** On a large, diagonally dominant system a few dozen sweeps cost far less than elimination. */
function gaussSeidel(matrix: Matrix, rhs: Vector): number[] | null {
  const x = matrix.map((row, i) => rhs[i] / row[i]);
  for (let sweep = 0; sweep < matrix.length; sweep++) {
    let settled = true;
    matrix.forEach((row, i) => {
      const step = (rhs[i] - dot(row, x)) / row[i];
      x[i] += step;
      if (Math.abs(step) > 1e-14 * Math.abs(x[i])) settled = false;
    });
    if (settled) return x;
  }
  return null;
}
