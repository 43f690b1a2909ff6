/**
 * Proofs that demand cannot be served. A firm meets a capacity by its price, and a cap may forbid that. Then either no
 * prices at all keep every product within its capacity, or only such as no firm would choose.
 */

import type { Budget } from "../../../numeric/budget.js";
import { crossing } from "../../../numeric/local-methods/roots.js";
import { HALF_THE_DIGITS, SAME_POINT, SLIVER } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import type { Sellers } from "../data/sellers.js";
import { idleOffer, maySellAtALoss, soleProducts, trappedProducts } from "../data/sellers.js";
import type { DemandSystem, Sales } from "../demand/demand-system.js";
import { priceSizes, sellsNothing } from "../demand/withdrawal.js";
import { restingPrices } from "./markup-iteration.js";

/** A product that sells more than its capacity, even at its cap. */
export interface Shortage {
  readonly row: number;
  /** The least that it sells. */
  readonly sales: number;
  /** The other products whose capacities send buyers to it, if the proof needs them. */
  readonly pushedBy: readonly number[];
  /** Whether that is so at all prices within the bounds, or only at those that firms would choose. */
  readonly isAtAnyPrices: boolean;
}

const MOST_ROUNDS = 200;

/** What is known of a market's equilibria before any is found. */
interface Known {
  readonly hasOneAtMost: boolean;
  readonly hasRisingMarkups: boolean;
}

/** Null if none is proven. */
export function provenShortage(sellers: Sellers, known: Known, budget: Budget): Shortage | null {
  if (trappedProducts(sellers).length === 0) return null;
  const atAnyPrices = shortageAbove(sellers, sellers.lower, [], budget);
  if (atAnyPrices) return { ...atAnyPrices, isAtAnyPrices: true };

  const coversCost = coveringCosts(sellers);
  const floors = coversCost.map((does, row) => (does ? idleOffer(sellers, row) : sellers.lower[row]));
  const markingUp = known.hasRisingMarkups ? [...coversCost.keys()].filter((row) => coversCost[row]) : [];
  const atRest = known.hasOneAtMost ? shortageAtRest(sellers, budget) : null;
  const atChosen = atRest ?? shortageAbove(sellers, floors, markingUp, budget);
  return atChosen && { ...atChosen, isAtAnyPrices: false };
}

type Excess = Omit<Shortage, "isAtAnyPrices">;

/**
 * Let a firm of one product that cannot fit its capacity stay at its cap. Every equilibrium is one of that looser game too.
 * This assumes a theorem that leaves the looser game one at most, as any does that clamps such a firm's reply. If that one
 * sells too much, the market has none.
 */
function shortageAtRest(sellers: Sellers, budget: Budget): Excess | null {
  const { system, capacity } = sellers;
  const isSole = soleProducts(sellers);
  const suspects = trappedProducts(sellers).filter((row) => isSole[row]);
  const start = isSole.map((_, row) => idleOffer(sellers, row));
  const prices = suspects.length > 0 ? restingPrices(sellers, start, budget)?.prices : null;
  if (!prices) return null;
  const sales = system.at(prices);
  // The theorems know nothing of withdrawal.
  if (system.canRunOut && prices.some((_, row) => sellsNothing(sales, prices, row))) return null;
  // An error in any price moves the sales, so there must be a margin for it even at a cap of 0.
  const { quantities, outflows } = sales;
  const sizes = priceSizes(prices);
  const row = suspects.find(
    (each) => quantities[each] - capacity[each] > SAME_POINT * (quantities[each] + outflows[each] * sizes[each]),
  );
  return row === undefined ? null : { row, sales: quantities[row], pushedBy: [] };
}

/**
 * For each product, whether all that its owner wins back is worth something, so that it is not offered below cost. That
 * can fail beside a stake, a complement, or another product that makes a loss.
 */
function coveringCosts(sellers: Sellers): boolean[] {
  const { system, ownerOf, holdings } = sellers;
  const isSole = soleProducts(sellers);
  const mayUndercut = new Set(holdings.map(({ holder }) => holder));
  ownerOf.forEach((owner, row) => {
    if (!isSole[row] && (system.leastSalesOf || maySellAtALoss(sellers, row))) mayUndercut.add(owner);
  });
  return Array.from(ownerOf, (owner) => !mayUndercut.has(owner));
}

/**
 * Whether no offers above some floors fit every capacity. The least that a product sells rises with the other prices. So
 * the price at which it just fits, against their floors, is a floor under its own; and that raises the others' in turn.
 * The rows of `markingUp` are also known to ask at least their bare markups.
 */
function shortageAbove(sellers: Sellers, given: Vector, markingUp: readonly number[], budget: Budget): Excess | null {
  const { system, upper, capacity, linearCost } = sellers;
  const limited = [...sellers.ownerOf.keys()].filter((row) => capacity[row] < Infinity);
  const floors = system.needsPositivePrices ? clearOfZero(sellers, given) : Float64Array.from(given);
  for (let round = 0; floors && round < MOST_ROUNDS && !budget.isSpent(); round++) {
    const lowest = salesAtOffers(system, floors);
    if (!lowest) return null;
    const before = floors.slice();
    for (const row of limited) {
      const salesAt = leastSales(lowest, row);
      if (upper[row] < Infinity && salesAt(upper[row] * (1 + SAME_POINT)) > capacity[row] * (1 + SAME_POINT)) {
        const pushedBy = limited.filter((other) => other !== row && before[other] > given[other]);
        return { row, sales: salesAt(upper[row]), pushedBy };
      }
      floors[row] = raisedWhile((price) => salesAt(price) - capacity[row], sellers, row, floors[row]);
    }
    for (const row of markingUp) {
      const alone = lowest.among([row]);
      const shortfall = (price: number): number => linearCost[row] + alone.at([price]).bareMarkups[0] - price;
      floors[row] = raisedWhile(shortfall, sellers, row, floors[row]);
    }
    if (floors.every((floor, row) => floor <= before[row] * (1 + SAME_POINT))) return null;
  }
  return null;
}

/** A floor, raised to just short of where a falling function reaches 0, or to the cap. */
function raisedWhile(excess: (price: number) => number, sellers: Sellers, row: number, floor: number): number {
  const top = Math.min(sellers.upper[row], sellers.remotePrice);
  if (!(floor < top && excess(floor) > 0)) return floor;
  const atTop = excess(top);
  if (!(atTop < 0)) return atTop >= 0 ? top : floor;
  return Math.max(floor, crossing(excess, floor, top) * (1 - HALF_THE_DIGITS));
}

/**
 * Where buyers spend a budget, a fall of all prices in proportion raises all sales. So no floor of 0 can be neared by a
 * product that sells too much at tiny prices: the price furthest below them would sell more still. Null unless each does.
 */
function clearOfZero(sellers: Sellers, floors: Vector): Float64Array | null {
  const tiny = Float64Array.from(floors, (floor, row) => floor || SLIVER * idleOffer(sellers, row));
  const sales = salesAtOffers(sellers.system, tiny);
  const isClear = (price: number, row: number): boolean =>
    floors[row] > 0 || (sales !== null && leastSales(sales, row)(price) > sellers.capacity[row]);
  return tiny.every(isClear) ? tiny : null;
}

function salesAtOffers(system: DemandSystem, offers: Float64Array): Sales | null {
  const prices = system.virtualPrices ? system.virtualPrices(offers) : offers.slice();
  return prices && system.at(prices);
}

/** The least that a product sells at a price, while no other price is below that of the `lowest` sales. */
function leastSales(lowest: Sales, row: number): (price: number) => number {
  const alone = lowest.among([row]);
  return alone.leastSalesOf ?? ((price) => alone.at([price]).quantities[0]);
}
