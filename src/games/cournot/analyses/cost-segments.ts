import type { Point } from "../../../mvi/general/field.js";
import type { AnyCournotMarket, CostPoint } from "../data/market.js";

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
