/** The one place where parts are chosen. It goes by the MVI's structure alone, and takes the parts that use the most. */
import type { AffineMvi } from "../mvi/affine.js";
import { arcSystemOf, blockArcSystem } from "../mvi/affine.js";
import type { AggregativeMvi } from "../mvi/aggregative.js";
import { asBlocks, asRankOne, asSmooth } from "../mvi/aggregative.js";
import type { MonotonicProblem } from "../mvi/general/problem.js";
import type { KinkedMvi } from "../mvi/kinked.js";
import type { NonlinearMvi } from "../mvi/nonlinear.js";
import { withForcedValues } from "../mvi/pieces/forced-values.js";
import { isQuadratic } from "../mvi/pieces/piece.js";
import type { PotentialMvi } from "../mvi/potential.js";
import { Budget } from "../numeric/budget.js";
import { least } from "../numeric/vectors.js";
import { AffineParts } from "./affine/parts.js";
import { isoelasticResponses } from "./aggregative/backward-reply/isoelastic-arcs.js";
import { AggregateParts } from "./aggregative/backward-reply/parts.js";
import { gapCut } from "./aggregative/constrained/gap-cut.js";
import { ConstrainedParts } from "./aggregative/constrained/parts.js";
import { hasUniqueReplies, Replies } from "./aggregative/constrained/replies.js";
import { swapCut } from "./aggregative/constrained/swap-cut.js";
import { totalCut } from "./aggregative/constrained/total-cut.js";
import { trialPointsOf } from "./aggregative/constrained/trial-points.js";
import { KinkedParts } from "./aggregative/kinked/parts.js";
import { SmoothParts } from "./aggregative/smooth/parts.js";
import type { Collector } from "./collector.js";
import type { Ending, EnumeratingParts } from "./enumerate.js";
import { enumerate } from "./enumerate.js";
import { NonlinearParts } from "./interval-newton/parts.js";
import type { Control, Remainder } from "./loop.js";
import { branchReduceBound } from "./loop.js";
import type { MonotonicSettings } from "./monotonic/parts.js";
import { MonotonicParts } from "./monotonic/parts.js";
import { PotentialParts } from "./one-box/parts.js";

export type StructuredMvi = AggregativeMvi | AffineMvi | KinkedMvi | NonlinearMvi | PotentialMvi;

/** Each cut costs a pass over every box, and the latest trial points are the best. */
const MOST_CUTS = 3;

/** A leap of Δ costs `slope × Δ² / 2` beyond its first-order worth, so a price within this part of `slope × Δ` mostly decides it. */
const SHARPNESS = 0.4;

/** Hands the collector every solution, by the `response` parts. */
export function searchStructured(mvi: StructuredMvi, collector: Collector, control: Control): Ending {
  const { budget } = control;
  if (mvi.structure === "potential") return enumerate(new PotentialParts(mvi, budget), collector, control);
  if (mvi.structure === "kinked")
    return enumerate(
      new KinkedParts(mvi, {
        straight: (responses) => new AggregateParts(responses),
        curved: (stretch) => new SmoothParts(stretch),
      }),
      collector,
      control,
    );
  const parts =
    mvi.structure === "nonlinear"
      ? nonlinearParts(mvi, collector, budget)
      : partsFor(withForcedValues(mvi), collector, budget);
  return enumerate(parts, collector, control);
}

function nonlinearParts(mvi: NonlinearMvi, collector: Collector, budget: Budget): EnumeratingParts<unknown> {
  for (const vertices of mvi.continua ?? []) collector.noteFamily(vertices, "solution");
  for (const point of mvi.localSolutions(budget)) {
    if (mvi.hasOneAtMost) return new NonlinearParts(mvi, point);
    collector.judge(point);
  }
  return new NonlinearParts(mvi);
}

function partsFor(mvi: AggregativeMvi | AffineMvi, collector: Collector, budget: Budget): EnumeratingParts<unknown> {
  const isFree = mvi.constraints.length === 0;
  if (mvi.structure === "affine") {
    return new AffineParts(arcSystemOf(mvi), {
      standing: isFree && mvi.isSufficient ? "solution" : "candidate",
      budget,
    });
  }
  const lines = mvi.prices.map(({ line }) => line);
  if (!lines.every((line) => line !== null) || !mvi.terms.every(isQuadratic)) {
    const responses = isoelasticResponses(mvi);
    return responses ? new AggregateParts(responses) : new SmoothParts(asSmooth(mvi));
  }
  if (isFree) return new AggregateParts(asRankOne(mvi, lines));
  const blocks = asBlocks(mvi, lines);
  if (hasUniqueReplies(blocks)) return new ConstrainedParts(new Replies(blocks));
  const trials = trialPointsOf(blocks, budget);
  // The search would reach these too, but if time runs out first they are all that there is to show.
  for (const { point, isPinned } of trials) if (!isPinned) collector.judge(point);
  const system = blockArcSystem(blocks);
  const cuts = [totalCut(blocks, system), ...trials.slice(-MOST_CUTS).map((trial) => gapCut(blocks, trial))];
  if (mvi.constraints.length > 1) return new AffineParts(system, { standing: "candidate", budget, cuts });
  const sharpness = SHARPNESS * least(lines.map(({ slope }) => slope));
  return new AffineParts(system, {
    standing: "candidate",
    budget,
    cuts: [...cuts, swapCut(blocks, system)],
    sharpness,
  });
}

/** Looks for one solution of an MVI with no structure to use, by the `monotonic` parts. */
export function searchGeneral(
  { mvi, monotonicity }: MonotonicProblem,
  settings: MonotonicSettings,
  control: Control,
): Remainder<unknown> {
  const parts = new MonotonicParts(mvi, monotonicity, settings);
  return branchReduceBound(parts.root, parts, control);
}
