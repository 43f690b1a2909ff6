/**
 * Solves `(A D Aᵀ + E) y = r` for diagonal D and E, by a sparse `L Λ Lᵀ` factorisation. The pattern depends on A alone,
 * so it is laid out once and filled at each step of a method.
 *
 * A pivot is a difference, and where D spans many powers of ten it may be all rounding. The factor is then wrong in a few
 * directions, and conjugate gradients mend those: they multiply by A, D and Aᵀ in turn, which loses no such digits.
 */

import type { Budget } from "../budget.js";
import { COMPOUNDED, FEW_OPERATIONS, SOLVED } from "../tolerances.js";
import { dot } from "../vectors.js";
import { SparseMatrix } from "./matrix.js";
import type { Elimination } from "./ordering.js";

const MOST_REFINEMENTS = 10;
/** A few milliseconds' worth. */
const PRODUCTS_BETWEEN_POLLS = 2_000_000;

interface Diagonals {
  readonly scales: Float64Array;
  readonly shifts: Float64Array;
}

export class NormalEquations {
  private readonly matrix: SparseMatrix;
  /** The row at each step of the elimination, and each row's step. */
  private readonly order: Int32Array;
  private readonly steps: Int32Array;
  /** L by columns, each with its entry of Λ first and the others in rising order. */
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly entries: Float64Array;
  /** Where each product of two entries in a column of A belongs, in the order in which `assemble` forms them. */
  private readonly slots: Int32Array;
  private readonly work: Float64Array;
  private readonly budget: Budget;
  /** D and E, if their factorisation lost a pivot in rounding. */
  private inexact: Diagonals | null = null;

  constructor(matrix: SparseMatrix, { order, neighbours }: Elimination, budget: Budget) {
    this.matrix = matrix;
    this.budget = budget;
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

    const slots: number[] = [];
    for (let j = 0; j < matrix.width; j++)
      for (let e = matrix.starts[j]; e < matrix.starts[j + 1]; e++)
        for (let f = matrix.starts[j]; f <= e; f++)
          slots.push(this.slotOf(this.steps[matrix.rows[e]], this.steps[matrix.rows[f]]));
    this.slots = Int32Array.from(slots);
  }

  /**
   * Equations may depend on each other, so each pivot is also raised by a trace of its row's own size. If the budget runs
   * out, the factor is left as NaN, and so is all that is solved with it.
   */
  factor(scales: Float64Array, shifts: Float64Array): void {
    const { starts, rows, entries, work, order } = this;
    this.assemble(scales);
    this.inexact = null;
    let products = 0;
    // Each column waits in a list for the next later column that it must update, and remembers how far down it has
    // come.
    const firstWaiting = new Int32Array(order.length).fill(-1);
    const nextWaiting = new Int32Array(order.length);
    const reached = new Int32Array(order.length);
    const wait = (column: number, at: number): void => {
      if (at === starts[column + 1]) return;
      reached[column] = at;
      nextWaiting[column] = firstWaiting[rows[at]];
      firstWaiting[rows[at]] = column;
    };
    for (let step = 0; step < order.length; step++) {
      const first = starts[step];
      const end = starts[step + 1];
      for (let e = first; e < end; e++) work[rows[e]] = entries[e];
      for (let column = firstWaiting[step]; column >= 0; ) {
        const next = nextWaiting[column];
        const at = reached[column];
        const multiple = entries[at] * entries[starts[column]];
        if (multiple !== 0)
          for (let e = at, stop = starts[column + 1]; e < stop; e++) work[rows[e]] -= multiple * entries[e];
        products += starts[column + 1] - at;
        wait(column, at + 1);
        column = next;
      }
      const pivot = Math.max(work[step], 0) + FEW_OPERATIONS * entries[first] + shifts[order[step]];
      if (pivot < SOLVED * entries[first]) this.inexact ??= { scales, shifts };
      entries[first] = pivot;
      for (let e = first + 1; e < end; e++) entries[e] = work[rows[e]] / pivot;
      wait(step, first + 1);
      if (products < PRODUCTS_BETWEEN_POLLS) continue;
      products = 0;
      if (!this.budget.isSpent()) continue;
      entries.fill(Number.NaN);
      this.inexact = null;
      return;
    }
  }

  /** Replaces r by y. */
  solve(vector: Float64Array): Float64Array {
    return this.inexact ? this.conjugateGradients(vector, this.inexact) : this.substitute(vector);
  }

  private conjugateGradients(vector: Float64Array, { scales, shifts }: Diagonals): Float64Array {
    const { matrix } = this;
    const residual = vector.slice();
    const direction = this.substitute(vector.slice());
    const paid = new Float64Array(scales.length);
    const moves = new Float64Array(scales.length);
    let left = dot(residual, direction);
    const enough = COMPOUNDED * left;
    vector.fill(0);
    for (let k = 0; k < MOST_REFINEMENTS && left > enough; k++) {
      matrix.transposeTimes(paid, direction);
      for (let j = 0; j < moves.length; j++) moves[j] = scales[j] * paid[j];
      let curvature = dot(paid, moves);
      for (let i = 0; i < vector.length; i++) curvature += shifts[i] * direction[i] * direction[i];
      const length = left / curvature;
      matrix.addProduct(residual, -length, moves);
      for (let i = 0; i < vector.length; i++) {
        vector[i] += length * direction[i];
        residual[i] -= length * shifts[i] * direction[i];
      }
      const correction = this.substitute(residual.slice());
      const before = left;
      left = dot(residual, correction);
      for (let i = 0; i < vector.length; i++) direction[i] = correction[i] + (left / before) * direction[i];
    }
    return vector;
  }

  private substitute(vector: Float64Array): Float64Array {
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

  private assemble(scales: Float64Array): void {
    const { entries, slots } = this;
    const { width, starts, weights } = this.matrix;
    entries.fill(0);
    for (let j = 0, product = 0; j < width; j++)
      for (let e = starts[j]; e < starts[j + 1]; e++)
        for (let f = starts[j]; f <= e; f++) entries[slots[product++]] += scales[j] * weights[e] * weights[f];
  }

  private slotOf(one: number, other: number): number {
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
}
