/**
 * One step of the interval Newton method, in the Gauss-Seidel form of Hansen and Sengupta (1981).
 *
 * By the mean value theorem, a zero x of f has `f(centre) + J (x − centre) = 0` for some J within the Jacobian's
 * enclosure. Multiplied by the inverse of that enclosure's middle, the equations are nearly diagonal, and each bounds
 * one unknown. Any multipliers would be sound. With these, a step near a regular zero squares the box's width.
 */

import {
  add,
  contains,
  divide,
  ENTIRE,
  exactly,
  hull,
  type Interval,
  intersect,
  magnitude,
  midpoint,
  multiply,
  negate,
  scale,
  subtract,
} from "../interval.js";
import { factor } from "../linear/linear-system.js";
import { unitVector } from "../vectors.js";

/** Some equations `f(x) = 0`, enclosed over a box. */
export interface Linearisation {
  /** A point of the box. */
  readonly centre: readonly number[];
  /** f at the centre. */
  readonly values: readonly Interval[];
  /** A row for each equation and a column for each variable, which holds every derivative on the box. */
  readonly jacobian: readonly (readonly Interval[])[];
  /** The variables to narrow, as many as there are equations. Any others are parameters. */
  readonly unknowns: readonly number[];
}

/** A box within the given one that holds all its zeros. Null if it has none. */
export function intervalNewtonStep(box: readonly Interval[], equations: Linearisation): readonly Interval[] | null {
  const { centre, jacobian, unknowns } = equations;
  const solveTransposed = factor(unknowns.map((j) => jacobian.map((row) => midpoint(row[j]))));
  if (!solveTransposed) return box;

  const narrowed = [...box];
  const stepOf = (j: number): Interval => subtract(narrowed[j], exactly(centre[j]));
  for (const [k, j] of unknowns.entries()) {
    const weights = solveTransposed(unitVector(unknowns.length, k));
    if (!weights.every(Number.isFinite)) continue;
    const { value, slopes } = combination(equations, weights);
    const rest = slopes.reduce((total, slope, i) => (i === j ? total : add(total, multiply(slope, stepOf(i)))), value);
    const ranges = quotients(negate(rest), slopes[j]).flatMap(
      (step) => intersect(narrowed[j], add(exactly(centre[j]), step)) ?? [],
    );
    if (ranges.length === 0) return null;
    narrowed[j] = ranges.reduce(hull);
  }
  return narrowed;
}

/** The weighted sum of the equations. */
function combination(
  { centre, values, jacobian }: Linearisation,
  weights: readonly number[],
): { value: Interval; slopes: Interval[] } {
  let value = exactly(0);
  const slopes = centre.map(() => exactly(0));
  weights.forEach((weight, row) => {
    value = add(value, scale(values[row], weight));
    jacobian[row].forEach((entry, i) => {
      if (magnitude(entry) !== 0) slopes[i] = add(slopes[i], scale(entry, weight));
    });
  });
  return { value, slopes };
}

/** Intervals that hold every x with `slope × x = target`. A slope that may be 0 leaves a ray for each of its signs. */
function quotients(target: Interval, slope: Interval): Interval[] {
  if (!contains(slope, 0)) return [divide(target, slope)];
  if (contains(target, 0)) return [ENTIRE];
  const sides = [
    { lo: slope.lo, hi: 0 },
    { lo: 0, hi: slope.hi },
  ];
  return sides.filter(({ lo, hi }) => lo < hi).map((side) => divide(target, side));
}
