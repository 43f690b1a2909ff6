/**
 * Followers with piecewise-quadratic costs, on demand that is straight in stretches. A follower's condition is
 * `price = marginal cost / keep + conduct × slope × (output − forward)`, which is a supply curve. Their sum is taken off
 * demand at each price (Borenstein and Bushnell 1999), and what is left is again straight in stretches.
 *
 * It assumes convex costs, and that the followers take the price if demand has more than one slope. `leadersGameOf` checks both.
 */

import type { Owner } from "../../../model/rows.js";
import type { Arc } from "../../../mvi/pieces/arcs.js";
import { along, positionAt } from "../../../mvi/pieces/arcs.js";
import { convexLeastSum } from "../../../mvi/pieces/convex-sum.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { plusQuadratic, slopeSlack, timesFactor } from "../../../mvi/pieces/piece.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { Oligopoly } from "../data/oligopoly.js";
import type { InverseDemand } from "../demand/form.js";
import type { DemandPointOnCurve } from "../demand/kinked.js";
import { curveThrough, stretchesOfDemand } from "../demand/kinked.js";
import type { LeadersGame } from "./choose.js";

interface Corner extends DemandPointOnCurve {
  /** By the followers. `quantity` is the leaders'. */
  readonly supplied: number;
}

export function piecewiseLinearGame(
  { costs, behaviours }: Oligopoly,
  followers: readonly Owner[],
  demand: InverseDemand,
): LeadersGame {
  const fall = demand.line?.slope ?? 0;
  const plants = followers.map(({ rows }) =>
    convexLeastSum(rows.map((row) => timesFactor(costs[row], 1 / behaviours[row].keep))),
  );
  const supply = convexLeastSum(
    followers.map(({ rows }, k) => {
      const { conduct, forward } = behaviours[rows[0]];
      return plusQuadratic(plants[k].pieces, 0, -conduct * fall * forward, (conduct * fall) / 2);
    }),
  );
  const corners = cornersOfResidual(supply.pieces, demand);
  const stretches = stretchesOfDemand(demand);
  const falls = [stretches[0].price.line!.slope, stretches.at(-1)!.price.line!.slope] as const;
  return {
    residual: curveThrough(corners, demand.marketSize, falls),
    completed(point) {
      const leaderOutput = sum(point.filter((_, row) => behaviours[row].leads));
      const next = corners.findIndex(({ quantity }) => quantity > leaderOutput);
      const [from, to] =
        next < 0
          ? [corners.at(-1)!, undefined]
          : [corners[Math.max(0, next - 1)], next > 0 ? corners[next] : undefined];
      const supplied =
        from.supplied +
        (to ? ((to.supplied - from.supplied) * (leaderOutput - from.quantity)) / (to.quantity - from.quantity) : 0);
      const outputs = [...point];
      supply
        .split(supplied)
        .forEach((total, k) => plants[k].split(total).forEach((output, e) => (outputs[followers[k].rows[e]] = output)));
      return outputs;
    },
  };
}

/** One or more at each price where supply or demand bends, dearest first. */
function cornersOfResidual(supply: Piecewise, demand: InverseDemand): Corner[] {
  const arcs = withSharedJoints(supply);
  const stretches = stretchesOfDemand(demand);
  const ofDemand = stretches
    .slice(1)
    .map(
      ({ lo, price }, k) =>
        [stretches[k].price, price].find(({ line }) => line!.slope === 0)?.line!.intercept ?? price.value(lo),
    );
  const prices = [...new Set([...arcs.flatMap(({ t0, t1 }) => [t0, t1]), ...ofDemand])].sort((a, b) => b - a);
  const corners: Corner[] = [];
  let arc = arcs.length - 1;
  for (const price of prices) {
    while (arc > 0 && arcs[arc].t0 > price) arc--;
    const most = price < arcs[arc].t0 ? arcs[arc].x0 : positionAt(arcs[arc], price, "x1");
    let fewest = most;
    for (let k = arc; k >= 0 && arcs[k].t0 === price; k--) fewest = arcs[k].x0;
    const demanded = demand.quantitiesAt(price);
    for (const [bought, supplied] of demanded
      ? [
          [demanded.lo, most],
          [demanded.hi, most],
          [demanded.hi, fewest],
        ]
      : []) {
      const [quantity, last] = [bought - supplied, corners.at(-1)];
      if (Number.isFinite(quantity) && !(last && quantity - last.quantity <= ROUNDING * demand.marketSize))
        corners.push({ quantity, price, supplied });
    }
  }
  return corners;
}

/** Each joint gets one price, and not two that differ by rounding. Otherwise a flat step could pass for a very gentle slope. */
function withSharedJoints(supply: Piecewise): Arc[] {
  const arcs = supply.map((piece) => along(piece));
  for (let k = 1; k < arcs.length; k++) {
    const [before, arc] = [arcs[k - 1], arcs[k]];
    if (arc.t0 - before.t1 > slopeSlack(supply[k - 1], before.x1) + slopeSlack(supply[k], arc.x0)) continue;
    if (arc.curvature === 0 && before.curvature > 0) arcs[k - 1] = { ...before, t1: arc.t0 };
    else arcs[k] = { ...arc, t0: before.t1, t1: arc.curvature === 0 ? before.t1 : Math.max(arc.t1, before.t1) };
  }
  return arcs;
}
