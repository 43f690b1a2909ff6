/** Intervals that hold a piece's values, slopes and curvatures over a range. */

import type { Interval } from "../../numeric/interval.js";
import { add, exactly, multiply, scale } from "../../numeric/interval.js";
import type { Piece } from "./piece.js";

export function valuesOn(piece: Piece, range: Interval): Interval {
  const polynomial = multiply(range, add(exactly(piece.linear), scale(range, piece.quadratic)));
  return add(add(polynomial, exactly(piece.constant)), piece.smooth?.values(range) ?? exactly(0));
}

export function slopesOn(piece: Piece, range: Interval): Interval {
  return add(add(exactly(piece.linear), scale(range, 2 * piece.quadratic)), piece.smooth?.slopes(range) ?? exactly(0));
}

export function curvaturesOn(piece: Piece, range: Interval): Interval {
  return add(exactly(2 * piece.quadratic), piece.smooth?.curvatures(range) ?? exactly(0));
}
