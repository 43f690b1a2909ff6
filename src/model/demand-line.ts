import type { Demand } from "./market.js";

/** `price = intercept − slope × total output`. */
export interface DemandLine {
  readonly intercept: number;
  readonly slope: number;
}

/** The line that `demand` gives. Through a point, the elasticity there is price / (slope × quantity). */
export function demandLine(demand: Demand): DemandLine {
  if ("intercept" in demand) return demand;
  const drop = demand.price / Math.abs(demand.elasticity);
  return { intercept: demand.price + drop, slope: drop / demand.quantity };
}
