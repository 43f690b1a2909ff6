/** The mathematics of linear demand. */

import type { Expression } from "../../../../formula/expression.js";
import { constant, difference, times } from "../../../../formula/expression.js";
import type { PriceLine } from "../../../../mvi/aggregative.js";
import type { Piece, Piecewise } from "../../../../mvi/pieces/piece.js";
import { plusQuadratic } from "../../../../mvi/pieces/piece.js";
import type { Interval } from "../../../../numeric/interval.js";
import { add, ENTIRE, exactly, multiply, scale, subtract } from "../../../../numeric/interval.js";
import type { AnyDemand, Demand } from "../../data/market.js";
import type { Conjecture, SmoothDemand } from "../inverse-demand.js";
import { lineThrough } from "../keys.js";

/** The line that `demand` gives. */
export function demandLine(given: AnyDemand): PriceLine {
  const demand = given as Demand;
  return "intercept" in demand ? demand : lineThrough(demand.price, demand.quantity, demand.elasticity);
}

export class LinearDemand implements SmoothDemand {
  readonly intercept: number;
  readonly steepness: number;
  readonly line: PriceLine;
  readonly whyNoSurplus = null;

  constructor(intercept: number, steepness: number) {
    this.intercept = intercept;
    this.steepness = steepness;
    this.line = { intercept, slope: steepness };
  }

  get marketSize(): number {
    return this.intercept / this.steepness;
  }

  value(total: number): number {
    return this.intercept - this.steepness * total;
  }

  slope(): number {
    return -this.steepness;
  }

  quantitiesAt(price: number): Interval | null {
    if (this.steepness > 0) return exactly((this.intercept - price) / this.steepness);
    return price === this.intercept ? ENTIRE : null;
  }

  lessRevenue(cost: Piecewise, { keep, conduct, rest, offset }: Conjecture): Piece[] {
    return plusQuadratic(cost, 0, -keep * this.value(rest + conduct * offset), keep * conduct * this.steepness);
  }

  leastConcavity(): number {
    return 2 * this.steepness;
  }

  formula(total: Expression): Expression {
    return difference(constant(this.intercept), times(this.steepness, total));
  }

  whyNoEquilibrium(): null {
    return null;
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
