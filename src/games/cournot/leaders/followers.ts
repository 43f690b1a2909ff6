/**
 * Followers with any convex costs, on smooth demand. At each total S a follower has one output that meets its condition,
 * and its share of S falls as S rises. So the leader's output, which is the rest, rises with S: it may as well pick S
 * (Sherali, Soyster and Murphy 1983). `leadersGameOf` checks both the convexity and the falling shares.
 */

import type { Owner } from "../../../model/rows.js";
import { totalOver } from "../../../model/rows.js";
import { PerceivedPrice } from "../../../mvi/perceived-price.js";
import { convexLeastSum } from "../../../mvi/pieces/convex-sum.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { isConvex, rangeOf, restrict, slopeAt } from "../../../mvi/pieces/piece.js";
import { noteWork, WORK_OF_A_SOLUTION } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { add, exactly, hull, multiply, negate, subtract, widen } from "../../../numeric/interval.js";
import { crossing } from "../../../numeric/local-methods/roots.js";
import { EXACT, ROUNDING, SAFE_MARGIN, VANISHING } from "../../../numeric/tolerances.js";
import { between, clamp, sum, zeros } from "../../../numeric/vectors.js";
import type { Behaviour } from "../data/conduct.js";
import type { Oligopoly } from "../data/oligopoly.js";
import type { SmoothDemand } from "../demand/inverse-demand.js";

/** Demand is sought out to so many times the market's size. */
const FARTHEST = 1e6;

/** The market once the followers have answered an output of the leader's. */
export interface FollowersReply {
  readonly leaderOutput: number;
  readonly total: number;
  readonly price: number;
  /** By row; the leader's are 0. */
  readonly outputs: readonly number[];
}

export class Followers {
  readonly demand: SmoothDemand;
  private readonly oligopoly: Oligopoly;
  private readonly owners: readonly Owner[];
  private readonly merged: readonly { readonly cost: Piecewise; readonly behaviour: Behaviour }[];
  private readonly unmerged: readonly Owner[];
  private readonly replies = new Map<number, FollowersReply>();

  constructor(oligopoly: Oligopoly, owners: readonly Owner[], demand: SmoothDemand) {
    this.oligopoly = oligopoly;
    this.owners = owners;
    this.demand = demand;
    const { costs, behaviours } = oligopoly;
    const canMerge = ({ rows }: Owner): boolean => rows.length > 1 && rows.every((row) => isConvex(costs[row]));
    this.unmerged = owners.filter((owner) => !canMerge(owner));
    this.merged = owners.filter(canMerge).map(({ rows }) => ({
      cost: convexLeastSum(rows.map((row) => costs[row])).pieces,
      behaviour: behaviours[rows[0]],
    }));
  }

  replyTo(leaderOutput: number): FollowersReply {
    if (!this.replies.has(leaderOutput)) this.replies.set(leaderOutput, this.solve(leaderOutput));
    return this.replies.get(leaderOutput)!;
  }

  /** Bounds on the slope of the price in the leader's output, between two replies. */
  slopesBetween(first: FollowersReply, last: FollowersReply): Interval {
    const { costs, behaviours } = this.oligopoly;
    const total = widen({ lo: first.total, hi: last.total }, ROUNDING * first.total);
    const moves = this.owners.map((owner) => {
      const price = new PerceivedPrice(this.demand, behaviours[owner.rows[0]]);
      const shares = hull(
        exactly(totalOver(owner, first.outputs) / first.total),
        exactly(totalOver(owner, last.outputs) / last.total),
      );
      const own = multiply(shares, total);
      const margins = price.margins(own, total);
      // How fast its output follows its marginal revenue: the sum over its plants of one over their curvatures.
      const ranges = outputRanges(
        owner.rows.map((row) => costs[row]),
        widen(margins, ROUNDING * last.price),
        behaviours[owner.rows[0]].conduct > 0 ? own : undefined,
      );
      const supplySlope = owner.rows
        .map((row, k) => supplySlopeOf(costs[row], ranges[k]))
        .reduce((a, b) => ({ lo: a.lo + b.lo, hi: a.hi + b.hi }));
      const concavity = negate(price.marginsByOwn(total));
      const response = {
        lo: 1 / (1 / supplySlope.lo + concavity.hi),
        hi: 1 / (1 / supplySlope.hi + Math.max(0, concavity.lo)),
      };
      return supplySlope.hi === 0 ? exactly(0) : multiply(response, price.marginsByTotal(own, total));
    });
    const { lo, hi } = subtract(exactly(1), moves.reduce(add));
    const falls = negate(this.demand.marginsByOwn(total));
    return { lo: lo > 0 ? -falls.hi / lo : -Infinity, hi: Math.min(0, -falls.lo / hi) || 0 };
  }

  private solve(leaderOutput: number): FollowersReply {
    const excess = (total: number): number => leaderOutput + this.supplyAt(total) - total;
    const low = Math.max(leaderOutput, VANISHING.rival * this.demand.marketSize);
    const high =
      Math.min(leaderOutput + sum(this.oligopoly.upper), FARTHEST * this.demand.marketSize) * (1 + SAFE_MARGIN);
    const total = excess(low) > 0 ? crossing(excess, low, high, EXACT * low) : low;
    // Where a flat cost is at the margin, supply jumps, and the reply lies within the jump.
    const more = this.outputsAt(total * (1 - ROUNDING));
    const fewer = this.outputsAt(total * (1 + ROUNDING));
    const fraction = clamp((sum(more) + leaderOutput - total) / (sum(more) - sum(fewer)) || 0, 0, 1);
    return { leaderOutput, total, price: this.demand.value(total), outputs: between(more, fewer, fraction) };
  }

  /** The sum of `outputsAt`. A merged cost gives an owner's part without a search for its marginal cost. */
  private supplyAt(total: number): number {
    const price = this.demand.value(total);
    const slope = this.demand.slope(total);
    noteWork(WORK_OF_A_SOLUTION * this.merged.length);
    const ofMerged = this.merged.map(({ cost, behaviour: { keep, conduct, forward } }) =>
      outputWhere(cost, (own) => keep * (price + conduct * slope * (own - forward))),
    );
    return sum(ofMerged) + (this.unmerged.length > 0 ? sum(this.outputsAt(total, this.unmerged)) : 0);
  }

  private outputsAt(total: number, owners = this.owners): number[] {
    const { costs, behaviours, lower, upper } = this.oligopoly;
    const price = this.demand.value(total);
    const slope = this.demand.slope(total);
    const outputs = zeros(costs.length);
    for (const owner of owners) {
      const { rows } = owner;
      const { keep, conduct, forward } = behaviours[rows[0]];
      const marginAt = (own: number): number => keep * (price + conduct * slope * (own - forward));
      if (rows.length === 1 || conduct === 0) {
        for (const row of rows) outputs[row] = outputWhere(costs[row], marginAt);
        continue;
      }
      noteWork(WORK_OF_A_SOLUTION * rows.length);
      // Its plants share one marginal cost, which is where their joint supply meets the firm's marginal revenue.
      const supplied = (margin: number): number[] => rows.map((row) => outputWhere(costs[row], () => margin));
      const fewest = totalOver(owner, lower);
      const most = totalOver(owner, upper);
      const margin = crossing((each) => marginAt(sum(supplied(each))) - each, marginAt(most), marginAt(fewest));
      const rounding = ROUNDING * Math.abs(price);
      const below = supplied(margin - rounding);
      const above = supplied(margin + rounding);
      const wanted = forward + (margin / keep - price) / (conduct * slope);
      const fraction = clamp((wanted - sum(below)) / (sum(above) - sum(below)) || 0, 0, 1);
      const own = between(below, above, fraction);
      for (const [k, row] of rows.entries()) outputs[row] = own[k];
    }
    return outputs;
  }
}

/** Where a convex cost's slope meets a margin that does not rise. */
function outputWhere(cost: Piecewise, marginAt: (output: number) => number): number {
  for (const piece of cost) {
    const excess = (output: number): number => Math.max(slopeAt(piece, output), -Number.MAX_VALUE) - marginAt(output);
    if (excess(piece.lo) >= 0) return piece.lo;
    if (excess(piece.hi) > 0) return crossing(excess, piece.lo, piece.hi, EXACT * piece.hi);
  }
  return rangeOf(cost).hi;
}

/** Bounds on each plant's output over a range of margins. A margin leaves the output on a flat cost open; the plants' sum does not. */
function outputRanges(costs: readonly Piecewise[], margins: Interval, together?: Interval): Interval[] {
  const ranges = costs.map((cost) => ({
    lo: outputWhere(cost, () => margins.lo),
    hi: outputWhere(cost, () => margins.hi),
  }));
  if (!together) return ranges;
  const fewest = sum(ranges.map(({ lo }) => lo));
  const most = sum(ranges.map(({ hi }) => hi));
  return ranges.map(({ lo, hi }) => ({
    lo: clamp(together.lo - (most - hi) - ROUNDING * most, lo, hi),
    hi: clamp(together.hi - (fewest - lo) + ROUNDING * most, lo, hi),
  }));
}

/** Bounds on d(output)/d(margin) over a range of outputs. It is 0 wherever the plant may be held at a corner. */
function supplySlopeOf(cost: Piecewise, { lo, hi }: Interval): Interval {
  const pieces = restrict(cost, { lo, hi }).filter((piece) => piece.lo < piece.hi);
  if (pieces.length === 0) return exactly(0);
  const curvatures = pieces
    .map((piece) => add(exactly(2 * piece.quadratic), piece.smooth?.curvatures(piece) ?? exactly(0)))
    .reduce(hull);
  const isInside = cost.some((piece) => piece.lo < lo && hi < piece.hi);
  return { lo: isInside ? 1 / curvatures.hi : 0, hi: 1 / Math.max(0, curvatures.lo) };
}
