/** What each firm maximises under any demand, and its best reply. */

import type { Owner } from "../../../model/rows.js";
import { stakedRows } from "../../../model/stakes.js";
import type { Point } from "../../../mvi/general/field.js";
import { NEAR, ROUNDING, SCALE_FLOOR, SOLVED, UNDERFLOW } from "../../../numeric/tolerances.js";
import { maxNorm, sum } from "../../../numeric/vectors.js";
import type { Deviation, Incentive, Objectives, Reply, ReplyRequest } from "../../roles/objectives.js";
import { Catalogue } from "../data/catalogue.js";
import { areRemote, costOfSelling, idleOffer, marginalCostOf } from "../data/sellers.js";
import { picked } from "../demand/demand-system.js";
import { offerOf, sellsNothing } from "../demand/withdrawal.js";
import { iterateMarkups, wantedMarkups } from "../mvi/markup-iteration.js";
import type { Aim } from "./best-reply.js";
import { bestReply } from "./best-reply.js";
import { FirmView, withNoLimitBinding } from "./firm-view.js";

/** A firm's best reply by a method of the demand's own, given a view of every rival that it could drive out or let in. Null where that does not apply. */
export type ExactReply = (view: FirmView, request: ReplyRequest) => Reply | null;

/** Among more, a search for a better reply, which proves nothing, does not try to drive out rivals that all sell. */
const FEW_PRODUCTS = 20;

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
        hasRunAway || this.drownsItsMargins(owner, prices)
          ? { ...this.replyOf(owner, prices, request, "better"), proven: false }
          : this.replyOf(owner, prices, request),
      turnover: () => this.turnoverOf(owner, prices),
    });
  }

  /** An idle product's margin is its cost less a rent that is nearly as large. A vast cost leaves its rounding in the owner's other margins. */
  private drownsItsMargins(owner: Owner, prices: Point): boolean {
    const { sellers, owners } = this.catalogue;
    if (!sellers.system.canRunOut) return false;
    const counted = [...owner.rows, ...stakedRows(sellers.holdings, owners, owner).map(([row]) => row)];
    const rounding = ROUNDING * maxNorm(picked(sellers.linearCost, counted));
    return counted.length > 1 && rounding > NEAR * maxNorm(picked(prices, counted));
  }

  turnoverOf(owner: Owner, prices: Point): number {
    const { sellers, owners } = this.catalogue;
    const { outflows } = this.catalogue.salesAt(prices);
    const quantities = this.catalogue.quantitiesAt(prices);
    const own = owner.rows.map((row) => {
      const price = Math.abs(prices[row]);
      // Where sales run out, a quantity near 0 carries the rounding of the larger numbers that it is the difference of.
      const rounding = sellers.system.canRunOut ? SCALE_FLOOR * outflows[row] * price : 0;
      return (quantities[row] + rounding) * price + Math.abs(costOfSelling(sellers, row, quantities[row]));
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

    // Each proof makes sure that rivals who run out take nothing from its bound. So they can be left out of sight, unless a
    // move gains and its true worth is wanted, or one stands below its offer, and so follows the firm's prices up too.
    const quantities = this.catalogue.quantitiesAt(prices);
    const idle = [...prices.keys()].filter((row) => quantities[row] === 0 && !owner.rows.includes(row));
    if (idle.every((row) => prices[row] >= idleOffer(sellers, row))) {
      const { exactReply } = this;
      const ignoringRivals = bestReply(ownView(), request, exactReply ? "glance" : aim);
      const isExitNear = idle.length > 0 || prices.length <= FEW_PRODUCTS;
      const needsProof = exactReply !== undefined || (isExitNear && this.carriesABurden(owner, prices));
      if (ignoringRivals.gain <= request.precision && (ignoringRivals.proven || !needsProof)) return ignoringRivals;
    }
    const weights = new Map(staked);
    const mayExit = this.rivalsThatMayExit(owner, prices);
    const rivals = [...prices.keys()].filter((row) => !owner.rows.includes(row) && (weights.has(row) || mayExit(row)));
    const weighted = rivals.map((row) => [row, weights.get(row) ?? 0] as const);
    const view = new FirmView(sellers, prices, sales, owner.rows, weighted);
    if (!this.exactReply) return bestReply(view, request, aim);
    const first = bestReply(view, request, "glance");
    return first.proven ? first : (this.exactReply(view, request) ?? bestReply(view, request, aim));
  }

  /** Whether the firm would be glad to lose buyers of a product that it counts. It may then gain by driving a rival out. */
  private carriesABurden(owner: Owner, prices: Point): boolean {
    const { sellers, owners } = this.catalogue;
    const quantities = this.catalogue.quantitiesAt(prices);
    const counted = [...owner.rows, ...stakedRows(sellers.holdings, owners, owner).map(([row]) => row)];
    const isBurden = (row: number): boolean =>
      (quantities[row] > 0 && prices[row] < marginalCostOf(sellers, row, quantities[row])) ||
      (quantities[row] >= sellers.capacity[row] && prices[row] >= sellers.upper[row]);
    return counted.some(isBurden);
  }

  /** Under linear demand, a rival that sells against the firm's floors stays at its offer whatever the firm does. */
  private rivalsThatMayExit({ rows }: Owner, prices: Point): (row: number) => boolean {
    const { sellers } = this.catalogue;
    if (!sellers.system.isLinear) return () => true;
    const sales = this.catalogue.salesAt(prices);
    const offers = prices.map((_, row) => offerOf(sellers, sales, prices, row));
    for (const row of rows) offers[row] = sellers.lower[row];
    const lowest = sellers.system.virtualPrices!(offers);
    return (row) => !lowest || lowest[row] < offers[row] || sellsNothing(sales, prices, row);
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
