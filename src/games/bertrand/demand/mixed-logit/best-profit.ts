/**
 * A bound on a firm's profit under mixed logit, for any number of products. With π_i the profit that it counts on each
 * buyer of type i, a best price is its cost plus a mean over the types of `1/α_i + π_i`, or else the bound that holds it
 * back from that. Over a box of prices each π_i has a range, and so has each mean. That gives a smaller box which still
 * holds every best reply. Unless buyers differ widely the boxes close in on one point, and the bound on its profit.
 */

import { noteWork, WORK_OF_A_ROW } from "../../../../numeric/budget.js";
import type { Interval } from "../../../../numeric/interval.js";
import { exactly, intersect, magnitude, midpoint, widen, width } from "../../../../numeric/interval.js";
import { FEW_OPERATIONS, ONE_OPERATION, UNDERFLOW } from "../../../../numeric/tolerances.js";
import { clamp, sum } from "../../../../numeric/vectors.js";
import type { Pricing, ProfitBound } from "../demand-system.js";
import type { BuyerType } from "./buyers.js";
import { meanOf } from "./enclosures.js";

/** Another round is made if the last left less than this part of the box. */
const SHRINKAGE = 0.95;
/** Those of its odds, of their total, and of their change over the box. */
const ERRORS_IN_A_WEIGHT = 3;

/** What a box of prices leaves open of one type's choice. Odds are against all that the firm does not count. */
interface Choices {
  /** Of each product. */
  readonly odds: readonly Interval[];
  /** 1 plus their sum. */
  readonly total: Interval;
  /** For each buyer. */
  readonly profit: Interval;
  /** The part of itself by which any odds may be wrong. */
  readonly rounding: number;
}

/**
 * Assumes that `start` holds every best reply, and that no odds overflow in it. It ends once the bound is down to `enough`.
 * Null if rounding leaves no box at all.
 */
export function boundProfit(
  types: readonly BuyerType[],
  pricing: Pricing,
  start: readonly Interval[],
  enough: number,
): ProfitBound | null {
  // The price of a product that is not on offer changes nothing, and so meets no condition.
  let box = start.map((range, k) => (types[0].utilities[k] === -Infinity ? exactly(range.lo) : range));
  let profits = types.map(() => exactly(0));
  for (let before = Infinity; ; ) {
    noteWork(WORK_OF_A_ROW * types.length * box.length);
    const choices = types.map((type, i) => choicesOver(type, pricing, box, profits[i]));
    profits = choices.map(({ profit }) => profit);
    const most = sum(types.map(({ count }, i) => count * profits[i].hi));
    const open = sum(box.map(width)) + sum(profits.map(width));
    if (most <= enough || !(open < SHRINKAGE * before)) return { most, prices: box.map(midpoint) };
    before = open;
    const narrowed = narrow(types, pricing, box, choices);
    if (!narrowed.every((range) => range !== null)) return null;
    box = narrowed;
  }
}

/**
 * For any level t, `π − t = (Σ (margin − t) × odds − t) / total`, and each term of that sum is in one price alone. It peaks
 * where the margin is `t + 1/α`, and is least at an end. So any levels give bounds, and those near π's own extremes give
 * tight ones, as in Dinkelbach's method.
 */
function choicesOver(
  type: BuyerType,
  { costs, weights }: Pricing,
  box: readonly Interval[],
  levels: Interval,
): Choices {
  const { alpha, utilities, outside } = type;
  const oddsAt = (k: number, price: number): number => Math.exp(utilities[k] - outside - alpha * price);
  const marginOver = (k: number, price: number, level: number): number => weights[k] * (price - costs[k]) - level;
  const total = { lo: 1, hi: 1 };
  const excess = { lo: -levels.lo, hi: -levels.hi };
  let exponent = 0;
  let money = 0;
  const odds = box.map(({ lo, hi }, k) => {
    if (utilities[k] === -Infinity) return exactly(0);
    const range = { lo: oddsAt(k, hi), hi: oddsAt(k, lo) };
    const peak = clamp(costs[k] + levels.hi + 1 / alpha, lo, hi);
    total.lo += range.lo;
    total.hi += range.hi;
    excess.lo += Math.min(marginOver(k, lo, levels.lo) * range.hi, marginOver(k, hi, levels.lo) * range.lo);
    excess.hi += marginOver(k, peak, levels.hi) * oddsAt(k, peak);
    exponent = Math.max(exponent, Math.abs(utilities[k]) + Math.abs(outside) + alpha * magnitude(box[k]));
    money += range.hi * (Math.max(Math.abs(lo - costs[k]), Math.abs(hi - costs[k])) + magnitude(levels));
    return range;
  });
  const rounding = ONE_OPERATION * (2 * exponent + box.length) + FEW_OPERATIONS;
  const error = 2 * rounding * (money + magnitude(levels));
  const { lo, hi } = widen(excess, error);
  const profit = {
    lo: levels.lo + lo / (lo < 0 ? total.lo : total.hi),
    hi: levels.hi + hi / (hi > 0 ? total.lo : total.hi),
  };
  return { odds, total, profit, rounding };
}

/**
 * A type's weight in the mean is `count × α × odds / total`. A factor that all the weights share leaves the mean alone, so
 * the fall in the odds at a typical α is taken out, and only what the types differ by widens it.
 */
function narrow(
  types: readonly BuyerType[],
  { costs, lower, upper }: Pricing,
  box: readonly Interval[],
  choices: readonly Choices[],
): (Interval | null)[] {
  const typical = sum(types.map(({ alpha }) => alpha)) / types.length;
  const wanted = types.map(({ alpha }, i) => ({
    lo: 1 / alpha + choices[i].profit.lo,
    hi: 1 / alpha + choices[i].profit.hi,
  }));
  return box.map((range, k) => {
    if (width(range) === 0) return range;
    const weights = types.map(({ count, alpha }, i) => {
      const { odds, total, rounding } = choices[i];
      const change = Math.exp((typical - alpha) * width(range));
      const slack = 1 + ERRORS_IN_A_WEIGHT * rounding + FEW_OPERATIONS * typical * width(range);
      return {
        lo: (count * alpha * odds[k].hi * Math.min(1, change)) / total.hi / slack,
        hi: (count * alpha * (odds[k].hi + UNDERFLOW) * Math.max(1, change) * slack) / total.lo,
      };
    });
    const markup = meanOf(wanted, weights);
    const { lo, hi } = widen({ lo: costs[k] + markup.lo, hi: costs[k] + markup.hi }, ONE_OPERATION * magnitude(range));
    return intersect(range, { lo: clamp(lo, lower[k], upper[k]), hi: clamp(hi, lower[k], upper[k]) });
  });
}
