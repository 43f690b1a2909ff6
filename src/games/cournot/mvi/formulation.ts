/** Lemma 10: a Cournot market as an MVI, with `F_j = β_j (S − x_j)` and `g_j = β_j x² − α_j x + c_j(x)`. */

import type { Corners } from "../../../brb/loop.js";
import type { AffineMvi } from "../../../mvi/affine.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import { PerceivedPrice } from "../../../mvi/perceived-price.js";
import { plusQuadratic, timesFactor } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import type { LinearForm } from "../../../numeric/linear-constraint.js";
import { sparseForm } from "../../../numeric/linear-constraint.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { Formulation } from "../../roles/formulations.js";
import { effectiveConstraints } from "../../shared/data/constraints.js";
import { isCournot } from "../data/conduct.js";
import type { Oligopoly } from "../data/oligopoly.js";
import type { SmoothDemand } from "../demand/form.js";
import { KinkedDemand } from "../demand/kinked.js";
import type { LeadersGame } from "../leaders/choose.js";
import { tiedReplies } from "../leaders/tied-followers.js";
import { type MergedPlants, mergedPlantsOf } from "./merged-plants.js";

export function formulateCournot(
  oligopoly: Oligopoly,
  leadersGame: LeadersGame | null,
  budget: Budget,
): Formulation | null {
  const formulation = leadersGame?.formulate ? leadersGame.formulate(budget) : inFleets(oligopoly, leadersGame, budget);
  if (!formulation || !leadersGame) return formulation;
  return { ...formulation, variantsOf: (point) => tiedReplies(oligopoly, point) };
}

function inFleets(oligopoly: Oligopoly, leadersGame: LeadersGame | null, budget: Budget): Formulation | null {
  const merged = mergedPlantsOf(
    oligopoly,
    effectiveConstraints(oligopoly.constraints, oligopoly.lower, oligopoly.upper),
    budget,
  );
  if (merged === null) return null;
  const { costs, firstRows, byOwner, constraints, dispatch } = merged;
  const { demands, behaviours } = oligopoly;
  if (leadersGame || demands[0].stretches) return onKinkedDemand(oligopoly, merged, leadersGame);
  const prices = firstRows.map((row) =>
    isCournot(behaviours[row])
      ? (demands[row] as SmoothDemand)
      : new PerceivedPrice(demands[row] as SmoothDemand, behaviours[row]),
  );
  return {
    mvi: oligopoly.hasStakes
      ? withStakes(oligopoly, merged)
      : { structure: "aggregative", terms: costs, prices, blocks: byOwner, constraints },
    pointOf: dispatch,
    cornersOf: (box) => rowCorners(oligopoly, merged, box),
  };
}

/** Each firm is one group here. Under leaders, only they are variables, and the demand is what the followers leave them. */
function onKinkedDemand(oligopoly: Oligopoly, merged: MergedPlants, leadersGame: LeadersGame | null): Formulation {
  const { behaviours, demands, lower, upper } = oligopoly;
  const demand = leadersGame?.residual ?? demands[0];
  const choosing = [...merged.costs.keys()].filter(
    (group) => !leadersGame || behaviours[merged.firstRows[group]].leads,
  );
  const perceptions = choosing.map((group) => behaviours[merged.firstRows[group]]);
  const terms = choosing.map((group, j) => timesFactor(merged.costs[group], 1 / perceptions[j].keep));
  const replyTo = (j: number, rest: number): number => {
    const { conduct, forward } = perceptions[j];
    return minimisePieces(
      demand.lessRevenue(terms[j], { keep: 1, conduct, rest: Math.max(0, rest), offset: -forward }),
      0,
    ).at;
  };
  const mvi = { structure: "kinked", price: demand as KinkedDemand, terms, perceptions, replyTo } as const;
  if (!leadersGame) return { mvi, pointOf: merged.dispatch, cornersOf: (box) => rowCorners(oligopoly, merged, box) };
  const pointOf = (outputs: number[]): number[] =>
    leadersGame.completed(
      merged.dispatch(merged.costs.map((cost, group) => outputs[choosing.indexOf(group)] ?? cost[0].lo)),
    );
  const totalAt = (leaderOutput: number): number =>
    sum(leadersGame.completed(lower.map(() => 0).with(merged.firstRows[choosing[0]], leaderOutput)));
  return {
    mvi,
    pointOf,
    cornersOf: () => ({ lower, upper }),
    totalOf: ({ lo, hi }) => ({ lo: totalAt(lo), hi: totalAt(hi) }),
  };
}

/** A stake makes a firm care who produces, and not only how much is. F stays linear, but is no longer a function of S. */
function withStakes(
  { owners, commonDemand, stakesOf }: Oligopoly,
  { costs, firstRows, byOwner, constraints }: MergedPlants,
): AffineMvi {
  const { intercept, slope } = commonDemand!.line!;
  const blocks = byOwner();
  const F = Array<LinearForm>(costs.length);
  blocks.forEach((own, k) => {
    const weights = new Map(stakesOf(owners[k]));
    for (const j of own)
      F[j] = sparseForm(
        firstRows.map((row, i) => (i === j ? 0 : slope * (own.includes(i) ? 2 : 1 + (weights.get(row) ?? 0)))),
      );
  });
  const terms = costs.map((cost) => plusQuadratic(cost, 0, -intercept, slope));
  return { structure: "affine", F, terms, constraints, isSufficient: blocks.length === costs.length };
}

/**
 * Bounds on each plant that follow from bounds on its group, however the group is run. They are widened by the rounding of the
 * group's sums: a plant that is idle while its partners are full must not seem to run by a last digit.
 */
function rowCorners(oligopoly: Oligopoly, merged: MergedPlants, box: Corners): Corners {
  const [lower, upper] = [[...oligopoly.lower], [...oligopoly.upper]];
  box.lower.forEach((least, group) => {
    const rows = merged.members(group);
    const [floor, ceiling] = [oligopoly.lower, oligopoly.upper].map((ends) => sum(rows.map((row) => ends[row])));
    const rounding = rows.length > 1 ? ROUNDING * ceiling : 0;
    for (const row of rows) {
      lower[row] = Math.max(lower[row], least - (ceiling - oligopoly.upper[row]) - rounding);
      upper[row] = Math.min(upper[row], box.upper[group] - (floor - oligopoly.lower[row]));
    }
  });
  return { lower, upper };
}
