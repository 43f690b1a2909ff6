/**
 * Proves that no point meets a program's equations within its bounds (Farkas's lemma).
 *
 * Let each equation be missed at a quadratic cost, and nothing else cost anything. The multipliers y of that program weight
 * the equations into one, `yᵀA x = yᵀb`. If its left side falls short at every x within the bounds, there is no such point.
 */
import { Budget } from "../budget.js";
import { formAt } from "../linear-constraint.js";
import { ROUNDING, SAFE_MARGIN } from "../tolerances.js";
import { dot, maxNorm, sum, zeros } from "../vectors.js";
import { minimiseSparse } from "./minimise.js";
import type { SparseProgram, Variable } from "./program.js";
import { INDIFFERENT } from "./ties.js";

/** The variables whose bounds the proof rests on. Empty if the equations can be met, and null if that is not decided. */
export function conflictingBounds({ variables, totals }: SparseProgram, budget: Budget): number[] | null {
  const sizes = zeros(totals.length);
  for (const { equations, size } of variables) for (const i of equations) sizes[i] = Math.max(sizes[i], size);
  const misses = sizes.map(
    (size, i): Variable => ({
      lower: -Infinity,
      upper: Infinity,
      slope: 0,
      curvature: 1 / (size || 1),
      size: size || 1,
      equations: [i],
      weights: [1],
    }),
  );
  const free = variables.map((variable) => ({ ...variable, ...INDIFFERENT, curve: undefined }));
  const nearest = minimiseSparse({ variables: [...free, ...misses], totals }, budget);
  if (!nearest) return null;
  const { multipliers } = nearest;
  if (maxNorm(multipliers) <= ROUNDING) return [];

  const noise = SAFE_MARGIN * maxNorm(multipliers);
  const terms = variables.map(({ equations, weights, lower, upper }) => {
    const weight = formAt({ indices: equations, weights }, multipliers);
    return Math.abs(weight) <= noise ? 0 : weight * (weight > 0 ? upper : lower);
  });
  const shortfall = dot(totals, multipliers) - sum(terms);
  return shortfall > SAFE_MARGIN * sum(terms.map(Math.abs)) ? [...terms.keys()].filter((j) => terms[j] !== 0) : null;
}
