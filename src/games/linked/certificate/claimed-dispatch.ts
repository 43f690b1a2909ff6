/** A claim gives only the plants' outputs. This finds the sales, flows and fees that make the best case for it. */

import type { Point } from "../../../mvi/general/field.js";
import { rangeOf, restrict } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { listed } from "../../../words/phrases.js";
import type { Completion } from "../../roles/strategies.js";
import { brokenConstraints } from "../../shared/certificate/feasibility.js";
import type { SharedConstraint } from "../../shared/data/constraints.js";
import { slackOf } from "../../shared/data/constraints.js";
import { madeOn, packed } from "../data/dispatch.js";
import type { Network } from "../data/network.js";
import { Clearing } from "../mvi/clearing.js";
import { violationsOf } from "./market-clearing.js";

/**
 * A claim that is the equilibrium, to within the tolerance, takes its dispatch. Any other's outputs are held, and sold and
 * carried as an equilibrium would. With outputs held, fees are often not unique. But one equilibrium's fees support every
 * other, so those are taken if they fit, and no true claim is refuted. That rests on the potential being convex.
 *
 * Nothing that the solver gives is taken on trust: a point is returned only if `violationsOf` finds nothing in it.
 */
export function dispatchForClaim(
  network: Network,
  free: Clearing,
  outputs: Point,
  tolerance: number,
  budget: Budget,
): Completion {
  const violations = brokenConstraints(network.constraints, outputs, tolerance);
  if (violations.length > 0) return { violations };
  const optimum = free.optimum(budget);
  const isSound = (point: Point): boolean => violationsOf(network, point, 2 * tolerance).length === 0;
  const equilibrium = optimum && free.dispatchAt(optimum);
  const isClaimed = (output: number, row: number): boolean => {
    // A plant on the verge of starting is left a trace of output by rounding.
    const trace =
      ROUNDING * Math.min(network.islands[network.rowIslands[row]].marketSize, rangeOf(network.costs[row]).hi);
    return Math.abs(output - outputs[row]) <= tolerance * output + trace;
  };
  if (equilibrium?.outputs.every(isClaimed))
    return isSound(packed(equilibrium)) ? { point: packed(equilibrium) } : null;

  // A claim may be far more than its island would buy, and then sets the scale.
  const made = madeOn(network, outputs);
  const islands = network.islands.map((island, k) => ({ ...island, marketSize: Math.max(island.marketSize, made[k]) }));
  const heldWithin = (room: number): Clearing => {
    const costs = network.costs.map((cost, row) =>
      restrict(cost, { lo: outputs[row] * (1 - room), hi: outputs[row] * (1 + room) }),
    );
    // Each range now ends at a true limit.
    const firms = network.market.firms.map((plant, row) => ({ ...plant, capacity: rangeOf(costs[row]).hi }));
    return new Clearing({ ...network, islands, market: { ...network.market, firms }, costs, constraints: [] });
  };
  // Outputs that were rounded may be a little more than a full link can carry.
  const held = [0, tolerance].map(heldWithin).find((clearing) => clearing.optimum(budget));
  if (!held) {
    const limits = heldWithin(tolerance).conflict(budget);
    return limits?.length ? { violations: [`these cannot hold together: ${listed(limits)}`] } : null;
  }
  if (!equilibrium) return null;

  const own = held.dispatchAt(held.optimum(budget)!);
  const { nodalPrices, lineFees, pathFees, hubFees, constraintFees } = equilibrium;
  const supported = packed({ ...own, nodalPrices, lineFees, pathFees, hubFees, constraintFees });
  if (isSound(supported)) return { point: supported };
  const binds = (constraint: SharedConstraint, fee: number): boolean =>
    Math.abs(constraint.value(outputs) - (fee > 0 ? constraint.max : constraint.min)) <=
    slackOf(constraint, outputs, tolerance);
  const point = packed({
    ...own,
    constraintFees: constraintFees.map((fee, k) => (binds(network.constraints[k], fee) ? fee : 0)),
  });
  return isSound(point) ? { point } : null;
}
