/** Mixed logit demand: its sales, their derivatives, and a firm's profit as a formula to search. */

import { apply, constant, difference, power, product, sumOf, times, variable } from "../../../../formula/expression.js";
import { crossing } from "../../../../numeric/local-methods/roots.js";
import { SAFE_MARGIN, UNDERFLOW } from "../../../../numeric/tolerances.js";
import type { Vector } from "../../../../numeric/vectors.js";
import { clamp, greatest, least, sum } from "../../../../numeric/vectors.js";
import type { Consumer } from "../../data/market.js";
import type { DemandSystem, DiversionTerm, Pricing, ProfitFormula, Sales } from "../demand-system.js";
import { picked } from "../demand-system.js";
import { choiceAmong } from "../discrete-choice.js";

/** A type of buyer. `outside` is the logarithm of the weight of all that is not listed. */
export interface BuyerType {
  /** How many there are. */
  readonly count: number;
  readonly alpha: number;
  readonly utilities: Float64Array;
  readonly outside: number;
}

/** A search of a firm's prices is tried up to so many of them, and so many shares in its profit. */
const MOST_SEARCHED = { prices: 3, shares: 60 };
/** The exponential of more than this, squared, would overflow. */
const LARGEST_EXPONENT = 300;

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
    const choices = types.map(({ count, alpha, utilities, outside }) => {
      const values = new Float64Array(rows.length);
      for (let row = 0; row < rows.length; row++) values[row] = utilities[row] - alpha * prices[row];
      const choice = choiceAmong(values, outside);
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
        return (diversionTerms ??= types.map((type, i) => {
          const { shares } = choices[i];
          const ofLastBuyers = type === leastSensitive ? 1 : 0;
          const weights = shares.map((share, row) =>
            outflows[row] > UNDERFLOW ? (type.count * type.alpha * share) / outflows[row] : ofLastBuyers,
          );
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

  profitFormula(pricing: Pricing): ProfitFormula | null {
    const { costs, weights, lower, upper } = pricing;
    const { types, rows } = this;
    const free = rows.filter((k) => lower[k] < upper[k]);
    if (free.length > MOST_SEARCHED.prices || types.length * rows.length > MOST_SEARCHED.shares) return null;
    const ceilings = this.ceilings(pricing);
    const markup = leastMarkup(
      types,
      rows.map((k) => upper[k] - costs[k]),
    );
    const floors = rows.map((k) => clamp(costs[k] + markup, lower[k], upper[k]));
    const isTame = ({ alpha, utilities, outside }: BuyerType): boolean =>
      rows.every((k) => utilities[k] - alpha * floors[k] - outside < LARGEST_EXPONENT);
    if (!types.every(isTame)) return null;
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
      box: free.map((k) => ({ lo: floors[k], hi: ceilings[k] })),
      pricesOf: (point) => rows.map((k) => point[free.indexOf(k)] ?? upper[k]),
    };
  }
}

/**
 * A markup that no bound holds is a mean over the types of `1/α` plus the firm's profit per buyer of that type. That profit
 * is at most `W(Σ exp(utility − α c − 1)) / α`, with Lambert's W, which it would be if the firm priced for that type alone.
 */
export function mostMarkup(types: readonly BuyerType[], rows: readonly number[], costs: Vector): number {
  const bounds = types.map(({ alpha, utilities, outside }) => {
    const { logTotal } = choiceAmong(
      Float64Array.from(rows, (k) => utilities[k] - alpha * costs[k] - 1 - outside),
      -Infinity,
    );
    const lambert =
      logTotal < -LARGEST_EXPONENT
        ? 0
        : Math.exp(
            crossing(
              (log) => Math.exp(log) + log - logTotal,
              Math.min(logTotal, 1) - 2,
              Math.log(Math.max(logTotal, 1)) + 1,
            ),
          );
    return (1 + lambert) / alpha;
  });
  return (1 + SAFE_MARGIN) * greatest(bounds);
}

/** And that profit is below 0 only as far as a price cap forces a margin there. `rooms` are the caps less the costs. */
export function leastMarkup(types: readonly BuyerType[], rooms: Vector): number {
  return (1 - SAFE_MARGIN) / greatest(types.map(({ alpha }) => alpha)) + (1 + SAFE_MARGIN) * Math.min(0, least(rooms));
}

export function buyerTypes(consumers: readonly Consumer[], size: number): BuyerType[] {
  return consumers.flatMap(({ weight, alpha, utilities }) =>
    weight > 0 ? { count: size * weight, alpha, utilities: Float64Array.from(utilities), outside: 0 } : [],
  );
}
