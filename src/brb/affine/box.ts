import type { ArcSystem } from "../../mvi/affine.js";
import { type Arc, isCorner } from "../../mvi/pieces/arcs.js";
import { ROUNDING } from "../../mvi/pieces/piece.js";
import { type Interval, negate } from "../../numeric/interval.js";
import { encloseForm, narrowToForm } from "../../numeric/propagate.js";
import { formSize, type LinearForm } from "../../numeric/linear-constraint.js";
import { clamp, greatest, maxNorm } from "../../numeric/vectors.js";

/** Each variable's range, and the arcs that it can still be on. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly arcs: readonly (readonly Arc[])[];
}

export function firstBox({ curves }: ArcSystem): Box {
  return {
    lower: Float64Array.from(curves, (arcs) => arcs[0].x0),
    upper: Float64Array.from(curves, (arcs) => greatest(arcs.map((arc) => arc.x1))),
    arcs: curves,
  };
}

/** Typical sizes of each variable and of its t, to which widths and rounding are relative. */
export interface Sizes {
  readonly variables: readonly number[];
  readonly slopes: readonly number[];
}

/** A multiplier's size is the one that could move some variable across its range. */
export function sizesOf(system: ArcSystem): Sizes {
  const { lower, upper } = firstBox(system);
  const { forms, curves, firstMultiplier } = system;
  const ranges = curves.map((_, j) => (j < firstMultiplier ? Math.max(-lower[j], upper[j]) : 0));
  const slopes = curves.map((arcs, j) => {
    const own = system.steepest[j] ?? maxNorm(arcs.flatMap(({ t0, t1 }) => [t0, t1].filter(Number.isFinite)));
    return own + formSize(forms[j], ranges);
  });
  const multiplierSize = ({ indices, weights }: LinearForm): number =>
    maxNorm(indices.map((j, k) => slopes[j] / weights[k]));
  return { slopes, variables: ranges.map((size, j) => (j < firstMultiplier ? size : multiplierSize(forms[j])) || 1) };
}

/** The part of an arc with t in one range and x in another, with slack for rounding. Null if there is none. */
function clip(arc: Arc, ts: Interval, { lo, hi }: Interval, slack: number): { xs: Interval; ts: Interval } | null {
  const { x0, x1, t0, t1 } = arc;

  const least = Math.max(Math.min(t0, t1) - slack, ts.lo);
  const most = Math.min(Math.max(t0, t1) + slack, ts.hi);
  if (least > most) return null;
  let [from, to] = [x0, x1];
  const slopes = !isCorner(arc) && Math.abs(t1 - t0) > 100 * slack;
  if (slopes) {
    const ends = [least - slack, most + slack].map((t) => clamp(x0 + (t - t0) / arc.curvature, x0, x1));
    [from, to] = [Math.min(...ends), Math.max(...ends)];
  }
  if (from - hi > ROUNDING * Math.abs(hi) || lo - to > ROUNDING * Math.abs(lo)) return null;
  const xs = { lo: clamp(from, lo, hi), hi: clamp(to, lo, hi) };
  if (!slopes) return { xs, ts: { lo: least, hi: most } };
  const ends = [xs.lo, xs.hi].map((x) => t0 + (x - x0) * arc.curvature);
  return { xs, ts: { lo: Math.min(...ends) - slack, hi: Math.max(...ends) + slack } };
}

/**
 * Encloses each variable's t over the box, and shrinks the variable to the arcs that answer it. That alone contracts
 * fast when own effects dominate. Sums and multipliers have no such arcs, so there the bounds also flow backward.
 */
export function contract(box: Box, system: ArcSystem, sizes: Sizes): Box | null {
  const lower = box.lower.slice();
  const upper = box.upper.slice();
  const arcs = [...box.arcs];
  const flowsBack = system.size < arcs.length;
  const extent = (): number =>
    sizes.variables.reduce((total, size, j) => total + Math.min((upper[j] - lower[j]) / size, 2), 0);
  // A split costs little among few variables, and is hopeless among many.
  const worthwhile = arcs.length > 30 && !flowsBack ? 0.995 : 0.85;
  for (let before = extent(); ; ) {
    for (let j = 0; j < arcs.length; j++) {
      const ts = negate(encloseForm(system.forms[j], lower, upper));
      const parts = arcs[j].map((arc) =>
        clip(arc, ts, { lo: lower[j], hi: upper[j] }, (ROUNDING / 4) * sizes.slopes[j]),
      );
      const kept = parts.filter((part) => part !== null);
      if (kept.length === 0) return null;
      if (kept.length < parts.length) arcs[j] = arcs[j].filter((_, k) => parts[k] !== null);
      lower[j] = Math.min(...kept.map((part) => part.xs.lo));
      upper[j] = Math.max(...kept.map((part) => part.xs.hi));
      if (!flowsBack) continue;
      const values = {
        lo: -Math.max(...kept.map((part) => part.ts.hi)),
        hi: -Math.min(...kept.map((part) => part.ts.lo)),
      };
      if (!narrowToForm(system.forms[j], values, lower, upper)) return null;
    }
    const after = extent();
    if (!(after < worthwhile * before) || arcs.every((left) => left.length === 1)) return { lower, upper, arcs };
    before = after;
  }
}
