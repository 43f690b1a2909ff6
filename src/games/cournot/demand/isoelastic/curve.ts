import { raise } from "../../../../formula/enclose.js";
import { evaluator } from "../../../../formula/evaluate.js";
import type { Expression } from "../../../../formula/expression.js";
import { constant, power, product, sumOf, times, variable } from "../../../../formula/expression.js";
import type { Piece, Piecewise } from "../../../../mvi/pieces/piece.js";
import { plusQuadratic, plusSmooth } from "../../../../mvi/pieces/piece.js";
import type { Interval } from "../../../../numeric/interval.js";
import { divide, exactly, intersect, multiply, scale, subtract, widen } from "../../../../numeric/interval.js";
import { LAST_DIGITS, VANISHING } from "../../../../numeric/tolerances.js";
import { cancellingSum } from "../../../../numeric/vectors.js";
import { figure } from "../../../../words/numbers.js";
import type { Outlook, SmoothDemand } from "../form.js";

const ONE = exactly(1);

/** `P = price × (S / quantity)^(−1 / elasticity)`. */
export class IsoelasticDemand implements SmoothDemand {
  readonly line = null;
  readonly reach: number;
  private readonly price: number;
  /** 1 / elasticity. */
  readonly flexibility: number;

  constructor(price: number, quantity: number, elasticity: number) {
    this.price = price;
    this.reach = quantity;
    this.flexibility = 1 / Math.abs(elasticity);
  }

  value(total: number): number {
    return this.price * (total / this.reach) ** -this.flexibility;
  }

  slope(total: number): number {
    return (-this.flexibility * this.value(total)) / total;
  }

  quantitiesAt(price: number): Interval | null {
    return price > 0 ? exactly(this.reach * (price / this.price) ** (-1 / this.flexibility)) : null;
  }

  /** A lone seller's revenue has no value at 0. A rival of vanishing size gives it one, and changes nothing else. */
  formula(total: Expression): Expression {
    return times(
      this.price,
      power(sumOf([times(1 / this.reach, total), constant(VANISHING.rival)]), constant(-this.flexibility)),
    );
  }

  lessRevenue(cost: Piecewise, { keep, conduct, rest, offset }: Outlook): Piece[] {
    const price = this.formula(sumOf([times(conduct, variable(0)), constant(rest)]));
    if (conduct > 0) return plusSmooth(cost, times(-keep, product(sumOf([variable(0), constant(offset)]), price)));
    const taken = keep * evaluator(price)([0]);
    return plusQuadratic(cost, -taken * offset, -taken, 0);
  }

  /** `−(y P)″ = −P′ × (2 − (1 + flexibility) y / S)`. Both factors fall as y rises, so they are taken at `most`. −P′ is convex, so it lies above its tangent. */
  leastBend(total: number, slope: number, own: number, most: number): number {
    const rate = 1 + this.flexibility;
    const [flattening, concavity] = [1 - (rate * (most - own)) / total, 2 - (rate * most) / (total + most - own)];
    return flattening > 0 && concavity > 0 ? -slope * flattening * concavity : Number.NaN;
  }

  /** The firms' marginal revenues add up to `P × (firms − 1 / elasticity)`, which must be positive to meet any cost. */
  whyNoEquilibrium(firms: number): string | null {
    if (cancellingSum(firms, -this.flexibility) > 0) return null;
    const who = firms === 1 ? "the one firm" : `one of the ${firms} firms`;
    return `With an elasticity of only ${figure(1 / this.flexibility)}, ${who} always gains by cutting output, however low it is. An elasticity above ${figure(1 / firms)}, or a min_output, would stop that.`;
  }

  get whyNoSurplus(): string | null {
    return this.flexibility < 1 ? null : "with a constant elasticity of 1 or less they are infinite";
  }
  consumerSurplus(total: number): number | null {
    return this.flexibility < 1 ? (this.value(total) * total * this.flexibility) / (1 - this.flexibility) : null;
  }

  values(total: Interval): Interval {
    return this.timesPower(total, 0);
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

  /** `P(S) × S^exponent`. */
  private timesPower(total: Interval, exponent: number): Interval {
    return scale(raise(scale(total, 1 / this.reach), exponent - this.flexibility), this.price * this.reach ** exponent);
  }
}
