/**
 * One leader's best output, by branch and bound on that output. Over a range, the residual price lies below the two lines that
 * leave its ends at the extreme slopes. Profit along such a line is maximised exactly, so the bound's error is of second order.
 *
 * It assumes that the leader's revenue is its output times that price: it has no conduct and no contracts. `leadersGameOf` checks that.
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
import type { Oligopoly } from "../data/oligopoly.js";
import type { InverseDemand } from "../demand/inverse-demand.js";
import type { FollowersReply } from "./followers.js";
import { Followers } from "./followers.js";
import type { SearchedGame } from "./leaders-game.js";

interface Optimum {
  /** Every output whose profit is the greatest, as far as can be told. */
  readonly outputs: number[];
  /** And every range over which it is, as when the leader's cost is that of a step in the followers' supply. */
  readonly plateaus: Interval[];
  readonly proven: boolean;
}

export class SoleLeader implements SearchedGame {
  readonly method = "search";
  readonly residual: InverseDemand;
  private readonly oligopoly: Oligopoly;
  private readonly leader: Owner;
  private readonly followers: Followers;
  /** Divided by the part of the price that the leader keeps. */
  private readonly cost: LeastSum;
  private optimum?: Optimum;

  constructor(oligopoly: Oligopoly, leader: Owner, followers: Followers) {
    this.oligopoly = oligopoly;
    this.leader = leader;
    this.followers = followers;
    const { costs, behaviours } = oligopoly;
    const cost = leastSum(
      leader.rows.map((row) => timesFactor(costs[row], 1 / behaviours[row].keep)),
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
    this.residual = Object.assign(Object.create(followers.demand), {
      value: (leaderOutput: number) => followers.replyTo(leaderOutput).price,
      slope: (leaderOutput: number) => this.slopeAt(leaderOutput),
    });
  }

  completed(point: Point): number[] {
    const { outputs } = this.followers.replyTo(totalOver(this.leader, point));
    return outputs.map((output, row) => (this.oligopoly.behaviours[row].leads ? point[row] : output));
  }

  bestReply(point: Point, { budget }: ReplyRequest): Reply {
    const { costs, behaviours } = this.oligopoly;
    const { rows } = this.leader;
    const { keep } = behaviours[rows[0]];
    const { outputs, proven } = this.search(budget);
    const [best] = outputs;
    const leaderOutput = totalOver(this.leader, point);
    const gain =
      keep * (this.profitAt(best) - this.revenueAt(leaderOutput)) +
      sum(rows.map((row) => valueIn(costs[row], point[row])));
    return {
      gain: Math.max(0, gain),
      decisions: gain > 0 ? this.cost.split(best) : rows.map((row) => point[row]),
      proven,
    };
  }

  formulate(budget: Budget): Formulation {
    const { outputs, plateaus, proven } = this.search(budget);
    const box = [rangeOf(this.cost.pieces)];
    const { lower, upper } = this.oligopoly;
    const pointOf = ([leaderOutput]: number[]): number[] => {
      const own = this.cost.split(leaderOutput);
      return this.completed(lower.map((_, row) => own[this.leader.rows.indexOf(row)] ?? 0));
    };
    const mvi = {
      structure: "nonlinear",
      bounds: box,
      box,
      localSolutions: () => outputs.map((leaderOutput) => [leaderOutput]),
      hasOneAtMost: proven && outputs.length === 1 && plateaus.length === 0,
      continua: plateaus.map(({ lo, hi }) => [[lo], [hi]]),
    } as const;
    return { mvi, pointOf, cornersOf: () => ({ lower, upper }) };
  }

  private revenueAt(leaderOutput: number): number {
    return leaderOutput === 0 ? 0 : leaderOutput * this.followers.replyTo(leaderOutput).price;
  }

  private profitAt(leaderOutput: number): number {
    return this.revenueAt(leaderOutput) - valueIn(this.cost.pieces, leaderOutput);
  }

  private slopeAt(leaderOutput: number): number {
    const reply = this.followers.replyTo(leaderOutput);
    const { lo, hi } = this.followers.slopesBetween(reply, reply);
    return Number.isFinite(lo) ? (lo + hi) / 2 : hi;
  }

  private search(budget: Budget): Optimum {
    if (this.optimum) return this.optimum;
    const { pieces } = this.cost;
    const ends = pieces.flatMap(({ lo, hi }) => [lo, hi]);
    let best = ends.reduce((found, leaderOutput) =>
      this.profitAt(leaderOutput) > this.profitAt(found) ? leaderOutput : found,
    );
    const turnover = (leaderOutput: number): number =>
      Math.max(
        Math.abs(this.revenueAt(best)) + Math.abs(valueIn(pieces, best)),
        Math.abs(this.revenueAt(leaderOutput)),
      );
    const slack = (leaderOutput: number): number => PRECISION_OF_ALLOWED * CERTIFIED_TOLERANCE * turnover(leaderOutput);
    const isBest = (leaderOutput: number): boolean =>
      this.profitAt(leaderOutput) >= this.profitAt(best) - slack(leaderOutput);
    /** Not negative where profit is the greatest but for rounding. */
    const level = (leaderOutput: number): number =>
      this.profitAt(leaderOutput) - this.profitAt(best) + ROUNDING * turnover(leaderOutput);
    const isLevel = (range: Interval): boolean =>
      pieces.some(({ lo, hi }) => lo <= range.lo && range.hi <= hi) &&
      [range.lo, midpoint(range), range.hi].every((leaderOutput) => level(leaderOutput) >= 0);
    const { lo: fewest, hi: most } = rangeOf(pieces);
    /** The ranges in which profit may be the greatest. */
    const near: Interval[] = [];
    const parts: Parts<Interval> = {
      reduce: (range) => (restrict(pieces, range).length > 0 ? range : null),
      bound: (range) =>
        this.mostProfit(range) < this.profitAt(best) - slack(range.hi) ? null : this.mostProfit(range),
      inspect: (range) => {
        const middle = snap(pieces, midpoint(range), 0);
        if (this.profitAt(middle) > this.profitAt(best)) best = middle;
        const isTiny = width(range) <= ROUNDING * range.hi || range.hi <= SOLVED * most;
        if (this.mostProfit(range) > this.profitAt(best) + slack(range.hi)) {
          if (!isTiny) return "split";
          return range.lo > 0 ? "undecided" : this.nearZero(range, best);
        }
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
    return best === 0 && this.followers.replyTo(0).price < lastMarginalCost(this.cost.pieces, hi)
      ? "solved"
      : "undecided";
  }

  /** An upper bound on the leader's profit over a range of its output. */
  private mostProfit(range: Interval): number {
    const first = this.followers.replyTo(range.lo);
    const last = this.followers.replyTo(range.hi);
    const { lo: steepest, hi: gentlest } = this.followers.slopesBetween(first, last);
    const alongLine = ({ price, leaderOutput }: FollowersReply, slope: number): number =>
      Number.isFinite(slope * price)
        ? -minimisePieces(plusQuadratic(restrict(this.cost.pieces, range), 0, slope * leaderOutput - price, -slope), 0)
            .bound
        : Infinity;
    return Math.min(alongLine(first, gentlest), alongLine(last, steepest));
  }

  /** Profit is too flat at its top to show where that is, but its slope is not. */
  private peakIn(range: Interval): number {
    const candidates = restrict(this.cost.pieces, range).flatMap((piece) => {
      const rise = (leaderOutput: number): number =>
        this.followers.replyTo(leaderOutput).price +
        leaderOutput * this.slopeAt(leaderOutput) -
        slopeAt(piece, leaderOutput);
      return rise(piece.lo) > 0 && rise(piece.hi) < 0
        ? [crossing(rise, piece.lo, piece.hi, ROUNDING * piece.hi)]
        : [piece.lo, piece.hi];
    });
    return candidates.reduce((found, leaderOutput) =>
      this.profitAt(leaderOutput) > this.profitAt(found) ? leaderOutput : found,
    );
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
