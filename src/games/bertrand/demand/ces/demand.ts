/** CES demand: its sales, their derivatives, and a firm's best prices. */

import type { Vector } from "../../../../numeric/vectors.js";
import { clamp } from "../../../../numeric/vectors.js";
import type { DemandSystem, Pricing, Sales } from "../demand-system.js";
import { picked } from "../demand-system.js";
import { choiceAmong } from "../discrete-choice.js";

/** Constant elasticity of substitution: a product's share of spending is `exp(utility) p^(1 − σ) / H`. */
export class CesDemand implements DemandSystem {
  readonly needsPositivePrices = true;
  private readonly sigma: number;
  private readonly size: number;
  private readonly utilities: Float64Array;
  private readonly outside: number;

  constructor({ sigma, size }: { sigma: number; size: number }, utilities: Float64Array, outside: number) {
    this.sigma = sigma;
    this.size = size;
    this.utilities = utilities;
    this.outside = outside;
  }

  at(prices: Vector): Sales {
    const { sigma, size, utilities } = this;
    const choice = choiceAmong(
      utilities.map((utility, row) => utility + (1 - sigma) * Math.log(prices[row])),
      this.outside,
    );
    const perSpending = choice.shares.map((share, row) => share / prices[row]);
    const bareMarkups = utilities.map((_, row) => prices[row] / sigma);
    const indices = [...utilities.keys()];
    return {
      quantities: perSpending.map((amount) => size * amount),
      outflows: perSpending.map((amount, row) => (size * amount) / bareMarkups[row]),
      bareMarkups,
      diversionTerms: [
        {
          from: { indices, weights: bareMarkups.map((markup) => (sigma - 1) * markup) },
          to: { indices, weights: perSpending },
        },
      ],
      surplus: () => (size * choice.logTotal) / (sigma - 1),
      among: (some) => new CesDemand({ sigma, size }, picked(utilities, some), choice.logWithout(some)),
    };
  }

  /** Each `(1 − c / p − profit / size) p^(1 − σ)` has one peak, and is maximised alone. */
  bestAgainst(profit: number, { costs, lower, upper }: Pricing): Float64Array | null {
    const { sigma, size } = this;
    const factor = sigma / ((sigma - 1) * (1 - profit / size));
    return factor > 0 ? this.utilities.map((_, k) => clamp(factor * costs[k], lower[k], upper[k])) : null;
  }
}
