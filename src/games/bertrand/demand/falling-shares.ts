/**
 * A proof that a market of logit or CES demand has one equilibrium at most.
 *
 * Let H be the total weight of all options. Given H, a capacity is a floor under a price, and a firm's products share one
 * markup μ (in CES, one Lerner index), as far as their bounds allow. Each product's share falls as H or μ rises. With S the
 * firm's share, its first-order conditions in logit are `μ (1 − S) = 1/α − D`, and in CES much the same. D sums, over the
 * products held at a cap, share × (μ − margin), and so falls with H and rises with μ.
 *
 * Let H rise. If μ rises, S falls. If μ falls and stays positive, D falls, so S falls again. Since the shares must add up to
 * 1, only one H will do. A product at both its cap and its capacity adds its shadow price to D. That happens only at the
 * least H at which every capacity can be met, where it can only raise S.
 */

import type { Owner } from "../../../model/rows.js";
import { SAME_POINT } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { least, sum } from "../../../numeric/vectors.js";
import type { Sellers } from "../data/sellers.js";
import { marginalCostOf, trappedProducts } from "../data/sellers.js";

export interface ShareRule {
  /** The markup of a firm with no share. A floor below it cannot bind, unless the firm sells something at a loss. */
  leastMarkup(this: void, cost: number): number;
  /** μ is positive while a firm's losses, at marginal cost, are less than this. */
  readonly bearableLoss: number;
  /** Bounds on every equilibrium's prices, which may be infinite. */
  readonly highest: Vector;
}

/**
 * It assumes, and checks, that there are no stakes, and of firms with several products:
 * - that none could lose so much at its caps that its markup was not positive;
 * - that no floor binds while it is positive, since one can make profit hang too steeply on rivals' prices;
 * - that no two are at both a cap and a capacity at once, since they could share the task of drawing buyers away in many ways.
 */
export function haveFallingShares(sellers: Sellers, owners: readonly Owner[], rule: ShareRule): boolean {
  if (sellers.holdings.length > 0) return false;
  const { linearCost, lower } = sellers;
  const portfolios = owners.filter(({ rows }) => rows.length > 1);
  const lossOn = mostLosses(sellers, rule.highest);
  const keepsItsMarkup = ({ rows }: Owner): boolean => {
    const loss = sum(rows.map(lossOn));
    const leastPrice = (row: number): number => linearCost[row] + (loss > 0 ? 0 : rule.leastMarkup(linearCost[row]));
    return loss < rule.bearableLoss && rows.every((row) => lower[row] <= leastPrice(row));
  };
  return portfolios.every(keepsItsMarkup) && !areTrappedTogether(sellers, portfolios);
}

/** What a product could lose at its cap. It sells most there against the highest of the other prices. */
function mostLosses(sellers: Sellers, highest: Vector): (row: number) => number {
  const { system, upper, capacity } = sellers;
  if (least(upper) === Infinity) return () => 0;
  const againstHighest = system.at(Float64Array.from(upper, (cap, row) => Math.min(cap, highest[row])));
  return (row) => {
    if (upper[row] === Infinity) return 0;
    const sold = Math.min(capacity[row], againstHighest.among([row]).at([upper[row]]).quantities[0]);
    return sold * Math.max(marginalCostOf(sellers, row, sold) - upper[row], 0);
  };
}

/** At its cap, a product's sales over its capacity are in proportion to the H at which it just fits. */
function areTrappedTogether(sellers: Sellers, portfolios: readonly Owner[]): boolean {
  const { system, upper, capacity, linearCost } = sellers;
  const trapped = new Set(trappedProducts(sellers));
  const byOwner = portfolios.map(({ rows }) => rows.filter((row) => trapped.has(row))).filter((own) => own.length > 0);
  if (byOwner.length < 2) return false;
  const { quantities } = system.at(Float64Array.from(upper, (cap, row) => (trapped.has(row) ? cap : linearCost[row])));
  const [first, second] = byOwner
    .map((own) => own.reduce((most, row) => Math.max(most, quantities[row] / capacity[row]), 0))
    .sort((a, b) => b - a);
  return !(second < (1 - SAME_POINT) * first);
}
