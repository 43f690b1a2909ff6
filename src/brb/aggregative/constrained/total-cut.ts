/**
 * A constraint on S itself bounds S, and fixes it where it binds. The conditions reach that only through every
 * variable's range.
 */

import type { BlockMvi } from "../../../mvi/aggregative.js";
import type { ArcSystem } from "../../../mvi/arc-system.js";
import type { Interval } from "../../../numeric/interval.js";
import { intersect, scale, widen } from "../../../numeric/interval.js";
import { SAFE_MARGIN } from "../../../numeric/tolerances.js";
import type { Box } from "../../affine/box.js";

/** For each constraint, the one weight that it gives to every variable, or 0 if it has none. */
export function weightsOnTotal({ constraints, terms }: BlockMvi): number[] {
  return constraints.map(({ weights }) =>
    weights.length === terms.length && weights.every((weight) => weight === weights[0]) ? weights[0] : 0,
  );
}

/** For the boxes of `blockArcSystem`, in which a multiplier's t is its constraint's value. */
export function totalCut(mvi: BlockMvi, { size, firstMultiplier }: ArcSystem): (box: Box) => Box | null {
  const weights = weightsOnTotal(mvi);
  return (box) => {
    let total: Interval | null = { lo: box.lower[size], hi: box.upper[size] };
    for (const [k, weight] of weights.entries()) {
      if (weight === 0) continue;
      const arcs = box.arcs[firstMultiplier + k];
      const allowed = scale({ lo: arcs[0].t0, hi: arcs[arcs.length - 1].t1 }, 1 / weight);
      total = intersect(total, widen(allowed, SAFE_MARGIN * total.hi));
      if (total === null) return null;
    }
    return { ...box, lower: box.lower.with(size, total.lo), upper: box.upper.with(size, total.hi) };
  };
}
