/** Proposes equilibria of price competition, from several starts. It proves nothing. */

import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import type { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { HALF_THE_DIGITS, PRECISION_OF_ALLOWED, SAME_POINT, SOLVED } from "../../../numeric/tolerances.js";
import type { PricingObjectives } from "../certificate/objectives.js";
import type { Catalogue } from "../data/catalogue.js";
import { areRemote, idleOffer } from "../data/sellers.js";
import { iterateMarkups, overflowing } from "./markup-iteration.js";

/** Where the local method starts, as parts of the way from cost to the highest price that could be a best reply. */
const STARTS = { atCost: 0, low: 0.1, middle: 0.4, top: 1 };
/** A bound within this factor of the remotest price says nothing of where to start. */
const NEARLY_REMOTE = 1000;
/** How often a point that some firm leaves is followed to where that leads. */
const MOST_DEPARTURES = 12;
const MOST_ROUNDS_OF_REPLIES = 40;

export class LocalSearch {
  private readonly catalogue: Catalogue;
  private readonly objectives: PricingObjectives;

  constructor(catalogue: Catalogue, objectives: PricingObjectives) {
    this.catalogue = catalogue;
    this.objectives = objectives;
  }

  /** Points that meet the first-order conditions. Of those not accepted, one that some firm plainly leaves is followed up. */
  *solutionsIn(
    box: readonly Interval[],
    isAccepted: (prices: number[]) => boolean,
    budget: Budget,
  ): Generator<number[]> {
    const { sellers } = this.catalogue;
    const seen: Point[] = [];
    for (const fraction of Object.values(STARTS)) {
      let start: Point | null = box.map(({ hi }, row) => {
        const offer = idleOffer(sellers, row);
        const highest = hi < sellers.remotePrice / NEARLY_REMOTE ? hi : 2 * offer;
        return offer + fraction * (highest - offer);
      });
      for (let count = 0; start && count < MOST_DEPARTURES && !budget.isSpent(); count++) {
        const isFirst: boolean = fraction === STARTS.atCost && count === 0;
        const prices: number[] | null =
          this.iteratedFrom(start, budget) ?? (isFirst ? this.byReplies(start, budget) : null);
        if (!prices || seen.some((other) => areWithin(SAME_POINT, other, prices))) break;
        seen.push(prices);
        start = isAccepted(prices) ? null : this.afterDeparture(prices, budget);
        if (!start) yield prices;
      }
    }
  }

  private iteratedFrom(start: Point, budget: Budget): number[] | null {
    const stationary = iterateMarkups(this.catalogue.sellers, start, budget);
    return stationary && Array.from(stationary.prices);
  }

  /** Each firm in turn moves to its best reply. That is slower than the iteration on markups, but steep demand does not upset it. */
  private byReplies(start: Point, budget: Budget): number[] | null {
    let prices = [...start];
    for (let round = 0; round < MOST_ROUNDS_OF_REPLIES; round++) {
      const before = prices;
      for (const owner of this.catalogue.owners) {
        if (budget.isSpent() || areRemote(this.catalogue.sellers, prices)) return null;
        prices = this.afterReply(owner, prices, budget, Infinity).prices;
        if (this.isStuckAtACap(owner, prices)) return null;
      }
      if (areWithin(SOLVED, before, prices)) return this.iteratedFrom(prices, budget) ?? prices;
    }
    return this.iteratedFrom(prices, budget);
  }

  /** A firm that has found no way to fit a capacity beside a cap will find none once its rivals' prices have risen. */
  private isStuckAtACap({ rows }: Owner, prices: Point): boolean {
    const { sellers } = this.catalogue;
    return overflowing(sellers, prices).some((row) => rows.includes(row) && sellers.upper[row] < Infinity);
  }

  /** The prices once the first firm that gains by it has moved. Null if none is seen to. */
  private afterDeparture(prices: Point, budget: Budget): Point | null {
    for (const owner of this.catalogue.owners) {
      const reply = this.afterReply(owner, prices, budget, 1);
      if (reply.isPlainGain) return reply.prices;
    }
    return null;
  }

  /** The search for a reply ends once it has so many times a plain gain. */
  private afterReply(
    owner: Owner,
    prices: Point,
    budget: Budget,
    enough: number,
  ): { prices: number[]; isPlainGain: boolean } {
    const plainGain = HALF_THE_DIGITS * this.objectives.turnoverOf(owner, prices);
    const request = { budget, precision: PRECISION_OF_ALLOWED * plainGain, enough: enough * plainGain };
    const { gain, decisions } = this.objectives.replyOf(owner, prices, request, "better");
    const moved = [...prices];
    owner.rows.forEach((row, k) => (moved[row] = decisions[k]));
    return { prices: moved, isPlainGain: gain > plainGain };
  }
}

function areWithin(tolerance: number, one: Point, other: Point): boolean {
  return one.every((price, row) => Math.abs(price - other[row]) <= tolerance * Math.abs(price));
}
