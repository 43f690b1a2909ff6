/**
 * A convex program that is large and sparse: minimise a sum of one-variable costs, within bounds, subject to `A x = b`.
 */
import type { Vector } from "../vectors.js";

export interface Variable {
  /** Either may be infinite. */
  readonly lower: number;
  readonly upper: number;
  /** Its cost is `slope × x + curvature × x² / 2`, plus the `curve`. */
  readonly slope: number;
  readonly curvature: number;
  readonly curve?: { slope(x: number): number; curvature(x: number): number };
  /** Roughly how large it can be. Every step is measured against this, so that units change nothing. */
  readonly size: number;
  /** Its column of A. The greatest weight in an equation should be about 1. */
  readonly equations: readonly number[];
  readonly weights: readonly number[];
}

export interface SparseProgram {
  readonly variables: readonly Variable[];
  /** b. */
  readonly totals: readonly number[];
}

/** A point and its multipliers, on the way to an optimum or at one. */
export interface Iterate {
  readonly values: Float64Array;
  /** For each equation, the cost of one more unit of its total. */
  readonly multipliers: Float64Array;
}

/**
 * A variable's marginal cost less what the equations pay for it. At an optimum it is 0 unless a bound holds the
 * variable.
 */
export function reducedCost(variable: Variable, value: number, multipliers: Vector): { cost: number; size: number } {
  const { slope, curvature, curve, equations, weights } = variable;
  const bend = curvature * value + (curve?.slope(value) ?? 0);
  let cost = slope + bend;
  let size = Math.abs(slope) + Math.abs(bend);
  for (let k = 0; k < equations.length; k++) {
    cost -= weights[k] * multipliers[equations[k]];
    size += Math.abs(weights[k] * multipliers[equations[k]]);
  }
  return { cost, size };
}

/** The variables with only the given equations, which are numbered afresh. */
export function restrictedTo(variables: readonly Variable[], kept: readonly number[]): Variable[] {
  const newIndices = new Map(kept.map((equation, index) => [equation, index]));
  return variables.map((variable) => ({
    ...variable,
    equations: variable.equations.flatMap((equation) => newIndices.get(equation) ?? []),
    weights: variable.weights.filter((_, k) => newIndices.has(variable.equations[k])),
  }));
}
