/**
 * A likely solution under constraints, where the price is isoelastic and the terms are not convex. The search there is
 * exponential, and may reach no solution before its time is up.
 */

import { type AggregativeMvi, asBlocks, tangentOf } from "../../../mvi/aggregative.js";
import { isQuadratic, rangeOf } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { trialPointsOf } from "../constrained/trial-points.js";

const MOST_TANGENTS = 20;

/** Takes the trial point under a tangent, and moves the tangent to its total, until that rests. */
export function trialPointOnTangents(mvi: AggregativeMvi, budget: Budget): number[] | undefined {
  const { prices, terms, constraints } = mvi;
  if (constraints.length === 0 || !terms.every(isQuadratic)) return undefined;
  let total = sum(terms.map((term) => rangeOf(term).hi)) / 2;
  for (let count = 0; count < MOST_TANGENTS && total > 0; count++) {
    const tangents = prices.map((price) => tangentOf(price, total));
    const point = trialPointsOf(asBlocks(mvi, tangents), budget).at(-1)?.point;
    if (!point || Math.abs(sum(point) - total) <= COMPOUNDED * total) return point;
    total = sum(point);
  }
  return undefined;
}
