import type { Expression } from "../../../formula/expression.js";
import { apply, constant, difference, power, product, sumOf, times, variable } from "../../../formula/expression.js";
import { totalOver } from "../../../model/rows.js";
import { SLIVER } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { clamp, dot, greatest, sum } from "../../../numeric/vectors.js";
import type { Channel, DemandSystem, Pricing, ProfitFormula, Sales } from "../system/demand.js";
import { picked } from "../system/demand.js";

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
    [this.keys, this.basePrices, this.baseShares, this.rest] = [keys, basePrices, baseShares, rest];
  }

  at(prices: Vector): Sales {
    const { keys, basePrices, baseShares, rest } = this;
    const { substitution: k, elasticity, size } = keys;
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
    const channel = (rate: number, weights: Float64Array): Channel => ({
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
      channels: [channel(k, baseShares), channel(exponent, shares)],
      surplus: () => (exponent === 0 ? -size * logIndex : -spending / exponent),
      among(some) {
        const [weights, own, chosen] = [picked(baseShares, some), picked(x, some), new Set(some)];
        return new PcaidsDemand(keys, picked(basePrices, some), weights, {
          mean: mean - dot(weights, own),
          square: square - sum(own.map((value, e) => weights[e] * value * value)),
          highest: x.reduce((most, value, row) => (chosen.has(row) ? most : Math.max(most, value)), rest.highest),
        });
      },
    };
  }

  /** No share is negative, so the dearest of the firm's products has `x ≤ x̄ + 1/k`. */
  ceilings({ lower, upper }: Pricing): number[] {
    const { basePrices, baseShares } = this;
    const rows = [...basePrices.keys()];
    const held = rows.filter((k) => lower[k] === upper[k]);
    const mean = this.rest.mean + sum(held.map((k) => baseShares[k] * Math.log(upper[k] / basePrices[k])));
    const left = Math.max(1 - sum(baseShares) + totalOver({ rows: held }, baseShares), SLIVER);
    const most = Math.min((1 / this.keys.substitution + mean) / left, -Math.log(SLIVER));
    return rows.map((k) => clamp(basePrices[k] * Math.exp(most), lower[k], upper[k]));
  }

  /**
   * In the x of the firm's products, from cost up. A price below cost could pay only if products were complements, as they
   * may be when ε > 1. And unless ε = 1, the formula bounds the profit only while no rival runs out.
   */
  profitFormula(pricing: Pricing): ProfitFormula | null {
    const { costs, weights, lower, upper } = pricing;
    const { basePrices, baseShares, rest } = this;
    const { substitution: k, elasticity, size } = this.keys;
    const rows = [...basePrices.keys()];
    const free = rows.filter((row) => lower[row] < upper[row]);
    if (
      free.length > MOST_SEARCHED ||
      (elasticity > 1 && weights.length > 1 && rows.filter((row) => weights[row] > 0).length > 1)
    )
      return null;
    const ceilings = this.ceilings(pricing);
    const ranges = rows.map((row) => {
      const [lo, hi] = [clamp(costs[row], lower[row], ceilings[row]), ceilings[row]].map((price) =>
        Math.log(price / basePrices[row]),
      );
      return { lo, hi };
    });
    const lowestMean =
      rest.mean +
      dot(
        baseShares,
        ranges.map(({ lo }) => lo),
      );
    const dearest = Math.max(
      rest.highest,
      greatest(ranges.map(({ hi }, row) => (free.includes(row) ? -Infinity : hi))),
    );
    if (elasticity !== 1 && k * (dearest - lowestMean) > 1) return null;

    const x = rows.map((row) => (free.includes(row) ? variable(free.indexOf(row)) : constant(ranges[row].hi)));
    const squared = (value: Expression): Expression => power(value, constant(2));
    const mean = sumOf([constant(rest.mean), ...x.map((value, row) => times(baseShares[row], value))]);
    const square = sumOf([constant(rest.square), ...x.map((value, row) => times(baseShares[row], squared(value)))]);
    const logIndex = difference(mean, times(k / 2, difference(square, squared(mean))));
    const earned = rows.map((row) => {
      const margin = difference(constant(1), times(costs[row] / basePrices[row], apply("exp", times(-1, x[row]))));
      return times(
        size * weights[row] * baseShares[row],
        product(margin, difference(constant(1), times(k, difference(x[row], mean)))),
      );
    });
    return {
      profit: product(apply("exp", times(1 - elasticity, logIndex)), sumOf(earned)),
      box: free.map((row) => ranges[row]),
      pricesOf: (point) => rows.map((row) => basePrices[row] * Math.exp(point[free.indexOf(row)] ?? ranges[row].hi)),
    };
  }
}
