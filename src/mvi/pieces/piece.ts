/** Functions of one variable, in pieces: the terms of a separable g. */
import { derivative } from "../../formula/differentiate.js";
import { evaluator } from "../../formula/evaluate.js";
import { type Expression, times, valueOf } from "../../formula/expression.js";
import { type Smooth, smooth, smoothStretches, smoothSum } from "../../formula/univariate.js";
import type { Interval } from "../../numeric/interval.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { cancellingSum, clamp } from "../../numeric/vectors.js";

/** `constant + linear x + quadratic x² + smooth(x)` on a closed range, which may be a single point. */
export interface Piece extends Interval {
  readonly constant: number;
  readonly linear: number;
  readonly quadratic: number;
  readonly smooth: Smooth | null;
}

/** Pieces from left to right. They may leave gaps, and where two share an end the lower value counts. */
export type Piecewise = readonly Piece[];

export function quadraticPiece(range: Interval, constant: number, linear: number, quadratic: number): Piece {
  return { lo: range.lo, hi: range.hi, constant, linear, quadratic, smooth: null };
}

export function pointPiece(x: number, value: number): Piece {
  return { lo: x, hi: x, constant: value, linear: 0, quadratic: 0, smooth: null };
}

/** The quadratic piece with the given value, slope and curvature at its left end. */
export function pieceFrom(range: Interval, value: number, slope: number, curvature: number): Piece {
  const { lo } = range;
  return quadraticPiece(range, value - lo * (slope - (curvature * lo) / 2), slope - curvature * lo, curvature / 2);
}

/** A formula in one variable as pieces: cut at its kinks, and quadratic wherever it plainly is. */
export function piecesOf(expression: Expression, range: Interval): Piece[] {
  return smoothStretches(expression, range).map((stretch) => {
    const slope = derivative(stretch.expression, 0);
    const curvature = valueOf(derivative(slope, 0));
    if (curvature === undefined) return { ...quadraticPiece(stretch, 0, 0, 0), smooth: smooth(stretch.expression) };
    return quadraticPiece(stretch, evaluator(stretch.expression)([0]), evaluator(slope)([0]), curvature / 2);
  });
}

export function plusQuadratic(pieces: Piecewise, constant: number, linear: number, quadratic: number): Piece[] {
  return pieces.map((piece) => ({
    lo: piece.lo,
    hi: piece.hi,
    constant: piece.constant + constant,
    linear: piece.linear + linear,
    quadratic: cancellingSum(piece.quadratic, quadratic),
    smooth: piece.smooth,
  }));
}

/** For a factor above 0. */
export function timesFactor(pieces: Piecewise, factor: number): Piecewise {
  if (factor === 1) return pieces;
  return pieces.map((piece) => ({
    ...quadraticPiece(piece, factor * piece.constant, factor * piece.linear, factor * piece.quadratic),
    smooth: piece.smooth && smooth(times(factor, piece.smooth.expression)),
  }));
}

export function plusSmooth(pieces: Piecewise, added: Smooth): Piece[] {
  return pieces.map((piece) => ({ ...piece, smooth: piece.smooth ? smoothSum(piece.smooth, added) : added }));
}

/** The part of a function that lies in a range. */
export function restrict(pieces: Piecewise, { lo, hi }: Interval): Piece[] {
  return pieces
    .filter((piece) => piece.lo <= hi && piece.hi >= lo)
    .map((piece) =>
      piece.lo >= lo && piece.hi <= hi ? piece : { ...piece, lo: Math.max(piece.lo, lo), hi: Math.min(piece.hi, hi) },
    );
}

export function rangeOf(pieces: Piecewise): Interval {
  return { lo: pieces[0].lo, hi: pieces[pieces.length - 1].hi };
}

export function valueAt(piece: Piece, x: number): number {
  return piece.constant + x * (piece.linear + x * piece.quadratic) + (piece.smooth ? piece.smooth.value(x) : 0);
}

export function slopeAt(piece: Piece, x: number): number {
  return piece.linear + 2 * x * piece.quadratic + (piece.smooth ? piece.smooth.slope(x) : 0);
}

/** The function's value; infinite outside its pieces. */
export function valueIn(pieces: Piecewise, x: number): number {
  let value = Infinity;
  for (const piece of pieces) if (piece.lo <= x && x <= piece.hi) value = Math.min(value, valueAt(piece, x));
  return value;
}

/** The nearest point where the function is defined, taking an end of a piece for any point within `slack` of it. */
export function snap(pieces: readonly Interval[], x: number, slack: number): number {
  let nearest = Infinity;
  let end = Infinity;
  for (const { lo, hi } of pieces) {
    const inside = clamp(x, lo, hi);
    const nearerEnd = x - lo < hi - x ? lo : hi;
    if (Math.abs(inside - x) < Math.abs(nearest - x)) nearest = inside;
    if (Math.abs(nearerEnd - x) < Math.abs(end - x)) end = nearerEnd;
  }
  return Math.abs(end - x) <= slack ? end : nearest;
}

/** How much of a computed value may be rounding. */
export function valueSlack(piece: Piece, x: number): number {
  const terms = Math.abs(piece.constant) + Math.abs(piece.linear * x) + Math.abs(piece.quadratic * x * x);
  return ROUNDING * (terms + (piece.smooth ? Math.abs(piece.smooth.value(x)) : 0));
}

export function slopeSlack(piece: Piece, x: number): number {
  const terms = Math.abs(piece.linear) + Math.abs(2 * piece.quadratic * x);
  return ROUNDING * (terms + (piece.smooth ? Math.abs(piece.smooth.slope(x)) : 0));
}

/** Whether the function runs from one piece into the next with neither a gap nor a jump. */
export function joins(left: Piece, right: Piece): boolean {
  const x = left.hi;
  if (x !== right.lo) return false;
  return Math.abs(valueAt(left, x) - valueAt(right, x)) <= valueSlack(left, x) + valueSlack(right, x);
}

/** Whether two pieces join and the slope does not fall between them. */
export function joinsConvexly(left: Piece, right: Piece): boolean {
  if (!joins(left, right)) return false;
  const x = left.hi;
  if (left.lo === x || right.hi === x) return true;
  return slopeAt(left, x) - slopeAt(right, x) <= slopeSlack(left, x) + slopeSlack(right, x);
}

export function isContinuous(pieces: Piecewise): boolean {
  return pieces.every((piece, k) => k === 0 || joins(pieces[k - 1], piece));
}

export function isQuadratic(pieces: Piecewise): boolean {
  return pieces.every((piece) => piece.smooth === null);
}

/** Whether a function is piecewise quadratic and convex. */
export function isConvex(pieces: Piecewise): boolean {
  return pieces.every(
    (piece, k) =>
      piece.smooth === null &&
      (piece.quadratic >= 0 || piece.lo === piece.hi) &&
      (k === 0 || joinsConvexly(pieces[k - 1], piece)),
  );
}

/** Whether a function is shown to be convex, formulas included. */
export function isProvablyConvex(pieces: Piecewise): boolean {
  const bendsUp = (piece: Piece): boolean =>
    piece.lo === piece.hi || 2 * piece.quadratic + (piece.smooth?.curvatures(piece).lo ?? 0) >= 0;
  return pieces.every((piece, k) => bendsUp(piece) && (k === 0 || joinsConvexly(pieces[k - 1], piece)));
}

/** The slopes on either side of a point. A side with a gap or a jump up is a wall: its slope is infinite. */
export function slopesAround(pieces: Piecewise, x: number): { left: number; right: number } {
  let left = -Infinity;
  let right = Infinity;
  const lowest = valueIn(pieces, x);
  for (const piece of pieces) {
    if (x < piece.lo || x > piece.hi || valueAt(piece, x) > lowest + 2 * valueSlack(piece, x)) continue;
    if (x > piece.lo) left = slopeAt(piece, x);
    if (x < piece.hi) right = slopeAt(piece, x);
  }
  return { left, right };
}

/** Whether the slope is the same all along a piece of some length. */
export function isFlat(piece: Piece): boolean {
  return piece.lo < piece.hi && piece.quadratic === 0 && piece.smooth === null;
}
