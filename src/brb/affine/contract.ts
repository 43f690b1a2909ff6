/**
 * Hull consistency (Benhamou, Goualard, Granvilliers and Puget 1999) on the first-order conditions.
 *
 * At a solution each pair (x_j, t_j), with t_j = −F_j(x), lies on x_j's curve. Over the box t_j stays within the range
 * of a linear form, so the parts of the curve outside that range hold no solution. A pass costs one sweep of the
 * matrix.
 */
import type { ArcSystem } from "../../mvi/arc-system.js";
import { type Arc, isCorner } from "../../mvi/pieces/arcs.js";
import { type Interval, negate } from "../../numeric/interval.js";
import { narrowToForm } from "../../numeric/interval-methods/propagate.js";
import { formRange } from "../../numeric/linear/linear-constraint.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { clamp } from "../../numeric/vectors.js";
import type { Box, Sizes } from "./box.js";

/** It is applied twice: to the arc, and to the range of t that is read back. */
const SLOPE_SLACK = ROUNDING / 2;
/** In slacks: an arc whose t rises by less is taken as flat, since x cannot be read back from t. */
const LEAST_RISE = 100;
/** Another pass is made if the last left less than this part of the box. */
const SHRINKAGE = { amongFew: 0.85, amongMany: 0.995 };
const MANY_VARIABLES = 30;

/** Ranges of x and of t. */
interface Window {
  xLo: number;
  xHi: number;
  tLo: number;
  tHi: number;
}

/**
 * Encloses each variable's t over the box, and shrinks the variable to the arcs that answer it. That alone contracts
 * fast when own effects dominate. Sums and multipliers have no such arcs, so there the bounds also flow backward.
 */
export function contract(box: Box, system: ArcSystem, sizes: Sizes): Box | null {
  const lower = box.lower.slice();
  const upper = box.upper.slice();
  const arcs = [...box.arcs];
  const narrowsForms = system.size < arcs.length;
  const narrow = (j: number): boolean => {
    const ts = negate(formRange(system.forms[j], lower, upper));
    const xs = { lo: lower[j], hi: upper[j] };
    const reached = { xLo: Infinity, xHi: -Infinity, tLo: Infinity, tHi: -Infinity };
    arcs[j] = arcs[j].filter((arc) => addClipped(reached, arc, xs, ts, SLOPE_SLACK * sizes.slopes[j]));
    if (arcs[j].length === 0) return false;
    lower[j] = reached.xLo;
    upper[j] = reached.xHi;
    return !narrowsForms || narrowToForm(system.forms[j], { lo: -reached.tHi, hi: -reached.tLo }, lower, upper);
  };
  const extent = (): number =>
    sizes.variables.reduce((total, size, j) => total + Math.min((upper[j] - lower[j]) / size, 2), 0);
  // A split costs little among few variables, and is hopeless among many.
  const worthwhile = arcs.length > MANY_VARIABLES && !narrowsForms ? SHRINKAGE.amongMany : SHRINKAGE.amongFew;
  for (let before = extent(); ; ) {
    if (!arcs.every((_, j) => narrow(j))) return null;
    const after = extent();
    if (!(after < worthwhile * before) || arcs.every((left) => left.length === 1)) return { lower, upper, arcs };
    before = after;
  }
}

/** Widens a window to the part of an arc that lies in the given ranges, with slack in t. False if no part does. */
function addClipped(window: Window, arc: Arc, xs: Interval, ts: Interval, slack: number): boolean {
  const { x0, x1, t0, t1, curvature } = arc;
  let least = Math.max(Math.min(t0, t1) - slack, ts.lo);
  let most = Math.min(Math.max(t0, t1) + slack, ts.hi);
  if (least > most) return false;
  const isSloping = !isCorner(arc) && Math.abs(t1 - t0) > LEAST_RISE * slack;
  const [first, last] = curvature > 0 ? [least - slack, most + slack] : [most + slack, least - slack];
  let from = isSloping ? clamp(x0 + (first - t0) / curvature, x0, x1) : x0;
  let to = isSloping ? clamp(x0 + (last - t0) / curvature, x0, x1) : x1;
  if (from - xs.hi > ROUNDING * Math.abs(xs.hi) || xs.lo - to > ROUNDING * Math.abs(xs.lo)) return false;
  from = clamp(from, xs.lo, xs.hi);
  to = clamp(to, xs.lo, xs.hi);
  if (isSloping) {
    least = t0 + ((curvature > 0 ? from : to) - x0) * curvature - slack;
    most = t0 + ((curvature > 0 ? to : from) - x0) * curvature + slack;
  }
  window.xLo = Math.min(window.xLo, from);
  window.xHi = Math.max(window.xHi, to);
  window.tLo = Math.min(window.tLo, least);
  window.tHi = Math.max(window.tHi, most);
  return true;
}
