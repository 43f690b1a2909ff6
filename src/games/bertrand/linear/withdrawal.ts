/** Whether any product of a linear market could end up selling nothing. If none can, its demand is never folded. */

import type { Point } from "../../../mvi/general/field.js";
import { solveLinear } from "../../../numeric/linear-system.js";
import { SAFE_MARGIN, SAME_POINT } from "../../../numeric/tolerances.js";
import { clamp, least } from "../../../numeric/vectors.js";
import { effectivePrices, sellsNothing } from "../system/folding.js";
import type { Sellers } from "../system/sellers.js";
import { idleOffer } from "../system/sellers.js";
import { settle } from "../system/settle.js";
import type { Products } from "./products.js";

const MOST_ROUNDS = 100;

export function areSubstitutes({ effects }: Products): boolean {
  return effects.every((row, i) => row.every((effect, j) => i === j || effect >= 0));
}

/** What is known of withdrawal among substitutes. */
export interface Withdrawal {
  readonly isPossible: boolean;
  /** Whether it is proven that there is one equilibrium, in which some products are withdrawn. */
  readonly isSettled: boolean;
}

/**
 * Suppose that each firm has one product, and that all the doubtful ones, which are not proven to sell, are withdrawn, with room to spare, at some
 * equilibrium. One that stayed would only take sales from the rest and make their demand more elastic, so prices could only
 * be lower, and it could not sell above cost after all. Among the rest, replies are a contraction if demand's matrix is an M-matrix.
 */
export function withdrawalIn(sellers: Sellers, { effects }: Products): Withdrawal {
  const { system, ownerOf, ownerCount, holdings, capacity } = sellers;
  const { floors, doubtful } = floorsOf(sellers);
  const areAlone = ownerCount === ownerOf.length && holdings.length === 0;
  if (areAlone && !doubtful.includes(true) && least(capacity) > 0) return { isPossible: false, isSettled: false };
  // An owner may also give up a product that could sell, for the sake of its others.
  const { prices } = settle(sellers, floors) ?? {};
  const sales = prices && system.at(prices);
  const idle = doubtful.map((_, row) => sales !== undefined && sellsNothing(sales, prices!, row));
  const isClear = (row: number): boolean =>
    doubtful[row] ? idle[row] && prices![row] < idleOffer(sellers, row) * (1 - SAME_POINT) : !idle[row];
  const isBounded = (): boolean =>
    least(
      solveLinear(
        effects,
        floors.map(() => -1),
      ) ?? [0],
    ) > 0;
  return {
    isPossible: doubtful.includes(true) || idle.includes(true),
    isSettled: areAlone && idle.includes(true) && idle.every((_, row) => isClear(row)) && isBounded(),
  };
}

/**
 * A product that sells has a price of at least halfway from its cost to its choke price, and each choke price rises with
 * the other prices. So going round from the lowest offers gives floors under every equilibrium. A product is doubtful if it
 * cannot sell at its offer when the others stand on those floors.
 */
function floorsOf(sellers: Sellers): { floors: Point; doubtful: boolean[] } {
  const { system, linearCost, lower, upper, ownerOf } = sellers;
  const offers = Array.from(ownerOf, (_, row) => idleOffer(sellers, row));
  let floors = effectivePrices(system, offers);
  for (let round = 0; ; round++) {
    const { bareMarkups } = system.at(floors);
    const chokes = floors.map((price, row) => price + bareMarkups[row]);
    const doubtful = chokes.map((choke, row) => !(choke > offers[row] * (1 + SAFE_MARGIN)));
    if (round === MOST_ROUNDS || !doubtful.includes(true)) return { floors, doubtful };
    floors = chokes.map((choke, row) => Math.min(choke, clamp((choke + linearCost[row]) / 2, lower[row], upper[row])));
  }
}
