import type { CournotRow } from "../../model/market.js";
import type { Limit } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { type Piece, type Piecewise, slopeAt, valueAt, valueIn } from "../../mvi/pieces/piece.js";
import { sum } from "../../numeric/vectors.js";
import type { Account } from "../game.js";
import { capacityOf, runningMinimum } from "./cost.js";
import { type Industry, outputOf } from "./industry.js";

export function cournotAccounts({ market, owners, demands, costs }: Industry, point: Point): Account[] {
  const total = sum(point);
  const accounts = Array<Account>(point.length);
  for (const owner of owners) {
    const demand = demands[owner.rows[0]];
    const price = demand.value(total);
    const marginalRevenue = price + outputOf(owner, point) * demand.slope(total);
    for (const row of owner.rows) {
      const [plant, cost, quantity] = [market.firms[row], costs[row], point[row]];
      const { last, next } = marginalCosts(plant, cost, quantity);
      accounts[row] = {
        quantity,
        price,
        cost: valueIn(cost, quantity),
        marginalCost: last,
        below: marginalRevenue - last,
        above: marginalRevenue - next,
        floor: floorAt(plant, quantity),
        ceiling: quantity >= capacityOf(plant) ? "capacity" : null,
      };
    }
  }
  return accounts;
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
