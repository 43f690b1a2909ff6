/** The search within one stretch of a kinked price, or on one kink. Null stands for a regime that holds no solution. */

import type { PriceLine } from "../../../mvi/aggregative.js";
import type { KinkedMvi } from "../../../mvi/kinked.js";
import { isConvex } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { exactly, width } from "../../../numeric/interval.js";
import { FEW_OPERATIONS, ROUNDING, TRIMMING_PRECISION } from "../../../numeric/tolerances.js";
import { clamp, sum } from "../../../numeric/vectors.js";
import type { EnumeratingParts } from "../../enumerate.js";
import type { GivenResponses, Segment } from "../backward-reply/arc-table.js";
import { undominated } from "./dominance.js";
import type { Level } from "./responses.js";
import { rangesAtLevel, segmentsOnLine } from "./responses.js";

export type PartsForResponses = (responses: GivenResponses) => EnumeratingParts<unknown>;

type Searched = EnumeratingParts<unknown> | null;

/** The first pass of trimming splits a response no finer than this part of it. */
const COARSE_PASS = 0.25;

export function onSlope(mvi: KinkedMvi, line: PriceLine, range: Interval, partsFor: PartsForResponses): Searched {
  const segments = mvi.terms.map((_, j) => segmentsOnLine(mvi, j, line, range));
  const given = { range, segments, scale: Math.abs(line.intercept / line.slope) };
  // Trimming spares the search every mix of local optima. A convex term has none to mix.
  const trimmed = (): Segment[][] =>
    segments.map((own, j) =>
      isConvex(mvi.terms[j]) ? own : own.flatMap((segment) => undominated(mvi, j, segment, TRIMMING_PRECISION)),
    );
  return partsIfAny(partsFor, given) && partsIfAny(partsFor, { ...given, segments: trimmed() });
}

/** The variables do not move with S here. Each has some values or ranges to choose from, and they must add up. */
export function atLevel(mvi: KinkedMvi, level: Level, range: Interval, partsFor: PartsForResponses): Searched {
  const options = mvi.terms.map((_, j) => rangesAtLevel(mvi, j, level));
  if (options.some((own) => own.length === 0)) return null;
  const lows = options.map((own) => own.at(-1)!.lo);
  const highs = options.map((own) => own[0].hi);
  const fewest = sum(lows);
  const most = sum(highs);
  const slack = ROUNDING * (most + range.hi);
  if (fewest > range.hi + slack || most < range.lo - slack) return null;

  const isFree = range.lo < range.hi && options.some((own) => own.some(({ lo, hi }) => lo < hi));
  let segments = options.map((own) =>
    own.map(({ lo, hi }): Segment => ({ from: isFree ? range.hi : range.lo, to: range.hi, start: hi, end: lo })),
  );
  // If both S and some variable are free to move, S is held at the top of its range, and one more variable takes up the
  // slack.
  const slackVariables = isFree ? [[{ from: range.hi, to: range.hi, start: width(range), end: 0 }]] : [];
  const open = (): Searched =>
    partsIfAny(partsFor, {
      range: isFree ? exactly(range.hi) : range,
      segments: [...segments, ...slackVariables],
      scale: range.hi,
    });
  if (options.every((own) => own.length === 1 && own[0].lo === own[0].hi)) return open();

  // Trimming is dear, and a coarse pass shows that most levels hold nothing. A range's ends must then be exact, being
  // solutions.
  for (const finest of [COARSE_PASS, FEW_OPERATIONS]) {
    for (const [j, own] of segments.entries()) {
      const totalsAt = (x: number): Interval => ({ lo: range.lo, hi: clamp(x + most - highs[j], range.lo, range.hi) });
      const fineFor = ({ start, end }: Segment): number =>
        start === end ? Math.max(finest, TRIMMING_PRECISION) : finest;
      segments = segments.with(
        j,
        own.flatMap((segment) => undominated(mvi, j, segment, fineFor(segment), isFree ? totalsAt : undefined)),
      );
      if (segments[j].length === 0) return null;
    }
    if (!open()) return null;
  }
  return open();
}

function partsIfAny(partsFor: PartsForResponses, responses: GivenResponses): Searched {
  if (responses.segments.some((own) => own.length === 0)) return null;
  const parts = partsFor(responses);
  return parts.reduce(parts.root) ? parts : null;
}
