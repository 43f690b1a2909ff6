/**
 * A local method for the first-order conditions. Each price is set to its cost plus `bare markup + recaptured margins`
 * (Morrow and Skerlos 2011), and each capacity's shadow price rises while sales exceed it. It proves nothing.
 */

import type { Budget } from "../../../numeric/budget.js";
import type { Step } from "../../../numeric/local-methods/fixed-point.js";
import { fixedPoint } from "../../../numeric/local-methods/fixed-point.js";
import { implicitFixedPoint } from "../../../numeric/local-methods/implicit-steps.js";
import { FEASIBILITY_TOLERANCE, MIXING_WITHIN, SAME_POINT, SLIVER, SOLVED } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { clamp, least, maxNorm } from "../../../numeric/vectors.js";
import type { Sellers } from "../data/sellers.js";
import { areRemote, idleOffer, marginalCostOf, recaptured, returningShares, soleProducts } from "../data/sellers.js";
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

/** A step takes a part of the way to where it is called, and at most so many bare markups. */
const PACES = {
  full: { part: 1, most: Infinity },
  careful: { part: 0.5, most: 1 },
  slow: { part: 0.1, most: 0.25 },
};

type Pace = (typeof PACES)[keyof typeof PACES];

/** Among more products than this, a Jacobian costs more than a long walk. */
const MOST_FOR_IMPLICIT_STEPS = 150;
/** Accelerated steps mostly end well within this many. If they have not, implicit steps are quicker. */
const PROMPT_STEPS = 60;
/** Short steps can go a long way with no fall in the residual. They are given this many, divided by the number of rows. */
const LONGEST_WALK = 100_000;

/** Null if it does not converge within the budget. Rents and exits are empty where there can be none. */
export function iterateMarkups(sellers: Sellers, start: Vector, budget?: Budget): StationaryPrices | null {
  const resting = restingPrices(sellers, start, budget);
  return resting && overflowing(sellers, resting.prices).length === 0 ? resting : null;
}

/** The same, but a firm of one product that cannot fit its capacity rests at its cap, and sells too much. */
export function restingPrices(sellers: Sellers, start: Vector, budget?: Budget): StationaryPrices | null {
  for (const { image, norm } of attemptsFrom(sellers, start, budget)) {
    const resting = partsOf(image, start.length);
    const hasConverged = norm <= SOLVED && image.every(Number.isFinite) && !areRemote(sellers, resting.prices);
    if (hasConverged && rentsAreRight(sellers, resting)) return resting;
    if (budget?.isSpent()) break;
  }
  return null;
}

/** The products that sell more than their capacities. */
export function overflowing(sellers: Sellers, prices: Vector): number[] {
  if (least(sellers.capacity) === Infinity) return [];
  const sales = sellers.system.at(prices);
  return [...sellers.ownerOf.keys()].filter(
    (row) => !(sales.quantities[row] - sellers.capacity[row] <= slackOf(sellers, sales, prices, row)),
  );
}

function slackOf({ system }: Sellers, { quantities, outflows }: Sales, prices: Vector, row: number): number {
  return FEASIBILITY_TOLERANCE * (system.canRunOut ? outflows[row] * Math.abs(prices[row]) : quantities[row]);
}

/** Checked on the sales themselves, since a rent can grow so large that a step of it is lost in rounding. */
function rentsAreRight(sellers: Sellers, { prices, rents }: StationaryPrices): boolean {
  const { system, capacity, upper } = sellers;
  if (least(capacity) === Infinity) return true;
  const sales = system.at(prices);
  const isSole = soleProducts(sellers);
  return prices.every((price, row) => {
    const excess = sales.quantities[row] - capacity[row];
    const slack = slackOf(sellers, sales, prices, row);
    if (!(excess <= slack)) return isSole[row] && price >= upper[row];
    return excess >= -slack || sales.quantities[row] <= slack || rents[row] <= FEASIBILITY_TOLERANCE * Math.abs(price);
  });
}

/**
 * Where each method ends, the quickest first. Full steps cycle if demand is steep, and crawl if a product has nearly all
 * the market or a rent acts only through other prices.
 */
function* attemptsFrom(sellers: Sellers, start: Vector, budget?: Budget): Generator<Step> {
  const { system, capacity } = sellers;
  const n = start.length;
  const rents = system.canRunOut || least(capacity) < Infinity ? n : 0;
  const exits = system.canRunOut ? firstExits(sellers, start) : [];
  const first = new Float64Array(n + rents + exits.length);
  first.set(start);
  first.set(exits, n + rents);
  const isSole = soleProducts(sellers);
  const stepAt = (pace: Pace) => (state: Float64Array) => advance(pace, sellers, isSole, partsOf(state, n));
  const sizesAt = (state: Float64Array): Float64Array => sizesOf(sellers, state, n);

  if (n <= MOST_FOR_IMPLICIT_STEPS) {
    const map = stepAt(PACES.full);
    const prompt = fixedPoint(map, first, sizesAt, { budget, mostSteps: PROMPT_STEPS });
    yield prompt;
    const confined = (state: Float64Array): Float64Array => state.map((x, k) => (k < 2 * n ? x : clamp(x, 0, 1)));
    const hasRunAway = (state: Float64Array): boolean => areRemote(sellers, state.subarray(0, n));
    const flow = { map, sizesAt, confined, hasRunAway };
    yield implicitFixedPoint(flow, prompt.image, budget);
    yield implicitFixedPoint(flow, first, budget);
    return;
  }
  const patience = LONGEST_WALK / n;
  yield fixedPoint(stepAt(PACES.full), first, sizesAt, { budget });
  yield fixedPoint(stepAt(PACES.careful), first, sizesAt, { budget, patience, mixesWithin: MIXING_WITHIN.careful });
  yield fixedPoint(stepAt(PACES.slow), first, sizesAt, { budget, patience, mixesWithin: MIXING_WITHIN.slow });
}

/** What a change in each price, rent and exit is measured against. A price that is on its way to 0 keeps the size of its cost. */
function sizesOf({ system, linearCost }: Sellers, state: Float64Array, n: number): Float64Array {
  const prices = state.slice(0, n);
  const dearest = system.needsPositivePrices ? 0 : maxNorm(prices);
  const sizes = new Float64Array(state.length).fill(1);
  const ofPrices = priceSizes(prices);
  for (let row = 0; row < n; row++) {
    sizes[row] = Math.max(ofPrices[row], Math.min(linearCost[row], dearest));
    if (state.length > n) sizes[n + row] = Math.max(sizes[row], state[n + row]);
  }
  return sizes;
}

function partsOf(state: Float64Array, n: number): StationaryPrices {
  return { prices: state.slice(0, n), rents: state.slice(n, 2 * n), exits: state.slice(2 * n) };
}

function firstExits(sellers: Sellers, start: Vector): number[] {
  const sales = sellers.system.at(start);
  const isPricedOut = (row: number): boolean =>
    sellsNothing(sales, start, row) && start[row] < idleOffer(sellers, row) * (1 - SAME_POINT);
  return Array.from(start, (_, row) => (isPricedOut(row) ? 1 : 0));
}

/** Where one step takes the prices, rents and exits, one list after the other. */
function advance(
  { part, most }: Pace,
  sellers: Sellers,
  isSole: readonly boolean[],
  now: StationaryPrices,
): Float64Array {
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
      // Beyond what takes a price to its cap, a rent acts only by lowering the owner's other prices. It may have to be
      // thousands of times the price, and so moves in proportion to itself. If there are no others it changes nothing.
      const toCap = upper[row] - cost - markups[row];
      const haste = 1 + Math.max(now.rents[row] - Math.max(toCap, 0), 0) / (upper[row] || Infinity);
      const rise = haste * clamp(part * riseToFit(sellers, sales, row), -longest, longest);
      rent = Math.max(0, Math.min(now.rents[row] + rise, isSole[row] ? toCap + Math.abs(bareMarkups[row]) : Infinity));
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
