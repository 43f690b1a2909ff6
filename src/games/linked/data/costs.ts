/** The plants' costs in linked markets. Every proof there assumes that they are convex, and this is where that is checked. */

import { InputError } from "../../../model/errors/input-error.js";
import { unitTaxes } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { isContinuous, isProvablyConvex, piecesOf, plusQuadratic } from "../../../mvi/pieces/piece.js";
import { capacityOf, costFormula, costOf, lastMarginalCost } from "../../cournot/data/cost.js";
import type { SharedConstraint } from "../../shared/data/constraints.js";
import { areLinear } from "../../shared/data/constraints.js";
import { boundsFromConstraints, CLEARANCE, REMOTE, TOO_REMOTE } from "../../shared/mvi/derived-bounds.js";
import type { Geography } from "./geography.js";
import type { LinkedMarket, LinkedRow } from "./market.js";

/** A formula is cut into pieces on a finite range: so many times what its island would buy, and so many times more if need be. */
const FORMULA_RANGE = 4;

/** Beyond that range it is shown convex on so many more, each `TOO_REMOTE` times the last. That reaches past any real output. */
const FURTHER_RANGES = 3;

/**
 * With any tax per unit. A formula's range may end short of the plant's capacity. That is only a guess at where it cannot bind,
 * so no verdict may rest on it: `isCutShort` tells such an end from a capacity. It holds the outputs `covering`.
 * Throws an `InputError` for a cost that is not convex.
 */
export function convexCosts(
  market: LinkedMarket,
  { islands, rowIslands }: Geography,
  constraints: readonly SharedConstraint[],
  covering?: Point,
): Piecewise[] {
  const { firms } = market;
  const taxes = unitTaxes(market);
  const floors = firms.map(({ min_output = 0 }) => min_output);
  const pushedTo = areLinear(constraints)
    ? boundsFromConstraints(constraints, floors, firms.map(capacityOf)).pushedTo
    : floors;
  return firms.map((plant, row) => {
    const capacity = capacityOf(plant);
    const costUpTo = (most: number): Piecewise => convex(costOf(plant, row, taxes[row], most), plant, row);
    if (plant.cost_formula === undefined) return costUpTo(capacity);

    const { marketSize, topPrice } = islands[rowIslands[row]];
    const needed = Math.max(pushedTo[row] < Infinity ? pushedTo[row] : 0, covering?.[row] ?? 0);
    let most = Math.min(capacity, Math.max(FORMULA_RANGE * marketSize, CLEARANCE * needed));
    let cost = costUpTo(most);
    // A price-taker's best reply runs on until its marginal cost meets the price.
    while (most < Math.min(capacity, REMOTE * marketSize) && lastMarginalCost(cost, most) < topPrice) {
      most = Math.min(capacity, FORMULA_RANGE * most);
      cost = costUpTo(most);
    }
    requireConvexBeyond(most, plant, row);
    return cost;
  });
}

/** Whether a plant could make more than the range on which its cost is known. */
export function isCutShort(plant: LinkedRow, cost: Piecewise): boolean {
  return plant.cost_formula !== undefined && cost[cost.length - 1].hi < capacityOf(plant);
}

/** A cost that flattened further out could make a far deviation pay, though no near one does. */
function requireConvexBeyond(most: number, plant: LinkedRow, row: number): void {
  const capacity = capacityOf(plant);
  for (let k = 0, end = most; k < FURTHER_RANGES && end < capacity; k++, end *= TOO_REMOTE) {
    // The ranges overlap, so that a kink at the end of one lies inside the next.
    const range = { lo: Math.max(end / 2, plant.min_output ?? 0), hi: Math.min(capacity, TOO_REMOTE * end) };
    convex(plusQuadratic(piecesOf(costFormula(plant)!, range), 0, 0, plant.quadratic_cost ?? 0), plant, row);
  }
}

function convex(cost: Piecewise, { cost_curve, cost_formula }: LinkedRow, row: number): Piecewise {
  if (isProvablyConvex(cost)) return cost;
  const column = cost_formula !== undefined ? "cost_formula" : cost_curve ? "cost_curve" : "quadratic_cost";
  const cause = isContinuous(cost)
    ? "Linked markets need convex costs, and it cannot be shown that this marginal cost never falls."
    : "Linked markets need convex costs, and this one jumps as the plant starts up.";
  const remedy = isContinuous(cost)
    ? "Use a cost whose slope is constant or rising, or a capacity below which it is."
    : "Start it at no cost for no output, or make the plant run by giving a min_output.";
  throw new InputError({ row, column, cause, remedy });
}
