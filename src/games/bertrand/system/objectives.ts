import type { Owner } from "../../../model/rows.js";
import { stakedRows } from "../../../model/stakes.js";
import type { Point } from "../../../mvi/general/field.js";
import { SAME_POINT, SCALE_FLOOR, SLIVER, SOLVED } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { Deviation, Incentive, Objectives, Reply, ReplyRequest } from "../../game.js";
import { FirmView, unhindered } from "./firm-view.js";
import { sellsNothing } from "./folding.js";
import { ProductRange } from "./product-range.js";
import type { Aim } from "./reply.js";
import { bestReply } from "./reply.js";
import { costOfSelling, idleOffer, marginalCostOf } from "./sellers.js";
import { settle, wantedMarkups } from "./settle.js";

type Staked = [row: number, weight: number][];

/** Every subset of so many stakes is tried. */
const MOST_EXPOSED = 6;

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

  replyOf(owner: Owner, prices: Point, request: ReplyRequest, aim: Aim = "proof"): Reply {
    const { sellers, owners } = this.range;
    const sales = this.range.salesAt(prices);
    const staked = stakedRows(sellers.holdings, owners, owner);
    const replyAmong = (others: Staked, how = aim, enough = request.enough): Reply =>
      bestReply(new FirmView(sellers, prices, sales, owner.rows, others), { ...request, enough }, how);
    if (!sellers.system.canRunOut) return replyAmong(staked);
    const weights = new Map(staked);
    const rivals = [...prices.keys()]
      .filter((row) => !owner.rows.includes(row))
      .map((row): Staked[number] => [row, weights.get(row) ?? 0]);
    // The gain from giving up a stake is weighed against its worth, so that search must not end at the first gain.
    const fullReplyAmong = (others: Staked): Reply => replyAmong(others, aim, Infinity);
    if (!this.isBoundedByUnfolded(owner, prices, staked, fullReplyAmong)) return replyAmong(rivals, "local");
    // Rivals that run out only take away from what a move gains. So they can be ignored, unless it gains or one is out already.
    const unfolded = prices.some((_, row) => sellsNothing(sales, prices, row)) ? null : replyAmong(staked);
    return unfolded && unfolded.gain <= request.precision ? unfolded : replyAmong(rivals);
  }

  /**
   * Whether a rival's running out can only hurt a firm. It can help one that counts a loss on some product. And a stake is
   * worth 0, and not less, once its product is out; so giving up any such stakes must not pay, even with demand unfolded.
   */
  private isBoundedByUnfolded(
    { rows }: Owner,
    prices: Point,
    staked: Staked,
    replyWith: (staked: Staked) => Reply,
  ): boolean {
    const { sellers } = this.range;
    const { system, linearCost, lower, upper } = sellers;
    const isCappedBelowCost = rows.some((row) => upper[row] < linearCost[row]) && rows.length + staked.length > 1;
    if (!isCappedBelowCost && staked.length === 0) return true;
    const quantities = this.range.quantitiesAt(prices);
    const isAtALoss = isCappedBelowCost || staked.some(([row]) => prices[row] < linearCost[row] && quantities[row] > 0);
    const lowestOf = (row: number): number =>
      isAtALoss ? lower[row] || SLIVER * prices[row] : idleOffer(sellers, row);
    const lowest = prices.map((price, row) => (rows.includes(row) ? Math.min(price, lowestOf(row)) : price));
    const sales = system.at(lowest);
    const mayRunOut = (row: number): boolean => !rows.includes(row) && sellsNothing(sales, lowest, row);
    if (isAtALoss) return !prices.some((_, row) => mayRunOut(row));
    const couldReturnAtAMargin = (row: number): boolean =>
      quantities[row] === 0 && Math.max(prices[row], lower[row]) > linearCost[row] * (1 + SAME_POINT);
    const exposed = staked.filter(([row]) => mayRunOut(row) && quantities[row] > 0);
    if (exposed.length > MOST_EXPOSED || staked.some(([row]) => couldReturnAtAMargin(row))) return false;
    const worthOf = ([row, weight]: Staked[number]): number =>
      weight * (prices[row] * quantities[row] - costOfSelling(sellers, row, quantities[row]));
    const subsets = exposed.reduce<Staked[]>(
      (lists, stake) => [...lists, ...lists.map((list) => [...list, stake])],
      [[]],
    );
    return subsets.slice(1).every((lost) => {
      const { gain, proven } = replyWith(staked.filter((stake) => !lost.includes(stake)));
      return proven && gain <= sum(lost.map(worthOf));
    });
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
        const rent = settled.rents[row] > SOLVED * prices[row] ? settled.rents[row] : 0;
        if (isIdle(row) && !(isFull(row) && rent > 0)) return { below: 0, above: 0, floor: "off", ceiling: null };
        // With a capacity of 0, the first unit could be sold at any price.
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
