/**
 * Werden's (1996) compensating cost savings: those at which the old prices meet the merged firm's first-order conditions.
 * That does not make them an equilibrium, so each set of savings is applied and tested before it is given.
 */

import { taxShares } from "../../../model/rows.js";
import type { Equilibrium } from "../../../model/solution.js";
import { fixedPoint } from "../../../numeric/local-methods/fixed-point.js";
import { crossing } from "../../../numeric/local-methods/roots.js";
import { SLIVER, SOLVED } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { least, maxNorm, zeros } from "../../../numeric/vectors.js";
import type { Merger } from "../../roles/comparing.js";
import { chargesAt } from "../../shared/accounts/shadow-prices.js";
import type { ProductMarket } from "../data/market.js";
import { ownershipOf, recaptured, returningShares } from "../data/sellers.js";
import type { DemandSystem, Sales } from "../demand/demand-system.js";
import { priceSizes } from "../demand/withdrawal.js";
import { idleProducts, isIdle, withBuyersPassedOn } from "./idle-products.js";

/** A merger at one of the equilibria before it. */
export interface Screened {
  readonly market: ProductMarket;
  readonly system: DemandSystem;
  readonly equilibrium: Equilibrium;
  readonly merger: Merger<ProductMarket>;
  /** The members' rows. */
  readonly own: readonly number[];
}

export type Savings =
  /** By row. `isOnly` is false if the market then has an equilibrium at other prices too. */
  { readonly perUnit: Vector; readonly isOnly: boolean } | { readonly whyNone: string };

export function testedSavings(screened: Screened): Savings {
  const { equilibrium, merger } = screened;
  const tested = (perUnit: Vector): Savings => {
    const firms = merger.merged.firms.map((product, row) => ({
      ...product,
      marginal_cost: product.marginal_cost - perUnit[row],
    }));
    const standing = merger.standingOf({ ...merger.merged, firms }, equilibrium);
    if ("isOnly" in standing) return { perUnit, isOnly: standing.isOnly };
    return {
      whyNone: `With the savings at which the old prices meet the merged firm's first-order conditions, ${standing.objection}`,
    };
  };
  // The conditions keep a shared constraint's shadow price as it was. If that can rise instead, no saving is needed.
  if (equilibrium.constraints.some(({ binding }) => binding)) {
    const without = tested(zeros(equilibrium.rows.length));
    if ("perUnit" in without) return without;
  }
  const savings = leastSavings(screened);
  return savings
    ? tested(savings)
    : { whyNone: "None was found at which the old prices meet the merged firm's first-order conditions." };
}

/**
 * An idle product of the merged firm stays idle. A rival's that is about to sell puts a kink in demand, on which a range
 * of savings holds the prices: from those for demand with it on sale, to those with it withdrawn. The least that is no
 * rise in cost is taken.
 */
function leastSavings(screened: Screened): Vector | null {
  const { market, system, equilibrium, own } = screened;
  const sales = system.at(equilibrium.point);
  const idle = idleProducts(market, system, equilibrium);
  const kinks = idle.filter(({ row, isAboutToSell }) => isAboutToSell && !own.includes(row));
  const savingsWith = (exit: number): Vector | null => {
    const exits = new Map(idle.map((product) => [product.row, kinks.includes(product) ? exit : 1]));
    return firstOrderSavings(withBuyersPassedOn(sales, exits), screened);
  };
  if (kinks.length === 0) return savingsWith(0);
  const free = own.filter((row) => equilibrium.rows[row].limit === null);
  const smallestWith = (exit: number): number => {
    const savings = savingsWith(exit);
    return savings ? least(free.map((row) => savings[row])) : 0;
  };
  if (smallestWith(0) >= 0) return savingsWith(0);
  return savingsWith(smallestWith(1) <= 0 ? 1 : crossing(smallestWith, 0, 1));
}

/**
 * Finds how much wider each margin must be for its price to be the merged firm's best. A price at its cap may want to
 * rise, and one at its floor to fall. A full product's margin counts net of a shadow price, which takes up any narrowing.
 * Under a tax on the price, a firm keeps only a part of what a rise brings on the units that it still sells.
 */
function firstOrderSavings(sales: Sales, { market, equilibrium, merger, own }: Screened): Vector | null {
  const { rows, point } = equilibrium;
  const ownership = ownershipOf(merger.merged);
  const shares = taxShares(market);
  const charges = chargesAt(market, equilibrium);
  const returning = returningShares(sales);
  const margins = marginsOf(equilibrium);
  const sold = own.filter((row) => !isIdle(rows[row]));
  const isFull = (row: number): boolean => rows[row].limit === "capacity";

  const widen = (widening: Float64Array): Float64Array => {
    const net = widening.map((extra, row) => margins[row] + extra);
    const wonBack = recaptured(sales, ownership, net, margins);
    const next = new Float64Array(rows.length);
    for (const row of sold) {
      const kept = (1 - (shares?.[row] ?? 0)) * sales.bareMarkups[row];
      const charged = charges[row] && charges[row] / sales.outflows[row];
      next[row] = widening[row] + (kept + wonBack[row] - charged - net[row]) / (1 - returning[row]);
      const { min_price = 0, max_price = Infinity } = market.firms[row];
      if (point[row] >= max_price) next[row] = Math.min(next[row], 0);
      if (point[row] <= min_price && !isFull(row)) next[row] = Math.max(next[row], 0);
    }
    return next;
  };
  const sizes = priceSizes(point);
  const { image, residual } = fixedPoint(widen, new Float64Array(rows.length), (widening) =>
    sizes.map((size, row) => size + Math.abs(widening[row])),
  );
  const isKnown = maxNorm(residual) <= SOLVED && image.every((extra, row) => Math.abs(extra) < sizes[row] / SLIVER);
  if (!isKnown) return null;
  return image.map((extra, row) => (Math.abs(extra) <= SOLVED * sizes[row] || (isFull(row) && extra < 0) ? 0 : extra));
}

/** In money, after any tax. */
export function marginsOf({ rows }: Equilibrium): number[] {
  return rows.map(({ price, marginalCost }) => price - (marginalCost ?? 0));
}
