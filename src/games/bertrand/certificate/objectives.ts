/** What each firm maximises under any demand, and its best reply. */

import type { Owner } from "../../../model/rows.js";
import { stakedRows } from "../../../model/stakes.js";
import type { Point } from "../../../mvi/general/field.js";
import { SCALE_FLOOR, SOLVED, UNDERFLOW } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { Deviation, Incentive, Objectives, Reply, ReplyRequest } from "../../roles/objectives.js";
import { Catalogue } from "../data/catalogue.js";
import { areRemote, costOfSelling, marginalCostOf } from "../data/sellers.js";
import { iterateMarkups, wantedMarkups } from "../mvi/markup-iteration.js";
import type { Aim } from "./best-reply.js";
import { bestReply } from "./best-reply.js";
import { FirmView, withNoLimitBinding } from "./firm-view.js";

/** A firm's best reply by a method of the demand's own, given a view of the whole market. Null where that does not apply. */
export type ExactReply = (view: FirmView, request: ReplyRequest) => Reply | null;

/** A firm maximises its profit, and its stakes' part of others', at prices at which its own sales fit its capacities. */
export class PricingObjectives implements Objectives {
  private readonly catalogue: Catalogue;
  private readonly exactReply: ExactReply | undefined;

  constructor(catalogue: Catalogue, exactReply?: ExactReply) {
    this.catalogue = catalogue;
    this.exactReply = exactReply;
  }

  deviationsAt(prices: Point): (owner: Owner) => Deviation {
    const hasRunAway = areRemote(this.catalogue.sellers, prices);
    return (owner) => ({
      terms: [],
      forms: [],
      // The gain allowed is a part of revenue, so prices that run away would in the end pass. They can only be refuted.
      bestReply: (request) =>
        hasRunAway
          ? { ...this.replyOf(owner, prices, request, "better"), proven: false }
          : this.replyOf(owner, prices, request),
      turnover: () => this.turnoverOf(owner, prices),
    });
  }

  turnoverOf(owner: Owner, prices: Point): number {
    const { sellers, owners } = this.catalogue;
    const { quantities, outflows } = this.catalogue.salesAt(prices);
    const own = owner.rows.map((row) => {
      const price = Math.abs(prices[row]);
      // Where sales run out, a quantity near 0 carries the rounding of the larger numbers that it is the difference of.
      const rounding = sellers.system.canRunOut ? SCALE_FLOOR * outflows[row] * price : 0;
      const quantity = Math.abs(quantities[row]) + rounding;
      return quantity * price + Math.abs(costOfSelling(sellers, row, quantity));
    });
    // A stake's profit is part of the objective, and its rounding must not pass for a gain.
    const staked = stakedRows(sellers.holdings, owners, owner).map(
      ([row, weight]) => weight * Math.abs(prices[row] * quantities[row]),
    );
    return sum(own) + SCALE_FLOOR * sum(staked) + UNDERFLOW;
  }

  replyOf(owner: Owner, prices: Point, request: ReplyRequest, aim: Aim = "proof"): Reply {
    const { sellers, owners } = this.catalogue;
    const sales = this.catalogue.salesAt(prices);
    const staked = stakedRows(sellers.holdings, owners, owner);
    const ownView = (): FirmView => new FirmView(sellers, prices, sales, owner.rows, staked);
    if (!sellers.system.canRunOut) return bestReply(ownView(), request, aim);

    // Each proof makes sure that rivals who run out take nothing from its bound. So they can be left out of sight, unless
    // one is out already, or a move gains and its true worth is wanted.
    if (!this.catalogue.quantitiesAt(prices).includes(0)) {
      const ignoringRivals = bestReply(ownView(), request, this.exactReply ? "glance" : aim);
      if (ignoringRivals.gain <= request.precision && (ignoringRivals.proven || !this.exactReply))
        return ignoringRivals;
    }
    const weights = new Map(staked);
    const rivals = [...prices.keys()].filter((row) => !owner.rows.includes(row));
    const weighted = rivals.map((row) => [row, weights.get(row) ?? 0] as const);
    const wholeView = new FirmView(sellers, prices, sales, owner.rows, weighted);
    if (!this.exactReply) return bestReply(wholeView, request, aim);
    const first = bestReply(wholeView, request, "glance");
    return first.proven ? first : (this.exactReply(wholeView, request) ?? bestReply(wholeView, request, aim));
  }

  incentivesAt(prices: Point): (owner: Owner) => Incentive[] {
    const { sellers, market } = this.catalogue;
    const sales = this.catalogue.salesAt(prices);
    const quantities = this.catalogue.quantitiesAt(prices);
    const isFull = (row: number): boolean => quantities[row] >= (market.firms[row].capacity ?? Infinity);
    const isIdle = (row: number): boolean => sellers.system.canRunOut === true && quantities[row] === 0;
    const isHindered = prices.some((_, row) => isFull(row) || isIdle(row));
    const stationary = (isHindered && iterateMarkups(sellers, prices)) || withNoLimitBinding(new Float64Array(prices));
    const markups = wantedMarkups(sellers, sales, stationary);
    return ({ rows }) =>
      rows.map((row) => {
        const rent = stationary.rents[row] > SOLVED * prices[row] ? stationary.rents[row] : 0;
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
