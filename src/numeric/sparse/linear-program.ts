/** The optimal value of a linear program, where the point itself is not wanted. */

import { Budget } from "../budget.js";
import { HALF_THE_DIGITS, INTERIOR_GAP } from "../tolerances.js";
import { dot, maxNorm, sum } from "../vectors.js";
import { activeSetOptimum } from "./active-set.js";
import { blockOf } from "./block.js";
import { Path } from "./interior-point.js";
import type { SparseProgram } from "./program.js";
import { reducedCost } from "./program.js";

/** Amid very many optimal points, the active-set step either ends at once or only chases rounding. */
const FINISHING_STEPS = 20;

/**
 * It assumes that every cost is straight and every bound finite. Any multipliers then give a bound below the optimum
 * (weak duality). If no exact optimum is reached, that bound is returned, provided that a point which nearly meets the
 * equations nearly attains it. Null if there is neither, or the budget runs out.
 */
export function leastValue(program: SparseProgram, budget: Budget): number | null {
  const block = blockOf(program, budget);
  const near = block && new Path(block);
  if (!block || !near?.follow(INTERIOR_GAP.first, budget)) return null;
  const { slopes, sizes } = block;
  const optimum = activeSetOptimum(block, near.rounded(), budget.forSteps(FINISHING_STEPS));
  if (optimum) return dot(slopes, optimum.values);

  const { values, multipliers } = near;
  const leastTerms = program.variables.map((variable, j) => {
    const { cost } = reducedCost(variable, values[j], multipliers);
    return cost * (cost > 0 ? variable.lower : variable.upper);
  });
  const bound = dot(program.totals, multipliers) + sum(leastTerms);
  const isMet = maxNorm(block.shortfallAt(values)) <= HALF_THE_DIGITS * maxNorm(sizes);
  const isAttained = dot(slopes, values) - bound <= HALF_THE_DIGITS * dot(slopes.map(Math.abs), sizes);
  return isMet && isAttained ? bound : null;
}
