/**
 * The MVI with its price replaced by the tangent at some S, and with what each block counts of the others' sums held
 * fixed. That has a convex potential, so one sparse program solves it. A reply that returns what was held is a solution.
 */

import { tangentOf } from "../../../mvi/aggregative.js";
import type { ConvexAggregativeMvi } from "../../../mvi/convex-aggregative.js";
import { ProgramBuilder, type Term } from "../../../mvi/program-builder.js";
import type { Budget } from "../../../numeric/budget.js";
import { fixedPoint } from "../../../numeric/local-methods/fixed-point.js";
import { minimiseSparse } from "../../../numeric/sparse/minimise.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { clamp, maxNorm, sum, zeros } from "../../../numeric/vectors.js";

export interface Held {
  /** Where the tangent touches. */
  readonly total: number;
  /** For each block, `Σ weight × X_held`. */
  readonly counted: readonly number[];
}

export interface TangentReply extends Held {
  readonly held: Held;
  readonly point: number[];
  /** Each block's sum. */
  readonly sums: readonly number[];
}

/** The iteration gives up after so many programs that bring it no nearer. */
const PATIENCE = 12;

/** Null if the budget runs out or no optimum is found, as when the constraints conflict. */
export function replyTo(mvi: ConvexAggregativeMvi, held: Held, budget: Budget): TangentReply | null {
  const { blocks, terms, crossWeights } = mvi;
  const { intercept, slope } = tangentOf(mvi.price, held.total);
  const size = Math.min(Math.abs(intercept) / slope, mvi.totals.hi) || 1;
  const program = new ProgramBuilder();
  const inConstraints = terms.map((): Term[] => []);
  for (const constraint of mvi.constraints) program.boundedSum(constraint, size, inConstraints);
  const ofTotal = program.equation();
  program.variable({ slope: -intercept, curvature: slope, size }, [[ofTotal, -1]]);
  const pieces = Array<number[]>(terms.length);
  blocks.forEach(({ variables, conduct, forward }, k) => {
    const ofBlock = conduct > 0 ? program.equation() : ofTotal;
    for (const j of variables) pieces[j] = program.convexTerm(terms[j], size, [[ofBlock, 1], ...inConstraints[j]]);
    if (conduct === 0) return;
    const curvature = conduct * slope;
    program.variable({ slope: curvature * (held.counted[k] - forward), curvature, size }, [
      [ofBlock, -1],
      [ofTotal, 1],
    ]);
  });

  const values = minimiseSparse(program, budget)?.values;
  if (!values) return null;
  const point = pieces.map((own) => sum(own.map((piece) => values[piece])));
  const sums = blocks.map(({ variables }) => sum(variables.map((j) => point[j])));
  const counted = zeros(blocks.length);
  for (const { holder, held: other, weight } of crossWeights) counted[holder] += weight * sums[other];
  return { held, point, sums, total: sum(sums), counted };
}

/** Holds what the last reply gave until nothing moves. Null if that does not come about. */
export function solutionFrom(mvi: ConvexAggregativeMvi, start: Held, budget: Budget): TangentReply | null {
  let best: TangentReply | null = null;
  const step = ([total, ...counted]: Float64Array): Float64Array => {
    const held = { total: clamp(total, mvi.totals.lo, mvi.totals.hi), counted };
    // With nothing to hold, the first reply is the solution.
    const reply = best && missOf(mvi, best) === 0 ? best : replyTo(mvi, held, budget);
    if (reply && (!best || missOf(mvi, reply) < missOf(mvi, best))) best = reply;
    return Float64Array.from(reply ? [reply.total, ...reply.counted] : [Number.NaN]);
  };
  const sizesAt = (state: Float64Array): Float64Array => state.map(() => state[0] || 1);
  fixedPoint(step, Float64Array.from([start.total, ...start.counted]), sizesAt, { patience: PATIENCE });
  return best && missOf(mvi, best) <= COMPOUNDED ? best : null;
}

/** How far a reply is from what was held, as a part of its total. A straight price is its own tangent everywhere. */
function missOf({ price }: ConvexAggregativeMvi, { held, total, counted }: TangentReply): number {
  const misses = [price.line ? 0 : total - held.total, ...counted.map((each, k) => each - held.counted[k])];
  return maxNorm(misses) && maxNorm(misses) / total;
}
