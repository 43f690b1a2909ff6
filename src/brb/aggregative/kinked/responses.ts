/** Where a variable meets its first-order conditions, along a slope of the price or at one level, and what it earns there. */

import type { KinkedMvi } from "../../../mvi/kinked.js";
import type { Arc } from "../../../mvi/pieces/arcs.js";
import { isCorner, stationaryArcs, valueAlong } from "../../../mvi/pieces/arcs.js";
import type { Interval } from "../../../numeric/interval.js";
import { COMPOUNDED, ROUNDING, SOLVED } from "../../../numeric/tolerances.js";
import { cancellingSum, clamp } from "../../../numeric/vectors.js";
import type { Segment } from "../backward-reply/arc-table.js";
import type { Level, Slope } from "./regimes.js";

/** A profit along a straight path, on which the _rest_, `S − conduct × x`, is what a move of x leaves as it is. */
export interface Payoff {
  readonly firstRest: number;
  readonly lastRest: number;
  /** At a fraction u of the way, it is `first + u (last − first) − bend × u (1 − u)`. */
  readonly first: number;
  readonly last: number;
  readonly bend: number;
  /** How much of it may be rounding. */
  readonly slack: number;
  /** The most that is exposed to the price, `|x − forward|`. */
  readonly exposure: number;
}

/** On a flat stretch it stands for every S and x between its ends, all of which earn the same. */
export interface Response extends Segment, Payoff {}

export class Responder {
  readonly conduct: number;
  readonly forward: number;
  /** Of its term, highest first. */
  private readonly arcs: readonly Arc[];

  constructor(mvi: KinkedMvi, variable: number) {
    this.conduct = mvi.perceptions[variable].conduct;
    this.forward = mvi.perceptions[variable].forward;
    this.arcs = stationaryArcs(mvi.terms[variable]).reverse();
  }

  /** In order of falling x. A regime does not run on, so every local optimum counts. */
  within(regime: Slope | Level): Response[] {
    const responses: Response[] = [];
    for (const arc of this.arcs) {
      const segment = regime.shape === "slope" ? this.onSlope(arc, regime) : this.atLevel(arc, regime);
      if (segment) responses.push(this.valued(segment, arc, regime));
    }
    return regime.shape === "level" && regime.range.lo < regime.range.hi ? tiesJoined(responses) : responses;
  }

  private onSlope({ x0, x1, t0, t1, curvature }: Arc, { line, range }: Slope): Segment | null {
    const { conduct, forward } = this;
    const { intercept, slope } = line;
    if (cancellingSum(curvature, 2 * conduct * slope) < 0) return null;
    const atTop = (intercept - t1) / slope - conduct * (x1 - forward);
    const atBottom = (intercept - t0) / slope - conduct * (x0 - forward);
    const isVertical = x0 < x1 && Math.abs(conduct + curvature / slope) < COMPOUNDED;
    const whole =
      isVertical || atTop <= atBottom
        ? { from: atTop, to: isVertical ? atTop : atBottom, start: x1, end: x0 }
        : { from: atBottom, to: atTop, start: x0, end: x1 };
    const slack = ROUNDING * (range.hi + intercept / slope);
    if (whole.from > range.hi + slack || whole.to < range.lo - slack) return null;
    const from = clamp(whole.from, range.lo, range.hi);
    const to = clamp(whole.to, range.lo, range.hi);
    if (isVertical || x0 === x1) return { ...whole, from, to };
    const at = (total: number): number =>
      whole.start + (whole.end - whole.start) * clamp((total - whole.from) / (whole.to - whole.from), 0, 1);
    return { from, to, start: from === whole.from ? whole.start : at(from), end: to === whole.to ? whole.end : at(to) };
  }

  /** The part of an arc from which neither a little more nor a little less pays. */
  private atLevel(arc: Arc, { range, price, fallBelow, fallAbove }: Level): Segment | null {
    const { conduct, forward } = this;
    const { x0, x1, t0, t1 } = arc;
    const earned = (fall: number, x: number): number => price - conduct * fall * (x - forward);
    const slack = ROUNDING * (Math.abs(price) + Math.max(fallBelow, fallAbove) * (x1 + Math.abs(forward)));
    if (isCorner(arc)) {
      const holds = earned(fallBelow, x0) - t0 >= -slack && t1 - earned(fallAbove, x0) >= -slack;
      return holds ? { from: range.lo, to: range.hi, start: x0, end: x0 } : null;
    }
    const along = { lo: x0, hi: x1 };
    const down = whereNotNegative(along, earned(fallBelow, x0) - t0, earned(fallBelow, x1) - t1, slack);
    const up = whereNotNegative(along, t0 - earned(fallAbove, x0), t1 - earned(fallAbove, x1), slack);
    if (!down || !up) return null;
    const lo = Math.max(down.lo, up.lo);
    const hi = Math.min(down.hi, up.hi);
    // Where the two falls are the same the range is one root, found twice.
    if (lo - hi > SOLVED * x1) return null;
    return { from: range.lo, to: range.hi, start: hi - lo > ROUNDING * x1 ? hi : lo, end: lo };
  }

  private valued({ from, to, start, end }: Segment, arc: Arc, regime: Slope | Level): Response {
    const { conduct, forward } = this;
    const { intercept, slope } = regime.shape === "slope" ? regime.line : { intercept: regime.price, slope: 0 };
    const profitAt = (total: number, x: number): number =>
      (intercept - slope * total) * (x - forward) - valueAlong(arc, x);
    const run = end - start;
    const costs = Math.abs(arc.value) + Math.max(Math.abs(valueAlong(arc, start)), Math.abs(valueAlong(arc, end)));
    const prices = Math.abs(intercept) + slope * to;
    return {
      from,
      to,
      start,
      end,
      firstRest: from - conduct * start,
      lastRest: to - conduct * end,
      first: profitAt(from, start),
      last: profitAt(to, end),
      bend: -run * (slope * (to - from) + (arc.curvature * run) / 2),
      slack: ROUNDING * (prices * (Math.max(start, end) + Math.abs(forward)) + costs),
      exposure: Math.max(Math.abs(start - forward), Math.abs(end - forward)),
    };
  }
}

/** On a flat stretch, responses that touch and earn the same are one. */
function tiesJoined(responses: readonly Response[]): Response[] {
  const joined: Response[] = [];
  for (const next of responses) {
    const above = joined.at(-1);
    if (above?.end === next.start && Math.abs(above.last - next.first) <= above.slack) {
      const { end, lastRest, last } = next;
      const exposure = Math.max(above.exposure, next.exposure);
      joined[joined.length - 1] = { ...above, end, lastRest, last, exposure };
    } else joined.push(next);
  }
  return joined;
}

/** Of a linear function, given at the ends of a range. */
export function whereNotNegative({ lo, hi }: Interval, atLo: number, atHi: number, slack: number): Interval | null {
  if (Math.min(atLo, atHi) >= -slack) return { lo, hi };
  if (Math.max(atLo, atHi) < -slack) return null;
  const root = clamp(lo + ((hi - lo) * atLo) / (atLo - atHi), lo, hi);
  return atLo > atHi ? { lo, hi: root } : { lo: root, hi };
}
