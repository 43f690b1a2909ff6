/** Where `g(x) − t x` is locally least, as segments in the plane of x and t. In the MVI, t is `−F_j`. */

import { SAFE_MARGIN } from "../../numeric/tolerances.js";
import { clamp } from "../../numeric/vectors.js";
import { type Piece, type Piecewise, slopeAt, slopesAround, valueAt, valueIn } from "./piece.js";

/** One that ends there, one that is only that point, and one that starts there. */
const PIECES_AT_A_POINT = 3;

/**
 * A straight segment from (x0, t0) to (x1, t1), with x0 ≤ x1. Where x0 = x1 it is a corner of g, which holds
 * for a range t0 ≤ t1 that may be unbounded. Otherwise t is g's slope.
 */
export interface Arc {
  readonly x0: number;
  readonly x1: number;
  readonly t0: number;
  readonly t1: number;
  /** dt/dx, which is g's second derivative; 0 for a corner. */
  readonly curvature: number;
  /** g(x0). */
  readonly value: number;
}

export function corner(x: number, t0: number, t1: number, value = 0): Arc {
  return { x0: x, x1: x, t0, t1, curvature: 0, value };
}

export function isCorner(arc: Arc): boolean {
  return arc.x0 === arc.x1;
}

/** The arc along a quadratic piece, or part of it. */
export function along(piece: Piece, x0 = piece.lo, x1 = piece.hi): Arc {
  const curvature = 2 * piece.quadratic;
  return { x0, x1, t0: slopeAt(piece, x0), t1: slopeAt(piece, x1), curvature, value: valueAt(piece, x0) };
}

/** The x on an arc whose t is nearest to the given one. Where t is the same all along, `tie` picks the end. */
export function positionAt(arc: Arc, t: number, tie: "x0" | "x1"): number {
  if (isCorner(arc) || arc.t0 === arc.t1) return arc[tie];
  const fraction = clamp((t - arc.t0) / (arc.t1 - arc.t0), 0, 1);
  return fraction === 1 ? arc.x1 : arc.x0 + fraction * (arc.x1 - arc.x0);
}

export function valueAlong(arc: Arc, x: number): number {
  const run = x - arc.x0;
  return run === 0 ? arc.value : arc.value + run * (arc.t0 + (run * arc.curvature) / 2);
}

/** The ends of the pieces where g has a local minimum for some range of t. */
export function cornersOf(pieces: Piecewise): Arc[] {
  const corners: Arc[] = [];
  let previous = Number.NaN;
  pieces.forEach((piece, k) => {
    for (const x of [piece.lo, piece.hi]) {
      if (x === previous) continue;
      previous = x;
      const nearby = pieces.slice(k, k + PIECES_AT_A_POINT);
      const { left, right } = slopesAround(nearby, x);
      if (left < right) corners.push(corner(x, left, right, valueIn(nearby, x)));
    }
  });
  return corners;
}

/** Every point of a piecewise-quadratic g that meets the first-order conditions for some t, from left to right. */
export function stationaryArcs(pieces: Piecewise): Arc[] {
  const slopes = pieces.filter((piece) => piece.lo < piece.hi).map((piece) => along(piece));
  return [...cornersOf(pieces), ...slopes].sort((a, b) => a.x0 - b.x0 || a.x1 - b.x1);
}

/** Whether an arc fails to carry on from the one before with t rising. */
export function leaps(before: Arc, arc: Arc): boolean {
  // A corner beside a jump in g has an infinite t, whose size must not pass for rounding.
  const fall = before.t1 - arc.t0;
  const falls = fall === Infinity || fall > SAFE_MARGIN * Math.abs(arc.t0);
  return arc.x0 !== before.x1 || arc.curvature < 0 || before.curvature < 0 || falls;
}

/** The arcs in runs with no leap. Along each, g is convex, unless the run is one concave arc. */
export function stretchesOf(arcs: readonly Arc[]): Arc[][] {
  const stretches: Arc[][] = [];
  arcs.forEach((arc, k) => {
    if (k === 0 || leaps(arcs[k - 1], arc)) stretches.push([]);
    stretches[stretches.length - 1].push(arc);
  });
  return stretches;
}
