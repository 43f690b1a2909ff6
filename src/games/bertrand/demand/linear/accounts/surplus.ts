/** Consumer surplus under linear demand, and its change where it has no level. */

import type { Equilibrium } from "../../../../../model/solution.js";
import type { Point } from "../../../../../mvi/general/field.js";
import { factorDefinite } from "../../../../../numeric/linear/cholesky.js";
import { dominance, multiply, solveLinear } from "../../../../../numeric/linear/linear-system.js";
import { HALF_THE_DIGITS, SAFE_MARGIN } from "../../../../../numeric/tolerances.js";
import { dot, sum } from "../../../../../numeric/vectors.js";
import type { BertrandMarket } from "../data/market.js";
import type { Products } from "../data/products.js";

/** Why no utility function gives this demand, so that it has no consumer surplus; or null if one does. */
export function whyNoSurplus({ effects }: Products): string | null {
  if (!effects.every((_, i) => mirrorsItsColumn(effects, i))) {
    return "the cross effects are not symmetric, so the area under demand depends on the path taken";
  }
  const isBounded =
    dominance(effects) < 1 - SAFE_MARGIN || factorDefinite(effects.map((row) => row.map((entry) => -entry)));
  return isBounded ? null : "the cross effects outweigh the own-price slopes, so the area under demand is unbounded";
}

/** `½ qᵀ (−effects)⁻¹ q`: the area under demand, up to the prices at which nothing sells. */
export function surplusAt({ effects }: Pick<Products, "effects">, quantities: Point): number | null {
  const distances = solveLinear(effects, quantities, HALF_THE_DIGITS);
  // In this form the error is the square of that in the distances.
  return distances && dot(distances, multiply(effects, new Float64Array(distances))) / 2 - dot(quantities, distances);
}

function mirrorsItsColumn(matrix: readonly Float64Array[], i: number): boolean {
  const row = matrix[i];
  for (let j = 0; j < i; j++) if (Math.abs(row[j] - matrix[j][i]) > SAFE_MARGIN * Math.abs(row[j])) return false;
  return true;
}

function haveSameCrossEffects({ crossPrice: one }: BertrandMarket, { crossPrice: other }: BertrandMarket): boolean {
  if (one === other) return true;
  if (typeof one !== "object" || typeof other !== "object") return false;
  return one.every((row, i) => row.every((effect, j) => effect === other[i][j]));
}

/** `−∫ q dp` on the straight path between two sets of prices, on which quantities are straight too. */
export function surplusChange(
  before: BertrandMarket,
  after: BertrandMarket,
): ((from: Equilibrium, to: Equilibrium) => number) | null {
  const ownTermsOf = ({ firms }: BertrandMarket): string =>
    JSON.stringify(firms.map((row) => [row.base_demand, row.own_price_slope]));
  if (ownTermsOf(before) !== ownTermsOf(after) || !haveSameCrossEffects(before, after)) return null;
  return (from, to) =>
    -sum(from.rows.map((row, i) => ((row.quantity + to.rows[i].quantity) / 2) * (to.rows[i].price - row.price)));
}
