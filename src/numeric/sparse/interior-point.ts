/**
 * Mehrotra's (1992) predictor-corrector method. It follows the path on which each bound's slack times its multiplier is the
 * same fraction of `price × size`, so that a small variable is resolved as finely as a large one. Where the optimum is not
 * unique it ends amid the optimal points, and not at one of their corners.
 */

import { Budget } from "../budget.js";
import { FEW_OPERATIONS, INTERIOR_GAP, NEAR, SLIVER } from "../tolerances.js";
import { clamp } from "../vectors.js";
import { Block } from "./block.js";
import type { Iterate } from "./program.js";

const MOST_STEPS = 80;
/** The part of the way to the nearest bound that a step may go. */
const SHORT_OF_BOUND = 0.995;
/** The corrector aims at the predictor's gap times this power of its progress. */
const CENTRING_POWER = 3;

/** The finite bounds. The slack of each is `sign × (x − bound)`. */
interface Bounds {
  readonly variables: Int32Array;
  readonly signs: Float64Array;
  readonly slacks: Float64Array;
  readonly duals: Float64Array;
  /** Slack times dual, at the start. */
  readonly products: Float64Array;
}

/** A point near the optimum, strictly within the bounds. Null if the budget runs out or the equations cannot be met. */
export function interiorPoint(block: Block, budget: Budget): Iterate | null {
  const path = new Path(block);
  // The part of the starting point's errors in the equations that is left.
  let left = 1;
  for (let step = 0; step < MOST_STEPS; step++) {
    const gap = path.gapAfter(0);
    if (Math.max(gap, left) < INTERIOR_GAP) break;
    if (budget.isSpent()) return null;
    path.linearise(Math.max(gap, INTERIOR_GAP));
    const predicted = path.gapAfter(Math.min(1, path.aim(0, 0)));
    const length = Math.min(1, SHORT_OF_BOUND * path.aim(gap * (predicted / gap) ** CENTRING_POWER, 1));
    if (!(length > SLIVER)) break;
    path.advance(length);
    left *= 1 - length;
  }
  return left < NEAR ? path : null;
}

class Path implements Iterate {
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
  private readonly block: Block;
  private readonly bounds: Bounds;
  /** Of the last linearisation. */
  private readonly scales: Float64Array;
  private readonly costs: Float64Array;
  private shortfall: Float64Array;
  /** The direction last aimed in. */
  private readonly moves: Float64Array;
  private readonly paid: Float64Array;
  private readonly dualMoves: Float64Array;
  private multiplierMoves: Float64Array;

  constructor(block: Block) {
    const { lower, upper, sizes, totals } = block;
    this.block = block;
    this.values = sizes.map((size, j) => {
      const room = Math.min(size, upper[j] - lower[j]) / 2;
      return lower[j] === upper[j] ? lower[j] : clamp(0, lower[j] + room, upper[j] - room);
    });
    this.bounds = boundsAt(block, this.values);
    [this.multipliers, this.multiplierMoves, this.shortfall] = [0, 1, 2].map(() => new Float64Array(totals.length));
    [this.scales, this.costs, this.moves, this.paid] = [0, 0, 0, 0].map(() => new Float64Array(sizes.length));
    this.dualMoves = new Float64Array(this.bounds.duals.length);
  }

  /** The mean product of slack and dual after a step of this length, as a fraction of that at the start. */
  gapAfter(length: number): number {
    const { variables, signs, slacks, duals, products } = this.bounds;
    const { moves, dualMoves } = this;
    let total = 0;
    for (let k = 0; k < slacks.length; k++)
      total +=
        ((slacks[k] + length * signs[k] * moves[variables[k]]) * (duals[k] + length * dualMoves[k])) / products[k];
    return total / (slacks.length || 1);
  }

  /** A variable with no bound and no curvature is lent some, which fades with the gap. */
  linearise(gap: number): void {
    const { block, scales, costs } = this;
    const { lower, upper, sizes, slopes, curvatures, price } = block;
    const { variables, slacks, duals } = this.bounds;
    block.expandAt(this.values);
    block.matrix.transposeTimes(costs, this.multipliers);
    for (let j = 0; j < scales.length; j++) {
      costs[j] = slopes[j] - costs[j];
      scales[j] = curvatures[j] + (NEAR * gap * price) / sizes[j];
    }
    for (let k = 0; k < slacks.length; k++) scales[variables[k]] += duals[k] / slacks[k];
    for (let j = 0; j < scales.length; j++) scales[j] = lower[j] === upper[j] ? 0 : 1 / scales[j];
    this.shortfall = block.shortfallAt(this.values);
    block.normal.factor(scales, block.shifts(FEW_OPERATIONS));
  }

  /**
   * Newton's step towards the point with this gap, allowing for `correction` times the last direction's second-order term.
   * Returns the length at which it meets a bound.
   */
  aim(gap: number, correction: number): number {
    const { block, scales, costs, moves, paid, dualMoves } = this;
    const { variables, signs, slacks, duals, products } = this.bounds;
    for (let k = 0; k < slacks.length; k++)
      dualMoves[k] = (gap * products[k] - correction * signs[k] * moves[variables[k]] * dualMoves[k]) / slacks[k];
    for (let j = 0; j < moves.length; j++) moves[j] = -costs[j] * scales[j];
    for (let k = 0; k < slacks.length; k++) moves[variables[k]] += signs[k] * dualMoves[k] * scales[variables[k]];
    this.multiplierMoves.set(this.shortfall);
    block.normal.solve(block.matrix.addProduct(this.multiplierMoves, -1, moves));
    block.matrix.transposeTimes(paid, this.multiplierMoves);
    for (let j = 0; j < moves.length; j++) moves[j] += scales[j] * paid[j];
    let steepest = 0;
    for (let k = 0; k < slacks.length; k++) {
      const closing = (-signs[k] * moves[variables[k]]) / slacks[k];
      dualMoves[k] += duals[k] * (closing - 1);
      steepest = Math.max(steepest, closing, -dualMoves[k] / duals[k]);
    }
    return 1 / steepest;
  }

  advance(length: number): void {
    const { values, multipliers, moves, dualMoves, multiplierMoves } = this;
    const { variables, signs, slacks, duals } = this.bounds;
    for (let j = 0; j < values.length; j++) values[j] += length * moves[j];
    for (let i = 0; i < multipliers.length; i++) multipliers[i] += length * multiplierMoves[i];
    for (let k = 0; k < slacks.length; k++) {
      slacks[k] += length * signs[k] * moves[variables[k]];
      duals[k] += length * dualMoves[k];
    }
  }
}

function boundsAt({ lower, upper, sizes, price }: Block, values: Float64Array): Bounds {
  const [variables, signs, slacks, products]: number[][] = [[], [], [], []];
  const add = (j: number, sign: number, slack: number): void => {
    if (!(slack > 0 && slack < Infinity)) return;
    variables.push(j);
    signs.push(sign);
    slacks.push(slack);
    products.push((price * Math.min(sizes[j], upper[j] - lower[j])) / 2);
  };
  for (let j = 0; j < values.length; j++) {
    add(j, 1, values[j] - lower[j]);
    add(j, -1, upper[j] - values[j]);
  }
  return {
    variables: new Int32Array(variables),
    signs: new Float64Array(signs),
    slacks: new Float64Array(slacks),
    duals: new Float64Array(products.map((product, k) => product / slacks[k])),
    products: new Float64Array(products),
  };
}
