/**
 * A local method for the first-order conditions. Each price is set to its cost plus `bare markup + recaptured margins`
 * (Morrow and Skerlos 2011), and each capacity's shadow price rises while sales exceed it. It proves nothing.
 */

import { fixedPoint } from "../../../numeric/fixed-point.js";
import { FEASIBILITY_TOLERANCE, NEAR, SAME_POINT, SLIVER, SMALLEST_JUMP, SOLVED } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { clamp, least, maxNorm, zeros } from "../../../numeric/vectors.js";
import type { Sellers } from "../data/sellers.js";
import { areRemote, idleOffer, marginalCostOf, recaptured, returningShares } from "../data/sellers.js";
import type { Sales } from "../demand/demand-system.js";
import { priceSizes, recapturedByFolding, sellsNothing } from "../demand/withdrawal.js";

export interface Settled {
  readonly prices: Float64Array;
  /** Added to a marginal cost, this makes the price the best one. It is a capacity's shadow price, or below 0 where nothing sells. */
  readonly rents: Float64Array;
  readonly folds: Float64Array;
}

/** A fold goes from 0 to 1 while a product's choke price falls short of its offer by this part of a typical markup. */
const FOLDING_RANGE = 0.25;

/** The markup that each product's owner wants, given the rents and folds. */
export function wantedMarkups(sellers: Sellers, sales: Sales, { prices, rents, folds }: Settled): Float64Array {
  const margins = prices.map((price, row) => price - marginalCostOf(sellers, row, sales.quantities[row]));
  const net = rents.length > 0 ? margins.map((margin, row) => margin - rents[row]) : margins;
  const markups = recaptured(sales, sellers, net, margins);
  const passedOn = folds.length > 0 ? recapturedByFolding(sales, sellers, folds, net, margins) : null;
  for (let row = 0; row < markups.length; row++) markups[row] += sales.bareMarkups[row] + (passedOn?.[row] ?? 0);
  return markups;
}

/** Steep demand can make full steps cycle. Each further try takes a part of the step, and at most so many bare markups, and is accelerated only near its end. */
const PACES = {
  full: { part: 1, most: Infinity, mixesWithin: Infinity },
  careful: { part: 0.5, most: 1, mixesWithin: NEAR },
  slow: { part: 0.1, most: 0.25, mixesWithin: SMALLEST_JUMP },
};

/** Short steps can go a long way with no fall in the residual. They are given this many, divided by the number of rows. */
const LONGEST_WALK = 100_000;

type Pace = (typeof PACES)[keyof typeof PACES];

/** Null if it does not converge. Rents and folds are empty where there can be none. */
export function settle(sellers: Sellers, start: Vector): Settled | null {
  for (const pace of Object.values(PACES)) {
    const settled = settleAt(pace, sellers, start);
    if (settled && !areRemote(sellers, settled.prices) && fitsCapacities(sellers, settled)) return settled;
  }
  return null;
}

/** Checked on the sales themselves, since a rent can grow so large that a step of it is lost in rounding. */
function fitsCapacities({ system, capacity }: Sellers, { prices, rents }: Settled): boolean {
  if (least(capacity) === Infinity) return true;
  const { quantities, outflows } = system.at(prices);
  return prices.every((price, row) => {
    const excess = quantities[row] - capacity[row];
    const slack = FEASIBILITY_TOLERANCE * (system.canRunOut ? outflows[row] * Math.abs(price) : quantities[row]);
    return (
      excess <= slack &&
      (excess >= -slack || quantities[row] <= slack || rents[row] <= FEASIBILITY_TOLERANCE * Math.abs(price))
    );
  });
}

function settleAt(pace: Pace, sellers: Sellers, start: Vector): Settled | null {
  const { system, capacity } = sellers;
  const n = start.length;
  const hasRents = system.canRunOut || least(capacity) < Infinity;
  const partsOf = (state: Float64Array): Settled => ({
    prices: state.subarray(0, n),
    rents: state.subarray(n, 2 * n),
    folds: state.subarray(2 * n),
  });
  const first = Float64Array.from([
    ...Array.from(start),
    ...(hasRents ? zeros(n) : []),
    ...(system.canRunOut ? firstFolds(sellers, start) : []),
  ]);
  const sizesAt = (state: Float64Array): Float64Array => {
    const sizes = priceSizes(state.subarray(0, n));
    return hasRents ? state.map((_, k) => (k < 2 * n ? sizes[k % n] : 1)) : sizes;
  };
  const step = (state: Float64Array): Float64Array => {
    const next = new Float64Array(state.length);
    advance(pace, sellers, partsOf(state), partsOf(next));
    return next;
  };
  const { image, residual } = fixedPoint(
    step,
    first,
    sizesAt,
    pace === PACES.full ? {} : { mixesWithin: pace.mixesWithin, patience: LONGEST_WALK / n },
  );
  return maxNorm(residual) <= SOLVED && image.every(Number.isFinite) ? partsOf(image) : null;
}

function firstFolds(sellers: Sellers, start: Vector): number[] {
  const sales = sellers.system.at(start);
  const isPricedOut = (row: number): boolean =>
    sellsNothing(sales, start, row) && start[row] < idleOffer(sellers, row) * (1 - SAME_POINT);
  return Array.from(start, (_, row) => (isPricedOut(row) ? 1 : 0));
}

function advance({ part, most }: Pace, sellers: Sellers, now: Settled, next: Settled): void {
  const { system, lower, upper, capacity, quadraticCost } = sellers;
  const sales = system.at(now.prices);
  const { quantities, outflows, bareMarkups } = sales;
  const markups = wantedMarkups(sellers, sales, now);
  const returning = maxNorm(quadraticCost) > 0 ? returningShares(sales) : null;
  const foldingRange = system.canRunOut ? FOLDING_RANGE * maxNorm(bareMarkups) + SLIVER * maxNorm(now.prices) : 0;
  for (let row = 0; row < markups.length; row++) {
    const price = now.prices[row];
    const cost = marginalCostOf(sellers, row, quantities[row]);
    const longest = system.canRunOut ? Infinity : most * bareMarkups[row];
    let rent = 0;
    if (capacity[row] < Infinity) {
      const toFit = system.canRunOut
        ? (quantities[row] - capacity[row]) / outflows[row]
        : bareMarkups[row] * Math.log(quantities[row] / capacity[row]);
      rent = next.rents[row] = Math.max(0, now.rents[row] + clamp(part * toFit, -longest, longest));
    }
    // A rise in price lowers the marginal cost, and where sales run out the bare markup too. A full step would overshoot.
    const stiffness =
      (system.canRunOut ? 2 : 1) + 2 * quadraticCost[row] * outflows[row] * (1 - (returning?.[row] ?? 0));
    let moved = clamp(
      price + clamp((part * (cost + rent + markups[row] - price)) / stiffness, -longest, longest),
      lower[row],
      upper[row],
    );
    if (system.canRunOut) {
      const choke = price + bareMarkups[row];
      const breakEven = cost + markups[row] - bareMarkups[row];
      const lowestOffer = capacity[row] === 0 ? upper[row] : clamp(breakEven, lower[row], upper[row]);
      const isOut = choke < lowestOffer;
      if (isOut) next.rents[row] = choke - breakEven;
      moved = isOut ? choke : Math.min(moved, choke);
      // A product that its owner sells below cost, for the sake of its others, is not folded for that.
      const offer = Math.min(idleOffer(sellers, row), lowestOffer);
      next.folds[row] = clamp(now.folds[row] + (part * (offer - choke)) / foldingRange, 0, 1);
    }
    next.prices[row] = system.needsPositivePrices ? clamp(moved, price / 2, 2 * price) : moved;
  }
}
