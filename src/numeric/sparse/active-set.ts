/**
 * From a point near the optimum to the optimum itself, with each variable exactly at its bound or clear of it.
 *
 * Each round lends the variables a trace of curvature about where they stand (the proximal point method, Rockafellar
 * 1976). Each is then a clamped straight line in the multipliers, and Newton's method finds the multipliers at which
 * the equations hold, and with them which bounds bind. The trace pulls only towards the last round, so it leaves no
 * error.
 */

import { Budget } from "../budget.js";
import { EXACT, LAST_DIGITS, PROXIMAL, ROUNDING, SCALE_FLOOR, SOLVED } from "../tolerances.js";
import { clamp, dot } from "../vectors.js";
import { Block } from "./block.js";
import type { Iterate } from "./program.js";

const MOST_ROUNDS = 40;
const STEPS_IN_ROUND = 25;
/** A round that leaves more than this part of the error is followed by one with so much less curvature. */
const SLOW = { progress: 0.1, easing: 0.03 };
/** How often a step may be lengthened. */
const DOUBLINGS = 30;
const BISECTIONS = 60;
/** A full Newton step is taken with no search if it leaves no more than this part of the dual's slope. @heuristic */
const SLOPE_LEFT = 0.001;

/**
 * Null if the budget runs out, or the conditions of an optimum are not met. A point with a figure that is not finite
 * has an error of NaN, and so is never the best. It moves the start, which must be within the bounds.
 */
export function activeSetOptimum(block: Block, { values, multipliers }: Iterate, budget: Budget): Iterate | null {
  const { matrix } = block;
  let trace = PROXIMAL.first;
  let last = Infinity;
  let best = { values, multipliers, error: Infinity };
  for (let round = 0; round < MOST_ROUNDS && !budget.isSpent(); round++) {
    block.expandAt(values);
    const costs = matrix.transposeTimes(new Float64Array(values.length), multipliers);
    for (let j = 0; j < costs.length; j++) costs[j] = block.slopes[j] - costs[j];
    const error = errorAt(block, { values, multipliers }, costs);
    if (error < best.error) best = { values: values.slice(), multipliers: multipliers.slice(), error };
    const isSlow = error > SLOW.progress * last;
    if (error <= EXACT || (isSlow && best.error <= ROUNDING)) break;
    if (isSlow) trace = Math.max(PROXIMAL.least, SLOW.easing * trace);
    last = error;
    new Round(block, { values, multipliers }, costs, trace).run(budget);
  }
  return best.error <= SOLVED ? best : null;
}

/** The greatest error in an equation, as a fraction of its terms. */
function imbalanceAt({ matrix, smallest }: Block, values: Float64Array, shortfall: Float64Array): number {
  const terms = matrix.termSizes(values);
  let error = 0;
  for (let i = 0; i < terms.length; i++)
    error = Math.max(error, Math.abs(shortfall[i]) / (terms[i] + SCALE_FLOOR * smallest[i]));
  return error;
}

/** The same over the equations and the first-order conditions. */
function errorAt(block: Block, { values, multipliers }: Iterate, costs: Float64Array): number {
  const { lower, upper, slopes, matrix, price } = block;
  let error = imbalanceAt(block, values, block.shortfallAt(values));
  for (let j = 0; j < values.length; j++) {
    if ((costs[j] > 0 ? values[j] - lower[j] : upper[j] - values[j]) <= EXACT * block.sizes[j]) continue;
    let size = Math.abs(slopes[j]) + Math.abs(block.variables[j].slope) + SCALE_FLOOR * price;
    for (let e = matrix.starts[j]; e < matrix.starts[j + 1]; e++)
      size += Math.abs(matrix.weights[e] * multipliers[matrix.rows[e]]);
    error = Math.max(error, Math.abs(costs[j]) / size);
  }
  return error;
}

/**
 * Cuts a stated size that is far above the terms of an equation that the variable enters. The curvature lent by it would be
 * lost in rounding beside its neighbours'.
 */
function sizesAt({ matrix, sizes }: Block, values: Float64Array): Float64Array {
  const { starts, rows, weights } = matrix;
  const terms = matrix.termSizes(values);
  return sizes.map((stated, j) => {
    let size = stated;
    for (let e = starts[j]; e < starts[j + 1]; e++)
      size = Math.min(size, terms[rows[e]] / Math.abs(SCALE_FLOOR * weights[e]));
    return Math.max(size, SCALE_FLOOR * stated);
  });
}

/** One round of the proximal point method. It moves the point that it is given. */
class Round {
  private readonly block: Block;
  private readonly point: Iterate;
  /** How far each variable moves for a unit more of what the equations pay for it. */
  private readonly responses: Float64Array;
  /** Where each would be but for its bounds. */
  private readonly targets: Float64Array;

  constructor(block: Block, point: Iterate, costs: Float64Array, trace: number) {
    const { curvatures, price } = block;
    this.block = block;
    this.point = point;
    this.responses = sizesAt(block, point.values).map((size, j) => 1 / (curvatures[j] + (trace * price) / size));
    this.targets = point.values.map((value, j) => value - costs[j] * this.responses[j]);
  }

  run(budget: Budget): void {
    const { block, responses, targets } = this;
    const { lower, upper, matrix, normal, smallest, price } = block;
    const { values, multipliers } = this.point;
    // What dependent equations cannot all meet is shared by their shifts. So a large one takes its own rounding.
    const shifts = matrix
      .termSizes(values)
      .map((terms, i) => (PROXIMAL.first * (smallest[i] + SCALE_FLOOR * terms)) / price);
    const clampToBounds = (): void => targets.forEach((target, j) => (values[j] = clamp(target, lower[j], upper[j])));
    this.keepOffBounds();
    clampToBounds();
    let isSameSet = false;
    let last = Infinity;
    let free = responses;
    for (let step = 0; step < STEPS_IN_ROUND && !budget.isSpent(); step++) {
      const shortfall = block.shortfallAt(values);
      const imbalance = imbalanceAt(block, values, shortfall);
      // While the same bounds bind, a further step only refines the last, and needs no new factorisation.
      if (imbalance <= EXACT || (isSameSet && imbalance > SLOW.progress * last)) return;
      last = isSameSet ? imbalance : Infinity;
      if (!isSameSet) {
        free = responses.map((response, j) => (this.isFree(j) ? response : 0));
        normal.factor(free, shifts);
      }
      const direction = normal.solve(shortfall.slice());
      const paid = matrix.transposeTimes(new Float64Array(targets.length), direction);
      const length = this.bestLength(direction, paid, dot(shortfall, direction));
      for (let i = 0; i < multipliers.length; i++) multipliers[i] += length * direction[i];
      isSameSet = true;
      for (let j = 0; j < targets.length; j++) {
        targets[j] += length * responses[j] * paid[j];
        if (free[j] > 0 !== this.isFree(j)) isSameSet = false;
      }
      clampToBounds();
    }
  }

  /**
   * With so little curvature, the least error in the multipliers throws a straight variable onto a bound, and Newton's method
   * would fetch such variables back one step at a time. So it first takes a full step as if they had no bounds. Its shifts are
   * large, so that an equation which the free variables cannot meet does not throw the multipliers in turn.
   */
  private keepOffBounds(): void {
    const { block, responses, targets } = this;
    const { lower, upper, matrix, normal } = block;
    const { values, multipliers } = this.point;
    const isThrown = (j: number): boolean => lower[j] < values[j] && values[j] < upper[j] && !this.isFree(j);
    if (!values.some((_, j) => isThrown(j))) return;
    const free = responses.map((response, j) => (this.isFree(j) || isThrown(j) ? response : 0));
    const unbounded = targets.map((target, j) => (free[j] > 0 ? target : clamp(target, lower[j], upper[j])));
    normal.factor(free, block.shifts(1));
    const direction = normal.solve(block.shortfallAt(unbounded));
    const paid = matrix.transposeTimes(new Float64Array(targets.length), direction);
    for (let i = 0; i < multipliers.length; i++) multipliers[i] += direction[i];
    for (let j = 0; j < targets.length; j++) targets[j] += responses[j] * paid[j];
  }

  private isFree(j: number): boolean {
    return this.block.lower[j] < this.targets[j] && this.targets[j] < this.block.upper[j];
  }

  /** The dual function is concave, and rises at this rate at first. The step goes to its peak, if it has one. */
  private bestLength(direction: Float64Array, paid: Float64Array, rate: number): number {
    const { responses, targets } = this;
    const { lower, upper } = this.block;
    const { values } = this.point;
    const rateAt = (length: number): number => {
      let rest = rate;
      for (let j = 0; j < paid.length; j++)
        rest -= paid[j] * (clamp(targets[j] + length * responses[j] * paid[j], lower[j], upper[j]) - values[j]);
      return rest;
    };
    // Newton's full step lands on the peak, but for rounding, unless a bound is met or the shifts have held it back.
    const left = rateAt(1);
    if (Math.abs(left) <= SLOPE_LEFT * rate) return 1;
    // Equations that depend on each other disagree by their rounding, and a longer step would only chase that.
    const rounding = LAST_DIGITS * dot(this.block.matrix.termSizes(values), direction.map(Math.abs));
    if (left > 0 && left <= rounding) return 1;
    let short = 0;
    let long = 1;
    for (let k = 0; rateAt(long) > 0; k++) {
      if (k === DOUBLINGS) return 1;
      short = long;
      long *= 2;
    }
    for (let k = 0; k < BISECTIONS; k++) {
      if (rateAt((short + long) / 2) > 0) short = (short + long) / 2;
      else long = (short + long) / 2;
    }
    return long;
  }
}
