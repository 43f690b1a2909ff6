/** For replacing an unlimited bound by one that cannot bind: what the shared constraints say about how high a decision can go. */
import { partials } from "../../../formula/differentiate.js";
import { encloser } from "../../../formula/enclose.js";
import { boxOf, type Point } from "../../../mvi/general/field.js";
import { narrowToForm } from "../../../numeric/interval-methods/propagate.js";
import type { SharedConstraint } from "../data/constraints.js";

/** A derived bound is raised by this factor, so that it never quite binds. */
export const CLEARANCE = 1.25;

/** A bound this many times a derived one stands for "unlimited", and is replaced too: it would only cost precision. */
export const REMOTE = 100;

/** A bound that cannot be replaced, and is this many times the market's own scale, would drown it in rounding. */
export const TOO_REMOTE = 1e6;

export interface ConstraintBounds {
  /** Above this, lowering the decision breaks no constraint. Infinite if that cannot be shown. */
  readonly pushedTo: number[];
  /** No feasible point has the decision above this. */
  readonly allowed: number[];
}

/** The rows whose rise alone could break a constraint. That is taken of every row that a formula names, if it is not linear. */
export function rowsHeldDown(constraints: readonly SharedConstraint[]): Set<number> {
  const rows = constraints.flatMap((constraint) => {
    const { linear } = constraint;
    if (!linear) return Array.from(partials(constraint.expression()), ([row]) => row);
    const { indices, weights, min, max } = linear;
    return indices.filter((_, k) => (weights[k] > 0 ? max < Infinity : min > -Infinity));
  });
  return new Set(rows);
}

/** Both hold for points between `lower` and `upper`, of which `upper` may be infinite. */
export function boundsFromConstraints(
  constraints: readonly SharedConstraint[],
  lower: Point,
  upper: Point,
): ConstraintBounds {
  const pushedTo = [...lower];
  const allowed = Float64Array.from(upper);
  for (const constraint of constraints) {
    const { linear, min, max } = constraint;
    if (!linear) {
      for (const [i, slope] of partials(constraint.expression())) {
        const { lo, hi } = encloser(slope)(boxOf(lower, upper));
        const isSafeToLower = (hi <= 0 || min === -Infinity) && (lo >= 0 || max === Infinity);
        if (!isSafeToLower) pushedTo[i] = Infinity;
      }
      continue;
    }
    narrowToForm(linear, { lo: linear.min, hi: linear.max }, Float64Array.from(lower), allowed);
    for (const sign of [1, -1]) {
      // For `sign × form ≥ level`: how far one row must rise to meet it alone, with all others at their worst.
      const level = sign > 0 ? linear.min : -linear.max;
      if (level === -Infinity) continue;
      const weights = linear.weights.map((weight) => sign * weight);
      const worst = linear.indices.reduce((total, i, k) => total + weights[k] * (weights[k] > 0 ? lower : upper)[i], 0);
      linear.indices.forEach((i, k) => {
        if (weights[k] > 0) pushedTo[i] = Math.max(pushedTo[i], lower[i] + (level - worst) / weights[k]);
      });
    }
  }
  return { pushedTo, allowed: Array.from(allowed, (end, i) => Math.max(end, lower[i])) };
}
