import type { Owner } from "../../../model/rows.js";
import { stakedRows } from "../../../model/stakes.js";
import type { Point } from "../../../mvi/general/field.js";
import { SCALE_FLOOR, SLIVER } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { Deviation, Incentive, Objectives, Reply, ReplyRequest } from "../../game.js";
import { FirmView, unhindered } from "./firm-view.js";
import { sellsNothing } from "./folding.js";
import { ProductRange } from "./product-range.js";
import { bestReply } from "./reply.js";
import { costOfSelling, marginalCostOf } from "./sellers.js";
import { settle, wantedMarkups } from "./settle.js";

/** A firm maximises its profit, and its stakes' part of others', at prices at which its own sales fit its capacities. */
export class PricingObjectives implements Objectives {
  private readonly range: ProductRange;

  constructor(range: ProductRange) {
    this.range = range;
  }

  deviationsAt(prices: Point): (owner: Owner) => Deviation {
    const { sellers } = this.range;
    const sales = this.range.salesAt(prices);
    return (owner) => ({
      terms: [],
      forms: [],
      bestReply: (request) => this.replyOf(owner, prices, request),
      // A quantity near 0 carries the rounding of the larger numbers that it is the difference of.
      turnover: () =>
        owner.rows.reduce((size, row) => {
          const quantity = Math.abs(sales.quantities[row]) + SCALE_FLOOR * sales.outflows[row] * Math.abs(prices[row]);
          return size + quantity * Math.abs(prices[row]) + Math.abs(costOfSelling(sellers, row, quantity));
        }, 0) +
        SLIVER *
          sum(
            stakedRows(sellers.holdings, this.range.owners, owner).map(([row]) => prices[row] * sales.quantities[row]),
          ),
    });
  }

  replyOf(owner: Owner, prices: Point, request: ReplyRequest, seeksProof = true): Reply {
    const { sellers, owners } = this.range;
    const sales = this.range.salesAt(prices);
    const staked = stakedRows(sellers.holdings, owners, owner);
    const replyAmong = (others: typeof staked): Reply =>
      bestReply(new FirmView(sellers, prices, sales, owner.rows, others), request, seeksProof);
    if (!sellers.system.canRunOut) return replyAmong(staked);
    // Rivals that run out only take away from what a move gains. So they can be ignored, unless it gains or one is out already.
    const unfolded = prices.some((_, row) => sellsNothing(sales, prices, row)) ? null : replyAmong(staked);
    if (unfolded && unfolded.gain <= request.precision) return unfolded;
    const weights = new Map(staked);
    return replyAmong(
      [...prices.keys()].filter((row) => !owner.rows.includes(row)).map((row) => [row, weights.get(row) ?? 0]),
    );
  }

  incentivesAt(prices: Point): (owner: Owner) => Incentive[] {
    const { sellers, market } = this.range;
    const sales = this.range.salesAt(prices);
    const quantities = this.range.quantitiesAt(prices);
    const isFull = (row: number): boolean => quantities[row] >= (market.firms[row].capacity ?? Infinity);
    const isIdle = (row: number): boolean => sellers.system.canRunOut === true && quantities[row] === 0;
    const isHindered = prices.some((_, row) => isFull(row) || isIdle(row));
    const settled = (isHindered && settle(sellers, prices)) || unhindered(new Float64Array(prices));
    const markups = wantedMarkups(sellers, sales, settled);
    return ({ rows }) =>
      rows.map((row) => {
        const rent = settled.rents[row] ?? 0;
        if (isIdle(row) && !(isFull(row) && rent > 0)) return { below: 0, above: 0, floor: "off", ceiling: null };
        // With no capacity at all, the first unit could be sold at any price.
        if (isFull(row))
          return {
            below: 0,
            above: sellers.capacity[row] < Infinity ? rent : Infinity,
            floor: null,
            ceiling: "capacity",
          };
        const slope =
          sales.outflows[row] * (markups[row] + marginalCostOf(sellers, row, quantities[row]) - prices[row]);
        return {
          below: slope,
          above: slope,
          floor: prices[row] <= sellers.lower[row] ? "min_price" : null,
          ceiling: prices[row] >= sellers.upper[row] ? "max_price" : null,
        };
      });
  }
}
