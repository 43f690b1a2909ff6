/** Logit demand: its sales, their derivatives, and a firm's best prices. */

import type { Vector } from "../../../../numeric/vectors.js";
import { clamp } from "../../../../numeric/vectors.js";
import type { DemandSystem, Pricing, Sales } from "../demand-system.js";
import { picked } from "../demand-system.js";
import { choiceAmong } from "../discrete-choice.js";

/** `q_j = size × exp(utility_j − α p_j) / H`, where H sums those weights and the outside good's. */
export class LogitDemand implements DemandSystem {
  private readonly alpha: number;
  private readonly size: number;
  private readonly utilities: Float64Array;
  private readonly outside: number;
  private constants?: { rows: number[]; ones: Float64Array; bareMarkups: Float64Array };

  constructor({ alpha, size }: { alpha: number; size: number }, utilities: Float64Array, outside: number) {
    this.alpha = alpha;
    this.size = size;
    this.utilities = utilities;
    this.outside = outside;
  }

  at(prices: Vector): Sales {
    const { alpha, size, utilities } = this;
    const n = utilities.length;
    const { rows, ones, bareMarkups } = (this.constants ??= {
      rows: [...utilities.keys()],
      ones: new Float64Array(n).fill(1),
      bareMarkups: new Float64Array(n).fill(1 / alpha),
    });
    const values = new Float64Array(n);
    const quantities = new Float64Array(n);
    const outflows = new Float64Array(n);
    for (let row = 0; row < n; row++) values[row] = utilities[row] - alpha * prices[row];
    const choice = choiceAmong(values, this.outside);
    for (let row = 0; row < n; row++) {
      quantities[row] = size * choice.shares[row];
      outflows[row] = alpha * quantities[row];
    }
    return {
      quantities,
      outflows,
      bareMarkups,
      diversionTerms: [{ from: { indices: rows, weights: ones }, to: { indices: rows, weights: choice.shares } }],
      surplus: () => (size * choice.logTotal) / alpha,
      among: (some) => new LogitDemand({ alpha, size }, picked(utilities, some), choice.logWithout(some)),
    };
  }

  /** Each `(p − c − profit / size) exp(−α p)` has one peak, and is maximised alone. */
  bestAgainst(profit: number, { costs, lower, upper }: Pricing): Float64Array {
    const markup = 1 / this.alpha + profit / this.size;
    return this.utilities.map((_, k) => clamp(costs[k] + markup, lower[k], upper[k]));
  }
}
