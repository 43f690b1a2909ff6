/** A quick proof that a firm has no better reply. */

import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { valueAt, valueIn } from "../../../mvi/pieces/piece.js";
import { FEW_OPERATIONS } from "../../../numeric/tolerances.js";
import { clamp, sum } from "../../../numeric/vectors.js";
import { isCournot } from "../data/conduct.js";
import type { Oligopoly } from "../data/oligopoly.js";

/**
 * Whether a firm gains nothing by deviating. This test makes no objects, which with thousands of equilibria
 * or of firms would cost more than the search.
 *
 * A firm's revenue lies under a parabola that touches it at the present output, and is that parabola if demand is linear. A firm that
 * gains nothing on the parabola gains nothing at all. Any other gets the full test.
 *
 * It assumes a plain Cournot firm of one plant, with quadratic pieces of cost, one smooth demand for all, and no stakes. The
 * caller must have no shared constraints.
 */
export function isBestAt(
  { commonDemand: demand, costs, behaviours, upper, hasStakes }: Oligopoly,
  point: Point,
): (owner: Owner) => boolean {
  if (!demand?.leastConcavity || hasStakes) return () => false;
  const total = sum(point);
  const price = demand.value(total);
  const slope = demand.slope(total);
  return ({ rows }) => {
    const row = rows[0];
    if (rows.length > 1 || !isCournot(behaviours[row])) return false;
    const output = point[row];
    const margin = price + output * slope;
    const concavity = demand.leastConcavity!(total, slope, output, upper[row]);
    const cost = valueIn(costs[row], output);
    const rounding = FEW_OPERATIONS * (Math.abs(price) * output + Math.abs(cost));
    for (const piece of costs[row]) {
      const curvature = concavity + 2 * piece.quadratic;
      if (piece.smooth || !(curvature > 0)) return false;
      const best = clamp((margin + concavity * output - piece.linear) / curvature, piece.lo, piece.hi);
      const move = best - output;
      if (!(move * (margin - (concavity * move) / 2) + cost - valueAt(piece, best) <= rounding)) return false;
    }
    return cost < Infinity;
  };
}
