/**
 * A constraint whose bound is the extreme of its form leaves each of its variables one value. No interior point exists
 * then, so multipliers are unbounded or absent, and every method that rests on them is at its worst. It is simpler, and
 * exact, to fix those variables first.
 */

import type { LinearConstraint } from "../../numeric/linear/linear-constraint.js";
import { formAt, formSize } from "../../numeric/linear/linear-constraint.js";
import { LAST_DIGITS, SAME_POINT } from "../../numeric/tolerances.js";
import type { Piecewise } from "./piece.js";
import { pointPiece, rangeOf, valueIn } from "./piece.js";

interface Constrained {
  readonly terms: readonly Piecewise[];
  readonly constraints: readonly LinearConstraint[];
}

/**
 * The same problem, with forced variables fixed. The constraints that forced them stay in the list, but bound nothing.
 */
export function withForcedValues<Problem extends Constrained>(problem: Problem): Problem {
  if (problem.constraints.length === 0) return problem;
  const lower = problem.terms.map((term) => rangeOf(term).lo);
  const upper = problem.terms.map((term) => rangeOf(term).hi);
  for (const [k, constraint] of problem.constraints.entries()) {
    const corner = forcedCorner(constraint, lower, upper);
    if (corner === null) continue;
    const terms = [...problem.terms];
    for (const j of constraint.indices) terms[j] = [pointPiece(corner[j], valueIn(terms[j], corner[j]))];
    const constraints = problem.constraints.with(k, { ...constraint, min: -Infinity, max: Infinity });
    return withForcedValues({ ...problem, terms, constraints });
  }
  return problem;
}

/** The corner of the box that alone meets a constraint, if that is so. */
function forcedCorner(
  constraint: LinearConstraint,
  lower: readonly number[],
  upper: readonly number[],
): number[] | null {
  const { indices, weights, min, max } = constraint;
  for (const [bound, sign] of [
    [max, -1],
    [min, 1],
  ]) {
    if (!Number.isFinite(bound)) continue;
    const corner = [...lower];
    indices.forEach((j, e) => (corner[j] = sign * weights[e] > 0 ? upper[j] : lower[j]));
    const rounding = LAST_DIGITS * formSize(constraint, corner);
    // A weight so small that rounding alone would free its variable forces nothing.
    const isHeld = (j: number, e: number): boolean =>
      lower[j] === upper[j] || rounding <= SAME_POINT * Math.abs(weights[e]) * (upper[j] - lower[j]);
    if (Math.abs(formAt(constraint, corner) - bound) <= rounding && indices.every(isHeld)) return corner;
  }
  return null;
}
