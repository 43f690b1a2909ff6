/**
 * The response curve of a piecewise-quadratic g: where `g(x) − t x` is globally least. It follows g's convex envelope.
 */
import type { Ramp } from "../../numeric/convex/convex-program.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { clamp } from "../../numeric/vectors.js";
import { type Arc, along, corner } from "./arcs.js";
import { joinsConvexly, type Piece, type Piecewise, pointPiece, slopeAt, slopeSlack, valueAt } from "./piece.js";

/** The arcs in order of rising t, along which x never falls. Ties are kept: arcs meet at the t of a jump. */
export function responseArcs(pieces: Piecewise): Arc[] {
  const hull: Piece[] = [];
  const entries: number[] = [];
  const consider = (piece: Piece): void => {
    let entry = -Infinity;
    while (hull.length > 0) {
      const last = hull[hull.length - 1];
      const lastEntry = entries[hull.length - 1];
      entry = takeover(last, piece);
      if (entry > -Infinity && entry >= lastEntry - slopeSlack(last, last.hi) - ROUNDING * Math.abs(entry)) {
        entry = Math.max(entry, lastEntry);
        break;
      }
      hull.pop();
      entries.pop();
    }
    if (entry === Infinity) return;
    hull.push(piece);
    entries.push(entry);
  };
  for (const piece of pieces) {
    if (piece.quadratic >= 0 || piece.lo === piece.hi) consider(piece);
    else for (const end of [piece.lo, piece.hi]) consider(pointPiece(end, valueAt(piece, end)));
  }
  const arcs: Arc[] = [];
  hull.forEach((piece, k) => addArcs(arcs, piece, entries[k], k + 1 < hull.length ? entries[k + 1] : Infinity));
  return arcs;
}

/** The convex envelope itself: the arcs that move x, and a straight bridge over each jump. */
export function envelopeRamps(pieces: Piecewise): Ramp[] {
  const ramps: Ramp[] = [];
  let reached = pieces[0].lo;
  for (const { x0, x1, t0, curvature } of responseArcs(pieces)) {
    if (x0 > reached) ramps.push({ lo: reached, hi: x0, slope: t0, curvature: 0 });
    if (x1 > x0) ramps.push({ lo: x0, hi: x1, slope: t0, curvature });
    reached = x1;
  }
  return ramps.length > 0 ? ramps : [{ lo: reached, hi: reached, slope: 0, curvature: 0 }];
}

/** The least point of `g(x) − t x` on one convex piece. */
function bestOn(piece: Piece, t: number): number {
  if (piece.quadratic > 0) return clamp((t - piece.linear) / (2 * piece.quadratic), piece.lo, piece.hi);
  return t > piece.linear ? piece.hi : piece.lo;
}

/** The t from which a convex piece is at least as good as one on its left. */
function takeover(left: Piece, right: Piece): number {
  if (joinsConvexly(left, right)) return right.lo === right.hi ? Infinity : slopeAt(right, right.lo);

  // The right piece's lead rises with t, at a rate equal to the distance between the two best points.
  const distance = (t: number): number => bestOn(right, t) - bestOn(left, t);
  const lead = (t: number): number =>
    t * distance(t) - (valueAt(right, bestOn(right, t)) - valueAt(left, bestOn(left, t)));
  const bends = [slopeAt(left, left.lo), slopeAt(left, left.hi), slopeAt(right, right.lo), slopeAt(right, right.hi)];
  bends.sort((a, b) => a - b);
  const next = bends.findIndex((t) => lead(t) >= 0);
  if (next === 0) return right.lo === left.lo ? -Infinity : bends[0] - lead(bends[0]) / (right.lo - left.lo);
  if (next === -1) return bends[3] - lead(bends[3]) / (right.hi - left.hi);

  // Between two bends the lead is quadratic in t.
  const from = bends[next - 1];
  const to = bends[next];
  const middle = (from + to) / 2;
  const rate = mobility(right, middle) - mobility(left, middle);
  const start = Math.max(0, distance(middle) - rate * (middle - from));
  const deficit = -lead(from);
  return Math.min(to, from + (2 * deficit) / (start + Math.sqrt(Math.max(0, start * start + 2 * rate * deficit))));
}

/** How fast a piece's best point moves with t. */
function mobility(piece: Piece, t: number): number {
  return slopeAt(piece, piece.lo) < t && t < slopeAt(piece, piece.hi) ? 1 / (2 * piece.quadratic) : 0;
}

/** Adds the arcs of a piece that is best for t between `entry` and `exit`. */
function addArcs(arcs: Arc[], piece: Piece, entry: number, exit: number): void {
  const { lo, hi } = piece;
  if (lo === hi) {
    arcs.push(corner(lo, entry, exit, valueAt(piece, lo)));
    return;
  }
  const first = slopeAt(piece, lo);
  const last = slopeAt(piece, hi);
  const from = Math.abs(entry - first) <= slopeSlack(piece, lo) ? first : entry;
  const to = Math.abs(exit - last) <= slopeSlack(piece, hi) ? last : exit;
  if (from < first) arcs.push(corner(lo, from, Math.min(to, first), valueAt(piece, lo)));
  if (from <= last && to >= first) {
    const x0 = from <= first ? lo : bestOn(piece, from);
    const x1 = to >= last ? hi : bestOn(piece, to);
    arcs.push(
      x0 < x1 ? along(piece, x0, x1) : corner(x0, Math.max(from, first), Math.min(to, last), valueAt(piece, x0)),
    );
  }
  if (to > last) arcs.push(corner(hi, Math.max(from, last), to, valueAt(piece, hi)));
}
