/** One firm's problem, as a market in which every price but its own is held. Its own rows come first. */

import { SOLVED } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { maxNorm } from "../../../numeric/vectors.js";
import type { Sellers } from "../data/sellers.js";
import { costOfSelling, marginalCostOf } from "../data/sellers.js";
import type { Pricing, Sales } from "../demand/demand-system.js";
import { picked } from "../demand/demand-system.js";
import { effectivePrices, offerOf, sellsNothing, soldAt } from "../demand/withdrawal.js";
import type { StationaryPrices } from "../mvi/markup-iteration.js";

export class FirmView {
  readonly sellers: Sellers;
  readonly ownCount: number;
  readonly weights: Float64Array;
  /** The prices as they are, and what the firm gets at them. */
  readonly start: Float64Array;
  readonly startValue: number;

  /** `others` are the rivals' rows that matter to it, each with the weight that it puts on their profit. */
  constructor(
    market: Sellers,
    prices: Vector,
    sales: Sales,
    own: readonly number[],
    others: readonly (readonly [row: number, weight: number])[],
  ) {
    const rows = others.length > 0 ? [...own, ...others.map(([row]) => row)] : own;
    const held = (values: Vector, valueOf: (row: number) => number): Float64Array => {
      const some = picked(values, rows);
      for (let k = own.length; k < rows.length; k++) some[k] = valueOf(rows[k]);
      return some;
    };
    const offer = (row: number): number => offerOf(market, sales, prices, row);
    // Rivals' rows of one weight are given one owner, since their prices are held in any case.
    const levels = [...new Set(others.map(([, weight]) => weight))];
    this.ownCount = own.length;
    this.weights = new Float64Array(rows.length).fill(1);
    const ownerOf = new Int32Array(rows.length);
    others.forEach(([, weight], k) => {
      this.weights[own.length + k] = weight;
      ownerOf[own.length + k] = 1 + levels.indexOf(weight);
    });
    this.sellers = {
      system: sales.among(rows),
      ownerOf,
      ownerCount: 1 + levels.length,
      holdings: levels.map((weight, k) => ({ holder: 0, held: 1 + k, weight })),
      linearCost: picked(market.linearCost, rows),
      quadraticCost: picked(market.quadraticCost, rows),
      lower: held(market.lower, offer),
      upper: held(market.upper, offer),
      capacity: held(market.capacity, () => Infinity),
      remotePrice: market.remotePrice,
    };
    this.start = picked(prices, rows);
    this.startValue = this.valueOf(
      this.start,
      rows.map((row) => soldAt(market, sales, prices, row)),
    );
  }

  private quantitiesAt(prices: Vector): Vector {
    const sales = this.sellers.system.at(prices);
    if (!this.sellers.system.canRunOut) return sales.quantities;
    return this.weights.map((_, k) => soldAt(this.sellers, sales, prices, k));
  }

  valueOf(prices: Vector, quantities: Vector = this.quantitiesAt(prices)): number {
    let value = 0;
    for (let k = 0; k < prices.length; k++)
      value += this.weights[k] * (prices[k] * quantities[k] - costOfSelling(this.sellers, k, quantities[k]));
    return value;
  }

  /** The prices at which buyers act, if the firm offers these or its floors, and its rivals keep their offers. */
  actedOn(prices: Float64Array): Float64Array {
    const { system, lower, upper } = this.sellers;
    if (!system.canRunOut) return prices;
    const offers = Array.from(prices, (price, k) => (k < this.ownCount ? Math.max(price, lower[k]) : upper[k]));
    return Float64Array.from(effectivePrices(system, offers));
  }

  /** Whether the firm can bring these prices about. One below its floor must be that of a product that sells nothing. */
  isFeasible(prices: Vector): boolean {
    const { system, lower, upper, capacity } = this.sellers;
    const sales = system.at(prices);
    return this.weights.every((_, k) => {
      const quantity = sales.quantities[k];
      const fits = quantity >= -SOLVED * sales.outflows[k] * Math.abs(prices[k]) && quantity <= capacity[k];
      const isOnOffer = prices[k] >= lower[k] || (system.canRunOut === true && sellsNothing(sales, prices, k));
      return fits && isOnOffer && prices[k] <= upper[k];
    });
  }

  /**
   * The problem with each cost replaced by its tangent, and each limit on sales by its shadow price. Costs are convex, so no
   * feasible move gains more in the true problem than it does in this one (weak duality). A floor that keeps a product from
   * selling is no limit on its sales, so its rent is left out.
   */
  linearised(stationary: StationaryPrices): Pricing {
    const { sellers, weights } = this;
    const { prices, rents } = stationary;
    const quantities = maxNorm(sellers.quadraticCost) > 0 ? sellers.system.at(prices).quantities : null;
    const keptOut = this.keptOutByFloors(stationary);
    const rentOf = (k: number): number => (k < this.ownCount && !keptOut.includes(k) ? (rents[k] ?? 0) : 0);
    const costs = prices.map((_, k) => marginalCostOf(sellers, k, quantities?.[k] ?? 0) + rentOf(k));
    return { costs, weights, lower: sellers.lower, upper: sellers.upper };
  }

  /** Its products that sell nothing, though it would be glad to sell them at the price shown. */
  keptOutByFloors({ prices, rents }: StationaryPrices): number[] {
    const { system, capacity } = this.sellers;
    if (!system.canRunOut || rents.length === 0) return [];
    const sales = system.at(prices);
    const own = [...prices.keys()].slice(0, this.ownCount);
    return own.filter((k) => rents[k] > 0 && capacity[k] > 0 && sellsNothing(sales, prices, k));
  }
}

export function profitUnder({ costs, weights }: Pricing, prices: Vector, quantities: Vector): number {
  let profit = 0;
  for (let k = 0; k < prices.length; k++) profit += weights[k] * (prices[k] - costs[k]) * quantities[k];
  return profit;
}

/** Prices with no rent or exit. */
export function withNoLimitBinding(prices: Float64Array): StationaryPrices {
  return { prices, rents: NONE, exits: NONE };
}

const NONE = new Float64Array(0);
