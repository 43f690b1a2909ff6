/** The end of the search over S: with one arc for each variable, solves `Σ x(S) = S`. */

import type { Interval } from "../../../numeric/interval.js";
import { crossing } from "../../../numeric/local-methods/roots.js";
import { ROUNDING, SOLVED } from "../../../numeric/tolerances.js";
import { clamp, sum, zeros } from "../../../numeric/vectors.js";
import type { ArcTable } from "./arc-table.js";
import { type Box, decidedArcs } from "./box.js";

/** Enough extreme points to show a continuum; the price range does not rest on them. */
export const MOST_ORDERS = 10;

/**
 * The solutions in a box whose open variables, if any, all lie on vertical arcs or all on curved ones: none, one, or
 * the extreme points of a continuum.
 */
export function solutionsIn(box: Box, table: ArcTable, size: number): number[][] {
  const open = box.runs.filter((_, k) => k % 2 === 0);
  // In the order of their variables, which is that of the table. With 100,000 of them, any other would wait on memory.
  const arcs = zeros(size);
  for (const list of [...decidedArcs(box), open]) for (const arc of list) arcs[table.variable(arc)] = arc;
  const pointAt = (total: number): number[] => arcs.map((arc) => (table.isVertical(arc) ? 0 : table.at(arc, total)));
  const error = ROUNDING * (box.size + box.hi);
  if (open.length > 0 && table.isVertical(open[0])) {
    const total = table.from(open[0]);
    const orders = open.slice(0, MOST_ORDERS).map((_, k) => [...open.slice(k), ...open.slice(0, k)]);
    return orders.flatMap((order) => fill(pointAt(total), order, table, total, error));
  }

  const excessAt = (total: number): number => box.intercept + (box.slope - 1) * total;
  if (open.length > 0) {
    // Every arc falls, so the excess does. The reduction has left the box only if that may reach 0.
    const excess = (total: number): number => open.reduce((left, arc) => left + table.at(arc, total), excessAt(total));
    const total = zeroOfFalling(excess, box);
    const allowed = error + ROUNDING * total * sum(open.map((arc) => -table.slope(arc)));
    return Math.abs(excess(total)) <= 2 * allowed ? [pointAt(total)] : [];
  }
  if (Math.abs(1 - box.slope) < SOLVED) {
    return Math.abs(excessAt(box.lo)) <= error ? [pointAt(box.lo), pointAt(box.hi)] : [];
  }
  const total = clamp(box.intercept / (1 - box.slope), box.lo, box.hi);
  if (Math.abs(excessAt(total)) > 2 * error) return [];

  // A steep arc loses digits in intercept + slope × S. One step of refinement wins them back.
  const point = pointAt(total);
  const step = (sum(point) - total) / (1 - box.slope);
  arcs.forEach((arc, j) => {
    if (table.slope(arc) !== 0) point[j] = table.nearest(arc, point[j] + table.slope(arc) * step);
  });
  return [point];
}

/** Where a falling function is 0 on a range, or the end at which it comes nearest. */
function zeroOfFalling(f: (total: number) => number, { lo, hi }: Interval): number {
  if (f(lo) <= 0) return lo;
  return f(hi) >= 0 ? hi : crossing(f, lo, hi);
}

/** Raises the variables on vertical arcs in turn until the sum is S. Gives that point, or nothing if it cannot be. */
function fill(point: number[], order: readonly number[], table: ArcTable, total: number, error: number): number[][] {
  for (const arc of order) point[table.variable(arc)] = table.nearest(arc, -Infinity);
  let missing = total - sum(point);
  for (const arc of order) {
    const j = table.variable(arc);
    const raised = table.nearest(arc, point[j] + missing);
    missing -= raised - point[j];
    point[j] = raised;
  }
  return Math.abs(missing) <= 2 * error ? [point] : [];
}
