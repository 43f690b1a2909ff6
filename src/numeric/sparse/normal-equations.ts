/**
 * Solves `(A D Aᵀ + E) y = r` for diagonal D and E, by a sparse `L Λ Lᵀ` factorisation. The pattern depends on A alone,
 * so it is laid out once and filled at each step of a method.
 *
 * A pivot is a difference, and where D spans many powers of ten it may be all rounding. The factor is then wrong in a few
 * directions, and conjugate gradients mend those: they multiply by A, D and Aᵀ in turn, which loses no such digits.
 */

import type { Budget } from "../budget.js";
import { COMPOUNDED } from "../tolerances.js";
import { dot } from "../vectors.js";
import { Cholesky } from "./cholesky.js";
import { SparseMatrix } from "./matrix.js";
import type { Elimination } from "./ordering.js";

const MOST_REFINEMENTS = 10;

interface Diagonals {
  readonly scales: Float64Array;
  readonly shifts: Float64Array;
}

export class NormalEquations {
  private readonly matrix: SparseMatrix;
  private readonly cholesky: Cholesky;
  private readonly budget: Budget;
  /** Where each product of two entries in a column of A belongs, in the order in which `assemble` forms them. */
  private readonly slots: Int32Array;
  /** D and E, if their factorisation lost a pivot. */
  private inexact: Diagonals | null = null;

  constructor(matrix: SparseMatrix, elimination: Elimination, budget: Budget) {
    const { width, starts, rows } = matrix;
    this.matrix = matrix;
    this.cholesky = new Cholesky(elimination);
    this.budget = budget;
    let products = 0;
    for (let j = 0; j < width; j++) {
      const count = starts[j + 1] - starts[j];
      products += (count * (count + 1)) / 2;
    }
    this.slots = new Int32Array(products);
    for (let j = 0, product = 0; j < width; j++)
      for (let e = starts[j]; e < starts[j + 1]; e++)
        for (let f = starts[j]; f <= e; f++) this.slots[product++] = this.cholesky.slotOf(rows[e], rows[f]);
  }

  /** If the budget runs out, what is then solved is of no use. */
  factor(scales: Float64Array, shifts: Float64Array): void {
    this.assemble(scales);
    this.cholesky.factor(shifts, this.budget);
    this.inexact = this.cholesky.hasLostPivot ? { scales, shifts } : null;
  }

  /** Replaces r by y. */
  solve(vector: Float64Array): Float64Array {
    return this.inexact ? this.conjugateGradients(vector, this.inexact) : this.cholesky.solve(vector);
  }

  private conjugateGradients(vector: Float64Array, { scales, shifts }: Diagonals): Float64Array {
    const { matrix } = this;
    const residual = vector.slice();
    const direction = this.cholesky.solve(vector.slice());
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
      const correction = this.cholesky.solve(residual.slice());
      const before = left;
      left = dot(residual, correction);
      for (let i = 0; i < vector.length; i++) direction[i] = correction[i] + (left / before) * direction[i];
    }
    return vector;
  }

  private assemble(scales: Float64Array): void {
    const { slots } = this;
    const { entries } = this.cholesky;
    const { width, starts, weights } = this.matrix;
    entries.fill(0);
    for (let j = 0, product = 0; j < width; j++)
      for (let e = starts[j]; e < starts[j + 1]; e++)
        for (let f = starts[j]; f <= e; f++) entries[slots[product++]] += scales[j] * weights[e] * weights[f];
  }
}
