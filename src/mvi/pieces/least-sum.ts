/** The exact infimal convolution of piecewise-quadratic functions, convex or not. */

import type { Budget } from "../../numeric/budget.js";
import { noteWork, WORK_OF_A_SOLUTION } from "../../numeric/budget.js";
import { COMPOUNDED, ROUNDING } from "../../numeric/tolerances.js";
import { clamp } from "../../numeric/vectors.js";
import { type Arc, isCorner, positionAt, stationaryArcs, valueAlong } from "./arcs.js";
import { convexLeastSum, type LeastSum } from "./convex-sum.js";
import { lowerEnvelope } from "./lower-envelope.js";
import { isConvex, type Piece, type Piecewise, pieceFrom, pointPiece, snap, valueAt } from "./piece.js";

/** The number of pieces can double with each function added; beyond this many they would fill the memory. */
const MOST_PIECES = 400_000;

/** Null if the budget or the memory runs out first. */
export function leastSum(functions: readonly Piecewise[], budget: Budget): LeastSum | null {
  if (functions.length === 1) return { pieces: functions[0], split: (total) => [total] };
  const indices = functions.map((_, k) => k);
  const others = indices.filter((k) => !isConvex(functions[k]));
  if (others.length === 0) return convexLeastSum(functions);

  const convex = indices.filter((k) => !others.includes(k));
  let result = convexLeastSum(convex.map((k) => functions[k]));
  for (const k of others) {
    if (result.pieces.length > MOST_PIECES || budget.isSpent()) return null;
    noteWork(WORK_OF_A_SOLUTION * result.pieces.length);
    result = withOneMore(result, functions[k]);
  }
  const { pieces, split } = result;
  const order = [...convex, ...others];
  return {
    pieces,
    split: (total) => {
      const values: number[] = [];
      split(total).forEach((value, k) => (values[order[k]] = value));
      return values;
    },
  };
}

/** One way to share a range of totals, with the added variable's value at the two ends. */
interface Sharing {
  readonly piece: Piece;
  readonly atLo: number;
  readonly atHi: number;
}

/** At a least sum both sides are stationary for one slope t, so it is the lowest of the sums of such arcs. */
function withOneMore(earlier: LeastSum, added: Piecewise): LeastSum {
  const addedArcs = stationaryArcs(added);
  const sharings: Sharing[] = [];
  for (const a of stationaryArcs(earlier.pieces)) {
    for (const b of addedArcs) {
      const sharing = share(a, b);
      if (sharing) sharings.push(sharing);
    }
  }
  const envelope = lowerEnvelope(sharings);
  const pieces = envelope.map(({ candidate, lo, hi }) => ({ ...candidate.piece, lo, hi }));
  const split = (total: number): number[] => {
    const slack = COMPOUNDED * Math.abs(total);
    const at = snap(pieces, total, slack);
    const { piece, atLo, atHi } = envelope
      .filter(({ lo, hi }) => lo <= at && at <= hi)
      .map(({ candidate }) => candidate)
      .reduce((best, other) => (valueAt(other.piece, at) < valueAt(best.piece, at) ? other : best));
    const fraction = clamp((at - piece.lo) / (piece.hi - piece.lo) || 0, 0, 1);
    const own = snap(added, atLo + fraction * (atHi - atLo), slack);
    return [...earlier.split(snap(earlier.pieces, at - own, slack)), own];
  };
  return { pieces, split };
}

function share(a: Arc, b: Arc): Sharing | null {
  const from = Math.max(Math.min(a.t0, a.t1), Math.min(b.t0, b.t1));
  const to = Math.min(Math.max(a.t0, a.t1), Math.max(b.t0, b.t1));
  if (from - to > ROUNDING * Math.abs(to)) return null;
  // With both variables free, moving some from one to the other must not lower the sum.
  if (!isCorner(a) && !isCorner(b) && a.curvature + b.curvature < 0) return null;

  const start = endOf(a, b, from, "x0");
  const end = endOf(a, b, to, "x1");
  const [low, high] = start.total <= end.total ? [start, end] : [end, start];
  const length = high.total - low.total;
  const piece =
    length <= ROUNDING * Math.abs(high.total)
      ? pointPiece(low.total, low.value)
      : pieceFrom({ lo: low.total, hi: high.total }, low.value, low.t, from < to ? (high.t - low.t) / length : 0);
  return { piece, atLo: low.added, atHi: high.added };
}

function endOf(a: Arc, b: Arc, t: number, tie: "x0" | "x1"): Record<"t" | "added" | "total" | "value", number> {
  const earlier = positionAt(a, t, tie);
  const added = positionAt(b, t, tie);
  return { t, added, total: earlier + added, value: valueAlong(a, earlier) + valueAlong(b, added) };
}
