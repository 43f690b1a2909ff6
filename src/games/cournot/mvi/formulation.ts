/**
 * A Cournot market as an MVI for the `response` method. This file picks its structure. On linear demand it is that of Lemma 10,
 * with `F_j = β_j (S − x_j)` and `g_j = β_j x² − α_j x + c_j(x)`.
 */

import type { StructuredMvi } from "../../../brb/choose.js";
import type { Corners } from "../../../brb/loop.js";
import { InputError } from "../../../model/errors/input-error.js";
import { totalOver } from "../../../model/rows.js";
import { LIMITS, pastLimit } from "../../../model/size-limits.js";
import { stakedRows } from "../../../model/stakes.js";
import type { AffineMvi } from "../../../mvi/affine.js";
import type { AggregativeMvi } from "../../../mvi/aggregative.js";
import type { ConvexAggregativeMvi } from "../../../mvi/convex-aggregative.js";
import { asConvexAggregative } from "../../../mvi/convex-aggregative.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import { PerceivedPrice } from "../../../mvi/perceived-price.js";
import { isContinuous, isProvablyConvex, isQuadratic, plusQuadratic, timesFactor } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import type { LinearForm } from "../../../numeric/linear/linear-constraint.js";
import { sparseForm } from "../../../numeric/linear/linear-constraint.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { sum, zeros } from "../../../numeric/vectors.js";
import type { Formulation } from "../../roles/formulations.js";
import { isCournot } from "../data/conduct.js";
import type { Oligopoly } from "../data/oligopoly.js";
import { asSmooth } from "../demand/inverse-demand.js";
import { KinkedDemand } from "../demand/kinked.js";
import type { ClosedFormGame, LeadersGame } from "../leaders/leaders-game.js";
import { tiedReplies } from "../leaders/tied-followers.js";
import { bestRepliesMvi } from "./best-replies.js";
import { type MergedPlants, mergedPlantsOf } from "./merged-plants.js";

/** Null if the budget runs out. */
export function formulateCournot(
  oligopoly: Oligopoly,
  leadersGame: LeadersGame | null,
  budget: Budget,
): Formulation | null {
  if (!leadersGame) return simultaneousMoves(oligopoly, budget);
  const formulation =
    leadersGame.method === "search" ? leadersGame.formulate(budget) : onResidualDemand(oligopoly, leadersGame, budget);
  return formulation && { ...formulation, variantsOf: (point) => tiedReplies(oligopoly, point) };
}

function simultaneousMoves(oligopoly: Oligopoly, budget: Budget): Formulation | null {
  const merged = mergedPlantsOf(oligopoly, budget);
  if (merged === null) return null;
  return {
    mvi: simultaneousMvi(oligopoly, merged),
    pointOf: merged.dispatch,
    cornersOf: (box) => rowCorners(oligopoly, merged, box),
  };
}

/** Each structure says what it assumes. `checkConduct` has refused the markets that fit none. */
function simultaneousMvi(oligopoly: Oligopoly, merged: MergedPlants): StructuredMvi {
  const [demand] = oligopoly.demands;
  if (demand instanceof KinkedDemand) return kinkedMvi(oligopoly, merged, demand, [...merged.costs.keys()]);
  if (!oligopoly.hasStakes) return aggregativeMvi(oligopoly, merged);
  return (
    convexUnderStakes(oligopoly, merged) ??
    (demand.line ? affineMvi(oligopoly, merged) : bestRepliesMvi(oligopoly, merged))
  );
}

/** Null unless costs are convex, and the stakes leave the game monotone. */
function convexUnderStakes(oligopoly: Oligopoly, merged: MergedPlants): ConvexAggregativeMvi | null {
  return asConvexAggregative(aggregativeMvi(oligopoly, merged), oligopoly.holdings);
}

/** Only the leaders' outputs are variables, and their demand is what the followers leave them. */
function onResidualDemand(oligopoly: Oligopoly, game: ClosedFormGame, budget: Budget): Formulation | null {
  const merged = mergedPlantsOf(oligopoly, budget);
  if (merged === null) return null;
  const { behaviours, lower, upper } = oligopoly;
  const { costs, firstRows, dispatch } = merged;
  const leading = [...costs.keys()].filter((group) => behaviours[firstRows[group]].leads);
  const pointOf = (outputs: number[]): number[] => {
    const byGroup = costs.map((cost, group) => outputs[leading.indexOf(group)] ?? cost[0].lo);
    return game.completed(dispatch(byGroup));
  };
  // The followers heed only the leaders' total, so any one leader may be given all of it.
  const totalAt = (leaderOutput: number): number =>
    sum(game.completed(zeros(lower.length).with(firstRows[leading[0]], leaderOutput)));
  return {
    mvi: kinkedMvi(oligopoly, merged, game.residual, leading),
    pointOf,
    cornersOf: () => ({ lower, upper }),
    totalOf: ({ lo, hi }) => ({ lo: totalAt(lo), hi: totalAt(hi) }),
  };
}

/** It assumes smooth demand, and leaves out any stakes, so that rivals bear on a firm only through total output. */
function aggregativeMvi(
  { demands, behaviours }: Oligopoly,
  { costs, firstRows, byOwner, ownerCount, constraints }: MergedPlants,
): AggregativeMvi {
  const prices = firstRows.map((row) => {
    const demand = asSmooth(demands[row]);
    return isCournot(behaviours[row]) ? demand : new PerceivedPrice(demand, behaviours[row]);
  });
  return { structure: "aggregative", terms: costs, prices, blocks: byOwner, blockCount: ownerCount, constraints };
}

/** For the given groups. It assumes no stakes, constraints or cost formulas, so that each firm's plants are one group. */
function kinkedMvi(
  { behaviours }: Oligopoly,
  { costs, firstRows }: MergedPlants,
  demand: KinkedDemand,
  groups: readonly number[],
): StructuredMvi {
  const perceptions = groups.map((group) => behaviours[firstRows[group]]);
  const terms = groups.map((group, j) => timesFactor(costs[group], 1 / perceptions[j].keep));
  const replyTo = (j: number, rest: number): number => {
    const { conduct, forward } = perceptions[j];
    const loss = demand.lessRevenue(terms[j], { keep: 1, conduct, rest: Math.max(0, rest), offset: -forward });
    return minimisePieces(loss, 0).at;
  };
  return { structure: "kinked", price: demand, terms, perceptions, replyTo };
}

/**
 * A stake makes a firm care who produces, and not only how much is. F stays linear, but is no longer a function of S.
 * It assumes plain Cournot firms on one demand line. `whyStakesNeedMonotonic` sends other demand to the other method.
 */
function affineMvi(
  { owners, commonDemand, holdings }: Oligopoly,
  { costs, firstRows, byOwner, constraints }: MergedPlants,
): AffineMvi {
  const { intercept, slope } = commonDemand!.line!;
  const blocks = byOwner();
  const F = Array<LinearForm>(costs.length);
  blocks.forEach((own, k) => {
    const stakes = new Map(stakedRows(holdings, owners, owners[k]));
    // Group i's output lowers the price, and the owner also loses by a fall in the price on as much of it as it owns.
    const weightOf = (i: number): number => (own.includes(i) ? 2 : 1 + (stakes.get(firstRows[i]) ?? 0));
    for (const j of own) F[j] = sparseForm(firstRows.map((_, i) => (i === j ? 0 : slope * weightOf(i))));
  });
  const terms = costs.map((cost) => plusQuadratic(cost, 0, -intercept, slope));
  return { structure: "affine", F, terms, constraints, isSufficient: blocks.length === costs.length };
}

/**
 * Bounds on each plant that follow from bounds on its group, however the group is run. They are widened by the rounding of the
 * group's sums: a plant that is idle while its partners are full must not seem to run by a last digit.
 */
function rowCorners(oligopoly: Oligopoly, merged: MergedPlants, box: Corners): Corners {
  const lower = [...oligopoly.lower];
  const upper = [...oligopoly.upper];
  box.lower.forEach((least, group) => {
    const rows = merged.members(group);
    const floor = totalOver({ rows }, oligopoly.lower);
    const ceiling = totalOver({ rows }, oligopoly.upper);
    const rounding = rows.length > 1 ? ROUNDING * ceiling : 0;
    for (const row of rows) {
      lower[row] = Math.max(lower[row], least - (ceiling - oligopoly.upper[row]) - rounding);
      upper[row] = Math.min(upper[row], box.upper[group] - (floor - oligopoly.lower[row]));
    }
  });
  return { lower, upper };
}

/**
 * Under stakes the `response` parts need an affine F, convex costs or best replies in one variable.
 * Throws an `InputError` if the `monotonic` parts cannot take over.
 */
export function whyStakesNeedMonotonic(oligopoly: Oligopoly): string | undefined {
  const { costs, commonDemand, constraints } = oligopoly;
  const fitsMatrix = costs.length <= LIMITS.matrixSize;
  if (fitsMatrix && commonDemand?.line && costs.every(isQuadratic)) return undefined;
  const merged = costs.every(isProvablyConvex) && mergedPlantsOf(oligopoly, new Budget(Infinity));
  if (merged && convexUnderStakes(oligopoly, merged)) return undefined;
  if (!fitsMatrix) {
    throw new InputError({
      column: "stakes",
      cause: pastLimit(costs.length, "rows under stakes", LIMITS.matrixSize),
      remedy: "Group the smallest firms together.",
    });
  }
  const reason = "A stake beside isoelastic demand or a cost formula";
  const row = costs.findIndex((cost) => !isContinuous(cost));
  if (row < 0) return constraints.length === 0 && costs.every(isQuadratic) ? undefined : reason;
  const cause = `${reason} cannot be combined with a cost that jumps as a plant starts up, as this one does.`;
  throw new InputError({ row, cause, remedy: "Use linear demand and no formulas, or leave out the stakes." });
}
