/** Mixed logit demand: its sales, their derivatives, and a firm's profit as a formula to search. */

import { apply, constant, difference, power, product, sumOf, times, variable } from "../../../../formula/expression.js";
import { noteWork, WORK_OF_A_ROW } from "../../../../numeric/budget.js";
import type { Interval } from "../../../../numeric/interval.js";
import { UNDERFLOW } from "../../../../numeric/tolerances.js";
import type { Vector } from "../../../../numeric/vectors.js";
import { clamp, denseDot, greatest, sum } from "../../../../numeric/vectors.js";
import type { DemandSystem, DiversionTerm, Pricing, ProfitBound, ProfitFormula, Sales } from "../demand-system.js";
import { picked } from "../demand-system.js";
import { choiceAmong } from "../discrete-choice.js";
import { boundProfit } from "./best-profit.js";
import type { BuyerType } from "./buyers.js";
import { LARGEST_EXPONENT, leastMarkup, mostMarkup } from "./buyers.js";

/** A search of a firm's prices is tried up to so many of them, and so many shares in its profit. */
const MOST_SEARCHED = { prices: 3, shares: 60 };

/** Each type of buyer chooses by logit, with its own utilities and its own dislike of price. */
export class MixedDemand implements DemandSystem {
  private readonly types: readonly BuyerType[];
  private readonly rows: number[];

  constructor(types: readonly BuyerType[]) {
    this.types = types;
    this.rows = [...types[0].utilities.keys()];
  }

  at(prices: Vector): Sales {
    const { types, rows } = this;
    const quantities = new Float64Array(rows.length);
    const outflows = new Float64Array(rows.length);
    const allValues = listsOf(types.length, rows.length);
    const allShares = listsOf(types.length, rows.length);
    const choices = types.map(({ count, alpha, utilities, outside }, i) => {
      const values = allValues[i];
      for (let row = 0; row < rows.length; row++) values[row] = utilities[row] - alpha * prices[row];
      const choice = choiceAmong(values, outside, allShares[i]);
      for (let row = 0; row < rows.length; row++) {
        quantities[row] += count * choice.shares[row];
        outflows[row] += count * alpha * choice.shares[row];
      }
      return choice;
    });
    // If nobody buys a product, the last to have left it are those who mind the price least.
    const leastSensitive = types.reduce((found, type) => (type.alpha < found.alpha ? type : found));
    let diversionTerms: DiversionTerm[] | undefined;
    return {
      quantities,
      outflows,
      bareMarkups: quantities.map((quantity, row) =>
        outflows[row] > UNDERFLOW ? quantity / outflows[row] : 1 / leastSensitive.alpha,
      ),
      get diversionTerms() {
        return (diversionTerms ??= listsOf(types.length, rows.length).map((weights, i) => {
          const type = types[i];
          const { shares } = choices[i];
          const ofLastBuyers = type === leastSensitive ? 1 : 0;
          for (let row = 0; row < rows.length; row++)
            weights[row] =
              outflows[row] > UNDERFLOW ? (type.count * type.alpha * shares[row]) / outflows[row] : ofLastBuyers;
          return { from: { indices: rows, weights }, to: { indices: rows, weights: shares } };
        }));
      },
      surplus: () => sum(types.map(({ count, alpha }, i) => (count * choices[i].logTotal) / alpha)),
      among: (some) =>
        new MixedDemand(
          types.map((type, i) => ({
            ...type,
            utilities: picked(type.utilities, some),
            outside: choices[i].logWithout(some),
          })),
        ),
    };
  }

  ceilings({ costs, weights, lower, upper }: Pricing): number[] {
    const own = this.rows.filter((k) => lower[k] < upper[k]);
    const fromHeld = greatest(this.rows.map((k) => (lower[k] < upper[k] ? 0 : weights[k] * (upper[k] - costs[k]))));
    const markup = mostMarkup(this.types, own, costs) + Math.max(0, fromHeld);
    return this.rows.map((k) => clamp(costs[k] + markup, lower[k], upper[k]));
  }

  /** Holds every best reply. Null if odds could overflow in it. */
  private bestRepliesBox(pricing: Pricing): Interval[] | null {
    const { costs, lower, upper } = pricing;
    const { types, rows } = this;
    const ceilings = this.ceilings(pricing);
    const markup = leastMarkup(
      types,
      rows.map((k) => upper[k] - costs[k]),
    );
    const box = rows.map((k) => ({ lo: clamp(costs[k] + markup, lower[k], upper[k]), hi: ceilings[k] }));
    const isTame = ({ alpha, utilities, outside }: BuyerType): boolean =>
      rows.every((k) => utilities[k] - alpha * box[k].lo - outside < LARGEST_EXPONENT);
    return types.every(isTame) ? box : null;
  }

  profitBound(pricing: Pricing, enough: number): ProfitBound | null {
    const box = this.bestRepliesBox(pricing);
    return box && boundProfit(this.types, pricing, box, enough);
  }

  /** A buyer takes the one product or else chooses among the rest as before, so a price costs one term for each type. */
  profitsAlong({ costs, weights }: Pricing, prices: Vector): (row: number) => (price: number) => number {
    const margins = Float64Array.from(prices, (price, k) => weights[k] * (price - costs[k]));
    const byType = this.types.map((type) => {
      const values = type.utilities.map((utility, k) => utility - type.alpha * prices[k]);
      const choice = choiceAmong(values, type.outside);
      return { type, values, choice, earned: denseDot(choice.shares, margins) };
    });
    return (row) => {
      const rests = byType.map(({ type, values, choice, earned }) => {
        const share = choice.shares[row];
        if (share < 0.5)
          return { log: choice.logWithout([row]), earned: (earned - share * margins[row]) / (1 - share) };
        // What is left would be lost in the subtraction.
        const rest = choiceAmong(values.with(row, -Infinity), type.outside);
        return { log: rest.logTotal, earned: denseDot(rest.shares, margins) };
      });
      return (price) => {
        noteWork(WORK_OF_A_ROW * rests.length);
        const margin = weights[row] * (price - costs[row]);
        let profit = 0;
        this.types.forEach(({ count, alpha, utilities }, i) => {
          const oddsAgainst = Math.exp(rests[i].log - utilities[row] + alpha * price);
          profit += count * (margin / (1 + oddsAgainst) + rests[i].earned / (1 + 1 / oddsAgainst));
        });
        return profit;
      };
    };
  }

  profitFormula(pricing: Pricing): ProfitFormula | null {
    const { costs, weights, lower, upper } = pricing;
    const { types, rows } = this;
    const free = rows.filter((k) => lower[k] < upper[k]);
    if (free.length > MOST_SEARCHED.prices || types.length * rows.length > MOST_SEARCHED.shares) return null;
    const box = this.bestRepliesBox(pricing);
    if (!box) return null;
    const prices = rows.map((k) => (free.includes(k) ? variable(free.indexOf(k)) : constant(upper[k])));
    const profits = types.map(({ count, alpha, utilities, outside }) => {
      const open = rows.filter((k) => utilities[k] > -Infinity);
      const odds = open.map((k) => apply("exp", sumOf([constant(utilities[k] - outside), times(-alpha, prices[k])])));
      const earned = open.map((k, e) =>
        times(count * weights[k], product(difference(prices[k], constant(costs[k])), odds[e])),
      );
      return product(sumOf(earned), power(sumOf([constant(1), ...odds]), constant(-1)));
    });
    return {
      profit: sumOf(profits),
      box: free.map((k) => box[k]),
      pricesOf: (point) => rows.map((k) => point[free.indexOf(k)] ?? upper[k]),
    };
  }
}

/** Lists of zeros in one buffer. To allocate one for each type would take longer than to fill them. */
function listsOf(count: number, length: number): Float64Array[] {
  const { buffer } = new Float64Array(count * length);
  const lists: Float64Array[] = [];
  for (let i = 0; i < count; i++)
    lists.push(new Float64Array(buffer, i * length * Float64Array.BYTES_PER_ELEMENT, length));
  return lists;
}
