/** What becomes of the products that sell nothing in an equilibrium, when other prices move a little. */

import { taxShares } from "../../../model/rows.js";
import type { Equilibrium } from "../../../model/solution.js";
import { factor } from "../../../numeric/linear/linear-system.js";
import { SAME_POINT } from "../../../numeric/tolerances.js";
import { clamp } from "../../../numeric/vectors.js";
import type { ProductMarket } from "../data/market.js";
import { sellersOf } from "../data/sellers.js";
import type { DemandSystem, DiversionTerm, Sales } from "../demand/demand-system.js";
import { effectsAmong } from "../demand/demand-system.js";

export interface IdleProduct {
  readonly row: number;
  /** The price at which it stays on offer. */
  readonly offer: number;
  /** Whether it is on offer at its choke price, so that any rise in the others' prices brings it back. */
  readonly isAboutToSell: boolean;
}

/** Whether a row sells nothing because its price is where demand runs out, or because it is off the market. */
export function isIdle({ quantity, limit }: Equilibrium["rows"][number]): boolean {
  return quantity === 0 && (limit === "off" || limit === "capacity");
}

/** Where sales never run out there are none: the demand itself leaves out a product that is off the market. */
export function idleProducts(market: ProductMarket, system: DemandSystem, { rows }: Equilibrium): IdleProduct[] {
  if (!system.canRunOut || !rows.some(isIdle)) return [];
  const { linearCost, lower, upper } = sellersOf(market, system);
  const shares = taxShares(market);
  return [...rows.keys()]
    .filter((row) => isIdle(rows[row]))
    .map((row) => {
      const { price } = rows[row];
      const breakEven = clamp(linearCost[row] / (1 - (shares?.[row] ?? 0)), lower[row], upper[row]);
      return { row, offer: Math.max(price, breakEven), isAboutToSell: price >= breakEven * (1 - SAME_POINT) };
    });
}

/**
 * Demand as it is when some products keep to their choke prices, and so pass their buyers on. `exits` gives each such
 * row 1, or less for a mixture of that with its price being held. With E the effects and F those rows, the new effects
 * are `E − E_·F E_FF⁻¹ E_F·`, which is one more term of diversion for each row. A mixture divides the diagonal of E_FF by the exit.
 */
export function withBuyersPassedOn(sales: Sales, exits: ReadonlyMap<number, number>): Sales {
  const withdrawn = [...exits.keys()].filter((row) => exits.get(row)! > 0);
  if (withdrawn.length === 0) return sales;
  const indices = Array.from(sales.outflows, (_, row) => row);
  const effects = effectsAmong(sales, indices);
  const solve = factor(withdrawn.map((f) => withdrawn.map((g) => effects[f][g] / (f === g ? exits.get(f)! : 1))));
  if (!solve) return sales;
  const chokeMoves = indices.map((j) => solve(withdrawn.map((f) => -effects[f][j])));
  const passedOn = withdrawn.map(
    (f, e): DiversionTerm => ({
      from: { indices, weights: indices.map((j) => chokeMoves[j][e] / sales.outflows[j]) },
      to: { indices, weights: indices.map((k) => effects[k][f]) },
    }),
  );
  return { ...sales, diversionTerms: [...sales.diversionTerms, ...passedOn] };
}
