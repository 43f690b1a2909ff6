import type { Region } from "../../../brb/collector.js";
import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { valueIn } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { meanRange } from "../../../numeric/interval-methods/weighted-mean.js";
import { sum } from "../../../numeric/vectors.js";
import type { Account, Accounts, MarketAccount } from "../../roles/accounts.js";
import type { Incentive } from "../../roles/objectives.js";
import { lastMarginalCost } from "../data/cost.js";
import type { Industry } from "../data/industry.js";

export class CournotAccounts implements Accounts {
  private readonly industry: Industry;

  constructor(industry: Industry) {
    this.industry = industry;
  }

  quantitiesAt(point: Point): Point {
    return point;
  }

  rowsAt(point: Point): (owner: Owner) => Account[] {
    const { market, demands, costs } = this.industry;
    const total = sum(point);
    return ({ rows }) => {
      const price = demands[rows[0]].value(total);
      return rows.map((row) => ({
        quantity: point[row],
        price,
        cost: valueIn(costs[row], point[row]),
        sunkCost: market.firms[row].sunk_cost ?? 0,
        marginalCost: lastMarginalCost(costs[row], point[row]),
      }));
    };
  }

  marketsAt(point: Point): MarketAccount[] {
    const quantity = sum(point);
    const consumerSurplus = this.industry.commonDemand?.consumerSurplus(quantity) ?? null;
    return [{ market: null, price: this.priceAt(point), quantity, consumerSurplus }];
  }

  priceAt(point: Point): number {
    const { commonDemand, demands, owners } = this.industry;
    const total = sum(point);
    if (commonDemand) return commonDemand.value(total);
    if (total > 0) return sum(point.map((output, row) => output * demands[row].value(total))) / total;
    return sum(owners.map(({ rows }) => demands[rows[0]].value(0))) / owners.length;
  }

  priceRange(region: Region): Interval {
    const { commonDemand, demands } = this.industry;
    const { lo, hi } = region.total ?? { lo: sum(region.corners().lower), hi: sum(region.corners().upper) };
    if (commonDemand) return { lo: commonDemand.value(hi), hi: commonDemand.value(Math.max(lo, 0)) };
    const { lower, upper } = region.corners();
    return meanRange(
      demands.map((demand) => ({ lo: demand.value(hi), hi: demand.value(lo) })),
      lower,
      upper,
    );
  }

  lerner(accounts: readonly Account[], incentives: readonly Incentive[]): number | null {
    return lastUnitMarkup(accounts, incentives);
  }
}

/** The last unit comes from the dearest plant that the owner is free to turn down; failing that, from any that runs. */
export function lastUnitMarkup(accounts: readonly Account[], incentives: readonly Incentive[]): number | null {
  let free: Account | undefined;
  let held: Account | undefined;
  for (let k = 0; k < accounts.length; k++) {
    const { floor } = incentives[k];
    if (floor === null && accounts[k].marginalCost > (free?.marginalCost ?? -Infinity)) free = accounts[k];
    else if (floor !== null && floor !== "off" && accounts[k].marginalCost > (held?.marginalCost ?? -Infinity))
      held = accounts[k];
  }
  const last = free ?? held;
  const index = last ? 1 - last.marginalCost / last.price : Number.NaN;
  return Number.isFinite(index) ? index : null;
}
