/**
 * Aggregative MVIs with convex terms and one price for all. Blocks may count parts of each other's earnings. If the price
 * is straight, such an MVI is monotone. If it is isoelastic, it becomes so once the price is replaced by a tangent.
 */

import type { Interval } from "../numeric/interval.js";
import { symmetricEigen } from "../numeric/linear/eigen.js";
import { formRange, type LinearConstraint } from "../numeric/linear/linear-constraint.js";
import { NEAR, SAFE_MARGIN } from "../numeric/tolerances.js";
import { greatest, least, sum, zeros } from "../numeric/vectors.js";
import type { AggregativeMvi, PriceFunction } from "./aggregative.js";
import { isProvablyConvex, type Piecewise, rangeOf, slopesAround, timesFactor } from "./pieces/piece.js";

/** One block counts this part of another's earnings. */
export interface CrossWeight {
  readonly holder: number;
  readonly held: number;
  readonly weight: number;
}

/** With X the sums, its margin is `P(S) + P′(S) × conduct × exposure`, where the exposure is `X − forward + Σ weight × X_held`. */
export interface ConvexBlock {
  readonly variables: readonly number[];
  readonly conduct: number;
  readonly forward: number;
}

export interface ConvexAggregativeMvi {
  readonly structure: "convex-aggregative";
  /** Straight or isoelastic. */
  readonly price: PriceFunction;
  readonly blocks: readonly ConvexBlock[];
  readonly crossWeights: readonly CrossWeight[];
  readonly terms: readonly Piecewise[];
  readonly constraints: readonly LinearConstraint[];
  /** The least eigenvalue of the symmetric part of `I + W`, with W the cross weights. It is above 0. */
  readonly modulus: number;
  /** Holds the S of every solution. Under an isoelastic price it starts above 0. */
  readonly totals: Interval;
}

/** How often S is halved in search of a value below which there is no solution. */
const MOST_HALVINGS = 60;

/** Null unless the MVI has this structure. Blocks with cross weights must have a conduct of 1. */
export function asConvexAggregative(
  mvi: AggregativeMvi,
  crossWeights: readonly CrossWeight[] = [],
): ConvexAggregativeMvi | null {
  const { prices, constraints } = mvi;
  const perceptions = prices.map((each) => each.perception ?? { keep: 1, conduct: 1, forward: 0, of: each });
  const [{ of: price, keep }] = perceptions;
  if (!perceptions.every(({ of }) => of === price) || !mvi.terms.every(isProvablyConvex)) return null;
  if (!price.line && !price.flexibility) return null;
  // Dividing a block's earnings by what it keeps changes none of its choices, unless it shares multipliers with others.
  if (constraints.length > 0 && perceptions.some((each) => each.keep !== keep)) return null;
  const modulus = modulusOf(crossWeights);
  if (modulus < NEAR) return null;

  const terms = mvi.terms.map((term, j) => timesFactor(term, 1 / perceptions[j].keep));
  const blocks = mvi.blocks().map((variables) => ({ ...perceptions[variables[0]], variables }));
  const problem = { price, blocks, crossWeights, terms, constraints };
  const lowest = sum(terms.map((term) => rangeOf(term).lo));
  const hi = sum(terms.map((term) => rangeOf(term).hi));
  const lo = price.line || lowest > 0 ? lowest : leastTotal(problem, hi);
  return lo === null ? null : { structure: "convex-aggregative", ...problem, modulus, totals: { lo, hi } };
}

function modulusOf(crossWeights: readonly CrossWeight[]): number {
  const involved = [...new Set(crossWeights.flatMap(({ holder, held }) => [holder, held]))];
  const matrix = involved.map((_, k) => zeros(involved.length).with(k, 1));
  for (const { holder, held, weight } of crossWeights) {
    matrix[involved.indexOf(holder)][involved.indexOf(held)] += weight / 2;
    matrix[involved.indexOf(held)][involved.indexOf(holder)] += weight / 2;
  }
  return Math.min(1, ...symmetricEigen(matrix).map(({ value }) => value)) - SAFE_MARGIN;
}

type Problem = Omit<ConvexAggregativeMvi, "structure" | "modulus" | "totals">;

/**
 * An isoelastic price has no tangent at 0, so small totals are ruled out apart. For variables that start at 0. Each test,
 * if it holds at one S, holds at every smaller one. Null if none ever holds.
 */
function leastTotal(problem: Problem, most: number): number | null {
  const { terms, constraints } = problem;
  const origin = zeros(terms.length);
  for (let halvings = 1; halvings <= MOST_HALVINGS && most > 0; halvings++) {
    const total = most / 2 ** halvings;
    const corner = terms.map((term) => Math.min(rangeOf(term).hi, total));
    const ranges = constraints.map((constraint) => formRange(constraint, origin, corner));
    if (constraints.some(({ min, max }, k) => ranges[k].hi < min || ranges[k].lo > max)) return total;
    const areSlack = constraints.every(({ min, max }, k) => min < ranges[k].lo && ranges[k].hi < max);
    if (areSlack && (wantMoreThanAll(problem, total) || wantLessThanAll(problem))) return total;
  }
  return null;
}

/**
 * A block that has room to grow at a marginal cost c rests only if its exposure is `S (1 − c / P) / (conduct × flexibility)`
 * or more. Weighted so that no block's sum counts more than `spread` times, the exposures cannot add up to that.
 */
function wantMoreThanAll({ price, blocks, crossWeights, terms }: Problem, total: number): boolean {
  const heldByOthers = zeros(blocks.length);
  for (const { held, weight } of crossWeights) heldByOthers[held] += weight;
  const shares = blocks.map(({ variables, conduct, forward }, k) => {
    const cost = least(
      variables.map((j) => (rangeOf(terms[j]).hi > total ? slopesAround(terms[j], total).right : Infinity)),
    );
    const lerner = 1 - Math.max(cost, 0) / price.value(total);
    if (!(lerner > 0) || forward < 0 || heldByOthers[k] >= 1) return 0;
    return (1 - heldByOthers[k]) * (lerner / (conduct * price.flexibility!) + forward / total);
  });
  const spread = Math.max(1, greatest(heldByOthers));
  return sum(shares) > spread * (1 + SAFE_MARGIN);
}

/** If no marginal cost is below 0 and nothing is sold forward, no block's share is above `1 / (conduct × flexibility)`. */
function wantLessThanAll({ price, blocks, terms }: Problem): boolean {
  if (blocks.some(({ forward }) => forward > 0) || !terms.every((term) => slopesAround(term, 0).right >= 0))
    return false;
  return sum(blocks.map(({ conduct }) => 1 / conduct)) < price.flexibility! * (1 - SAFE_MARGIN);
}
