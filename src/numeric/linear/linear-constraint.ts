/** Sparse linear forms, and constraints on them: their values, their ranges on a box and their combinations. */

import type { Interval } from "../interval.js";
import type { Vector } from "../vectors.js";

/** `Σ weights[k] × x[indices[k]]`. */
export interface LinearForm {
  readonly indices: readonly number[];
  /** A row of a dense matrix can serve as it is, zeros and all. */
  readonly weights: Vector;
}

/** `min ≤ form ≤ max`; either may be infinite. */
export interface LinearConstraint extends LinearForm {
  readonly weights: readonly number[];
  readonly min: number;
  readonly max: number;
}

/** The form with the given weight on each variable in turn, zeros left out. */
export function sparseForm(dense: Vector): Pick<LinearConstraint, "indices" | "weights"> {
  const indices: number[] = [];
  const weights: number[] = [];
  for (let j = 0; j < dense.length; j++) {
    if (dense[j] === 0) continue;
    indices.push(j);
    weights.push(dense[j]);
  }
  return { indices, weights };
}

export function formAt({ indices, weights }: LinearForm, x: Vector): number {
  let total = 0;
  for (let k = 0; k < indices.length; k++) total += weights[k] * x[indices[k]];
  return total;
}

/** The sum of the terms' sizes, which sets the rounding error of the form's value. */
export function formSize({ indices, weights }: LinearForm, x: Vector): number {
  let total = 0;
  for (let k = 0; k < indices.length; k++) total += Math.abs(weights[k] * x[indices[k]]);
  return total;
}

/** The form's range on a box. */
export function formRange({ indices, weights }: LinearForm, lower: Vector, upper: Vector): Interval {
  let lo = 0;
  let hi = 0;
  for (let k = 0; k < indices.length; k++) {
    const weight = weights[k];
    const j = indices[k];
    lo += weight * (weight > 0 ? lower[j] : upper[j]);
    hi += weight * (weight > 0 ? upper[j] : lower[j]);
  }
  return { lo, hi };
}

/** `Σ multipliers[k] × forms[k]`, as a weight on each variable. */
export function combine(forms: readonly LinearForm[], multipliers: Vector, size: number): Float64Array {
  const total = new Float64Array(size);
  for (let k = 0; k < forms.length; k++) {
    const { indices, weights } = forms[k];
    const multiplier = multipliers[k];
    for (let e = 0; e < indices.length; e++) total[indices[e]] += multiplier * weights[e];
  }
  return total;
}

/** The equation that makes variable `result` the weighted sum of others; by default, their plain sum. */
export function sumEquation(
  indices: readonly number[],
  result: number,
  weights: readonly number[] = indices.map(() => 1),
): LinearConstraint {
  return { indices: [...indices, result], weights: [...weights, -1], min: 0, max: 0 };
}
