/**
 * One leader's best output, by branch and bound on that output. Over a range, the residual price lies below the two lines that
 * leave its ends at the extreme slopes. Profit along such a line is maximised exactly, so the bound's error is of second order.
 *
 * It assumes that the leader's revenue is its output times that price: it has no conduct and no contracts. `foresightOf` checks that.
 */

import type { Parts, Verdict } from "../../../brb/loop.js";
import { branchReduceBound } from "../../../brb/loop.js";
import { InputError } from "../../../model/errors/input-error.js";
import { DEFAULT_OPTIONS } from "../../../model/options.js";
import type { Owner } from "../../../model/rows.js";
import { totalOver } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import type { LeastSum } from "../../../mvi/pieces/convex-sum.js";
import { leastSum } from "../../../mvi/pieces/least-sum.js";
import { plusQuadratic, rangeOf, restrict, slopeAt, snap, timesFactor, valueIn } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { contains, hull, midpoint, width } from "../../../numeric/interval.js";
import { crossing } from "../../../numeric/local-methods/roots.js";
import {
  CERTIFIED_TOLERANCE,
  NEAR,
  PRECISION_OF_ALLOWED,
  ROUNDING,
  SLIVER,
  SMALLEST_JUMP,
  SOLVED,
} from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { Formulation } from "../../roles/formulations.js";
import type { Reply, ReplyRequest } from "../../roles/objectives.js";
import { lastMarginalCost } from "../data/cost.js";
import type { Industry } from "../data/industry.js";
import type { InverseDemand } from "../demand/form.js";
import type { Answer } from "./followers.js";
import { Followers } from "./followers.js";
import type { Foresight } from "./foresight.js";

interface Optimum {
  /** Every output whose profit is the greatest, as far as can be told. */
  readonly outputs: number[];
  /** And every range over which it is, as when the leader's cost is that of a step in the followers' supply. */
  readonly plateaus: Interval[];
  readonly proven: boolean;
}

export class SoleLeader implements Foresight {
  readonly residual: InverseDemand;
  private readonly industry: Industry;
  private readonly leader: Owner;
  private readonly followers: Followers;
  /** Divided by the part of the price that the leader keeps. */
  private readonly cost: LeastSum;
  private optimum?: Optimum;

  constructor(industry: Industry, leader: Owner, followers: Followers) {
    [this.industry, this.leader, this.followers] = [industry, leader, followers];
    const { costs, stances } = industry;
    const cost = leastSum(
      leader.rows.map((row) => timesFactor(costs[row], 1 / stances[row].keep)),
      new Budget(DEFAULT_OPTIONS.timeLimit),
    );
    if (!cost)
      throw new InputError({
        row: leader.rows[0],
        cause: "This leader's plants can be combined in too many ways.",
        remedy: "Group some of them.",
      });
    this.cost = cost;
    // Only its value and slope are asked for, since the best reply is found here.
    this.residual = Object.assign(Object.create(followers.demand) as InverseDemand, {
      value: (led: number) => followers.answerTo(led).price,
      slope: (led: number) => this.slopeAt(led),
    });
  }

  completed(point: Point): number[] {
    const { outputs } = this.followers.answerTo(totalOver(this.leader, point));
    return outputs.map((output, row) => (this.industry.stances[row].leads ? point[row] : output));
  }

  readonly bestReply = (point: Point, { budget }: ReplyRequest): Reply => {
    const { costs, stances } = this.industry;
    const { rows } = this.leader;
    const { keep } = stances[rows[0]];
    const {
      outputs: [best],
      proven,
    } = this.search(budget);
    const led = totalOver(this.leader, point);
    const gain =
      keep * (this.profitAt(best) - this.revenueAt(led)) + sum(rows.map((row) => valueIn(costs[row], point[row])));
    return {
      gain: Math.max(0, gain),
      decisions: gain > 0 ? this.cost.split(best) : rows.map((row) => point[row]),
      proven,
    };
  };

  formulate(budget: Budget): Formulation {
    const { outputs, plateaus, proven } = this.search(budget);
    const box = [rangeOf(this.cost.pieces)];
    const { lower, upper } = this.industry;
    const pointOf = ([led]: number[]): number[] => {
      const own = this.cost.split(led);
      return this.completed(lower.map((_, row) => own[this.leader.rows.indexOf(row)] ?? 0));
    };
    const mvi = {
      structure: "nonlinear",
      bounds: box,
      box,
      localSolutions: () => outputs.map((led) => [led]),
      hasOneAtMost: proven && outputs.length === 1 && plateaus.length === 0,
      continua: plateaus.map(({ lo, hi }) => [[lo], [hi]]),
    } as const;
    return { mvi, pointOf, cornersOf: () => ({ lower, upper }) };
  }

  private revenueAt(led: number): number {
    return led === 0 ? 0 : led * this.followers.answerTo(led).price;
  }

  private profitAt(led: number): number {
    return this.revenueAt(led) - valueIn(this.cost.pieces, led);
  }

  private slopeAt(led: number): number {
    const answer = this.followers.answerTo(led);
    const { lo, hi } = this.followers.slopesBetween(answer, answer);
    return Number.isFinite(lo) ? (lo + hi) / 2 : hi;
  }

  private search(budget: Budget): Optimum {
    if (this.optimum) return this.optimum;
    const { pieces } = this.cost;
    const ends = pieces.flatMap(({ lo, hi }) => [lo, hi]);
    let best = ends.reduce((found, led) => (this.profitAt(led) > this.profitAt(found) ? led : found));
    const turnover = (led: number): number =>
      Math.max(Math.abs(this.revenueAt(best)) + Math.abs(valueIn(pieces, best)), Math.abs(this.revenueAt(led)));
    const slack = (led: number): number => PRECISION_OF_ALLOWED * CERTIFIED_TOLERANCE * turnover(led);
    const isBest = (led: number): boolean => this.profitAt(led) >= this.profitAt(best) - slack(led);
    /** Not negative where profit is the greatest but for rounding. */
    const level = (led: number): number => this.profitAt(led) - this.profitAt(best) + ROUNDING * turnover(led);
    const isLevel = (range: Interval): boolean =>
      pieces.some(({ lo, hi }) => lo <= range.lo && range.hi <= hi) &&
      [range.lo, midpoint(range), range.hi].every((led) => level(led) >= 0);
    const { lo: fewest, hi: most } = rangeOf(pieces);
    const near: Interval[] = [];
    const parts: Parts<Interval> = {
      reduce: (range) => (restrict(pieces, range).length > 0 ? range : null),
      bound: (range) =>
        this.mostProfit(range) < this.profitAt(best) - slack(range.hi) ? null : this.mostProfit(range),
      inspect: (range) => {
        const middle = snap(pieces, midpoint(range), 0);
        if (this.profitAt(middle) > this.profitAt(best)) best = middle;
        const isTiny = width(range) <= ROUNDING * range.hi || range.hi <= SOLVED * most;
        if (this.mostProfit(range) > this.profitAt(best) + slack(range.hi))
          return isTiny && range.lo > 0 ? "undecided" : isTiny ? this.nearZero(range, best) : "split";
        // A wide range could hide a second peak, or a plateau.
        if (!isTiny && width(range) > SMALLEST_JUMP * range.hi && !isLevel(range)) return "split";
        near.push(range);
        return "solved";
      },
      branch: ({ lo, hi }) => [
        { lo, hi: (lo + hi) / 2 },
        { lo: (lo + hi) / 2, hi },
      ],
      corners: ({ lo, hi }) => ({ lower: [lo], upper: [hi] }),
    };
    const { open } = branchReduceBound({ lo: fewest, hi: most }, parts, { budget });
    const tops = joined(near);
    const outputs = tops.map((range) => this.peakIn(range)).filter(isBest);
    const plateaus = joined(near.filter(isLevel))
      .filter((range) => width(range) > NEAR * range.hi && range.hi > SLIVER * most)
      .map((inner) => {
        const outer = rangeOf(restrict(pieces, tops.find((top) => contains(top, inner.lo))!));
        const edge = (far: number, inside: number): number => (level(far) >= 0 ? far : crossing(level, far, inside));
        return { lo: edge(outer.lo, inner.lo), hi: edge(outer.hi, inner.hi) };
      });
    const found = { outputs: outputs.length > 0 ? outputs : [best], plateaus, proven: open.length === 0 };
    if (budget.reason === null) this.optimum = found;
    return found;
  }

  /** An idle leader has no turnover against which to measure the bound's error, so its first unit decides. */
  private nearZero({ hi }: Interval, best: number): Verdict {
    return best === 0 && this.followers.answerTo(0).price < lastMarginalCost(this.cost.pieces, hi)
      ? "solved"
      : "undecided";
  }

  private mostProfit(range: Interval): number {
    const [first, last] = [range.lo, range.hi].map((led) => this.followers.answerTo(led));
    const { lo: steepest, hi: gentlest } = this.followers.slopesBetween(first, last);
    const alongLine = ({ price, led }: Answer, slope: number): number =>
      Number.isFinite(slope * price)
        ? -minimisePieces(plusQuadratic(restrict(this.cost.pieces, range), 0, slope * led - price, -slope), 0).bound
        : Infinity;
    return Math.min(alongLine(first, gentlest), alongLine(last, steepest));
  }

  /** Profit is too flat at its top to show where that is, but its slope is not. */
  private peakIn(range: Interval): number {
    const candidates = restrict(this.cost.pieces, range).flatMap((piece) => {
      const rise = (led: number): number =>
        this.followers.answerTo(led).price + led * this.slopeAt(led) - slopeAt(piece, led);
      return rise(piece.lo) > 0 && rise(piece.hi) < 0
        ? [crossing(rise, piece.lo, piece.hi, ROUNDING * piece.hi)]
        : [piece.lo, piece.hi];
    });
    return candidates.reduce((found, led) => (this.profitAt(led) > this.profitAt(found) ? led : found));
  }
}

/** Ranges so close that they are the flanks of one peak become one. */
function joined(ranges: readonly Interval[]): Interval[] {
  const groups: Interval[] = [];
  for (const range of ranges.toSorted((a, b) => a.lo - b.lo)) {
    const last = groups.at(-1);
    if (last && range.lo - last.hi <= SMALLEST_JUMP * range.hi) groups[groups.length - 1] = hull(last, range);
    else groups.push(range);
  }
  return groups;
}
