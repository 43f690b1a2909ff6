/**
 * Best replies on a convex quadratic piece to a price `P ∝ S^−f`, where the rest R is large enough for revenue to be
 * concave.
 */

import type { PriceFunction } from "../../../mvi/aggregative.js";
import type { Piece } from "../../../mvi/pieces/piece.js";
import { joinsConvexly, slopeAt, valueAt } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { crossing } from "../../../numeric/local-methods/roots.js";
import { EXACT } from "../../../numeric/tolerances.js";
import type { Segment } from "./arc-table.js";

const MOST_STEPS = 100;

/** An amount earned, how it changes, and the cost that it has to meet. */
type Balance = readonly [earned: number, rate: number, cost: number];

export class IsoelasticReplies {
  /** An output that is read from a price carries that price's rounding so many times over. */
  readonly magnification: number;
  private readonly price: PriceFunction;
  private readonly flexibility: number;
  /** A pass over a box asks every arc for the same two values of S. */
  private readonly recentPrices = [
    { total: Number.NaN, price: 0 },
    { total: Number.NaN, price: 0 },
  ];

  constructor(price: PriceFunction, flexibility: number) {
    this.price = price;
    this.flexibility = flexibility;
    this.magnification = Math.max(1, 1 / flexibility);
  }

  /** Where `P − f x P / S` equals the marginal cost. */
  curveOn({ linear, quadratic }: Piece): Segment["curve"] {
    const { flexibility } = this;
    return {
      steepest: this.magnification,
      at: (total) => {
        const price = this.priceAt(total);
        return (price - linear) / (2 * quadratic + (flexibility * price) / total);
      },
    };
  }

  /** The rest at which x meets its first-order condition, or the nearer end of the range. */
  restAt(piece: Piece, x: number, rests: Interval): number {
    const cost = slopeAt(piece, x);
    return balanced((rest) => {
      const total = rest + x;
      const fall = (this.flexibility * this.price.value(total)) / total;
      return [fall * (total / this.flexibility - x), -fall * (1 - ((1 + this.flexibility) * x) / total), cost];
    }, rests);
  }

  bestOn(piece: Piece, rest: number): number {
    if (piece.lo === piece.hi) return piece.lo;
    const surplus = (x: number): number =>
      this.price.value(rest + x) * (1 - (this.flexibility * x) / (rest + x)) - slopeAt(piece, x);
    if (surplus(piece.hi) >= 0) return piece.hi;
    return surplus(piece.lo) <= 0 ? piece.lo : crossing(surplus, piece.lo, piece.hi, EXACT * rest);
  }

  /** The rest below which a piece is at least as good as one on its left, or the nearer end of the range. */
  takeover(left: Piece, right: Piece, rests: Interval): number {
    if (joinsConvexly(left, right)) return right.lo === right.hi ? rests.lo : this.restAt(right, right.lo, rests);
    return balanced((rest) => {
      const low = this.bestOn(left, rest);
      const high = this.bestOn(right, rest);
      const less = low * this.price.value(rest + low);
      const more = high * this.price.value(rest + high);
      // By the envelope theorem, the moves of the two best points add nothing to the rate.
      return [
        more - less,
        this.flexibility * (less / (rest + low) - more / (rest + high)),
        valueAt(right, high) - valueAt(left, low),
      ];
    }, rests);
  }

  private priceAt(total: number): number {
    const { recentPrices } = this;
    if (recentPrices[0].total !== total) recentPrices.reverse();
    if (recentPrices[0].total !== total) recentPrices[0] = { total, price: this.price.value(total) };
    return recentPrices[0].price;
  }
}

/**
 * The rest at which falling earnings meet their cost. They are nearly a power of the rest, so Newton's method on
 * logarithms takes a few steps. A step that would leave the bracket is replaced by a bisection.
 */
function balanced(balanceAt: (rest: number) => Balance, rests: Interval): number {
  let { lo, hi } = rests;
  let rest = hi;
  for (let step = 0; step < MOST_STEPS; step++) {
    const [earned, rate, cost] = balanceAt(rest);
    if (earned >= cost) lo = rest;
    else hi = rest;
    if (hi - lo <= EXACT * hi) break;
    const next = rest * (cost / earned) ** (earned / (rate * rest));
    if (Math.abs(next - rest) <= EXACT * rest) break;
    if (lo < next && next < hi) rest = next;
    else if (next <= lo && lo === rests.lo) rest = lo;
    else rest = Math.sqrt(lo * hi);
  }
  return rest;
}
