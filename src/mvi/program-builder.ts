/** Writes a sparse convex program a column at a time: an equation starts empty, and each variable says which it enters. */

import { exactly } from "../numeric/interval.js";
import type { LinearConstraint } from "../numeric/linear/linear-constraint.js";
import type { SparseProgram, Variable } from "../numeric/sparse/program.js";
import { COMPOUNDED } from "../numeric/tolerances.js";
import { maxNorm } from "../numeric/vectors.js";
import type { Piecewise } from "./pieces/piece.js";

/** Stands for an equation that a program does without. A term in it is dropped. */
export const NO_EQUATION = -1;

/** An equation, and a variable's weight in it. */
export type Term = readonly [equation: number, weight: number];

export function heaviestWeight({ weights }: LinearConstraint): number {
  return maxNorm(weights) || 1;
}

export class ProgramBuilder implements SparseProgram {
  readonly variables: Variable[] = [];
  readonly totals: number[] = [];

  /** Adds an equation, whose terms must sum to 0, and gives its number. */
  equation(): number {
    this.totals.push(0);
    return this.totals.length - 1;
  }

  /** Adds a variable, and gives its number. By default it is free, and costs nothing. */
  variable(given: Partial<Variable> & Pick<Variable, "size">, terms: readonly Term[]): number {
    const { lower = -Infinity, upper = Infinity, slope = 0, curvature = 0, curve, size } = given;
    // An array that is pushed to keeps room for many more, which over all the variables is most of a program's memory.
    const entered = terms.filter((term) => term[0] !== NO_EQUATION && term[1] !== 0);
    const equations = entered.map((term) => term[0]);
    const weights = entered.map((term) => term[1]);
    const largest = Math.max(-lower, upper);
    const scale = largest > 0 && largest < size ? largest : size;
    this.variables.push({ lower, upper, slope, curvature, curve, size: scale, equations, weights });
    return this.variables.length - 1;
  }

  /** Adds a variable for a constraint's sum, in units of its heaviest weight, and to `termsOf` each variable's term in it. */
  boundedSum(constraint: LinearConstraint, size: number, termsOf: readonly Term[][]): number {
    const { indices, weights, min, max } = constraint;
    const equation = this.equation();
    const unit = heaviestWeight(constraint);
    indices.forEach((j, k) => termsOf[j].push([equation, weights[k] / unit]));
    return this.variable({ lower: min / unit, upper: max / unit, size }, [[equation, -1]]);
  }

  /** Adds a variable for each piece of a convex term. The first is its argument itself, and each later one is what its piece adds. */
  convexTerm(cost: Piecewise, size: number, terms: readonly Term[]): number[] {
    return cost.map((piece, k) => {
      const { lo, hi, linear, quadratic, smooth } = piece;
      const start = k === 0 ? 0 : lo;
      // A formula such as q^1.5 bends without limit at 0, which would hold the variable there.
      const inside = (x: number): number => Math.min(hi, Math.max(start + x, lo + COMPOUNDED * (hi - lo)));
      const curve = smooth && {
        slope: (x: number): number => smooth.slope(Math.min(hi, start + x)),
        curvature: (x: number): number => smooth.curvatures(exactly(inside(x))).hi,
      };
      const slope = linear + 2 * quadratic * start;
      return this.variable(
        { lower: lo - start, upper: hi - start, slope, curvature: 2 * quadratic, curve: curve ?? undefined, size },
        terms,
      );
    });
  }
}
