/** For a sweep's thresholds: when a Cournot equilibrium can jump, and how to tell that it has. */

import type { Point } from "../../../mvi/general/field.js";
import type { AnyCournotMarket, CostPoint, CournotRow } from "../data/market.js";

/** The number of points below an output at which marginal cost falls. */
function concaveKinksBelow(curve: readonly CostPoint[], output: number): number {
  const slopeTo = (k: number): number => (curve[k].cost - curve[k - 1].cost) / (curve[k].output - curve[k - 1].output);
  let count = 0;
  for (let k = 1; k + 1 < curve.length && curve[k].output < output; k++) if (slopeTo(k + 1) < slopeTo(k)) count++;
  return count;
}

/** Which convex stretch of its cost curve each plant is on. Passing to another is nearly always a jump. */
export function stretchesAt({ firms }: AnyCournotMarket, outputs: Point): number[] {
  return firms.map((plant, row) => concaveKinksBelow(plant.cost_curve ?? [], outputs[row]));
}

/** Fixed costs and minimum outputs cause jumps too, but those show as a change of limit. */
export function canJump({ firms, demand }: AnyCournotMarket): boolean {
  const mayBeNonconcave = (plant: CournotRow): boolean =>
    Boolean(plant.leader) || (plant.quadratic_cost ?? 0) < 0 || "cost_curve" in plant || "cost_formula" in plant;
  return demand?.type === "curve" || firms.some(mayBeNonconcave);
}
