/** The infimal convolution of convex piecewise-quadratic functions. For costs, this is dispatch by merit order. */

import { clamp } from "../../numeric/vectors.js";
import { along } from "./arcs.js";
import { type Piece, type Piecewise, pieceFrom, pointPiece, valueAt } from "./piece.js";

/** The least sum of several functions for each total of their variables: their infimal convolution. */
export interface LeastSum {
  readonly pieces: Piecewise;
  /** The variables that attain it. */
  readonly split: (total: number) => number[];
}

/**
 * It assumes functions that `isConvex` accepts. The variables rise in the order of their slopes, and those that move
 * share one slope.
 */
export function convexLeastSum(functions: readonly Piecewise[]): LeastSum {
  const arcs: { owner: number; x0: number; x1: number; t0: number; t1: number }[] = [];
  let x = 0;
  let value = 0;
  functions.forEach((pieces, owner) => {
    x += pieces[0].lo;
    value += valueAt(pieces[0], pieces[0].lo);
    for (const piece of pieces) {
      const { x0, x1, t0, t1 } = along(piece);
      if (x0 < x1) arcs.push({ owner, x0, x1, t0, t1 });
    }
  });
  arcs.sort((a, b) => a.t0 - b.t0);

  const pieces: Piece[] = [];
  const slopes: [from: number, to: number][] = [];
  const advance = (length: number, from: number, to: number): void => {
    if (x + length === x) return;
    pieces.push(pieceFrom({ lo: x, hi: x + length }, value, from, (to - from) / length));
    slopes.push([from, to]);
    x += length;
    value += (length * (from + to)) / 2;
  };
  let moving: typeof arcs = [];
  let t = -Infinity;
  for (let next = 0; next < arcs.length || moving.length > 0; ) {
    const from = t;
    const to = moving.reduce((first, arc) => Math.min(first, arc.t1), next < arcs.length ? arcs[next].t0 : Infinity);
    const length = moving.reduce((total, arc) => total + ((arc.x1 - arc.x0) * (to - from)) / (arc.t1 - arc.t0), 0);
    advance(length, from, to);
    t = to;
    if (moving.length > 0) moving = moving.filter((arc) => arc.t1 > to);
    let flat = 0;
    for (; next < arcs.length && arcs[next].t0 === t; next++) {
      if (arcs[next].t1 > t) moving.push(arcs[next]);
      else flat += arcs[next].x1 - arcs[next].x0;
    }
    advance(flat, t, t);
  }

  const split = (total: number): number[] => {
    const values = functions.map(([first]) => first.lo);
    const k = pieces.findLastIndex((piece) => piece.lo < total);
    if (k < 0) return values;
    const [from, to] = slopes[k];
    const fraction = clamp((total - pieces[k].lo) / (pieces[k].hi - pieces[k].lo), 0, 1);
    for (const { owner, x0, x1, t0, t1 } of arcs) {
      if (t0 > from) break;
      const flatShare = t0 === to ? fraction : 1;
      const share = t0 === t1 ? flatShare : (from - t0 + fraction * (to - from)) / (t1 - t0);
      values[owner] += Math.min(share, 1) * (x1 - x0);
    }
    return values;
  };
  return { pieces: pieces.length > 0 ? pieces : [pointPiece(x, value)], split };
}
