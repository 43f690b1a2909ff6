/** Caps and capacities that no equilibrium can reach. They are taken out before a theorem is tried, so that they cost no proof. */

import { SAFE_MARGIN } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { least } from "../../../numeric/vectors.js";
import type { Sellers } from "../data/sellers.js";
import { idleOffer, maySellAtALoss } from "../data/sellers.js";

export function hasLimits({ upper, capacity }: Sellers): boolean {
  return least(upper) < Infinity || least(capacity) < Infinity;
}

/** `highest` bounds every equilibrium's prices, and may be infinite. A cap above it is slack. */
export function withoutSlackCaps(sellers: Sellers, highest: Vector): Sellers {
  const upper = Float64Array.from(sellers.upper, (cap, row) => (cap > highest[row] ? Infinity : cap));
  return { ...sellers, upper };
}

/** Assumes substitutes: a product sells most at its `lowest` price, against the `highest` of the rest. */
export function withoutSlackCapacities(sellers: Sellers, lowest: Vector, highest: Vector): Sellers {
  if (least(sellers.capacity) === Infinity) return sellers;
  const againstHighest = sellers.system.at(highest);
  const capacity = Float64Array.from(sellers.capacity, (most, row) => {
    if (most === 0 || most === Infinity) return most;
    const [sales] = Array.from(againstHighest.among([row]).at([lowest[row]]).quantities);
    return most > (1 + SAFE_MARGIN) * sales ? Infinity : most;
  });
  return { ...sellers, capacity };
}

/**
 * For the forms of demand in which some of a product's lost buyers always go elsewhere than to what its owner counts. No
 * price is then below cost, unless some product must sell at a loss.
 */
export function withoutSlackLimits(sellers: Sellers, highest: Vector): Sellers {
  const uncapped = withoutSlackCaps(sellers, highest);
  const rows = [...sellers.ownerOf.keys()];
  const hasLoss = rows.some((row) => maySellAtALoss(uncapped, row));
  const lowest = hasLoss ? sellers.lower : rows.map((row) => idleOffer(sellers, row));
  return withoutSlackCapacities(uncapped, lowest, highest);
}
