/** Inverse demand: the price that a firm gets at each total output. */

import { raise } from "../../formula/enclose.js";
import { constant, type Expression, power, product, sumOf, times, variable } from "../../formula/expression.js";
import { demandLine } from "../../model/demand-line.js";
import type { CournotMarket } from "../../model/market.js";
import type { Owner } from "../../model/rows.js";
import type { Level } from "../../mvi/aggregative.js";
import { type Piece, type Piecewise, plusQuadratic, plusSmooth } from "../../mvi/pieces/piece.js";
import {
  add,
  divide,
  exactly,
  type Interval,
  intersect,
  multiply,
  scale,
  subtract,
  widen,
} from "../../numeric/interval.js";
import { cancellingSum } from "../../numeric/vectors.js";

interface Curve extends Level {
  /** P′. */
  slope(total: number): number;
  /** A firm's marginal revenue at this output is at most this, whatever its rivals do. It falls with output. */
  mostMarginalRevenue(output: number): number;
  /** A cost, less the revenue earned against the rivals' output. */
  lessRevenue(cost: Piecewise, rivals: number): Piece[];
  consumerSurplus(total: number): number | null;
  /** An output of the market's size. */
  readonly reach: number;
}

export type InverseDemand = LinearDemand | IsoelasticDemand;

export class LinearDemand implements Curve {
  readonly intercept: number;
  readonly steepness: number;

  constructor(intercept: number, steepness: number) {
    this.intercept = intercept;
    this.steepness = steepness;
  }

  get reach(): number {
    return this.intercept / this.steepness;
  }

  value(total: number): number {
    return this.intercept - this.steepness * total;
  }

  slope(): number {
    return -this.steepness;
  }

  mostMarginalRevenue(output: number): number {
    return this.value(2 * output);
  }

  lessRevenue(cost: Piecewise, rivals: number): Piece[] {
    return plusQuadratic(cost, 0, -this.value(rivals), this.steepness);
  }

  consumerSurplus(total: number): number {
    return (this.steepness * total * total) / 2;
  }

  values(total: Interval): Interval {
    return subtract(exactly(this.intercept), scale(total, this.steepness));
  }

  earnings(own: Interval, total: Interval): Interval {
    return multiply(own, this.values(total));
  }

  margins(own: Interval, total: Interval): Interval {
    return this.values(add(own, total));
  }

  marginsByOwn(): Interval {
    return exactly(-this.steepness);
  }

  marginsByTotal(): Interval {
    return exactly(-this.steepness);
  }

  marginSum(count: number, total: Interval): Interval {
    return subtract(scale(this.values(total), count), scale(total, this.steepness));
  }
}

const ONE = exactly(1);

/** `P = price × (S / quantity)^(−1 / elasticity)`. */
export class IsoelasticDemand implements Curve {
  readonly reach: number;
  private readonly price: number;
  /** 1 / elasticity. */
  private readonly flexibility: number;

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

  mostMarginalRevenue(output: number): number {
    return this.value(output);
  }

  /** A lone seller's revenue has no value at 0. A rival of vanishing size gives it one, and changes nothing else. */
  revenueFormula(own: Expression, rivals: Expression): Expression {
    const total = sumOf([times(1 / this.reach, sumOf([own, rivals])), constant(1e-25)]);
    return times(this.price, product(own, power(total, constant(-this.flexibility))));
  }

  lessRevenue(cost: Piecewise, rivals: number): Piece[] {
    return plusSmooth(cost, times(-1, this.revenueFormula(variable(0), constant(rivals))));
  }

  /** Infinite unless demand is elastic. */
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
      surplus === 0 ? exactly(0) : subtract(exactly(count), widen(exactly(this.flexibility), 1e-15 * count)),
    );
  }

  /** `P(S) × S^exponent`. */
  private timesPower(total: Interval, exponent: number): Interval {
    return scale(raise(scale(total, 1 / this.reach), exponent - this.flexibility), this.price * this.reach ** exponent);
  }
}

/** Each owner's demand. Owners that face the same demand share one object. */
export function demandsOf({ demand, firms }: CournotMarket, owners: readonly Owner[]): InverseDemand[] {
  if (demand?.type === "isoelastic") {
    const common = new IsoelasticDemand(demand.price, demand.quantity, demand.elasticity);
    return owners.map(() => common);
  }
  const line = demand ? demandLine(demand) : { intercept: Number.NaN, slope: Number.NaN };
  let last = new LinearDemand(line.intercept, line.slope);
  return owners.map(({ rows }) => {
    let { intercept, slope } = line;
    for (const row of rows) {
      intercept = firms[row].demand_intercept ?? intercept;
      slope = firms[row].demand_slope ?? slope;
    }
    if (intercept !== last.intercept || slope !== last.steepness) last = new LinearDemand(intercept, slope);
    return last;
  });
}
