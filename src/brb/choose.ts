/**
 * The one place where parts are chosen. It goes by the MVI's structure alone. Each rule says what it assumes, and one
 * that may not apply checks that and returns null.
 */

import type { AffineMvi } from "../mvi/affine.js";
import type { AggregativeMvi } from "../mvi/aggregative.js";
import { asBlocks, asRankOne, asSmooth, linesIfQuadratic } from "../mvi/aggregative.js";
import { arcSystemOf, blockArcSystem } from "../mvi/arc-system.js";
import type { ConvexAggregativeMvi } from "../mvi/convex-aggregative.js";
import { asConvexAggregative } from "../mvi/convex-aggregative.js";
import type { MonotonicProblem } from "../mvi/general/problem.js";
import type { KinkedMvi } from "../mvi/kinked.js";
import type { NonlinearMvi } from "../mvi/nonlinear.js";
import { withForcedValues } from "../mvi/pieces/forced-values.js";
import type { PotentialMvi } from "../mvi/potential.js";
import { Budget } from "../numeric/budget.js";
import { least } from "../numeric/vectors.js";
import { AffineParts } from "./affine/parts.js";
import { isoelasticResponses } from "./aggregative/backward-reply/isoelastic-arcs.js";
import { BackwardReplyParts } from "./aggregative/backward-reply/parts.js";
import { gapCut } from "./aggregative/constrained/gap-cut.js";
import { ConstrainedParts } from "./aggregative/constrained/parts.js";
import { hasUniqueReplies, Replies } from "./aggregative/constrained/replies.js";
import { swapCut } from "./aggregative/constrained/swap-cut.js";
import { totalCut } from "./aggregative/constrained/total-cut.js";
import { trialPointsOf } from "./aggregative/constrained/trial-points.js";
import { KinkedParts } from "./aggregative/kinked/parts.js";
import { SmoothParts } from "./aggregative/smooth/parts.js";
import { firstGuess, TangentParts, wholeBox } from "./aggregative/tangent/parts.js";
import { solutionFrom } from "./aggregative/tangent/replies.js";
import { trialPointOnTangents } from "./aggregative/tangent/trial-point.js";
import type { Collector } from "./collector.js";
import type { Ending, EnumeratingParts } from "./enumerate.js";
import { enumerate } from "./enumerate.js";
import { IntervalNewtonParts } from "./interval-newton/parts.js";
import type { Control, Remainder } from "./loop.js";
import { branchReduceBound, cornersOfRanges } from "./loop.js";
import type { MonotonicSettings } from "./monotonic/parts.js";
import { MonotonicParts } from "./monotonic/parts.js";
import { OneBoxParts } from "./one-box/parts.js";

export type StructuredMvi = AggregativeMvi | ConvexAggregativeMvi | AffineMvi | KinkedMvi | NonlinearMvi | PotentialMvi;

/** Each cut costs a pass over every box, and the latest trial points are the best. */
const MOST_CUTS = 3;

/**
 * Tangents bound S loosely where the price is steep, and the blocks are few and have full conduct. With so few pieces in
 * all, trying each is quicker from this flexibility on. @heuristic
 */
const TOO_LOOSE_FOR_TANGENTS = { pieces: 6, flexibility: 2 };

/**
 * A leap of Δ costs `slope × Δ² / 2` beyond its first-order worth, so a price within this part of `slope × Δ` mostly
 * decides it.
 */
const SHARPNESS = 0.4;

type AnyParts = EnumeratingParts<unknown>;

/** Hands the collector every solution, by the `response` parts. */
export function searchStructured(mvi: StructuredMvi, collector: Collector, control: Control): Ending {
  return enumerate(partsFor(mvi, collector, control.budget), collector, control);
}

/** The first rule that applies. Those that use the most structure come first. */
function partsFor(mvi: StructuredMvi, collector: Collector, budget: Budget): AnyParts {
  switch (mvi.structure) {
    case "potential":
      return byConvexPotential(mvi, budget);
    case "nonlinear":
      return byUniquenessTheorem(mvi, budget) ?? byIntervalNewton(mvi, collector, budget);
    case "affine":
      return byContraction(withForcedValues(mvi), budget);
    case "kinked":
      return byRegimes(mvi, budget);
    case "convex-aggregative":
      return byTangents(withForcedValues(mvi), budget);
    case "aggregative": {
      const unforced = withForcedValues(mvi);
      return (
        byStraightReplies(unforced) ??
        byIsoelasticReplies(unforced) ??
        byConvexProgramInTotal(unforced) ??
        byTangentsIfConvex(unforced, budget) ??
        byCuts(unforced, collector, budget) ??
        byEnclosedConditions(unforced, collector, budget)
      );
    }
  }
}

/** Assumes a convex potential, whose minimisers are the solutions. No box is split. */
function byConvexPotential(mvi: PotentialMvi, budget: Budget): AnyParts {
  const ranges = mvi.program.variables.map(({ lower, upper }) => ({ lo: lower, hi: upper }));
  return new OneBoxParts(cornersOfRanges(ranges), () => mvi.minimiser(budget));
}

/** Assumes a theorem that allows one solution at most. If the local method finds it, no box is split. */
function byUniquenessTheorem(mvi: NonlinearMvi, budget: Budget): AnyParts | null {
  if (!mvi.hasOneAtMost) return null;
  const [only] = mvi.localSolutions(budget);
  return only ? new OneBoxParts(cornersOfRanges(mvi.box), () => only) : new IntervalNewtonParts(mvi);
}

/** Assumes only that F is smooth. The search may not finish, so what is already known is handed over first. */
function byIntervalNewton(mvi: NonlinearMvi, collector: Collector, budget: Budget): AnyParts {
  for (const vertices of mvi.continua ?? []) collector.noteFamily(vertices, "solution");
  const isKept = (point: number[]): boolean => collector.judge(point) === "kept";
  for (const point of mvi.localSolutions(budget, isKept)) collector.judge(point);
  return new IntervalNewtonParts(mvi);
}

/** Assumes a linear F and quadratic pieces. Under constraints, the first-order conditions are only necessary. */
function byContraction(mvi: AffineMvi, budget: Budget): AnyParts {
  const standing = mvi.isSufficient && mvi.constraints.length === 0 ? "solution" : "candidate";
  return new AffineParts(arcSystemOf(mvi), { standing, budget });
}

/** Assumes a continuous price that never rises, quadratic pieces and no constraints, as every `KinkedMvi` has. */
function byRegimes(mvi: KinkedMvi, budget: Budget): AnyParts {
  return new KinkedParts(
    mvi,
    {
      straight: (responses) => new BackwardReplyParts(responses),
      curved: (stretch) => new SmoothParts(stretch),
    },
    budget,
  );
}

/** Assumes straight prices, quadratic pieces, no constraints, and one variable to a block. */
function byStraightReplies(mvi: AggregativeMvi): AnyParts | null {
  if (mvi.constraints.length > 0 || mvi.blockCount < mvi.terms.length) return null;
  const lines = linesIfQuadratic(mvi);
  return lines && new BackwardReplyParts(asRankOne(mvi, lines));
}

/**
 * Assumes one isoelastic price, convex quadratic pieces, no constraints, and variables that are all small against their
 * sum.
 */
function byIsoelasticReplies(mvi: AggregativeMvi): AnyParts | null {
  const responses = isoelasticResponses(mvi);
  return responses && new BackwardReplyParts(responses);
}

/** Assumes straight prices, and quadratic pieces so convex that each S has one reply under the constraints. */
function byConvexProgramInTotal(mvi: AggregativeMvi): AnyParts | null {
  const lines = linesIfQuadratic(mvi);
  const blocks = lines && asBlocks(mvi, lines);
  return blocks && hasUniqueReplies(blocks) ? new ConstrainedParts(new Replies(blocks)) : null;
}

/** With no constraints and one variable to a block, S is all that the enclosed conditions search too, and they are tighter. */
function byTangentsIfConvex(mvi: AggregativeMvi, budget: Budget): AnyParts | null {
  if (mvi.constraints.length === 0 && mvi.blockCount === mvi.terms.length) return null;
  const convex = asConvexAggregative(mvi);
  if (!convex) return null;
  const isSmall = convex.terms.flat().length <= TOO_LOOSE_FOR_TANGENTS.pieces;
  const isSteep = (convex.price.flexibility ?? 0) >= TOO_LOOSE_FOR_TANGENTS.flexibility;
  const isLoose = isSteep && convex.blocks.every(({ conduct }) => conduct === 1);
  return isSmall && isLoose ? null : byTangents(convex, budget);
}

/** Assumes convex terms and one price. If that is straight, F is strongly monotone in the blocks' sums, and no box is split. */
function byTangents(mvi: ConvexAggregativeMvi, budget: Budget): AnyParts {
  if (!mvi.price.line) return new TangentParts(mvi, budget);
  return new OneBoxParts(wholeBox(mvi), () => solutionFrom(mvi, firstGuess(mvi), budget)?.point ?? null);
}

/**
 * Assumes straight prices and quadratic pieces, convex or not. The first-order conditions are searched, and cut by
 * deviations.
 */
function byCuts(mvi: AggregativeMvi, collector: Collector, budget: Budget): AnyParts | null {
  const lines = linesIfQuadratic(mvi);
  if (!lines) return null;
  const blocks = asBlocks(mvi, lines);
  const trials = trialPointsOf(blocks, budget);
  // The search would reach these too, but if time runs out first they are all that there is to show.
  for (const { point, isPinned } of trials) if (!isPinned) collector.judge(point);

  const system = blockArcSystem(blocks);
  const cuts = [totalCut(blocks, system), ...trials.slice(-MOST_CUTS).map((trial) => gapCut(blocks, trial))];
  const settings = { standing: "candidate", budget, cuts } as const;
  // A swap keeps to one constraint, and might break a second.
  if (mvi.constraints.length > 1) return new AffineParts(system, settings);
  const sharpness = SHARPNESS * least(lines.map(({ slope }) => slope));
  return new AffineParts(system, { ...settings, cuts: [...cuts, swapCut(blocks, system)], sharpness });
}

/** Assumes only that the prices and the pieces are smooth. */
function byEnclosedConditions(mvi: AggregativeMvi, collector: Collector, budget: Budget): AnyParts {
  const trial = trialPointOnTangents(mvi, budget);
  if (trial) collector.judge(trial);
  return new SmoothParts(asSmooth(mvi));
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
