/** The supply side of price competition: who owns what, at what cost and within what limits. */

import type { Owner } from "../../../model/rows.js";
import { ownersOf, unitTaxes } from "../../../model/rows.js";
import type { Holding } from "../../../model/stakes.js";
import { holdingsOf } from "../../../model/stakes.js";
import { noteWork } from "../../../numeric/budget.js";
import type { Vector } from "../../../numeric/vectors.js";
import { clamp, dot, maxNorm, zeros } from "../../../numeric/vectors.js";
import { TOO_REMOTE } from "../../shared/mvi/derived-bounds.js";
import type { DemandSystem, Sales } from "../demand/demand-system.js";
import type { ProductMarket, ProductRow } from "./market.js";

export interface Ownership {
  /** For each row, its owner's place in the list of owners. */
  readonly ownerOf: Int32Array;
  readonly ownerCount: number;
  readonly holdings: readonly Holding[];
}

/** All by row. The cost is `linearCost × q + quadraticCost × q²`, with tax. */
export interface Sellers extends Ownership {
  readonly system: DemandSystem;
  readonly linearCost: Vector;
  readonly quadraticCost: Vector;
  readonly lower: Vector;
  readonly upper: Vector;
  readonly capacity: Vector;
  /** Above this, what holds a price down is lost in its rounding. So nothing is found or proven there. */
  readonly remotePrice: number;
}

export function ownershipOf(
  market: Parameters<typeof holdingsOf>[0],
  owners: readonly Owner[] = ownersOf(market.firms),
): Ownership {
  const ownerOf = new Int32Array(market.firms.length);
  owners.forEach(({ rows }, k) => {
    for (const row of rows) ownerOf[row] = k;
  });
  return { ownerOf, ownerCount: owners.length, holdings: holdingsOf(market, owners) };
}

/** Where sales never run out, no price meets a capacity of 0. The demand itself leaves such a product out. */
export function sellersOf(
  market: ProductMarket,
  system: DemandSystem,
  owners: readonly Owner[] = ownersOf(market.firms),
): Sellers {
  const taxes = unitTaxes(market);
  const column = (read: (product: ProductRow, row: number) => number): Float64Array =>
    new Float64Array(market.firms.map(read));
  const sellers = {
    ...ownershipOf(market, owners),
    system,
    linearCost: column(({ marginal_cost }, row) => marginal_cost + taxes[row]),
    quadraticCost: column(({ quadratic_cost = 0 }) => quadratic_cost),
    lower: column(({ min_price = 0 }) => min_price),
    upper: column(({ max_price = Infinity }) => max_price),
    capacity: column(({ capacity = Infinity }) => (capacity > 0 || system.canRunOut ? capacity : Infinity)),
  };
  return { ...sellers, remotePrice: TOO_REMOTE * priceScaleOf(sellers) };
}

/** The size of price that the market's own figures call for. It owes nothing to any point that is judged against it. */
function priceScaleOf(sellers: Omit<Sellers, "remotePrice">): number {
  const { system, linearCost, quadraticCost, capacity } = sellers;
  const offers = new Float64Array(linearCost).map((_, row) => idleOffer(sellers, row));
  const { quantities, bareMarkups } = system.at(offers);
  // Where buyers spend a budget, a capacity or a rising cost may set the price, however low the first unit's cost.
  const spending = system.needsPositivePrices ? Math.abs(dot(offers, quantities)) : 0;
  const forced = offers.map(
    (_, row) => Math.sqrt(spending * quadraticCost[row]) + spending / (capacity[row] || Infinity),
  );
  return Math.max(...[linearCost, offers, bareMarkups, forced].map(maxNorm));
}

/** Whether prices have run away, or are no numbers. */
export function areRemote({ remotePrice }: Sellers, prices: Vector): boolean {
  return !(maxNorm(prices) <= remotePrice);
}

export function marginalCostOf({ linearCost, quadraticCost }: Sellers, row: number, quantity: number): number {
  return linearCost[row] + 2 * quadraticCost[row] * quantity;
}

export function costOfSelling({ linearCost, quadraticCost }: Sellers, row: number, quantity: number): number {
  return quantity * (linearCost[row] + quadraticCost[row] * quantity);
}

/** The price at which a product that sells nothing stays on offer: none is offered below cost merely to sell nothing. */
export function idleOffer(
  { linearCost, lower, upper }: Pick<Sellers, "linearCost" | "lower" | "upper">,
  row: number,
): number {
  return clamp(linearCost[row], lower[row], upper[row]);
}

/** For each product, whether its owner has no other. */
export function soleProducts({ ownerOf, ownerCount }: Ownership): boolean[] {
  const counts = new Int32Array(ownerCount);
  for (const owner of ownerOf) counts[owner]++;
  return zeros(ownerOf.length).map((_, row) => counts[ownerOf[row]] === 1);
}

/** The products with both a cap and a capacity. The one may forbid the price that the other calls for. */
export function trappedProducts({ ownerOf, upper, capacity }: Sellers): number[] {
  return [...ownerOf.keys()].filter((row) => upper[row] < Infinity && capacity[row] < Infinity);
}

/** Whether a row has a constant cost and no capacity. */
export function isPlain({ quadraticCost, capacity }: Sellers, row: number): boolean {
  return quadraticCost[row] === 0 && capacity[row] === Infinity;
}

/**
 * Whether a cap could hold a product's price below its marginal cost, a capacity's shadow price included. Its owner would
 * then price its other products low, to draw buyers away from it.
 */
export function maySellAtALoss(sellers: Sellers, row: number): boolean {
  const { linearCost, upper } = sellers;
  return upper[row] < linearCost[row] || (upper[row] < Infinity && !isPlain(sellers, row));
}

/**
 * For each product, what its owner wins back on each unit of outflow: the margins on its own products that the buyers
 * turn to, and a part of the `heldMargins` on those of firms in which it has a stake.
 */
export function recaptured(
  { diversionTerms }: Sales,
  ownership: Ownership,
  margins: Vector,
  heldMargins: Vector = margins,
): Float64Array {
  const { ownerOf, ownerCount, holdings } = ownership;
  const values = new Float64Array(ownerOf.length);
  const won = new Float64Array(ownerCount);
  const held = new Float64Array(holdings.length > 0 ? ownerCount : 0);
  for (const { from, to } of diversionTerms) {
    noteWork(from.indices.length + to.indices.length);
    for (let e = 0; e < to.indices.length; e++) won[ownerOf[to.indices[e]]] += to.weights[e] * margins[to.indices[e]];
    if (holdings.length > 0) to.indices.forEach((row, e) => (held[ownerOf[row]] += to.weights[e] * heldMargins[row]));
    for (const each of holdings) won[each.holder] += each.weight * held[each.held];
    for (let e = 0; e < from.indices.length; e++)
      values[from.indices[e]] += from.weights[e] * won[ownerOf[from.indices[e]]];
    // Only what was touched is cleared, since there may be as many nests as firms.
    for (const row of to.indices) won[ownerOf[row]] = 0;
    for (const each of holdings) won[each.holder] = held[each.held] = 0;
  }
  return values;
}

/** The part of each product's outflow that comes back to it. */
export function returningShares(sales: Sales): Float64Array {
  const { length } = sales.outflows;
  const eachAlone = { ownerOf: new Int32Array(length).map((_, row) => row), ownerCount: length, holdings: [] };
  return recaptured(sales, eachAlone, new Float64Array(length).fill(1));
}
