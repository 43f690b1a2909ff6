/**
 * Responses to a price `P ∝ S^−f`, as arcs in S.
 *
 * Against a rest R of at least f times its capacity, a variable's revenue is concave, and its margin `P (1 − f x / S)`
 * falls as R rises. So its best reply only falls with R, as under a straight price, and the same search applies. That
 * covers every S from `(1 + f) × the largest capacity` on. The responses are given only if no solution can lie below
 * that. A capacity here is the end of a term, so it must be one that cuts off no best reply.
 */
import type { AggregativeMvi, PriceFunction } from "../../../mvi/aggregative.js";
import type { Piece, Piecewise } from "../../../mvi/pieces/piece.js";
import { joins, joinsConvexly, rangeOf, slopeAt, valueIn } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { NEAR, ROUNDING } from "../../../numeric/tolerances.js";
import { clamp, greatest, least, sum } from "../../../numeric/vectors.js";
import type { GivenResponses, Segment } from "./arc-table.js";
import { IsoelasticReplies } from "./isoelastic-replies.js";

/** Null unless each variable is a plain Cournot seller with convex quadratic pieces, and all are small against S. */
export function isoelasticResponses({ terms, prices, constraints, blocks }: AggregativeMvi): GivenResponses | null {
  const [price] = prices;
  const { flexibility } = price;
  const isPlain = (term: Piecewise, j: number): boolean =>
    prices[j] === price && term.every((piece) => !piece.smooth && piece.quadratic >= 0);
  if (!flexibility || constraints.length > 0 || !terms.every(isPlain) || blocks().length < terms.length) return null;
  const capacities = terms.map((term) => rangeOf(term).hi);
  const range = { lo: (1 + NEAR) * (1 + flexibility) * greatest(capacities), hi: sum(capacities) };
  if (!(range.lo < range.hi) || sum(terms.map((term) => leastShare(term, price, range.lo))) <= 1 + NEAR) return null;
  const replies = new IsoelasticReplies(price, flexibility);
  return {
    range,
    // A rest is read from a price, which multiplies its rounding by 1 / f.
    scale: range.hi / flexibility,
    segments: terms.map((term, j) => segmentsOf(term, replies, { lo: flexibility * capacities[j], hi: range.hi })),
  };
}

/**
 * The least part of S that a variable has, at any solution with S below `total`. If it gains by running even at that
 * total, it is not off. It is then at the top of a piece, or else its margin is down to its marginal cost. If these
 * shares add up to more than 1, there is no such solution.
 */
function leastShare(term: Piecewise, price: PriceFunction, total: number): number {
  const { hi } = rangeOf(term);
  const runs = hi * price.value(total + hi) - valueIn(term, hi) > -valueIn(term, 0);
  const pieces = runs ? term.filter((piece) => piece.hi > 0) : term;
  const tops = pieces
    .filter((piece, k) => k + 1 === pieces.length || !joins(piece, pieces[k + 1]))
    .map((piece) => piece.hi);
  const dearest = greatest(pieces.map((piece) => Math.max(0, slopeAt(piece, piece.hi))));
  return Math.max(0, Math.min(least(tops) / total, (1 - dearest / price.value(total)) / price.flexibility!));
}

/** A piece that is the best from some rest down. */
interface BestPiece {
  readonly piece: Piece;
  readonly entry: number;
}

/** In order of falling x, for a range of the rest. */
function segmentsOf(term: Piecewise, replies: IsoelasticReplies, rests: Interval): Segment[] {
  const bestPieces: BestPiece[] = [];
  for (const piece of term) {
    let entry = rests.hi;
    for (let last = bestPieces.at(-1); last; last = bestPieces.at(-1)) {
      entry = replies.takeover(last.piece, piece, rests);
      // A piece that is best only at a tie is kept.
      if (entry < rests.hi && entry <= last.entry * (1 + ROUNDING * replies.magnification)) {
        entry = Math.min(entry, last.entry);
        break;
      }
      bestPieces.pop();
      entry = rests.hi;
    }
    if (entry > rests.lo) bestPieces.push({ piece, entry });
  }

  const segments: Segment[] = [];
  let rest = rests.lo;
  bestPieces.reverse().forEach(({ piece, entry }, k) => {
    // Where two pieces join, the joint is one number, not two that differ by rounding.
    let x = k > 0 && joinsConvexly(piece, bestPieces[k - 1].piece) ? piece.hi : replies.bestOn(piece, rest);
    const reach = (until: number, end: number): void => {
      const curve = end < x ? replies.curveOn(piece) : undefined;
      segments.push({ from: rest + x, to: Math.max(rest + x, until + end), start: x, end, curve });
      rest = until;
      x = end;
    };
    if (piece.lo === piece.hi) return reach(entry, x);
    const leavesTop = replies.restAt(piece, piece.hi, rests);
    const reachesBottom = replies.restAt(piece, piece.lo, rests);
    if (x === piece.hi) reach(clamp(leavesTop, rest, entry), x);
    if (x > piece.lo && leavesTop < entry) {
      const isAtBottom = reachesBottom <= entry && reachesBottom < rests.hi;
      reach(clamp(reachesBottom, rest, entry), isAtBottom ? piece.lo : Math.min(x, replies.bestOn(piece, entry)));
    }
    if (rest < entry || segments.at(-1)?.end !== x) reach(entry, x);
  });
  return segments;
}
