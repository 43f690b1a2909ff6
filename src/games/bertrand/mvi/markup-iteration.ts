/**
 * A local method for the first-order conditions. Each price is set to its cost plus `bare markup + recaptured margins`
 * (Morrow and Skerlos 2011), and each capacity's shadow price rises while sales exceed it. It proves nothing.
 */

import type { Budget } from "../../../numeric/budget.js";
import { fixedPoint } from "../../../numeric/local-methods/fixed-point.js";
import { FEASIBILITY_TOLERANCE, MIXING_WITHIN, SAME_POINT, SLIVER, SOLVED } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { clamp, least, maxNorm, zeros } from "../../../numeric/vectors.js";
import type { Sellers } from "../data/sellers.js";
import { areRemote, idleOffer, marginalCostOf, recaptured, returningShares } from "../data/sellers.js";
import type { Sales } from "../demand/demand-system.js";
import { priceSizes, recapturedThroughExits, sellsNothing } from "../demand/withdrawal.js";

export interface StationaryPrices {
  readonly prices: Float64Array;
  /** Added to a marginal cost, this makes the price the best one. It is a capacity's shadow price, or below 0 where nothing sells. */
  readonly rents: Float64Array;
  readonly exits: Float64Array;
}

/** An exit goes from 0 to 1 while a product's choke price falls short of its offer by this part of a typical markup. */
const EXIT_RANGE = 0.25;

/** The markup that each product's owner wants, given the rents and exits. */
export function wantedMarkups(
  sellers: Sellers,
  sales: Sales,
  { prices, rents, exits }: StationaryPrices,
): Float64Array {
  const margins = prices.map((price, row) => price - marginalCostOf(sellers, row, sales.quantities[row]));
  const net = rents.length > 0 ? margins.map((margin, row) => margin - rents[row]) : margins;
  const markups = recaptured(sales, sellers, net, margins);
  const passedOn = maxNorm(exits) > 0 ? recapturedThroughExits(sales, sellers, exits, net, margins) : null;
  for (let row = 0; row < markups.length; row++) markups[row] += sales.bareMarkups[row] + (passedOn?.[row] ?? 0);
  return markups;
}

/** Steep demand can make full steps cycle. Each further try takes a part of the step, and at most so many bare markups, and is accelerated only near its end. */
const PACES = {
  full: { part: 1, most: Infinity, mixesWithin: Infinity },
  careful: { part: 0.5, most: 1, mixesWithin: MIXING_WITHIN.careful },
  slow: { part: 0.1, most: 0.25, mixesWithin: MIXING_WITHIN.slow },
};

/** Short steps can go a long way with no fall in the residual. They are given this many, divided by the number of rows. */
const LONGEST_WALK = 100_000;

type Pace = (typeof PACES)[keyof typeof PACES];

/** Null if it does not converge within the budget. Rents and exits are empty where there can be none. */
export function iterateMarkups(sellers: Sellers, start: Vector, budget?: Budget): StationaryPrices | null {
  for (const pace of Object.values(PACES)) {
    const stationary = iterateAt(pace, sellers, start, budget);
    if (stationary && !areRemote(sellers, stationary.prices) && fitsCapacities(sellers, stationary)) return stationary;
    if (budget?.isSpent()) break;
  }
  return null;
}

/** Checked on the sales themselves, since a rent can grow so large that a step of it is lost in rounding. */
function fitsCapacities({ system, capacity }: Sellers, { prices, rents }: StationaryPrices): boolean {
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

function iterateAt(pace: Pace, sellers: Sellers, start: Vector, budget?: Budget): StationaryPrices | null {
  const { system, capacity } = sellers;
  const n = start.length;
  const hasRents = system.canRunOut || least(capacity) < Infinity;
  const partsOf = (state: Float64Array): StationaryPrices => ({
    prices: state.slice(0, n),
    rents: state.slice(n, 2 * n),
    exits: state.slice(2 * n),
  });
  const first = Float64Array.from([
    ...Array.from(start),
    ...(hasRents ? zeros(n) : []),
    ...(system.canRunOut ? firstExits(sellers, start) : []),
  ]);
  const sizesAt = (state: Float64Array): number[] => {
    const ofPrices = priceSizes(state.slice(0, n));
    return zeros(state.length).map((_, k) => (k < 2 * n ? ofPrices[k % n] : 1));
  };
  const step = (state: Float64Array): Float64Array => advance(pace, sellers, partsOf(state));
  const { image, residual } = fixedPoint(
    step,
    first,
    sizesAt,
    pace === PACES.full ? { budget } : { budget, mixesWithin: pace.mixesWithin, patience: LONGEST_WALK / n },
  );
  return maxNorm(residual) <= SOLVED && image.every(Number.isFinite) ? partsOf(image) : null;
}

function firstExits(sellers: Sellers, start: Vector): number[] {
  const sales = sellers.system.at(start);
  const isPricedOut = (row: number): boolean =>
    sellsNothing(sales, start, row) && start[row] < idleOffer(sellers, row) * (1 - SAME_POINT);
  return Array.from(start, (_, row) => (isPricedOut(row) ? 1 : 0));
}

/** Where one step takes the prices, rents and exits, one list after the other. */
function advance({ part, most }: Pace, sellers: Sellers, now: StationaryPrices): Float64Array {
  const { system, lower, upper, capacity, quadraticCost } = sellers;
  const firstRent = now.prices.length;
  const firstExit = firstRent + now.rents.length;
  const next = new Float64Array(firstExit + now.exits.length);
  const sales = system.at(now.prices);
  const { quantities, outflows, bareMarkups } = sales;
  const markups = wantedMarkups(sellers, sales, now);
  const returning = maxNorm(quadraticCost) > 0 ? returningShares(sales) : null;
  const exitRange = system.canRunOut ? EXIT_RANGE * maxNorm(bareMarkups) + SLIVER * maxNorm(now.prices) : 0;
  for (let row = 0; row < markups.length; row++) {
    const price = now.prices[row];
    const cost = marginalCostOf(sellers, row, quantities[row]);
    const longest = system.canRunOut ? Infinity : most * bareMarkups[row];
    let rent = 0;
    if (capacity[row] < Infinity) {
      rent = Math.max(0, now.rents[row] + clamp(part * riseToFit(sellers, sales, row), -longest, longest));
      next[firstRent + row] = rent;
    }
    // A rise in price lowers the marginal cost, and where sales run out the bare markup too. A full step would overshoot.
    const fallInCost = 2 * quadraticCost[row] * outflows[row] * (1 - (returning?.[row] ?? 0));
    const stiffness = (system.canRunOut ? 2 : 1) + fallInCost;
    const step = clamp((part * (cost + rent + markups[row] - price)) / stiffness, -longest, longest);
    let moved = clamp(price + step, lower[row], upper[row]);
    if (system.canRunOut) {
      const choke = price + bareMarkups[row];
      const breakEven = cost + markups[row] - bareMarkups[row];
      const lowestOffer = capacity[row] === 0 ? upper[row] : clamp(breakEven, lower[row], upper[row]);
      const isOut = choke < lowestOffer;
      if (isOut) next[firstRent + row] = choke - breakEven;
      moved = isOut ? choke : Math.min(moved, choke);
      // A product that its owner sells below cost, for the sake of its others, does not exit for that.
      const offer = Math.min(idleOffer(sellers, row), lowestOffer);
      next[firstExit + row] = clamp(now.exits[row] + (part * (offer - choke)) / exitRange, 0, 1);
    }
    next[row] = system.needsPositivePrices ? clamp(moved, price / 2, 2 * price) : moved;
  }
  return next;
}

/** About how far a price must rise for sales to equal the capacity. They fall along a line if they can run out, and otherwise exponentially. */
function riseToFit({ system, capacity }: Sellers, { quantities, outflows, bareMarkups }: Sales, row: number): number {
  if (system.canRunOut) return (quantities[row] - capacity[row]) / outflows[row];
  return bareMarkups[row] * Math.log(quantities[row] / capacity[row]);
}
