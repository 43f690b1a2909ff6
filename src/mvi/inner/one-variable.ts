/** The inner problem (16) for one variable: the global minimum of `g(y) + slope × y`. */

import type { Smooth } from "../../formula/univariate.js";
import { add, exactly, type Interval, midpoint, scale, width } from "../../numeric/interval.js";
import { crossing } from "../../numeric/local-methods/roots.js";
import { VANISHING } from "../../numeric/tolerances.js";
import { type Piece, type Piecewise, slopeAt, valueAt } from "../pieces/piece.js";

export interface Least {
  at: number;
  value: number;
  /** No value is below this. It equals `value` unless a formula's enclosures were too wide to decide. */
  bound: number;
}

export function minimisePieces(pieces: Piecewise, slope: number): Least {
  const least = { at: pieces[0].lo, value: Infinity, bound: Infinity };
  for (const piece of pieces) {
    consider(least, piece, slope, piece.lo);
    consider(least, piece, slope, piece.hi);
    if (piece.smooth) {
      searchInside(least, piece, piece.smooth, slope);
    } else if (piece.quadratic > 0) {
      const vertex = -(piece.linear + slope) / (2 * piece.quadratic);
      if (piece.lo < vertex && vertex < piece.hi) consider(least, piece, slope, vertex);
    }
  }
  least.bound = Math.min(least.bound, least.value);
  return least;
}

function consider(least: Least, piece: Piece, slope: number, y: number): void {
  const value = valueAt(piece, y) + slope * y;
  if (value < least.value) {
    least.at = y;
    least.value = value;
  }
}

const MOST_PARTS = 20_000;

/** Bisects until each part is provably monotone, concave, convex, or no better than the best point so far. */
function searchInside(least: Least, piece: Piece, smooth: Smooth, slope: number): void {
  const totalSlope = (y: number): number => slopeAt(piece, y) + slope;
  const parts: Interval[] = [piece];
  for (const part of parts) {
    const slopes = add(add(smooth.slopes(part), scale(part, 2 * piece.quadratic)), exactly(piece.linear + slope));
    if (slopes.lo >= 0 || slopes.hi <= 0) continue;
    const curvatures = add(smooth.curvatures(part), exactly(2 * piece.quadratic));
    if (curvatures.hi <= 0) continue;
    if (curvatures.lo >= 0) {
      // The ends of a convex part show whether it turns, unless the slope has no value at one of them.
      const first = totalSlope(part.lo);
      const last = totalSlope(part.hi);
      if (first < 0 && last > 0) consider(least, piece, slope, crossing(totalSlope, part.lo, part.hi));
      if (first >= 0 || last <= 0 || (first < 0 && last > 0)) continue;
    }
    const middle = midpoint(part);
    consider(least, piece, slope, middle);
    const bound = lowerBound(piece, smooth, slope, part, curvatures.lo);
    if (bound >= least.value) continue;
    if (
      parts.length > MOST_PARTS ||
      width(part) < VANISHING.certificate * width(piece) ||
      middle === part.lo ||
      middle === part.hi
    ) {
      least.bound = Math.min(least.bound, bound);
    } else {
      parts.push({ lo: part.lo, hi: middle }, { lo: middle, hi: part.hi });
    }
  }
}

/** The better of two bounds about the midpoint: by the enclosure of the values, and by Taylor's theorem. */
function lowerBound(piece: Piece, smooth: Smooth, slope: number, part: Interval, leastCurvature: number): number {
  const middle = midpoint(part);
  const radius = width(part) / 2;
  const centre = valueAt(piece, middle) + slope * middle;
  const taylor = centre - Math.abs(slopeAt(piece, middle) + slope) * radius + (leastCurvature * radius ** 2) / 2;
  const polynomialSlope = Math.abs(piece.linear + slope + 2 * piece.quadratic * middle);
  const drop = smooth.value(middle) - smooth.values(part).lo;
  const plain = centre - drop - polynomialSlope * radius - Math.abs(piece.quadratic) * radius ** 2;
  return Math.max(plain, Number.isNaN(taylor) ? -Infinity : taylor);
}
