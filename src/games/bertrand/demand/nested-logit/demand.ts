/** Nested logit demand: its sales, their derivatives, and a firm's best prices. */

import { groupedBy } from "../../../../model/rows.js";
import { crossing } from "../../../../numeric/local-methods/roots.js";
import { ROUNDING, SLIVER } from "../../../../numeric/tolerances.js";
import type { Vector } from "../../../../numeric/vectors.js";
import { clamp, greatest, least, maxNorm } from "../../../../numeric/vectors.js";
import type { DemandSystem, DiversionTerm, Pricing, Sales } from "../demand-system.js";
import { picked } from "../demand-system.js";
import type { Choice } from "../discrete-choice.js";
import { choiceAmong } from "../discrete-choice.js";

export interface Nest {
  readonly rows: readonly number[];
  /** The logarithm of the weight of its products that are not listed, or −∞. */
  readonly others: number;
}

interface Keys {
  readonly alpha: number;
  readonly nesting: number;
  readonly size: number;
}

/**
 * With λ = 1 − nesting, buyers choose within a nest by weights `e = exp((utility − α p) / λ)`, and among the nests by
 * `D^λ`, where D is the sum of a nest's weights.
 */
export class NestedDemand implements DemandSystem {
  private readonly keys: Keys;
  private readonly lambda: number;
  private readonly utilities: Float64Array;
  private readonly nests: readonly Nest[];
  private readonly outside: number;

  constructor(keys: Keys, utilities: Float64Array, nests: readonly Nest[], outside: number) {
    this.keys = keys;
    this.lambda = 1 - keys.nesting;
    this.utilities = utilities;
    this.nests = nests;
    this.outside = outside;
  }

  at(prices: Vector): Sales {
    const { keys, lambda, utilities, nests } = this;
    const { alpha, nesting, size } = keys;
    const n = utilities.length;
    const within = nests.map((nest) => this.choiceIn(nest, (row) => prices[row]));
    const among = choiceAmong(new Float64Array(within.map(({ logTotal }) => lambda * logTotal)), this.outside);
    const shares = new Float64Array(n);
    const nestOf = new Int32Array(n);
    const placeOf = new Int32Array(n);
    nests.forEach(({ rows }, g) => {
      for (let k = 0; k < rows.length; k++) {
        const row = rows[k];
        shares[row] = among.shares[g] * within[g].shares[k];
        nestOf[row] = g;
        placeOf[row] = k;
      }
    });
    const termOf = (rows: readonly number[], rate: number, to: Float64Array): DiversionTerm => ({
      from: { indices: rows, weights: new Float64Array(rows.length).fill(rate) },
      to: { indices: rows, weights: to },
    });
    return {
      quantities: shares.map((share) => size * share),
      outflows: shares.map((share) => (alpha * size * share) / lambda),
      bareMarkups: new Float64Array(n).fill(lambda / alpha),
      diversionTerms: [
        termOf([...shares.keys()], lambda, shares),
        ...nests.map(({ rows }, g) => termOf(rows, nesting, within[g].shares)),
      ],
      surplus: () => (size * among.logTotal) / alpha,
      among: (some) => {
        const groups = [...groupedBy([...some.keys()], (k) => String(nestOf[some[k]])).values()];
        const touched = groups.map(([k]) => nestOf[some[k]]);
        const parts = groups.map((rows, e) => ({
          rows,
          others: within[touched[e]].logWithout(rows.map((k) => placeOf[some[k]])),
        }));
        return new NestedDemand(keys, picked(utilities, some), parts, among.logWithout(touched));
      },
    };
  }

  /**
   * For a trial profit π per buyer the problem separates by nest. For any D, the best prices there have one markup θ, as
   * far as bounds allow. It solves `θ = λ (1/α + π) + (1 − λ) M`, where M is the firm's margin per buyer of the nest. At a
   * root the left side rises faster if `α (M − π) < 1 / (1 − λ)`, so there is then only one. Margins up to θ keep that.
   */
  bestAgainst(profit: number, { costs, weights, lower, upper }: Pricing): Float64Array | null {
    const {
      lambda,
      keys: { alpha, nesting, size },
    } = this;
    const perBuyer = profit / size;
    const prices = new Float64Array(costs.length);
    for (const nest of this.nests) {
      const { rows } = nest;
      const forced = Math.max(0, greatest(rows.map((k) => weights[k] * (lower[k] - costs[k]))));
      // A floor under a firm's only product in the nest merely clamps a single peak.
      const widest = rows.length > 1 ? forced : 0;
      if (rows.some((k) => lower[k] < upper[k]) && alpha * nesting * (widest - perBuyer) >= 1) return null;
      const priceAt = (markup: number, k: number): number => clamp(costs[k] + markup, lower[k], upper[k]);
      const excess = (markup: number): number => {
        const { shares } = this.choiceIn(nest, (k) => priceAt(markup, k));
        const margin = rows.reduce(
          (total, k, e) => total + shares[e] * weights[k] * (priceAt(markup, k) - costs[k]),
          0,
        );
        return markup - lambda * (1 / alpha + perBuyer) - nesting * margin;
      };
      // M lies between the least and the greatest of 0, θ and the margins that bounds force.
      const lowest = Math.min(0, least(rows.map((k) => weights[k] * (upper[k] - costs[k]))));
      const base = lambda * (1 / alpha + perBuyer);
      const ends = [base / lambda, base + nesting * lowest, base + nesting * forced];
      const slack = SLIVER * (1 / alpha + maxNorm(ends));
      const markup = crossing(excess, least(ends) - slack, greatest(ends) + slack, ROUNDING / alpha);
      for (const k of rows) prices[k] = priceAt(markup, k);
    }
    return prices;
  }

  private choiceIn({ rows, others }: Nest, priceOf: (row: number) => number): Choice {
    const values = new Float64Array(rows.length);
    for (let k = 0; k < rows.length; k++)
      values[k] = (this.utilities[rows[k]] - this.keys.alpha * priceOf(rows[k])) / this.lambda;
    return choiceAmong(values, others);
  }
}
