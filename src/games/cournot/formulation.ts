/** Lemma 10: a Cournot market as an MVI, with `F_j = β_j (S − x_j)` and `g_j = β_j x² − α_j x + c_j(x)`. */
import type { Corners } from "../../brb/loop.js";
import { Budget } from "../../numeric/budget.js";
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
    mvi: { structure: "aggregative", terms: costs, prices, blocks: byOwner, constraints },
    pointOf: dispatch,
    cornersOf: (box) => rowCorners(industry, fleets, box),
  };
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
