/** Lemma 10: a Cournot market as an MVI, with `F_j = β_j (S − x_j)` and `g_j = β_j x² − α_j x + c_j(x)`. */
import type { Corners } from "../../brb/loop.js";
import type { AffineMvi } from "../../mvi/affine.js";
import { plusQuadratic } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import type { LinearForm } from "../../numeric/linear-constraint.js";
import { sparseForm } from "../../numeric/linear-constraint.js";
import { sum } from "../../numeric/vectors.js";
import { effectiveConstraints } from "../constraints.js";
import type { Formulation } from "../game.js";
import { type Fleets, fleetsOf } from "./fleets.js";
import type { Industry } from "./industry.js";

export function formulateCournot(industry: Industry, budget: Budget): Formulation | null {
  const fleets = fleetsOf(industry, effectiveConstraints(industry.constraints, industry.lower, industry.upper), budget);
  if (fleets === null) return null;
  const { costs, firstRows, byOwner, constraints, dispatch } = fleets;
  const prices = firstRows.map((row) => industry.demands[row]);
  return {
    mvi: industry.hasStakes
      ? withStakes(industry, fleets)
      : { structure: "aggregative", terms: costs, prices, blocks: byOwner, constraints },
    pointOf: dispatch,
    cornersOf: (box) => rowCorners(industry, fleets, box),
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

/** Bounds on each plant that follow from bounds on its fleet. */
function rowCorners(industry: Industry, fleets: Fleets, box: Corners): Corners {
  const [lower, upper] = [[...industry.lower], [...industry.upper]];
  box.lower.forEach((least, fleet) => {
    const rows = fleets.members(fleet);
    const [floor, ceiling] = [industry.lower, industry.upper].map((ends) => sum(rows.map((row) => ends[row])));
    for (const row of rows) {
      lower[row] = Math.max(lower[row], least - (ceiling - industry.upper[row]));
      upper[row] = Math.min(upper[row], box.upper[fleet] - (floor - industry.lower[row]));
    }
  });
  return { lower, upper };
}
