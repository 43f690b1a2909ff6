/**
 * The global minimum of a quadratic under linear constraints. Along the eigenvectors of its Hessian it is separable.
 */

import type { Interval } from "../../numeric/interval.js";
import { magnitude, widen } from "../../numeric/interval.js";
import { symmetricEigen } from "../../numeric/linear/eigen.js";
import type { LinearConstraint } from "../../numeric/linear/linear-constraint.js";
import { formRange, sumEquation } from "../../numeric/linear/linear-constraint.js";
import { COMPOUNDED } from "../../numeric/tolerances.js";
import { quadraticPiece } from "../pieces/piece.js";
import type { Goal, Minimum } from "./minimum.js";
import { minimiseSeparable } from "./separable.js";

/** `slopes · x + xᵀ hessian x / 2` on a finite box. It need not be convex. */
export interface QuadraticProgram {
  readonly slopes: readonly number[];
  readonly hessian: number[][];
  readonly box: readonly Interval[];
  readonly constraints: readonly LinearConstraint[];
}

/** Holds every value that a weighted sum of the variables takes on a box, with room for rounding. */
export function rangeAlong(weights: readonly number[], box: readonly Interval[]): Interval {
  const lower = box.map(({ lo }) => lo);
  const upper = box.map(({ hi }) => hi);
  const range = formRange({ indices: [...box.keys()], weights }, lower, upper);
  return widen(range, COMPOUNDED * magnitude(range));
}

export function minimiseQuadratic(program: QuadraticProgram, goal: Omit<Goal, "start">): Minimum {
  const { slopes, hessian, box } = program;
  const variables = [...box.keys()];
  const axes = symmetricEigen(hessian);
  const terms = [
    ...box.map((range, j) => [quadraticPiece(range, 0, slopes[j], 0)]),
    ...axes.map(({ value, vector }) => [quadraticPiece(rangeAlong(vector, box), 0, 0, value / 2)]),
  ];
  const definitions = axes.map(({ vector }, k) => sumEquation(variables, box.length + k, vector));
  const constraints = [...definitions, ...program.constraints];
  const minimum = minimiseSeparable({ terms, constraints, definedFrom: box.length }, goal);
  return { ...minimum, point: minimum.point?.slice(0, box.length) ?? null };
}
