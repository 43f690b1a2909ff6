/** A program whose equations are all connected, packed for the methods that solve it. */

import { Budget } from "../budget.js";
import { clamp, maxNorm } from "../vectors.js";
import { SparseMatrix } from "./matrix.js";
import { NormalEquations } from "./normal-equations.js";
import { minimumDegree } from "./ordering.js";
import type { SparseProgram, Variable } from "./program.js";

const PRICE_RISE = 1000;

/** Null if the budget runs out. */
export function blockOf(program: SparseProgram, budget: Budget): Block | null {
  const matrix = new SparseMatrix(program);
  const elimination = minimumDegree(program, budget);
  return elimination && new Block(program, matrix, new NormalEquations(matrix, elimination, budget));
}

export class Block {
  readonly variables: readonly Variable[];
  readonly matrix: SparseMatrix;
  readonly normal: NormalEquations;
  readonly totals: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly sizes: Float64Array;
  /** For each equation, the size of its smallest term. */
  readonly smallest: Float64Array;
  /** The size of the marginal costs that matter. */
  price: number;
  /** Of the costs, at the point last given to `expandAt`. */
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;

  constructor(program: SparseProgram, matrix: SparseMatrix, normal: NormalEquations) {
    const { variables, totals } = program;
    this.variables = variables;
    this.matrix = matrix;
    this.normal = normal;
    this.totals = new Float64Array(totals);
    const column = (): Float64Array => new Float64Array(variables.length);
    this.lower = column();
    this.upper = column();
    this.sizes = column();
    this.slopes = column();
    this.curvatures = column();
    this.smallest = new Float64Array(totals.length).fill(Infinity);
    variables.forEach(({ lower, upper, size, slope, curvature, equations }, j) => {
      this.lower[j] = lower;
      this.upper[j] = upper;
      this.sizes[j] = size;
      this.slopes[j] = slope;
      this.curvatures[j] = curvature;
      for (const equation of equations) this.smallest[equation] = Math.min(this.smallest[equation], size);
    });
    // A cost may be a prohibitive one that is never paid. So where any cost is curved, the scale is set by the gains
    // that some price must match: the curved ones, and those with no upper bound.
    const curved = variables.filter(({ curvature }) => curvature > 0);
    const matched =
      curved.length > 0 ? variables.filter(({ curvature, upper }) => curvature > 0 || upper === Infinity) : [];
    this.price =
      maxNorm(matched.map(({ slope }) => Math.min(0, slope))) ||
      maxNorm(this.slopes) ||
      maxNorm(curved.map(({ curvature, size }) => curvature * size)) ||
      1;
  }

  /** The equations may force a cost to be paid that no gain matches. False if no cost is above the price as it is. */
  raisePrice(): boolean {
    this.expandAt(this.sizes.map((size, j) => clamp(size, this.lower[j], this.upper[j])));
    const highest = maxNorm(this.slopes);
    if (!(this.price < highest && highest < Infinity)) return false;
    this.price = Math.min(highest, PRICE_RISE * this.price);
    return true;
  }

  expandAt(values: Float64Array): void {
    const { variables, slopes, curvatures } = this;
    for (let j = 0; j < variables.length; j++) {
      const { slope, curvature, curve } = variables[j];
      slopes[j] = slope + curvature * values[j];
      if (!curve) continue;
      slopes[j] += curve.slope(values[j]);
      curvatures[j] = curvature + curve.curvature(values[j]);
    }
  }

  /** `b − A x`. */
  shortfallAt(values: Float64Array): Float64Array {
    return this.matrix.addProduct(this.totals.slice(), -1, values);
  }

  /** A shift for each pivot, as if the equation had a free variable whose curvature is so many times the usual one. */
  shifts(softness: number): Float64Array {
    return this.smallest.map((size) => (softness * size) / this.price);
  }
}
