/**
 * Cuts from a variable's responses the parts that are only locally best.
 *
 * A best reply meets the first-order conditions too, so the only moves worth trying lead to the variable's other
 * responses, at the same rest. Where the price is straight both profits are quadratic in the rest, so the part on which a
 * move gains has a closed form, and what no move cuts is exactly the best replies. A curved stretch has no such list of
 * moves. They are found by trial there, and valued from below, so more than the best replies may be left.
 */

import type { KinkedMvi } from "../../../mvi/kinked.js";
import { valueIn } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { exactly, hull, midpoint, scale, width } from "../../../numeric/interval.js";
import { ROUNDING, SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { clamp, greatest } from "../../../numeric/vectors.js";
import type { Curve, Regime } from "./regimes.js";
import type { Payoff, Responder, Response } from "./responses.js";

/** Reading the clock costs as much as trying a move, so it is read once in so many. */
const MOVES_TO_A_POLL = 2000;

/** Trials close in on the end of a part much as Newton's method would. After so many, the rest of it is kept. */
const MOST_TRIALS = 30;

/** A move onto a curve is valued over each of these parts of a response. The shorter, the closer the bound. @heuristic */
const REACHES = { whole: 1, near: 0.1, nearer: 1e-2, close: 1e-4, closest: 1e-6 };

export const WHOLE: readonly Interval[] = [{ lo: 0, hi: 1 }];

export function along(first: number, last: number, fraction: number): number {
  return fraction === 1 ? last : first + fraction * (last - first);
}

export class Dominance {
  private readonly mvi: KinkedMvi;
  private readonly regimes: readonly Regime[];
  private readonly responders: readonly Responder[];
  private readonly budget: Budget;
  private readonly curve: Curve | undefined;
  /** The fastest that the price falls. A curved stretch is isoelastic, and so steepest where it starts. */
  private readonly steepest: number;
  /** By variable, once they are needed. */
  private readonly moves: Payoff[][] = [];
  /** The latest best reply of each variable. */
  private readonly replies: number[] = [];
  private tried = 0;

  constructor(mvi: KinkedMvi, regimes: readonly Regime[], responders: readonly Responder[], budget: Budget) {
    this.mvi = mvi;
    this.regimes = regimes;
    this.responders = responders;
    this.budget = budget;
    this.curve = regimes.find((regime) => regime.shape === "curve");
    this.steepest = greatest(mvi.price.stretches.map(({ price, lo }) => -price.slope(lo)));
  }

  /** A quick test, which most responses fail: whether one fixed move gains all along it. */
  isPlainlyBeaten(variable: number, response: Response): boolean {
    if (this.isOutOfTime()) return false;
    const latest = this.replies.at(variable);
    if (latest !== undefined && this.beats(variable, latest, response)) return true;
    this.replies[variable] = this.mvi.replyTo(variable, Math.max(0, (response.firstRest + response.lastRest) / 2));
    return this.beats(variable, this.replies[variable], response);
  }

  /**
   * The parts of a response from which no move gains, as fractions of it, or more if the budget runs out. Where `isFree`,
   * x is not pinned by S, so the ends of a part will be taken for solutions and must be exact. Otherwise they err outward.
   */
  bestParts(variable: number, response: Response, isFree: boolean): readonly Interval[] {
    if (this.budget.reason) return WHOLE;
    const moves = this.movesOf(variable);
    let parts = WHOLE;
    for (let k = 0; k < moves.length && parts.length > 0; k++) {
      if (this.isOutOfTime()) return parts;
      parts = this.unbeaten(parts, response, moves[k], isFree);
      // What ends one response is likely to end the next.
      if (parts.length === 0) moves.unshift(...moves.splice(k, 1));
    }
    for (let trial = 0; this.curve && trial < MOST_TRIALS && parts.length > 0 && !this.budget.isSpent(); trial++) {
      const before = parts;
      for (const fraction of new Set(before.flatMap((part) => [part.lo, midpoint(part), part.hi])))
        for (const move of this.movesOnto(this.curve, variable, response, fraction))
          parts = this.unbeaten(parts, response, move, isFree);
      if (parts === before) break;
    }
    // A tie at an end may leave a sliver, which stands for that end.
    return parts.map((part) => (width(part) > ROUNDING ? part : exactly(part.hi === 1 ? 1 : part.lo)));
  }

  private isOutOfTime(): boolean {
    return this.budget.reason !== null || (++this.tried % MOVES_TO_A_POLL === 0 && this.budget.isSpent());
  }

  /** The price never rises, so a fixed move earns least at one end. A response exceeds its ends only by its bulge. */
  private beats(variable: number, reply: number, { firstRest, lastRest, first, last, bend, slack }: Response): boolean {
    const { conduct, forward } = this.responders[variable];
    const rest = reply > forward ? Math.max(firstRest, lastRest) : Math.min(firstRest, lastRest);
    const prices = this.mvi.price.values(exactly(rest + conduct * reply));
    const earned = scale(prices, reply - forward).lo;
    const cost = valueIn(this.mvi.terms[variable], reply);
    const most = Math.max(first, last) + Math.max(0, -bend) / 2 ** 2;
    return earned - cost - most > slack + SAFE_MARGIN * (Math.abs(earned) + Math.abs(cost));
  }

  private movesOf(variable: number): Payoff[] {
    this.moves[variable] ??= this.regimes.flatMap((regime) =>
      regime.shape === "curve" ? [] : this.responders[variable].within(regime),
    );
    return this.moves[variable];
  }

  /** The best reply to one point of a response, held fixed on each side of it, and valued by the mean value theorem. */
  private movesOnto({ price, range }: Curve, variable: number, response: Response, fraction: number): Payoff[] {
    const { conduct, forward } = this.responders[variable];
    const { firstRest, lastRest } = response;
    const rest = along(firstRest, lastRest, fraction);
    const reply = this.mvi.replyTo(variable, rest);
    const total = rest + conduct * reply;
    if (total < range.lo) return [];
    const cost = valueIn(this.mvi.terms[variable], reply);
    const first = price.value(total) * (reply - forward) - cost;
    const slack = ROUNDING * (Math.abs(price.value(total)) * (reply + Math.abs(forward)) + Math.abs(cost));
    const exposure = Math.abs(reply - forward);
    const distances = Object.values(REACHES).map((reach) => reach * Math.abs(lastRest - firstRest));
    return distances
      .flatMap((distance) => [distance, Math.max(-distance, range.lo - total)])
      .map((step) => {
        const slopes = price.marginsByOwn(hull(exactly(total), exactly(total + step)));
        const last = first + scale(slopes, step * (reply - forward)).lo;
        return { firstRest: rest, lastRest: rest + step, first, last, bend: 0, slack, exposure };
      });
  }

  /** What one move leaves of the parts. It is the same list if the move gains nowhere. */
  private unbeaten(parts: readonly Interval[], own: Payoff, move: Payoff, isFree: boolean): readonly Interval[] {
    // A move is stretched to close the gaps that rounding leaves between moves. What that may add to it is in the slack.
    const top = Math.max(move.firstRest, move.lastRest);
    const stretch = ROUNDING * (Math.abs(top) + move.exposure);
    const lowest = Math.min(move.firstRest, move.lastRest) - stretch;
    const highest = top + stretch;
    if (lowest > Math.max(own.firstRest, own.lastRest) || highest < Math.min(own.firstRest, own.lastRest)) return parts;
    const slack = own.slack + move.slack + 2 * stretch * this.steepest * move.exposure;

    const run = own.lastRest - own.firstRest;
    const span = move.lastRest - move.firstRest;
    const rate = Math.abs(span) > stretch ? 1 / span : 0;
    const margin = isFree ? 0 : slack;
    const gain: Gain = {
      at: (u) => profitAt(move, rate * (own.firstRest - move.firstRest + u * run)) - profitAt(own, u) - margin,
      bend: move.bend * (rate * run) ** 2 - own.bend,
      slack,
    };
    const met = run === 0 ? WHOLE[0] : scale({ lo: lowest - own.firstRest, hi: highest - own.firstRest }, 1 / run);
    const left = parts.map((part) => whereNoGain(part, met, gain));
    return left.every((kept) => kept === null) ? parts : left.flatMap((kept, k) => kept ?? parts[k]);
  }
}

function profitAt({ first, last, bend }: Payoff, fraction: number): number {
  return along(first, last, fraction) - bend * fraction * (1 - fraction);
}

/** A quadratic, with the coefficient of its square. Up to `slack` it is a tie. */
interface Gain {
  readonly at: (fraction: number) => number;
  readonly bend: number;
  readonly slack: number;
}

/** What is left of a part, by a gain that holds where it is `met`. Null if all of it is. */
function whereNoGain(part: Interval, met: Interval, { at, bend, slack }: Gain): Interval[] | null {
  const lo = Math.max(part.lo, met.lo);
  const hi = Math.min(part.hi, met.hi);
  if (lo > hi) return null;
  const vertex = (lo + hi) / 2 - (at(hi) - at(lo)) / (2 * bend * (hi - lo));
  const knots = lo < vertex && vertex < hi ? [lo, vertex, hi] : [lo, hi];
  const gains = knots.map(at);
  if (!gains.some((value) => value > slack)) return null;

  const kept: Interval[] = [];
  const keep = (from: number, to: number): void => {
    const last = kept.at(-1);
    if (last?.hi === from) kept[kept.length - 1] = { lo: last.lo, hi: to };
    else kept.push({ lo: from, hi: to });
  };
  if (part.lo < lo) keep(part.lo, lo);
  for (let k = 1; k < knots.length; k++) {
    const [from, to] = [knots[k - 1], knots[k]];
    const [first, last] = [gains[k - 1], gains[k]];
    if (first <= slack && last <= slack) keep(from, to);
    else if (first <= slack) keep(from, from + distanceToZero(first, last, to - from, bend));
    else if (last <= slack) keep(to - distanceToZero(last, first, to - from, bend), to);
  }
  if (hi < part.hi) keep(hi, part.hi);
  return kept;
}

/** How far from its low end a quadratic that rises all along a range reaches 0, by the formula that loses no digits. */
function distanceToZero(low: number, high: number, length: number, bend: number): number {
  if (low >= 0) return 0;
  const halfSlope = ((high - low) / length - bend * length) / 2;
  return clamp(-low / (halfSlope + Math.sqrt(Math.max(0, halfSlope ** 2 - bend * low))), 0, length);
}
