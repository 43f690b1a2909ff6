/** What a plant's owner gains on its last unit and its next, and the limits that hold it. Shadow prices follow from these. */

import type { Limit } from "../../../model/solution.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import type { Incentive } from "../../roles/objectives.js";
import { capacityOf, lastMarginalCost, nextMarginalCost, runningMinimum } from "../data/cost.js";
import type { CournotRow } from "../data/market.js";

/** Given the marginal revenue of the last unit and of the next. */
export function incentiveAt(
  plant: CournotRow,
  cost: Piecewise,
  output: number,
  onLast: number,
  onNext: number,
): Incentive {
  return {
    below: onLast - lastMarginalCost(cost, output),
    above: onNext - nextMarginalCost(plant, cost, output),
    floor: floorAt(plant, output),
    ceiling: output >= capacityOf(plant) ? "capacity" : null,
  };
}

function floorAt(plant: CournotRow, output: number): Limit | null {
  if (output === 0) return "off";
  if (output > runningMinimum(plant)) return null;
  return output <= (plant.min_output ?? 0) ? "min_output" : "min_if_running";
}
