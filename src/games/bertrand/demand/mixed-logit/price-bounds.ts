/** Prices that no equilibrium of logit, nested logit or mixed logit exceeds. */

import { groupedBy } from "../../../../model/rows.js";
import { greatest, sum } from "../../../../numeric/vectors.js";
import type { Sellers } from "../../data/sellers.js";
import { marginalCostOf } from "../../data/sellers.js";
import type { BuyerType } from "./buyers.js";
import { mostMarkup } from "./buyers.js";

/**
 * A price is at its floor, or just fits its capacity, or is at most its marginal cost plus a markup. That markup is at most
 * what its owner would ask with no rival, plus its heaviest stake times the largest margin of all. Nests only lessen it, unless
 * a floor forces a wide margin on another of the owner's products, and no theorem for nests is applied then.
 * Caps are left out, so the bounds hold whichever of them bind. With no outside good, or a stake of 1, they are infinite.
 */
export function highestChoicePrices(sellers: Sellers, types: readonly BuyerType[]): number[] {
  const { linearCost, lower, capacity, ownerOf, holdings } = sellers;
  const rows = [...ownerOf.keys()];
  const heaviest = Math.max(0, greatest(holdings.map(({ weight }) => weight)));
  if (heaviest === 1 || types.some(({ outside }) => outside === -Infinity)) return rows.map(() => Infinity);

  const buyers = sum(types.map(({ count }) => count));
  const byOwner = groupedBy(rows, (row) => String(ownerOf[row]));
  const alone = new Map([...byOwner.values()].map((own) => [ownerOf[own[0]], mostMarkup(types, own, linearCost)]));
  const withoutStakes = rows.map((row) => marginalCostOf(sellers, row, buyers) + alone.get(ownerOf[row])!);
  // A share is less than its odds against the outside good alone.
  const forced = rows.map((row) => {
    const logOdds = Math.log(capacity[row] / buyers);
    const fitting = types.map(({ alpha, utilities, outside }) => (utilities[row] - outside - logOdds) / alpha);
    return Math.max(lower[row], greatest(fitting));
  });
  const largestMargin = greatest(
    rows.map((row) => Math.max((withoutStakes[row] - linearCost[row]) / (1 - heaviest), forced[row] - linearCost[row])),
  );
  return rows.map((row) => Math.max(withoutStakes[row] + heaviest * largestMargin, forced[row]));
}
