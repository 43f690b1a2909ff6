/** The types of buyer in mixed logit, and the markups that they allow. */

import { crossing } from "../../../../numeric/local-methods/roots.js";
import { SAFE_MARGIN } from "../../../../numeric/tolerances.js";
import type { Vector } from "../../../../numeric/vectors.js";
import { greatest, least } from "../../../../numeric/vectors.js";
import type { Consumer } from "../../data/market.js";
import { choiceAmong } from "../discrete-choice.js";

/** A type of buyer. `outside` is the logarithm of the weight of all that is not listed. */
export interface BuyerType {
  /** How many there are. */
  readonly count: number;
  readonly alpha: number;
  readonly utilities: Float64Array;
  readonly outside: number;
}

/** The exponential of more than this, squared, would overflow. */
export const LARGEST_EXPONENT = 300;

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
