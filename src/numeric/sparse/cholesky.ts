/** The `L Λ Lᵀ` factorisation of a sparse positive semidefinite matrix. It is laid out once, and filled many times. */

import type { Budget } from "../budget.js";
import { FEW_OPERATIONS, SOLVED } from "../tolerances.js";
import type { Elimination } from "./ordering.js";

/** A few milliseconds' worth. */
const PRODUCTS_BETWEEN_POLLS = 4_000_000;

/** Columns with the same rows are subtracted so many at a time, which saves most of the reading and writing. */
const BATCH = 4;

const NONE = -1;

export class Cholesky {
  /** The matrix, and then L, by columns. Each has its diagonal entry first, and the others in rising order. */
  readonly entries: Float64Array;
  /** Whether a pivot was so small a part of its diagonal entry as to be mostly rounding. */
  hasLostPivot = false;
  /** The row at each step of the elimination, and each row's step. */
  private readonly order: Int32Array;
  private readonly steps: Int32Array;
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly work: Float64Array;
  /** Each column waits in a list for the next later one that it must update, and remembers how far down it has come. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly reached: Int32Array;
  private readonly batchStarts = new Int32Array(BATCH);
  private readonly batchMultiples = new Float64Array(BATCH);

  constructor({ order, neighbours }: Elimination) {
    this.order = order;
    this.steps = new Int32Array(order.length);
    order.forEach((row, step) => (this.steps[row] = step));
    this.starts = new Int32Array(order.length + 1);
    neighbours.forEach(({ length }, step) => (this.starts[step + 1] = this.starts[step] + 1 + length));
    this.rows = new Int32Array(this.starts[order.length]);
    neighbours.forEach((linked, step) => {
      const column = this.rows.subarray(this.starts[step], this.starts[step + 1]);
      column[0] = step;
      for (let k = 0; k < linked.length; k++) column[k + 1] = this.steps[linked[k]];
      column.sort();
    });
    this.entries = new Float64Array(this.rows.length);
    this.work = new Float64Array(order.length);
    this.firstWaiting = new Int32Array(order.length);
    this.nextWaiting = new Int32Array(order.length);
    this.reached = new Int32Array(order.length);
  }

  /** Where in `entries` the entry of two rows belongs. */
  slotOf(oneRow: number, otherRow: number): number {
    const one = this.steps[oneRow];
    const other = this.steps[otherRow];
    const row = Math.max(one, other);
    let lo = this.starts[Math.min(one, other)];
    let hi = this.starts[Math.min(one, other) + 1] - 1;
    while (lo < hi) {
      const middle = (lo + hi) >> 1;
      if (this.rows[middle] < row) lo = middle + 1;
      else hi = middle;
    }
    return lo;
  }

  /** Factors the `entries` in place, with each row's shift added to its pivot. If the budget runs out, it leaves them NaN. */
  factor(shifts: Float64Array, budget: Budget): void {
    const { order } = this;
    this.firstWaiting.fill(NONE);
    this.hasLostPivot = false;
    for (let step = 0, products = 0; step < order.length; step++) {
      products += this.eliminate(step, shifts[order[step]]);
      if (products < PRODUCTS_BETWEEN_POLLS) continue;
      products = 0;
      if (!budget.isSpent()) continue;
      this.entries.fill(Number.NaN);
      return;
    }
  }

  /** Replaces the right side by the solution. */
  solve(vector: Float64Array): Float64Array {
    const { starts, rows, entries, work, order } = this;
    for (let step = 0; step < order.length; step++) work[step] = vector[order[step]];
    for (let step = 0; step < order.length; step++)
      for (let e = starts[step] + 1; e < starts[step + 1]; e++) work[rows[e]] -= entries[e] * work[step];
    for (let step = order.length - 1; step >= 0; step--) {
      let value = work[step] / entries[starts[step]];
      for (let e = starts[step] + 1; e < starts[step + 1]; e++) value -= entries[e] * work[rows[e]];
      work[step] = value;
      vector[order[step]] = value;
    }
    return vector;
  }

  /** Makes one column of L from the earlier ones, and returns how many products that took. */
  private eliminate(step: number, shift: number): number {
    const { starts, rows, entries, work, batchStarts, batchMultiples } = this;
    const first = starts[step];
    const end = starts[step + 1];
    const diagonal = entries[first];
    for (let e = first; e < end; e++) work[rows[e]] = 0;
    let products = 0;
    let gathered = 0;
    for (let column = this.firstWaiting[step]; column !== NONE; ) {
      const next = this.nextWaiting[column];
      const at = this.reached[column];
      const stop = starts[column + 1];
      const multiple = entries[at] * entries[starts[column]];
      this.wait(column, at + 1);
      column = next;
      if (multiple === 0) continue;
      products += stop - at;
      // What is left of that column has only rows that this one has. So if it is as long, it has the very same.
      if (stop - at < end - first) {
        for (let e = at; e < stop; e++) work[rows[e]] -= multiple * entries[e];
        continue;
      }
      batchStarts[gathered] = at;
      batchMultiples[gathered++] = multiple;
      if (gathered < BATCH) continue;
      this.subtractBatch(first, end);
      gathered = 0;
    }
    for (let k = 0; k < gathered; k++)
      for (let e = first, from = batchStarts[k]; e < end; e++) entries[e] -= batchMultiples[k] * entries[from++];

    // Rows may depend on each other, so the pivot is also raised by a trace of its own row's size.
    const pivot = Math.max(entries[first] + work[step], 0) + FEW_OPERATIONS * diagonal + shift;
    this.hasLostPivot = pivot < SOLVED * diagonal || this.hasLostPivot;
    entries[first] = pivot;
    for (let e = first + 1; e < end; e++) entries[e] = (entries[e] + work[rows[e]]) / pivot;
    this.wait(step, first + 1);
    return products;
  }

  private subtractBatch(first: number, end: number): void {
    const { entries, batchStarts: from, batchMultiples: multiples } = this;
    const a = multiples[0];
    const b = multiples[1];
    const c = multiples[2];
    const d = multiples[3];
    for (let e = first, i = from[0], j = from[1], k = from[2], l = from[3]; e < end; e++)
      entries[e] -= a * entries[i++] + b * entries[j++] + c * entries[k++] + d * entries[l++];
  }

  private wait(column: number, at: number): void {
    if (at === this.starts[column + 1]) return;
    const row = this.rows[at];
    this.reached[column] = at;
    this.nextWaiting[column] = this.firstWaiting[row];
    this.firstWaiting[row] = column;
  }
}
