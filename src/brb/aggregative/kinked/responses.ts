/** Where a variable meets its first-order conditions: along a sloping stretch of the price, or at one level of it. */

import type { PriceLine } from "../../../mvi/aggregative.js";
import type { KinkedMvi } from "../../../mvi/kinked.js";
import { stationaryArcs } from "../../../mvi/pieces/arcs.js";
import { plusQuadratic, slopeAt, slopesAround } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { exactly, hull } from "../../../numeric/interval.js";
import { COMPOUNDED, ROUNDING, SOLVED } from "../../../numeric/tolerances.js";
import { clamp } from "../../../numeric/vectors.js";
import type { Segment } from "../backward-reply/arc-table.js";

/** On a sloping line the arcs are those of a rank-one MVI. The line does not run on, so every local minimum counts. */
export function segmentsOnLine(mvi: KinkedMvi, j: number, { intercept, slope }: PriceLine, range: Interval): Segment[] {
  const { conduct, forward } = mvi.perceptions[j];
  const term = plusQuadratic(mvi.terms[j], 0, -intercept - conduct * slope * forward, conduct * slope);
  const slack = ROUNDING * (range.hi + intercept / slope);
  const arcs = stationaryArcs(term).filter(({ curvature }) => curvature >= 0);
  return arcs.reverse().flatMap(({ x0, x1, t0, t1, curvature }) => {
    const atTop = conduct * x1 - t1 / slope;
    const atBottom = conduct * x0 - t0 / slope;
    const isVertical = x0 < x1 && Math.abs(conduct - curvature / slope) < COMPOUNDED;
    const whole =
      isVertical || atTop <= atBottom
        ? { from: atTop, to: isVertical ? atTop : atBottom, start: x1, end: x0 }
        : { from: atBottom, to: atTop, start: x0, end: x1 };
    if (whole.from > range.hi + slack || whole.to < range.lo - slack) return [];
    const [from, to] = [whole.from, whole.to].map((total) => clamp(total, range.lo, range.hi));
    if (isVertical || x0 === x1) return { ...whole, from, to };
    const at = (total: number): number =>
      whole.start + (whole.end - whole.start) * clamp((total - whole.from) / (whole.to - whole.from), 0, 1);
    return { from, to, start: from === whole.from ? whole.start : at(from), end: to === whole.to ? whole.end : at(to) };
  });
}

/** A price, and how fast it falls on each side: at a kink, or along a flat stretch. */
export interface Level {
  readonly price: number;
  readonly fallBelow: number;
  readonly fallAbove: number;
}

/**
 * The values from which neither a little more nor a little less pays. They are ranges that do not touch, highest first.
 */
export function rangesAtLevel(mvi: KinkedMvi, j: number, { price, fallBelow, fallAbove }: Level): Interval[] {
  const term = mvi.terms[j];
  const { conduct, forward } = mvi.perceptions[j];
  const earned = (fall: number, x: number): number => price - conduct * fall * (x - forward);
  const slackAt = (x: number): number =>
    ROUNDING * (Math.abs(price) + Math.max(fallBelow, fallAbove) * (x + Math.abs(forward)));
  const ends = term
    .flatMap(({ lo, hi }) => [lo, hi])
    .filter((x) => {
      const { left, right } = slopesAround(term, x);
      return earned(fallBelow, x) - left >= -slackAt(x) && right - earned(fallAbove, x) >= -slackAt(x);
    });
  const insides = term.flatMap((piece) => {
    const down = whereNotNegative(piece, (x) => earned(fallBelow, x) - slopeAt(piece, x), slackAt(piece.hi));
    const up = whereNotNegative(piece, (x) => slopeAt(piece, x) - earned(fallAbove, x), slackAt(piece.hi));
    if (piece.lo === piece.hi || !down || !up) return [];
    const [lo, hi] = [Math.max(down.lo, up.lo), Math.min(down.hi, up.hi)];
    // Where the two falls are the same the range is one root, found twice.
    return lo - hi > SOLVED * piece.hi ? [] : { lo, hi: hi - lo > ROUNDING * piece.hi ? hi : lo };
  });
  const ranges: Interval[] = [];
  for (const range of [...ends.map(exactly), ...insides].sort((a, b) => b.hi - a.hi)) {
    const last = ranges.at(-1);
    if (last && range.hi >= last.lo) ranges[ranges.length - 1] = hull(last, range);
    else ranges.push(range);
  }
  return ranges;
}

/** Of a linear function. */
function whereNotNegative({ lo, hi }: Interval, f: (x: number) => number, slack: number): Interval | null {
  const atLo = f(lo);
  const atHi = f(hi);
  if (Math.min(atLo, atHi) >= -slack) return { lo, hi };
  if (Math.max(atLo, atHi) < 0) return null;
  const root = lo + ((hi - lo) * atLo) / (atLo - atHi);
  return atLo >= 0 ? { lo, hi: root } : { lo: root, hi };
}
