/** What is sold, paid and earned under price competition, whatever the demand. */

import type { Region } from "../../../brb/collector.js";
import type { Corners } from "../../../brb/loop.js";
import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { boxOf } from "../../../mvi/general/field.js";
import type { Interval } from "../../../numeric/interval.js";
import { meanRange } from "../../../numeric/interval-methods/weighted-mean.js";
import { dot, greatest, least, sum } from "../../../numeric/vectors.js";
import type { Account, Accounts, MarketAccount } from "../../roles/accounts.js";

/** What the accounts need of products, whatever their demand. */
export interface Trade {
  quantitiesAt(prices: Point): Point;
  costOf(row: number, quantity: number): number;
  marginalCostOf(row: number, quantity: number): number;
  /** Null where demand does not define it. */
  surplusAt(prices: Point): number | null;
  /** Bounds on each product's sales over a box of prices, if they are known. */
  salesOver?(box: Corners): Corners;
}

export class BertrandAccounts implements Accounts {
  private readonly trade: Trade;

  constructor(trade: Trade) {
    this.trade = trade;
  }

  quantitiesAt(prices: Point): Point {
    return this.trade.quantitiesAt(prices);
  }

  rowsAt(prices: Point): (owner: Owner) => Account[] {
    const { trade } = this;
    const quantities = trade.quantitiesAt(prices);
    return ({ rows }) =>
      rows.map((i) => ({
        quantity: quantities[i],
        price: prices[i],
        cost: trade.costOf(i, quantities[i]),
        sunkCost: 0,
        marginalCost: trade.marginalCostOf(i, quantities[i]),
      }));
  }

  marketsAt(prices: Point): MarketAccount[] {
    return [
      {
        market: null,
        price: this.priceAt(prices),
        quantity: sum(this.quantitiesAt(prices)),
        consumerSurplus: this.trade.surplusAt(prices),
      },
    ];
  }

  priceAt(prices: Point): number {
    const quantities = this.quantitiesAt(prices);
    const isWeighted = least(quantities) >= 0 && sum(quantities) > 0;
    return isWeighted ? dot(prices, quantities) / sum(quantities) : sum(prices) / prices.length;
  }

  priceRange(region: Region): Interval {
    const { lower, upper } = region.corners();
    const sales = this.trade.salesOver?.({ lower, upper });
    if (!sales || least(sales.lower) < 0) return { lo: least(lower), hi: greatest(upper) };
    return meanRange(boxOf(lower, upper), sales.lower, sales.upper);
  }

  lerner(own: readonly Account[]): number | null {
    const revenue = sum(own.map(({ price, quantity }) => price * quantity));
    const variableCost = sum(own.map(({ marginalCost, quantity }) => marginalCost * quantity));
    return revenue > 0 && own.every(({ quantity }) => quantity >= 0) ? 1 - variableCost / revenue : null;
  }
}
