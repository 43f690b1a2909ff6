/**
 * Stakes beside curved demand and costs that are not convex fit no search. The firms take turns at their best replies
 * instead, which proposes a point and proves nothing of any other.
 */

import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import type { NonlinearMvi } from "../../../mvi/nonlinear.js";
import { rangeOf } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import { fixedPoint } from "../../../numeric/local-methods/fixed-point.js";
import { SOLVED } from "../../../numeric/tolerances.js";
import { maxNorm, sum } from "../../../numeric/vectors.js";
import type { Oligopoly } from "../data/oligopoly.js";
import type { MergedPlants } from "./merged-plants.js";

/** Where the firms start, as parts of the way from their least outputs to their greatest. */
const STARTS = { middle: 0.5, low: 0.1, full: 1 };
/** A start is given up after so many rounds that bring the firms no nearer to rest. */
const PATIENCE = 30;

/** It assumes plain Cournot firms, no constraints, and one group of plants to a firm. */
export function bestRepliesMvi({ commonDemand, holdings }: Oligopoly, { costs }: MergedPlants): NonlinearMvi {
  const box = costs.map(rangeOf);
  const round = (before: Float64Array): Float64Array => {
    const outputs = before.map((output) => Math.max(output, 0));
    costs.forEach((cost, firm) => {
      const rest = sum(outputs.with(firm, 0)) || commonDemand!.vanishingRival!(0);
      const offset = sum(holdings.map(({ holder, held, weight }) => (holder === firm ? weight * outputs[held] : 0)));
      outputs[firm] = minimisePieces(commonDemand!.lessRevenue(cost, { keep: 1, conduct: 1, rest, offset }), 0).at;
    });
    return outputs;
  };
  const sizesAt = (outputs: Float64Array): Float64Array => outputs.map(() => sum(outputs) || 1);

  function* localSolutions(budget: Budget): Generator<number[]> {
    const step = (outputs: Float64Array): Float64Array =>
      budget.isSpent() ? outputs.map(() => Number.NaN) : round(outputs);
    for (const part of Object.values(STARTS)) {
      const start = Float64Array.from(box, ({ lo, hi }) => lo + part * (hi - lo));
      const { image, residual } = fixedPoint(step, start, sizesAt, { patience: PATIENCE });
      if (maxNorm(residual) <= SOLVED) yield Array.from(image);
    }
  }
  return { structure: "nonlinear", bounds: box, box, localSolutions, hasOneAtMost: false };
}
