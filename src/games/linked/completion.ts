/** A claim gives only the plants' outputs. This finds the sales, flows and fees that make the best case for it. */

import type { Point } from "../../mvi/general/field.js";
import { restrict } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import { listed } from "../../words/phrases.js";
import { brokenConstraints } from "../certificate/feasibility.js";
import type { SharedConstraint } from "../constraints.js";
import { constraintSize } from "../constraints.js";
import type { Completion } from "../game.js";
import { Clearing } from "./clearing.js";
import { packed } from "./dispatch.js";
import { faultsOf } from "./faults.js";
import type { Network } from "./network.js";

/**
 * A claim that is the equilibrium, to within the tolerance, takes its dispatch. Any other's outputs are held, and sold and
 * carried as an equilibrium would. With outputs held, fees are often not unique. But one equilibrium's fees support every
 * other, so those are taken if they fit, and no true claim is refuted.
 */
export function completed(
  network: Network,
  free: Clearing,
  outputs: Point,
  tolerance: number,
  budget: Budget,
): Completion {
  const faults = brokenConstraints(network.constraints, outputs, tolerance);
  if (faults.length > 0) return { faults };
  const optimum = free.optimum(budget);
  const equilibrium = optimum && free.dispatchAt(optimum);
  if (equilibrium?.outputs.every((output, row) => Math.abs(output - outputs[row]) <= tolerance * output))
    return { point: packed(equilibrium) };

  const heldWithin = (room: number): Clearing => {
    const costs = network.costs.map((cost, row) =>
      restrict(cost, { lo: outputs[row] * (1 - room), hi: outputs[row] * (1 + room) }),
    );
    return new Clearing({ ...network, costs, constraints: [] });
  };
  // Outputs that were rounded may be a little more than a full link can carry.
  const held = [0, tolerance].map(heldWithin).find((clearing) => clearing.optimum(budget));
  if (!held) {
    const limits = heldWithin(tolerance).conflict(budget);
    return limits?.length ? { faults: [`these cannot hold together: ${listed(limits)}`] } : null;
  }
  if (!equilibrium) return null;

  const own = held.dispatchAt(held.optimum(budget)!);
  const { nodalPrices, tolls, wayFees, hubFees, constraintFees } = equilibrium;
  const supported = packed({ ...own, nodalPrices, tolls, wayFees, hubFees, constraintFees });
  if (faultsOf(network, supported, 2 * tolerance).length === 0) return { point: supported };
  const binds = (constraint: SharedConstraint, fee: number): boolean =>
    Math.abs(constraint.value(outputs) - (fee > 0 ? constraint.max : constraint.min)) <=
    tolerance * constraintSize(constraint, outputs);
  const point = packed({
    ...own,
    constraintFees: constraintFees.map((fee, k) => (binds(network.constraints[k], fee) ? fee : 0)),
  });
  return faultsOf(network, point, 2 * tolerance).length === 0 ? { point } : null;
}
