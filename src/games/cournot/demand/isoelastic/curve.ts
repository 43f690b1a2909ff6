/** The mathematics of demand with a constant elasticity. */

import { raise } from "../../../../formula/enclose.js";
import type { Expression } from "../../../../formula/expression.js";
import { constant, power, product, sumOf, times, variable } from "../../../../formula/expression.js";
import type { Smooth } from "../../../../formula/univariate.js";
import type { Piece, Piecewise } from "../../../../mvi/pieces/piece.js";
import { plusQuadratic, plusSmooth } from "../../../../mvi/pieces/piece.js";
import type { Interval } from "../../../../numeric/interval.js";
import { add, divide, exactly, intersect, multiply, scale, subtract, widen } from "../../../../numeric/interval.js";
import { LAST_DIGITS, SOLVED, VANISHING } from "../../../../numeric/tolerances.js";
import { cancellingSum } from "../../../../numeric/vectors.js";
import { figure } from "../../../../words/numbers.js";
import type { Conjecture, SmoothDemand } from "../inverse-demand.js";

const ONE = exactly(1);

/** A factor by which a price can rise, and still leave room for the sums that it enters. */
const LARGEST_RISE = 1e250;

/** `P = price × (S / quantity)^(−1 / elasticity)`. */
export class IsoelasticDemand implements SmoothDemand {
  readonly line = null;
  readonly marketSize: number;
  private readonly price: number;
  /** 1 / elasticity. */
  readonly flexibility: number;
  /** A pass over a box asks every state for the prices on one range of totals. */
  private recent?: Interval & { readonly prices: Interval };

  constructor(price: number, quantity: number, elasticity: number) {
    this.price = price;
    this.marketSize = quantity;
    this.flexibility = 1 / Math.abs(elasticity);
  }

  value(total: number): number {
    return this.price * (total / this.marketSize) ** -this.flexibility;
  }

  slope(total: number): number {
    return (-this.flexibility * this.value(total)) / total;
  }

  quantitiesAt(price: number): Interval | null {
    return price > 0 ? exactly(this.marketSize * (price / this.price) ** (-1 / this.flexibility)) : null;
  }

  /** Revenue has no value at 0. A rival of vanishing size gives it one, and changes nothing else. */
  formula(total: Expression): Expression {
    return this.priceAt(sumOf([total, constant(VANISHING.rival * this.marketSize)]));
  }

  /**
   * Very inelastic demand needs a larger rival, or the price and its two derivatives would overflow. In an empty market a rival of
   * any size only understates the gain from entering. Beside a seller it must stay too small to move the price.
   */
  vanishingRival(total: number): number {
    const part = Math.max(VANISHING.rival, LARGEST_RISE ** (-1 / (this.flexibility + 2)));
    return total > 0 ? total * Math.min(part, SOLVED) : this.marketSize * part;
  }

  /** It assumes a `rest` above 0, or a cost whose outputs are. */
  lessRevenue(cost: Piecewise, conjecture: Conjecture): Piece[] {
    const { keep, conduct, rest, offset } = conjecture;
    if (conduct > 0) return plusSmooth(cost, this.lostRevenue(conjecture));
    const taken = keep * this.value(rest);
    return plusQuadratic(cost, -taken * offset, -taken, 0);
  }

  /** `−(y P)″ = −P′ × (2 − (1 + flexibility) y / S)`. Both factors fall as y rises, so they are taken at `most`. −P′ is convex, so it lies above its tangent. */
  leastConcavity(total: number, slope: number, own: number, most: number): number {
    const rate = 1 + this.flexibility;
    const flattening = 1 - (rate * (most - own)) / total;
    const concavity = 2 - (rate * most) / (total + most - own);
    return flattening > 0 && concavity > 0 ? -slope * flattening * concavity : Number.NaN;
  }

  /** For plain Cournot firms with no stakes. Their marginal revenues add up to `P × (firms − 1 / elasticity)`, which must be positive to meet any cost. */
  whyNoEquilibrium(firms: number): string | null {
    if (cancellingSum(firms, -this.flexibility) > 0) return null;
    const who = firms === 1 ? "the one firm" : `one of the ${firms} firms`;
    return `With an elasticity of only ${figure(1 / this.flexibility)}, ${who} always gains by cutting output, however low it is. An elasticity above ${figure(1 / firms)}, or a min_output, would stop that.`;
  }

  get whyNoSurplus(): string | null {
    return this.flexibility < 1 ? null : "with a constant elasticity of 1 or less they are infinite";
  }

  consumerSurplus(total: number): number | null {
    if (this.flexibility >= 1) return null;
    // The price is infinite at 0, but what is spent there is not.
    const spent = total === 0 ? 0 : this.value(total) * total;
    return (spent * this.flexibility) / (1 - this.flexibility);
  }

  values(total: Interval): Interval {
    const { lo, hi } = total;
    if (this.recent?.lo !== lo || this.recent.hi !== hi) this.recent = { lo, hi, prices: this.timesPower(total, 0) };
    return this.recent.prices;
  }

  /** As a share of the market's revenue, which stays finite as S goes to 0 if demand is elastic. */
  earnings(own: Interval, total: Interval): Interval {
    const share = own.hi === 0 ? own : (intersect(divide(own, total), { lo: 0, hi: 1 }) ?? ONE);
    return multiply(share, this.timesPower(total, 1));
  }

  margins(own: Interval, total: Interval): Interval {
    return multiply(this.values(total), subtract(ONE, scale(divide(own, total), this.flexibility)));
  }

  marginsByOwn(total: Interval): Interval {
    return scale(this.timesPower(total, -1), -this.flexibility);
  }

  marginsByTotal(own: Interval, total: Interval): Interval {
    return multiply(this.marginsByOwn(total), subtract(ONE, scale(divide(own, total), 1 + this.flexibility)));
  }

  marginSum(count: number, total: Interval): Interval {
    const surplus = cancellingSum(count, -this.flexibility);
    return multiply(
      this.values(total),
      surplus === 0 ? exactly(0) : subtract(exactly(count), widen(exactly(this.flexibility), LAST_DIGITS * count)),
    );
  }

  /**
   * `−keep × (y + offset) × P(S)`, where S is `conduct × y + rest`. Its derivatives are written in the part of S that is not
   * the firm's concern. By the product rule they would be differences of near equals wherever the firm is most of the market,
   * and their enclosures too wide to show a sign.
   */
  private lostRevenue({ keep, conduct, rest, offset }: Conjecture): Smooth {
    const { flexibility } = this;
    const price = this.priceAt(sumOf([times(conduct, variable(0)), constant(rest)]));
    const others = subtract(exactly(rest), scale(exactly(offset), conduct));
    const ofLoneSeller = subtract(ONE, exactly(flexibility));
    const totalsOn = (range: Interval): Interval => add(scale(range, conduct), exactly(rest));
    const factor = (totals: Interval, weight: number): Interval =>
      add(ofLoneSeller, scale(divide(others, totals), weight));
    return {
      expression: times(-keep, product(sumOf([variable(0), constant(offset)]), price)),
      value: (y) => -keep * (y + offset) * this.value(conduct * y + rest),
      slope: (y) => {
        const total = conduct * y + rest;
        return -keep * this.value(total) * (1 - flexibility + (flexibility * (rest - conduct * offset)) / total);
      },
      values: (range) => scale(multiply(add(range, exactly(offset)), this.values(totalsOn(range))), -keep),
      slopes: (range) => {
        const totals = totalsOn(range);
        return scale(multiply(this.values(totals), factor(totals, flexibility)), -keep);
      },
      curvatures: (range) => {
        const totals = totalsOn(range);
        return scale(multiply(this.marginsByOwn(totals), factor(totals, 1 + flexibility)), -keep * conduct);
      },
    };
  }

  private priceAt(total: Expression): Expression {
    return times(this.price, power(times(1 / this.marketSize, total), constant(-this.flexibility)));
  }

  /** `P(S) × S^exponent`. */
  private timesPower(total: Interval, exponent: number): Interval {
    return scale(
      raise(scale(total, 1 / this.marketSize), exponent - this.flexibility),
      this.price * this.marketSize ** exponent,
    );
  }
}
