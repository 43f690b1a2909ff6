/** A box of the search on arcs, and the sizes against which its widths are measured. */

import type { ArcSystem } from "../../mvi/arc-system.js";
import type { Arc } from "../../mvi/pieces/arcs.js";
import { formSize, type LinearForm } from "../../numeric/linear/linear-constraint.js";
import { greatest, maxNorm, sum } from "../../numeric/vectors.js";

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

/**
 * How much the gain `⟨F(x), x − y⟩ + g(x) − g(y)` can change as x moves by the given widths: through x's own terms, at
 * their steepest, and through F, for a y as far off as can be. The multipliers play no part in it.
 */
export function leewayOver(widths: Float64Array, { size, forms, firstMultiplier }: ArcSystem, sizes: Sizes): number {
  const moves = widths.map((width, j) => (j < firstMultiplier ? width : 0));
  return sum(
    moves.subarray(0, size).map((move, j) => move * sizes.slopes[j] + formSize(forms[j], moves) * sizes.variables[j]),
  );
}
