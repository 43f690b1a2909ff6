/** A program's matrix A, packed by columns. */
import type { SparseProgram } from "./program.js";

export class SparseMatrix {
  readonly height: number;
  readonly width: number;
  /** Column j has the entries from `starts[j]` up to `starts[j + 1]`. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly weights: Float64Array;

  constructor({ variables, totals }: SparseProgram) {
    this.height = totals.length;
    this.width = variables.length;
    this.starts = new Int32Array(this.width + 1);
    variables.forEach(({ equations }, j) => (this.starts[j + 1] = this.starts[j] + equations.length));
    this.rows = new Int32Array(this.starts[this.width]);
    this.weights = new Float64Array(this.rows.length);
    let entry = 0;
    for (const { equations, weights } of variables) {
      for (let k = 0; k < equations.length; k++, entry++) {
        this.rows[entry] = equations[k];
        this.weights[entry] = weights[k];
      }
    }
  }

  /** Adds `factor × A x` to the target. */
  addProduct(target: Float64Array, factor: number, x: Float64Array): Float64Array {
    const { starts, rows, weights } = this;
    for (let j = 0; j < x.length; j++)
      for (let e = starts[j]; e < starts[j + 1]; e++) target[rows[e]] += factor * weights[e] * x[j];
    return target;
  }

  /** Writes `Aᵀ y` to the target. */
  transposeTimes(target: Float64Array, y: Float64Array): Float64Array {
    const { starts, rows, weights } = this;
    for (let j = 0; j < target.length; j++) {
      let total = 0;
      for (let e = starts[j]; e < starts[j + 1]; e++) total += weights[e] * y[rows[e]];
      target[j] = total;
    }
    return target;
  }

  /** `|A| |x|`: the size of each equation's terms. */
  termSizes(x: Float64Array): Float64Array {
    const { starts, rows, weights } = this;
    const sizes = new Float64Array(this.height);
    for (let j = 0; j < x.length; j++)
      for (let e = starts[j]; e < starts[j + 1]; e++) sizes[rows[e]] += Math.abs(weights[e] * x[j]);
    return sizes;
  }
}
