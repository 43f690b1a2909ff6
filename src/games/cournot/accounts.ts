import type { CournotRow } from "../../model/market.js";
import type { Owner } from "../../model/rows.js";
import type { Limit } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { type Piece, type Piecewise, slopeAt, valueAt, valueIn } from "../../mvi/pieces/piece.js";
import { sum } from "../../numeric/vectors.js";
import type { Account } from "../game.js";
import { capacityOf, runningMinimum } from "./cost.js";
import { type Industry, outputOf } from "./industry.js";

export function cournotAccounts({ market, demands, costs }: Industry, point: Point): (owner: Owner) => Account[] {
  const total = sum(point);
  return (owner) => {
    const demand = demands[owner.rows[0]];
    const price = demand.value(total);
    const marginalRevenue = price + outputOf(owner, point) * demand.slope(total);
    return owner.rows.map((row) => {
      const plant = market.firms[row];
      const quantity = point[row];
      const { last, next } = marginalCosts(plant, costs[row], quantity);
      return {
        quantity,
        price,
        cost: valueIn(costs[row], quantity),
        marginalCost: last,
        below: marginalRevenue - last,
        above: marginalRevenue - next,
        floor: floorAt(plant, quantity),
        ceiling: quantity >= capacityOf(plant) ? "capacity" : null,
      };
    });
  };
}

/** The last unit comes from the dearest plant that the owner is free to turn down; failing that, from any that runs. */
export function cournotLerner(accounts: readonly Account[]): number | null {
  let free = -Infinity;
  let held = -Infinity;
  for (const { floor, marginalCost } of accounts) {
    if (floor === null) free = Math.max(free, marginalCost);
    else if (floor !== "off") held = Math.max(held, marginalCost);
  }
  const index = 1 - (free > -Infinity ? free : held) / accounts[0].price;
  return Number.isFinite(index) ? index : null;
}

/** Of the last unit made and of the next. The next has an infinite one if it would start the plant with a jump. */
function marginalCosts(plant: CournotRow, cost: Piecewise, quantity: number): { last: number; next: number } {
  let before: Piece | undefined;
  let after: Piece | undefined;
  for (const piece of cost) {
    if (quantity > 0 && piece.hi >= quantity) before ??= piece;
    if (piece.hi > quantity) after ??= piece;
  }
  if (before) return { last: slopeAt(before, quantity), next: slopeAt(after ?? before, quantity) };
  const first = after ? slopeAt(after, after.lo) : slopeAt(cost[0], 0);
  const jumps =
    runningMinimum(plant) > 0 || Boolean(plant.fixed_cost) || (after && valueAt(after, 0) > valueIn(cost, 0));
  return { last: first, next: jumps ? Infinity : first };
}

function floorAt(plant: CournotRow, quantity: number): Limit | null {
  if (quantity === 0) return "off";
  if (quantity > runningMinimum(plant)) return null;
  return quantity <= (plant.min_output ?? 0) ? "min_output" : "min_if_running";
}
