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
 * The outputs are held, to within the tolerance, and sold and carried as an equilibrium would. With outputs held, fees are often
 * not unique. But one equilibrium's fees support every other, so those are taken if they fit, and no true claim is refuted.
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
  const costs = network.costs.map((cost, row) =>
    restrict(cost, { lo: outputs[row] * (1 - tolerance), hi: outputs[row] * (1 + tolerance) }),
  );
  const held = new Clearing({ ...network, costs, constraints: [] });
  const optimum = held.optimum(budget);
  if (!optimum) {
    const limits = held.conflict(budget);
    return limits?.length ? { faults: [`these cannot hold together: ${listed(limits)}`] } : null;
  }
  const own = held.dispatchAt(optimum);
  const equilibrium = free.optimum(budget);
  if (!equilibrium) return null;

  const { nodalPrices, tolls, wayFees, hubFees, constraintFees } = free.dispatchAt(equilibrium);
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
