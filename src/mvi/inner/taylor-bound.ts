/** A second-order bound for the inner problem (16). */

import { add, contains, exactly, type Interval, magnitude, midpoint, scale, width } from "../../numeric/interval.js";
import { factorDefinite } from "../../numeric/linear/cholesky.js";
import { COMPOUNDED, FEW_OPERATIONS } from "../../numeric/tolerances.js";
import { clamp, sum } from "../../numeric/vectors.js";
import type { Box, Field, FieldConstraint, Point, SecondDerivative } from "../general/field.js";

/**
 * A lower bound on the objective over the feasible part of a box: the Lagrangian, expanded about the midpoint and about
 * the point nearest to the `best` so far, with its Hessian enclosed. The error shrinks with the square of the box, and
 * is 0 on a convex problem. It is the bound of αBB (Adjiman, Dallwig, Floudas and Neumaier 1998), taken at the
 * Lagrangian.
 *
 * It holds for any multipliers. It assumes continuous functions: a kink or an unbounded slope shows in the enclosure as
 * an infinite curvature, and a bound that is not finite is not used.
 */
export function taylorBound(
  objective: Field,
  constraints: readonly FieldConstraint[],
  multipliers: readonly number[],
  { box, best }: { box: Box; best: Point | null },
): number {
  const priced = constraints
    .map(({ field, min, max }, k) => ({ field, weight: multipliers[k], level: multipliers[k] > 0 ? max : min }))
    .filter(({ weight, level }) => weight !== 0 && Number.isFinite(weight * level));
  const parts = [{ field: objective, weight: 1, level: 0 }, ...priced];
  const entries: SecondDerivative[] = [];
  for (const { field, weight } of parts) {
    if (!field.hessian) return -Infinity;
    for (const { i, j, range } of field.hessian(box)) entries.push({ i, j, range: scale(range, weight) });
  }
  const curvatures = leastCurvatures(entries, box);
  const about = (centre: Point): number => {
    const value = sum(parts.map(({ field, weight, level }) => weight * (field.value(centre) - level)));
    const gradients = parts.map(({ field }) => field.gradient(centre));
    const drops = box.map(({ lo, hi }, i) => {
      if (lo === hi) return 0;
      const slope = sum(gradients.map((gradient, k) => parts[k].weight * gradient[i]));
      const steps = [lo - centre[i], hi - centre[i]];
      if (curvatures[i] > 0) steps.push(clamp(-slope / curvatures[i], steps[0], steps[1]));
      return Math.min(...steps.map((step) => step * (slope + (step * curvatures[i]) / 2)));
    });
    // The best point's own value is what the bound is held against, and is rounded alike.
    if (centre === best) return value + sum(drops);
    // Elsewhere in a wide box the value and the drops may be huge, and cancel.
    const errors = parts.map(({ field, weight }) => Math.abs(weight) * width(field.range(centre.map(exactly))));
    return value + sum(drops) - sum(errors) - FEW_OPERATIONS * (Math.abs(value) - sum(drops));
  };
  const bounds = [about(box.map(midpoint))];
  if (best) {
    const isInside = best.every((y, i) => contains(box[i], y));
    bounds.push(about(isInside ? best : best.map((y, i) => clamp(y, box[i].lo, box[i].hi))));
  }
  return Math.max(-Infinity, ...bounds.filter(Number.isFinite));
}

/**
 * Numbers h such that `dᵀ H d ≥ Σ h_i d_i²` for every Hessian H in the enclosure: Gershgorin's, or 0 if H is convex.
 */
function leastCurvatures(entries: readonly SecondDerivative[], box: Box): number[] {
  const widths = box.map(width);
  const hessian: Interval[][] = box.map((_, i) => Array.from({ length: i + 1 }, () => exactly(0)));
  for (const { i, j, range } of entries) if (widths[i] * widths[j] > 0) hessian[i][j] = add(hessian[i][j], range);

  const gershgorin = hessian.map((row, i) => row[i].lo);
  const definite = hessian.map((row, i) => Float64Array.from(row, (entry, j) => (j < i ? midpoint(entry) : entry.lo)));
  hessian.forEach((row, i) => {
    for (let j = 0; j < i; j++) {
      if (magnitude(row[j]) === 0) continue;
      const ratio = widths[j] / widths[i];
      gershgorin[i] -= magnitude(row[j]) * ratio;
      gershgorin[j] -= magnitude(row[j]) / ratio;
      definite[i][i] -= (width(row[j]) / 2) * ratio;
      definite[j][j] -= width(row[j]) / 2 / ratio;
    }
  });
  if (gershgorin.every((curvature) => curvature >= 0)) return gershgorin;
  const ridges = definite.map((row, i) => COMPOUNDED * Math.abs(row[i]) + Number.MIN_VALUE);
  definite.forEach((row, i) => (row[i] += ridges[i]));
  return factorDefinite(definite) ? ridges.map((ridge) => -ridge) : gershgorin;
}
