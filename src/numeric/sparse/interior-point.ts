/**
 * Mehrotra's (1992) predictor-corrector method. It follows the path on which each bound's slack times its multiplier is
 * the same, and goes the further the more the variables differ in size, so as to resolve the small ones. Where the
 * optimum is not unique it ends amid the optimal points, and not at one of their corners.
 *
 * The errors in the equations are let fall only as fast as the gap. A closed link leaves no point strictly within the
 * bounds, and to meet the equations early would then drive slacks to 0 and multipliers without limit.
 */

import { Budget } from "../budget.js";
import { FEW_OPERATIONS, LEAST_CURVATURE, NEAR } from "../tolerances.js";
import { clamp, greatest, least } from "../vectors.js";
import { Block } from "./block.js";
import type { Iterate } from "./program.js";

/** The method has stalled if so many steps do not halve what is left to do. */
const PATIENCE = 20;
/** The part of the way to the nearest bound that a step may go. */
const SHORT_OF_BOUND = 0.995;
/** The corrector aims at the predictor's gap times this power of its progress. */
const CENTRING_POWER = 3;
/**
 * No product may fall below this part of their mean, so a step is shortened by this factor until none does. @heuristic
 */
const NEIGHBOURHOOD = { least: 0.003, shortening: 0.8 };
/** A step shorter than this is replaced by one that aims at this part of the gap. */
const SHORT_STEP = 0.2;
const CAUTIOUS = 0.5;
/** With no longer step than this to take, the method has stalled. @heuristic */
const SHORTEST_STEP = 1e-9;
/** The curvature lent to every variable, as a part of what a bound at a typical distance would give it. @heuristic */
const LENT_CURVATURE = 0.001;

/** A variable that is a smaller part of the largest than this is left to the active-set step. @heuristic */
const WIDEST_SPREAD = 1e-6;

/** The finite bounds. The slack of each is `sign × (x − bound)`. */
interface Bounds {
  readonly variables: Int32Array;
  readonly signs: Float64Array;
  readonly slacks: Float64Array;
  readonly duals: Float64Array;
  /** Slack times dual, at the start. */
  readonly product: number;
}

export class Path implements Iterate {
  /** Strictly within the bounds. */
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
  /** The part of the starting point's errors in the equations that is left. */
  private left = 1;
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
  private readonly multiplierMoves: Float64Array;

  constructor(block: Block) {
    const { lower, upper, sizes, totals, variables, price } = block;
    const product = price * greatest(sizes);
    this.block = block;
    this.values = sizes.map((size, j) => {
      // A prohibitive cost starts its variable near the bound at which it will end.
      const room = Math.min(size, upper[j] - lower[j], product / Math.max(0, variables[j].slope)) / 2;
      return lower[j] === upper[j] ? lower[j] : clamp(0, lower[j] + room, upper[j] - room);
    });
    this.bounds = boundsAt(block, this.values, product);
    this.multipliers = new Float64Array(totals.length);
    this.multiplierMoves = new Float64Array(totals.length);
    this.shortfall = new Float64Array(totals.length);
    this.scales = new Float64Array(sizes.length);
    this.costs = new Float64Array(sizes.length);
    this.moves = new Float64Array(sizes.length);
    this.paid = new Float64Array(sizes.length);
    this.dualMoves = new Float64Array(this.bounds.duals.length);
  }

  /**
   * Goes on until the gap of even the smallest variable is this part of what it was, or until it stalls. False if it is not
   * then near an optimum, as when the equations cannot be met, or if the budget runs out.
   */
  follow(depth: number, budget: Budget): boolean {
    const { sizes } = this.block;
    const goal = depth * Math.max(WIDEST_SPREAD, least(sizes) / greatest(sizes));
    let mark = Infinity;
    for (let idle = 0; idle < PATIENCE; idle++) {
      const gap = this.gapAfter(0);
      if (gap < goal && this.left < depth) break;
      if (budget.isSpent()) return false;
      if (gap + this.left < mark / 2) {
        mark = gap + this.left;
        idle = 0;
      }
      if (!this.step(gap)) break;
    }
    return this.left < NEAR;
  }

  /**
   * The point with each variable put on the bound that seems to hold it. That is one whose slack was falling faster than its
   * dual, a test that needs no scale (El-Bakry, Tapia and Zhang 1994).
   */
  rounded(): Iterate {
    const { lower, upper } = this.block;
    const { variables, signs, slacks, duals } = this.bounds;
    const values = this.values.map((value, j) => clamp(value, lower[j], upper[j]));
    for (let k = 0; k < slacks.length; k++) {
      const j = variables[k];
      const isHeld = (signs[k] * this.moves[j]) / slacks[k] < Math.min(0, this.dualMoves[k] / duals[k]);
      if (isHeld) values[j] = signs[k] > 0 ? lower[j] : upper[j];
    }
    return { values, multipliers: this.multipliers.slice() };
  }

  /** False if there is none to take. */
  private step(gap: number): boolean {
    this.linearise(gap);
    const reach = Math.min(1, this.aim(gap, 0, 0));
    let kept = gap > 0 ? Math.min(1, this.gapAfter(reach) / gap) ** CENTRING_POWER : 0;
    let length = this.safeLength(this.aim(gap, kept, 1));
    // The corrector is a guess. Where it leads off the path, a plain step that mostly centres is sure to make progress.
    if (length < SHORT_STEP) {
      kept = CAUTIOUS;
      length = this.safeLength(this.aim(gap, kept, 0));
    }
    if (!(length > SHORTEST_STEP)) return false;
    this.advance(length);
    this.left *= 1 - length * (1 - kept);
    return true;
  }

  /** The mean product of slack and dual after a step of this length, as a fraction of that at the start. */
  private gapAfter(length: number): number {
    const { variables, signs, slacks, duals, product } = this.bounds;
    const { moves, dualMoves } = this;
    let total = 0;
    for (let k = 0; k < slacks.length; k++)
      total += ((slacks[k] + length * signs[k] * moves[variables[k]]) * (duals[k] + length * dualMoves[k])) / product;
    return total / (slacks.length || 1);
  }

  /** The longest step, short of the given one, that stays near the path. */
  private safeLength(toBound: number): number {
    const { variables, signs, slacks, duals, product } = this.bounds;
    const { moves, dualMoves } = this;
    let length = Math.min(1, SHORT_OF_BOUND * toBound);
    for (; length > SHORTEST_STEP; length *= NEIGHBOURHOOD.shortening) {
      const lowest = NEIGHBOURHOOD.least * this.gapAfter(length);
      let k = 0;
      while (
        k < slacks.length &&
        (slacks[k] + length * signs[k] * moves[variables[k]]) * (duals[k] + length * dualMoves[k]) >= lowest * product
      )
        k++;
      if (k === slacks.length) break;
    }
    return length;
  }

  /** A variable with no bound and no curvature is lent some, which fades with the gap. */
  private linearise(gap: number): void {
    const { block, scales, costs } = this;
    const { lower, upper, sizes, slopes, curvatures, price } = block;
    const { variables, slacks, duals } = this.bounds;
    block.expandAt(this.values);
    block.matrix.transposeTimes(costs, this.multipliers);
    for (let j = 0; j < scales.length; j++) {
      costs[j] = slopes[j] - costs[j];
      const barrier = Math.max((gap * this.bounds.product) / sizes[j], LEAST_CURVATURE * price);
      scales[j] = curvatures[j] + (barrier * LENT_CURVATURE) / sizes[j];
    }
    for (let k = 0; k < slacks.length; k++) scales[variables[k]] += duals[k] / slacks[k];
    for (let j = 0; j < scales.length; j++) scales[j] = lower[j] === upper[j] ? 0 : 1 / scales[j];
    this.shortfall = block.shortfallAt(this.values);
    block.normal.factor(scales, block.shifts(FEW_OPERATIONS));
  }

  /**
   * Newton's step towards the point that keeps this part of the gap and of the errors, allowing for `correction` times the
   * last direction's second-order term. Returns the length at which it meets a bound.
   */
  private aim(gap: number, kept: number, correction: number): number {
    const { block, scales, costs, moves, paid, dualMoves, shortfall } = this;
    const { variables, signs, slacks, duals, product } = this.bounds;
    for (let k = 0; k < slacks.length; k++)
      dualMoves[k] = (kept * gap * product - correction * signs[k] * moves[variables[k]] * dualMoves[k]) / slacks[k];
    for (let j = 0; j < moves.length; j++) moves[j] = (kept - 1) * costs[j] * scales[j];
    for (let k = 0; k < slacks.length; k++)
      moves[variables[k]] += signs[k] * (dualMoves[k] - kept * duals[k]) * scales[variables[k]];
    for (let i = 0; i < shortfall.length; i++) this.multiplierMoves[i] = (1 - kept) * shortfall[i];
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

  private advance(length: number): void {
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

function boundsAt({ lower, upper }: Block, values: Float64Array, product: number): Bounds {
  const variables: number[] = [];
  const signs: number[] = [];
  const slacks: number[] = [];
  const add = (j: number, sign: number, slack: number): void => {
    if (!(slack > 0 && slack < Infinity)) return;
    variables.push(j);
    signs.push(sign);
    slacks.push(slack);
  };
  for (let j = 0; j < values.length; j++) {
    add(j, 1, values[j] - lower[j]);
    add(j, -1, upper[j] - values[j]);
  }
  return {
    variables: new Int32Array(variables),
    signs: new Float64Array(signs),
    slacks: new Float64Array(slacks),
    duals: new Float64Array(slacks.map((slack) => product / slack)),
    product,
  };
}
