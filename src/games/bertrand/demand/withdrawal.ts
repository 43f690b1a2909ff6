/**
 * The buyers of a product that sells nothing are passed on, as if it stood at the price at which its demand is just 0
 * (Shubik and Levitan 1980). That is its virtual price. It follows the others, so rivals face a demand that is less elastic.
 *
 * A product's `exit` is 1 if it is withdrawn, and 0 if it sells. In between it is on the point of coming back, and its
 * rivals sit on the kink at a limit price.
 */

import { groupedBy } from "../../../model/rows.js";
import { weightOn } from "../../../model/stakes.js";
import type { Point } from "../../../mvi/general/field.js";
import { factor } from "../../../numeric/linear/linear-system.js";
import { SCALE_FLOOR, SOLVED } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { maxNorm, sum } from "../../../numeric/vectors.js";
import type { Sellers } from "../data/sellers.js";
import { idleOffer } from "../data/sellers.js";
import type { DemandSystem, Sales } from "./demand-system.js";
import { effectsAmong } from "./demand-system.js";

/** Whether a quantity is 0 but for rounding. */
export function sellsNothing({ quantities, outflows }: Sales, prices: Vector, row: number): boolean {
  return quantities[row] <= SOLVED * Math.abs(outflows[row] * prices[row]);
}

/** A quantity that is 0 but for rounding is 0, or its cost would pass for a loss. */
export function soldAt({ system }: Sellers, sales: Sales, prices: Vector, row: number): number {
  return system.canRunOut && sellsNothing(sales, prices, row) ? 0 : sales.quantities[row];
}

/** A product that sells nothing stays on offer at cost, or at the price shown if that is more. */
export function offerOf(sellers: Sellers, sales: Sales, prices: Vector, row: number): number {
  const isIdle = sellers.system.canRunOut && sellsNothing(sales, prices, row);
  return isIdle ? Math.max(prices[row], idleOffer(sellers, row)) : prices[row];
}

/** The prices at which buyers act: those given, but for any product whose demand would be negative. */
export function effectivePrices(system: DemandSystem, prices: Point): Point {
  if (!system.virtualPrices) return prices;
  const { bareMarkups } = system.at(prices);
  if (prices.every((price, row) => bareMarkups[row] >= -SOLVED * Math.abs(price))) return prices;
  return Array.from(system.virtualPrices(prices) ?? prices);
}

/** What a change in each price is measured against. */
export function priceSizes(prices: Vector): Float64Array {
  const floor = SCALE_FLOOR * maxNorm(prices) || 1;
  const sizes = new Float64Array(prices.length);
  for (let row = 0; row < sizes.length; row++) sizes[row] = Math.max(Math.abs(prices[row]), floor);
  return sizes;
}

/**
 * Returns a map from a firm's margins on every row to the margins as it sees them, given the exits. A unit of demand for a
 * withdrawn product is worth what its buyers bring to the products that they are passed on to.
 */
export function passingOn(
  effects: readonly Float64Array[],
  exits: Vector,
  withdrawn: readonly number[],
): (margins: Float64Array) => Float64Array {
  const share = (k: number, i: number): number => (exits[k] * effects[i][k]) / -effects[k][k];
  const solve = factor(withdrawn.map((k) => withdrawn.map((i) => (i === k ? 1 : -share(k, i)))));
  return (margins) => {
    const seen = margins.slice();
    for (const k of withdrawn) seen[k] = 0;
    const direct = withdrawn.map((k) =>
      seen.reduce((total, margin, i) => total + margin * share(k, i), (1 - exits[k]) * margins[k]),
    );
    solve?.(direct).forEach((margin, e) => (seen[withdrawn[e]] = margin));
    return seen;
  };
}

/** What each product's owner wins back, per unit of outflow, only because rivals' products are withdrawn. */
export function recapturedThroughExits(
  sales: Sales,
  sellers: Sellers,
  exits: Vector,
  margins: Vector,
  heldMargins: Vector,
): Float64Array {
  const { ownerOf, holdings } = sellers;
  const rows = [...ownerOf.keys()];
  const values = new Float64Array(rows.length);
  const withdrawn = rows.filter((row) => exits[row] > 0);
  const effects = effectsAmong(sales, rows);
  const ofAll = passingOn(effects, exits, withdrawn);
  for (const own of groupedBy(rows, (row) => String(ownerOf[row])).values()) {
    const owner = ownerOf[own[0]];
    const counted = Float64Array.from(rows, (row) =>
      ownerOf[row] === owner ? margins[row] : weightOn(holdings, owner, ownerOf[row]) * heldMargins[row],
    );
    const rivals = withdrawn.filter((row) => ownerOf[row] !== owner);
    const seen = (rivals.length === withdrawn.length ? ofAll : passingOn(effects, exits, rivals))(counted);
    for (const j of own) values[j] = sum(rivals.map((k) => (seen[k] - counted[k]) * effects[k][j])) / sales.outflows[j];
  }
  return values;
}
