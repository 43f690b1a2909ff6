/** Lemma 10: a Cournot market as an MVI, with `F_j = β_j (S − x_j)` and `g_j = β_j x² − α_j x + c_j(x)`. */

import type { Corners } from "../../../brb/loop.js";
import type { AffineMvi } from "../../../mvi/affine.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import { PerceivedPrice } from "../../../mvi/perceived-price.js";
import { plusQuadratic, timesFactor } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import type { LinearForm } from "../../../numeric/linear/linear-constraint.js";
import { sparseForm } from "../../../numeric/linear/linear-constraint.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { Formulation } from "../../roles/formulations.js";
import { effectiveConstraints } from "../../shared/data/constraints.js";
import { isCournot } from "../data/conduct.js";
import type { Industry } from "../data/industry.js";
import type { SmoothDemand } from "../demand/form.js";
import { KinkedDemand } from "../demand/kinked.js";
import type { Foresight } from "../leaders/foresight.js";
import { otherAnswers } from "../leaders/indifference.js";
import { type Fleets, fleetsOf } from "./merged-plants.js";

export function formulateCournot(industry: Industry, foresight: Foresight | null, budget: Budget): Formulation | null {
  const formulation = foresight?.formulate ? foresight.formulate(budget) : inFleets(industry, foresight, budget);
  if (!formulation || !foresight) return formulation;
  return { ...formulation, variantsOf: (point) => otherAnswers(industry, point) };
}

function inFleets(industry: Industry, foresight: Foresight | null, budget: Budget): Formulation | null {
  const fleets = fleetsOf(industry, effectiveConstraints(industry.constraints, industry.lower, industry.upper), budget);
  if (fleets === null) return null;
  const { costs, firstRows, byOwner, constraints, dispatch } = fleets;
  const { demands, stances } = industry;
  if (foresight || demands[0].stretches) return onKinkedDemand(industry, fleets, foresight);
  const prices = firstRows.map((row) =>
    isCournot(stances[row])
      ? (demands[row] as SmoothDemand)
      : new PerceivedPrice(demands[row] as SmoothDemand, stances[row]),
  );
  return {
    mvi: industry.hasStakes
      ? withStakes(industry, fleets)
      : { structure: "aggregative", terms: costs, prices, blocks: byOwner, constraints },
    pointOf: dispatch,
    cornersOf: (box) => rowCorners(industry, fleets, box),
  };
}

/** Each firm is one fleet here. Under leaders, only they are variables, and the demand is what the followers leave them. */
function onKinkedDemand(industry: Industry, fleets: Fleets, foresight: Foresight | null): Formulation {
  const { stances, demands, lower, upper } = industry;
  const demand = foresight?.residual ?? demands[0];
  const choosing = [...fleets.costs.keys()].filter((fleet) => !foresight || stances[fleets.firstRows[fleet]].leads);
  const perceptions = choosing.map((fleet) => stances[fleets.firstRows[fleet]]);
  const terms = choosing.map((fleet, j) => timesFactor(fleets.costs[fleet], 1 / perceptions[j].keep));
  const replyTo = (j: number, rest: number): number => {
    const { conduct, forward } = perceptions[j];
    return minimisePieces(
      demand.lessRevenue(terms[j], { keep: 1, conduct, rest: Math.max(0, rest), offset: -forward }),
      0,
    ).at;
  };
  const mvi = { structure: "kinked", price: demand as KinkedDemand, terms, perceptions, replyTo } as const;
  if (!foresight) return { mvi, pointOf: fleets.dispatch, cornersOf: (box) => rowCorners(industry, fleets, box) };
  const pointOf = (outputs: number[]): number[] =>
    foresight.completed(
      fleets.dispatch(fleets.costs.map((cost, fleet) => outputs[choosing.indexOf(fleet)] ?? cost[0].lo)),
    );
  const totalAt = (led: number): number =>
    sum(foresight.completed(lower.map(() => 0).with(fleets.firstRows[choosing[0]], led)));
  return {
    mvi,
    pointOf,
    cornersOf: () => ({ lower, upper }),
    totalOf: ({ lo, hi }) => ({ lo: totalAt(lo), hi: totalAt(hi) }),
  };
}

/** A stake makes a firm care who produces, and not only how much is. F stays linear, but is no longer a function of S. */
function withStakes(
  { owners, commonDemand, stakesOf }: Industry,
  { costs, firstRows, byOwner, constraints }: Fleets,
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
 * Bounds on each plant that follow from bounds on its fleet, however the fleet is run. They are widened by the rounding of the
 * fleet's sums: a plant that is idle while its partners are full must not seem to run by a last digit.
 */
function rowCorners(industry: Industry, fleets: Fleets, box: Corners): Corners {
  const [lower, upper] = [[...industry.lower], [...industry.upper]];
  box.lower.forEach((least, fleet) => {
    const rows = fleets.members(fleet);
    const [floor, ceiling] = [industry.lower, industry.upper].map((ends) => sum(rows.map((row) => ends[row])));
    const rounding = rows.length > 1 ? ROUNDING * ceiling : 0;
    for (const row of rows) {
      lower[row] = Math.max(lower[row], least - (ceiling - industry.upper[row]) - rounding);
      upper[row] = Math.min(upper[row], box.upper[fleet] - (floor - industry.lower[row]));
    }
  });
  return { lower, upper };
}
