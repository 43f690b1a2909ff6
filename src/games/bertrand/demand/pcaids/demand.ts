/** PCAIDS demand: its sales, their derivatives, and a firm's profit as a formula to search. */

import type { Expression } from "../../../../formula/expression.js";
import {
  apply,
  constant,
  difference,
  maximum,
  power,
  product,
  sumOf,
  times,
  variable,
} from "../../../../formula/expression.js";
import { noteWork, WORK_OF_A_ROW } from "../../../../numeric/budget.js";
import { exactly } from "../../../../numeric/interval.js";
import { ROUNDING } from "../../../../numeric/tolerances.js";
import type { Vector } from "../../../../numeric/vectors.js";
import { clamp, dot, least, sum } from "../../../../numeric/vectors.js";
import type { DemandSystem, DiversionTerm, Pricing, ProfitFormula, Sales } from "../demand-system.js";
import { picked } from "../demand-system.js";

interface Keys {
  readonly substitution: number;
  readonly elasticity: number;
  readonly size: number;
}

/** The products that are not listed: sums of `w⁰ x` and `w⁰ x²` over them, and their greatest x. */
interface Rest {
  readonly mean: number;
  readonly square: number;
  readonly highest: number;
}

/** A search over more prices than this would not end. */
const MOST_SEARCHED = 4;
/** In base prices. The search is in their logarithm, and so can go further. */
const FURTHEST = { scanned: 1e6, searched: 1e100 };

/**
 * Proportionally calibrated AIDS (Epstein and Rubinfeld 2001). With `x = ln(p / p⁰)`, `x̄ = w⁰·x` and k the substitution,
 * a share of spending is `w = w⁰ (1 − k (x − x̄))`. Spending is `size × P^(1 − ε)`, where `ln P = x̄ − k (w⁰·x² − x̄²) / 2`.
 */
export class PcaidsDemand implements DemandSystem {
  readonly canRunOut = true;
  readonly needsPositivePrices = true;
  private readonly keys: Keys;
  private readonly basePrices: Float64Array;
  private readonly baseShares: Float64Array;
  private readonly rest: Rest;

  constructor(
    keys: Keys,
    basePrices: Float64Array,
    baseShares: Float64Array,
    rest: Rest = { mean: 0, square: 0, highest: -Infinity },
  ) {
    this.keys = keys;
    this.basePrices = basePrices;
    this.baseShares = baseShares;
    this.rest = rest;
  }

  at(prices: Vector): Sales {
    const { keys, basePrices, baseShares, rest } = this;
    const { substitution: k, elasticity, size } = keys;
    noteWork(WORK_OF_A_ROW * basePrices.length);
    const x = basePrices.map((base, row) => Math.log(prices[row] / base));
    const mean = rest.mean + dot(baseShares, x);
    const square = rest.square + sum(x.map((value, row) => baseShares[row] * value * value));
    const logIndex = mean - (k * (square - mean * mean)) / 2;
    const spending = size * Math.exp((1 - elasticity) * logIndex);
    const shares = baseShares.map((base, row) => base * (1 - k * (x[row] - mean)));
    const quantities = shares.map((share, row) => (spending * share) / prices[row]);
    // Beyond the choke price the share's own part is left out of the outflow, which must stay positive.
    const outflows = shares.map(
      (share, row) => (spending * (k * baseShares[row] + Math.max(share, 0))) / prices[row] ** 2,
    );
    const indices = [...x.keys()];
    const termOf = (rate: number, weights: Float64Array): DiversionTerm => ({
      from: {
        indices,
        weights: weights.map((weight, row) => (rate * spending * weight) / (prices[row] * outflows[row])),
      },
      to: { indices, weights: weights.map((weight, row) => weight / prices[row]) },
    });
    const exponent = 1 - elasticity;
    return {
      quantities,
      outflows,
      bareMarkups: quantities.map((quantity, row) => quantity / outflows[row]),
      diversionTerms: [termOf(k, baseShares), termOf(exponent, shares)],
      surplus: () => (exponent === 0 ? -size * logIndex : -spending / exponent),
      among(some) {
        const weights = picked(baseShares, some);
        const own = picked(x, some);
        const chosen = new Set(some);
        return new PcaidsDemand(keys, picked(basePrices, some), weights, {
          mean: mean - dot(weights, own),
          square: square - sum(own.map((value, e) => weights[e] * value * value)),
          highest: x.reduce((most, value, row) => (chosen.has(row) ? most : Math.max(most, value)), rest.highest),
        });
      },
    };
  }

  get leastSalesOf(): ((price: number) => number) | undefined {
    return this.keys.elasticity > 1 ? (price) => this.leastSales(price) : undefined;
  }

  /**
   * The other prices set the product's share w. For a given w, spending is least if they all have one x. Sales then rise
   * with w, except while `(ε − 1) w (1 − w) > k w⁰ (1 − w⁰)`. So they are least at the w of today, or where that stretch ends.
   */
  private leastSales(price: number): number {
    const { substitution: k, elasticity, size } = this.keys;
    const [base] = this.baseShares;
    if (base > 1 - ROUNDING) return base < 1 ? 0 : this.at([price]).quantities[0];
    const x = Math.log(price / this.basePrices[0]);
    const salesAt = (share: number): number => {
      const lead = (share / base - 1) / k;
      const logIndex = x + lead - (k * base * lead * lead) / (2 * (1 - base));
      return (size * Math.exp((1 - elasticity) * logIndex) * share) / price;
    };
    const today = base * (1 - k * (x - this.rest.mean - base * x));
    const spread = 0.5 ** 2 - (k * base * (1 - base)) / (elasticity - 1);
    const end = spread > 0 ? 0.5 + Math.sqrt(spread) : today;
    return Math.min(salesAt(today), salesAt(Math.max(today, end)));
  }

  /** A share is 0 at `x = x̄ + 1/k`, so the products that run out all stand there, and x̄ solves one linear equation. */
  virtualPrices(offers: Vector): Float64Array | null {
    const { basePrices, baseShares, rest } = this;
    const offered = basePrices.map((base, row) => Math.log(offers[row] / base));
    for (let choke = Infinity; ; ) {
      const weightOut = sum(baseShares.filter((_, row) => offered[row] >= choke));
      const meanOfRest = rest.mean + sum(offered.map((x, row) => (x < choke ? baseShares[row] * x : 0)));
      if (weightOut > 1 - ROUNDING) return null;
      const next = (meanOfRest + 1 / this.keys.substitution) / (1 - weightOut);
      if (!(next < choke))
        return basePrices.map((base, row) => (offered[row] < choke ? offers[row] : base * Math.exp(choke)));
      choke = next;
    }
  }

  /** The prices at the firm's highest offers, but no further than is worth a scan. */
  ceilings({ lower, upper }: Pricing): number[] {
    const highest = this.virtualPrices(upper) ?? upper;
    return Array.from(this.basePrices, (base, k) => Math.min(highest[k], Math.max(FURTHEST.scanned * base, lower[k])));
  }

  /**
   * In the x of the firm's products, from its offers at cost to its highest. It assumes, and checks:
   * - that no offer below cost can pay. One could if products were complements, as they may be when ε > 1, or if another
   *   product that the firm counts had to sell at a loss;
   * - that no rival runs out, since the formula would pass its negative demand on. With ε = 1 one may, as that only
   *   takes sales from the firm, and a stake in it counts for no less than 0.
   */
  profitFormula(pricing: Pricing): ProfitFormula | null {
    const { costs, weights, lower, upper } = pricing;
    const { basePrices, baseShares, rest } = this;
    const { substitution: k, elasticity, size } = this.keys;
    const rows = [...basePrices.keys()];
    const free = rows.filter((row) => lower[row] < upper[row]);
    const counted = rows.filter((row) => weights[row] > 0);
    const isAlone = counted.length === 1;
    if (free.length > MOST_SEARCHED) return null;
    if (!isAlone && (elasticity > 1 || counted.some((row) => upper[row] < costs[row]))) return null;

    const lowest = this.virtualPrices(rows.map((row) => clamp(costs[row], lower[row], upper[row])));
    if (!lowest || !(least(lowest) > 0)) return null;
    const highest = this.virtualPrices(upper) ?? upper;
    const isInReach = free.every((row) => highest[row] < FURTHEST.searched * basePrices[row]);
    const ceilings = isInReach ? Array.from(highest) : this.ceilings(pricing);
    const held = rows.filter((row) => !free.includes(row));
    const logOf = (price: number, row: number): number => Math.log(price / basePrices[row]);
    const ranges = rows.map((row) =>
      free.includes(row)
        ? { lo: logOf(Math.min(lowest[row], ceilings[row]), row), hi: logOf(ceilings[row], row) }
        : exactly(logOf(upper[row], row)),
    );
    const runsOut = (row: number): boolean => lowest[row] < upper[row];
    const lowestChoke = rest.mean + dot(baseShares, lowest.map(logOf)) + 1 / k;
    const rivalRunsOut = held.some(runsOut) || rest.highest > lowestChoke;
    if (rivalRunsOut && elasticity !== 1) return null;

    // Past the box, a lone product earns no more than all spending, which if ε > 1 falls with its price, and is ε − 1 times the surplus.
    const isCutShort = free.some((row) => ceilings[row] < highest[row]);
    if (isCutShort && elasticity <= 1) return null;
    const mostBeyond = isCutShort ? (elasticity - 1) * this.at(ceilings).surplus() : undefined;

    const x = rows.map((row) => (free.includes(row) ? variable(free.indexOf(row)) : constant(ranges[row].hi)));
    const squared = (value: Expression): Expression => power(value, constant(2));
    const mean = sumOf([constant(rest.mean), ...x.map((value, row) => times(baseShares[row], value))]);
    const square = sumOf([constant(rest.square), ...x.map((value, row) => times(baseShares[row], squared(value)))]);
    const logIndex = difference(mean, times(k / 2, difference(square, squared(mean))));
    const earned = rows.map((row) => {
      const margin = difference(constant(1), times(costs[row] / basePrices[row], apply("exp", times(-1, x[row]))));
      const ofBase = difference(constant(1), times(k, difference(x[row], mean)));
      const sold = rivalRunsOut && held.includes(row) ? maximum(ofBase, constant(0)) : ofBase;
      return times(size * weights[row] * baseShares[row], product(margin, sold));
    });
    return {
      profit: product(apply("exp", times(1 - elasticity, logIndex)), sumOf(earned)),
      box: free.map((row) => ranges[row]),
      mostBeyond,
      pricesOf: (point) =>
        rows.map((row) =>
          Math.min(upper[row], free.includes(row) ? basePrices[row] * Math.exp(point[free.indexOf(row)]) : Infinity),
        ),
    };
  }
}
