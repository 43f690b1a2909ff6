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
import type { InverseDemand } from "../demand/inverse-demand.js";
import { stretchesOfDemand } from "../demand/inverse-demand.js";
import type { DemandPointOnCurve } from "../demand/kinked.js";
import { curveThrough } from "../demand/kinked.js";
import type { ClosedFormGame } from "./leaders-game.js";

interface Corner extends DemandPointOnCurve {
  /** By the followers. `quantity` is the leaders'. */
  readonly supplied: number;
}

export function piecewiseLinearGame(
  { costs, behaviours }: Oligopoly,
  followers: readonly Owner[],
  demand: InverseDemand,
): ClosedFormGame {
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
    method: "closed-form",
    residual: curveThrough(corners, demand.marketSize, falls),
    completed(point) {
      const leaderOutput = sum(point.filter((_, row) => behaviours[row].leads));
      const outputs = [...point];
      supply.split(suppliedAt(corners, leaderOutput)).forEach((total, k) => {
        const own = plants[k].split(total);
        for (const [e, row] of followers[k].rows.entries()) outputs[row] = own[e];
      });
      return outputs;
    },
  };
}

/** The followers' total output. It is straight between the corners, and constant beyond them. */
function suppliedAt(corners: readonly Corner[], leaderOutput: number): number {
  const next = corners.findIndex(({ quantity }) => quantity > leaderOutput);
  if (next < 0) return corners.at(-1)!.supplied;
  if (next === 0) return corners[0].supplied;
  const from = corners[next - 1];
  const to = corners[next];
  return (
    from.supplied + ((to.supplied - from.supplied) * (leaderOutput - from.quantity)) / (to.quantity - from.quantity)
  );
}

/** One or more at each price where supply or demand bends, dearest first. */
function cornersOfResidual(supply: Piecewise, demand: InverseDemand): Corner[] {
  const arcs = withSharedJoints(supply);
  const stretches = stretchesOfDemand(demand);
  const ofDemand = stretches.slice(1).map(({ lo, price }, k) => {
    // Beside a flat stretch the price is that stretch's own, with no rounding.
    const flat = [stretches[k].price.line!, price.line!].find(({ slope }) => slope === 0);
    return flat?.intercept ?? price.value(lo);
  });
  const prices = [...new Set([...arcs.flatMap(({ t0, t1 }) => [t0, t1]), ...ofDemand])].sort((a, b) => b - a);
  const corners: Corner[] = [];
  const addCorner = (price: number, bought: number, supplied: number): void => {
    const quantity = bought - supplied;
    const last = corners.at(-1);
    const isRepeat = last && quantity - last.quantity <= ROUNDING * demand.marketSize;
    if (Number.isFinite(quantity) && !isRepeat) corners.push({ quantity, price, supplied });
  };
  let arc = arcs.length - 1;
  for (const price of prices) {
    while (arc > 0 && arcs[arc].t0 > price) arc--;
    const most = price < arcs[arc].t0 ? arcs[arc].x0 : positionAt(arcs[arc], price, "x1");
    let fewest = most;
    for (let k = arc; k >= 0 && arcs[k].t0 === price; k--) fewest = arcs[k].x0;
    const demanded = demand.quantitiesAt(price);
    if (!demanded) continue;
    // At one price the leaders' output grows along any flat step of demand, and then along any of supply.
    addCorner(price, demanded.lo, most);
    addCorner(price, demanded.hi, most);
    addCorner(price, demanded.hi, fewest);
  }
  return corners;
}

/** Each joint gets one price, and not two that differ by rounding. Otherwise a flat step could pass for a very gentle slope. */
function withSharedJoints(supply: Piecewise): Arc[] {
  const arcs = supply.map((piece) => along(piece));
  for (let k = 1; k < arcs.length; k++) {
    const before = arcs[k - 1];
    const arc = arcs[k];
    if (arc.t0 - before.t1 > slopeSlack(supply[k - 1], before.x1) + slopeSlack(supply[k], arc.x0)) continue;
    if (arc.curvature === 0 && before.curvature > 0) arcs[k - 1] = { ...before, t1: arc.t0 };
    else arcs[k] = { ...arc, t0: before.t1, t1: arc.curvature === 0 ? before.t1 : Math.max(arc.t1, before.t1) };
  }
  return arcs;
}
