/** The reduction of a box in Algorithm 1: Proposition 7 of the paper. */

import type { Point } from "../../mvi/general/field.js";
import type { Reformulation } from "./reformulation.js";

/** A box [p, q] of (MOP), with the feasible points that bound p(x) on it. */
export interface Box {
  readonly p: Point;
  readonly q: Point;
  readonly replies: readonly Point[];
}

const BISECTIONS = 7;

/** Proposition 7: shrinks the box, keeping every feasible z with f(z) ≥ V. Null if it has none. */
export function reduceBox(box: Box, problem: Reformulation): Box | null {
  const { replies } = box;
  const p = [...box.p];
  const q = [...box.q];
  const isBelow = (z: Point): boolean => problem.isBelow(z);
  const isAbove = (z: Point): boolean => problem.isAbove(z, replies);
  const size = problem.variables(p).length;

  // Each step uses the corners that the last one left. t goes first, since its top is what f(q) rests on.
  if (!isBelow(p)) return null;
  for (let i = size; i < p.length; i++) q[i] = farthest(p, i, q[i], isBelow);
  if (!isAbove(q)) return null;
  for (let i = 0; i < p.length; i++) p[i] = farthest(q, i, p[i], isAbove);
  if (!isBelow(p)) return null;
  for (let i = 0; i < p.length; i++) q[i] = farthest(p, i, q[i], isBelow);
  return { p, q, replies };
}

/** How far one coordinate of a corner can move towards `end` while a test holds, rounded outward. */
function farthest(corner: Point, i: number, end: number, holds: (z: Point) => boolean): number {
  const z = corner.with(i, end);
  if (holds(z)) return end;
  let inside = corner[i];
  let outside = end;
  for (let step = 0; step < BISECTIONS; step++) {
    z[i] = (inside + outside) / 2;
    if (holds(z)) inside = z[i];
    else outside = z[i];
  }
  return outside;
}
