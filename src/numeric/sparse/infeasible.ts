/**
 * Proves that no point meets a program's equations within its bounds (Farkas's lemma).
 *
 * Let each equation be missed at a quadratic cost, and nothing else cost anything. The multipliers y of that program
 * weight the equations into one, `yᵀA x = yᵀb`. If its left side falls short at every x within the bounds, there is no
 * such point.
 *
 * That holds for any y, so it assumes nothing of how well the program was solved. It assumes that weights which cancel
 * to nine digits cancel exactly, as they must for a variable with no bound. A weight that is merely small counts in
 * full.
 */
import { Budget } from "../budget.js";
import { formAt, formSize } from "../linear/linear-constraint.js";
import { ROUNDING, SAFE_MARGIN } from "../tolerances.js";
import { dot, maxNorm, sum, zeros } from "../vectors.js";
import { minimiseSparse } from "./minimise.js";
import type { SparseProgram, Variable } from "./program.js";
import { INDIFFERENT } from "./ties.js";

/**
 * The variables whose bounds the proof rests on. Empty if the equations can be met, and null if that is not decided.
 */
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
  const largest = maxNorm(nearest.multipliers);
  if (largest <= ROUNDING) return [];

  const multipliers = nearest.multipliers.map((each) => (Math.abs(each) > SAFE_MARGIN * largest ? each : 0));
  const terms = variables.map(({ equations, weights, lower, upper }) => {
    const form = { indices: equations, weights };
    const weight = formAt(form, multipliers);
    return Math.abs(weight) <= SAFE_MARGIN * formSize(form, multipliers) ? 0 : weight * (weight > 0 ? upper : lower);
  });
  const shortfall = dot(totals, multipliers) - sum(terms);
  return shortfall > SAFE_MARGIN * sum(terms.map(Math.abs)) ? [...terms.keys()].filter((j) => terms[j] !== 0) : null;
}
