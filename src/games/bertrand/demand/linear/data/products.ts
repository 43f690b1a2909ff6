/** A linear market as vectors and a matrix, with its sales, costs and slopes of profit. */

import { InputError } from "../../../../../model/errors/input-error.js";
import type { Owner } from "../../../../../model/rows.js";
import { namesOfRows, ownersOf, unitTaxes } from "../../../../../model/rows.js";
import { LIMITS, pastLimit } from "../../../../../model/size-limits.js";
import { holdingsOf, stakedRows } from "../../../../../model/stakes.js";
import type { Point } from "../../../../../mvi/general/field.js";
import { noteWork, WORK_OF_A_ROW } from "../../../../../numeric/budget.js";
import { multiply } from "../../../../../numeric/linear/linear-system.js";
import { SOLVED } from "../../../../../numeric/tolerances.js";
import type { BertrandMarket } from "./market.js";

/** A Bertrand market with its defaults filled in: demand `q = base + effects × p`, and cost `m q + k q²`. */
export interface Products {
  readonly market: BertrandMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly base: Point;
  /** `effects[i][j]` is ∂q_i/∂p_j, with minus the own-price slope on the diagonal. */
  readonly effects: readonly Float64Array[];
  /** m, with tax, and k. */
  readonly linearCost: Point;
  readonly quadraticCost: Point;
  readonly quantitiesAt: (prices: Point) => Point;
  /** The rows whose profit an owner counts, each with its weight: its own, and then those of its stakes. */
  readonly countedBy: (owner: Owner) => [row: number, weight: number][];
}

export function productsOf(market: BertrandMarket): Products {
  const { firms, crossPrice = 0 } = market;
  if (firms.length > LIMITS.matrixSize) {
    const cause = pastLimit(firms.length, "products", LIMITS.matrixSize);
    throw new InputError({ column: "firms", cause, remedy: "Group the smallest products together." });
  }
  const effects = firms.map((product, i) => {
    noteWork(WORK_OF_A_ROW * firms.length);
    const row =
      typeof crossPrice === "number"
        ? new Float64Array(firms.length).fill(crossPrice)
        : new Float64Array(crossPrice[i]);
    row[i] = -product.own_price_slope;
    return row;
  });
  const taxes = unitTaxes(market);
  const base = firms.map((product) => product.base_demand);
  // One point's quantities are asked for several times in a row, and each time would go through the whole matrix.
  let last: Record<"prices" | "quantities", Point> = { prices: [], quantities: base };
  const quantitiesAt = (prices: Point): Point => {
    if (prices !== last.prices) {
      const moved = multiply(effects, new Float64Array(prices));
      last = { prices, quantities: base.map((level, i) => level + moved[i]) };
    }
    return last.quantities;
  };
  const owners = ownersOf(firms);
  const holdings = holdingsOf(market, owners);
  return {
    market,
    owners,
    countedBy: (owner) => [
      ...owner.rows.map((row): [number, number] => [row, 1]),
      ...stakedRows(holdings, owners, owner),
    ],
    names: namesOfRows(firms, "product"),
    base,
    quantitiesAt,
    effects,
    linearCost: firms.map((product, i) => product.marginal_cost + taxes[i]),
    quadraticCost: firms.map((product) => product.quadratic_cost ?? 0),
  };
}

export function costAt({ linearCost, quadraticCost }: Products, i: number, quantity: number): number {
  return quantity * (linearCost[i] + quantity * quadraticCost[i]);
}

export function marginalCostAt({ linearCost, quadraticCost }: Products, i: number, quantity: number): number {
  return linearCost[i] + 2 * quantity * quadraticCost[i];
}

/** The slope of an owner's objective in each of its own prices. */
export function profitSlopes(products: Products, owner: Owner, prices: Point, quantities: Point): number[] {
  const counted = products.countedBy(owner);
  const margins = counted.map(([i, weight]) => weight * (prices[i] - marginalCostAt(products, i, quantities[i])));
  return owner.rows.map((j) =>
    counted.reduce((slope, [i], k) => slope + margins[k] * products.effects[i][j], quantities[j]),
  );
}

/** The quantities to report: one that is 0 but for rounding is 0, and so never passes for negative demand. */
export function salesAt(products: Products, prices: Point): number[] {
  const rounding = (i: number): number => SOLVED * Math.abs(products.effects[i][i] * prices[i]);
  return products.quantitiesAt(prices).map((quantity, i) => (Math.abs(quantity) > rounding(i) ? quantity : 0));
}
