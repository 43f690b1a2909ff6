/** Bounds on the prices of a linear market of substitutes, and what they prove of products that cannot sell. */

import { isMMatrix } from "../../../../../numeric/linear/linear-system.js";
import { NEAR, SAFE_MARGIN, SAME_POINT } from "../../../../../numeric/tolerances.js";
import type { Vector } from "../../../../../numeric/vectors.js";
import { clamp } from "../../../../../numeric/vectors.js";
import type { Sellers } from "../../../data/sellers.js";
import { idleOffer, maySellAtALoss } from "../../../data/sellers.js";
import type { StationaryPrices } from "../../../mvi/markup-iteration.js";
import { sellsNothing } from "../../withdrawal.js";
import type { Products } from "../data/products.js";

const MOST_ROUNDS = 100;

/** Every equilibrium's prices lie between these. Either may be infinite. */
export interface PriceBounds {
  readonly lowest: Vector;
  readonly highest: Vector;
}

export function areSubstitutes({ effects }: Products): boolean {
  return effects.every((row, i) => row.every((effect, j) => i === j || effect >= 0));
}

/** Whether some prices would leave nothing sold, so that demand bounds every price. */
function isBounded({ effects }: Products): boolean {
  return isMMatrix(effects.map((row) => row.map((effect) => -effect)));
}

/** The prices at which buyers act if every offer is as high as it may be. */
export function highestPrices({ system, upper }: Sellers): Vector {
  return system.virtualPrices!(upper) ?? upper;
}

/** For each product, whether its owner counts no other. */
export function loneProducts({ ownerOf, ownerCount, holdings }: Sellers): boolean[] {
  const counts = new Int32Array(ownerCount);
  for (const owner of ownerOf) counts[owner]++;
  for (const { holder } of holdings) counts[holder]++;
  return Array.from(ownerOf, (owner) => counts[owner] === 1);
}

/**
 * Whether every margin that a firm wins back is positive at an equilibrium. It is if no cap forces a loss on a product that
 * is counted beside another. Firms that hold stakes in one another could also keep each other below cost, unless demand is bounded.
 */
export function recaptureIsPositive(sellers: Sellers, products: Products): boolean {
  const { ownerOf, holdings } = sellers;
  const isLone = loneProducts(sellers);
  const held = new Set(holdings.map((stake) => stake.held));
  const hasLoss = ownerOf.some((owner, row) => (!isLone[row] || held.has(owner)) && maySellAtALoss(sellers, row));
  return !hasLoss && (!holdings.some(({ holder }) => held.has(holder)) || isBounded(products));
}

/**
 * A product that sells has a price of at least halfway from its cost to its choke price, if what its owner wins back is
 * positive. Each choke price rises with the other prices. So going round from the lowest offers gives floors under every equilibrium.
 */
export function lowestPrices(sellers: Sellers, products: Products): Vector {
  const { system, linearCost, lower, upper } = sellers;
  const isPositive = recaptureIsPositive(sellers, products);
  const marksUp = loneProducts(sellers).map((isLone) => isLone || isPositive);
  const first = system.virtualPrices!(marksUp.map((does, row) => (does ? idleOffer(sellers, row) : lower[row])));
  if (!first) return marksUp.map(() => -Infinity);
  let floors = first;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = floors;
    const { bareMarkups } = system.at(before);
    floors = before.map((price, row) => {
      const choke = price + bareMarkups[row];
      const offer = marksUp[row] ? clamp((choke + linearCost[row]) / 2, lower[row], upper[row]) : lower[row];
      return Math.min(choke, offer);
    });
    if (floors.every((price, row) => price - before[row] <= NEAR * bareMarkups[row] + SAFE_MARGIN * Math.abs(price)))
      break;
  }
  return floors;
}

/** Whether a product has buyers at a price, even with every other at its lowest. */
export function sellsAgainst(sellers: Sellers, lowest: Vector): (row: number, price: number) => boolean {
  const { bareMarkups } = sellers.system.at(lowest);
  return (row, price) =>
    sellers.capacity[row] > 0 && lowest[row] + bareMarkups[row] > price + SAFE_MARGIN * Math.abs(price);
}

export function idleAt({ system }: Sellers, { prices }: StationaryPrices): boolean[] {
  const sales = system.at(prices);
  return Array.from(prices, (_, row) => sellsNothing(sales, prices, row));
}

/**
 * Whether an equilibrium in which some products are withdrawn is the only one. It assumes that every product is lone, and
 * that those not proven to sell are all withdrawn here, with room to spare. One that stayed would only take sales from the
 * rest and make their demand more elastic, so prices could only be lower, and it could not sell above cost after all.
 * Among the rest, replies are a contraction if demand is bounded.
 */
export function isOnlyWithdrawal(
  sellers: Sellers,
  products: Products,
  lowest: Vector,
  stationary: StationaryPrices,
): boolean {
  if (loneProducts(sellers).includes(false)) return false;
  const sellsAt = sellsAgainst(sellers, lowest);
  const idle = idleAt(sellers, stationary);
  const isClear = (row: number): boolean =>
    sellsAt(row, idleOffer(sellers, row))
      ? !idle[row]
      : idle[row] && stationary.prices[row] < idleOffer(sellers, row) * (1 - SAME_POINT);
  return idle.every((_, row) => isClear(row)) && isBounded(products);
}
