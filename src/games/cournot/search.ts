/** Lemma 10: a Cournot market as an MVI, with `F_j = β_j (S − x_j)` and `g_j = β_j x² − α_j x + c_j(x)`. */
import { AffineParts } from "../../brb/affine/parts.js";
import { AggregateParts } from "../../brb/aggregate/parts.js";
import { type Collector, type Ending, type Region, searchAll } from "../../brb/collector.js";
import { ConstrainedParts } from "../../brb/constrained/parts.js";
import { hasUniqueReplies, Replies } from "../../brb/constrained/replies.js";
import { seedCut } from "../../brb/constrained/seed-cut.js";
import { seedsOf } from "../../brb/constrained/seeds.js";
import type { Control, Corners } from "../../brb/loop.js";
import { SmoothParts } from "../../brb/smooth/parts.js";
import { blockArcSystem } from "../../mvi/affine.js";
import { minimisePieces } from "../../mvi/inner/one-variable.js";
import { isQuadratic, type Piecewise, plusQuadratic } from "../../mvi/pieces/piece.js";
import { sum, zeros } from "../../numeric/vectors.js";
import { effectiveConstraints } from "../constraints.js";
import { IsoelasticDemand, LinearDemand } from "./demand.js";
import { type Fleets, fleetsOf } from "./fleets.js";
import type { Industry } from "./industry.js";

export function searchCournot(industry: Industry, collector: Collector, control: Control): Ending {
  const { lower, upper } = industry;
  const fleets = fleetsOf(industry, effectiveConstraints(industry.constraints, lower, upper), control.budget);
  if (fleets === null) {
    return { boxes: 0, open: [{ total: { lo: sum(lower), hi: sum(upper) }, corners: () => ({ lower, upper }) }] };
  }
  const byRows = (region: Region): Region => ({
    total: region.total,
    corners: () => rowCorners(industry, fleets, region.corners()),
  });
  const { onBox } = control;
  const { boxes, open } = searchFleets(
    industry,
    fleets,
    {
      offer: (point, standing) => collector.offer(fleets.dispatch(point), standing),
      offerFamily: (points, standing) =>
        collector.offerFamily(
          points.map((point) => fleets.dispatch(point)),
          standing,
        ),
      interest: (region) => collector.interest(byRows(region)),
    },
    { ...control, onBox: onBox && ((box) => onBox({ ...box, ...rowCorners(industry, fleets, box) })) },
  );
  return { boxes, open: open.map(byRows) };
}

/** Picks the parts that use the most of the market's structure. */
function searchFleets(industry: Industry, fleets: Fleets, collector: Collector, control: Control): Ending {
  const { costs, constraints } = fleets;
  const demands = fleets.leaders.map((row) => industry.demands[row]);
  if (!demands.every((demand) => demand instanceof LinearDemand) || !costs.every(isQuadratic)) {
    // Isoelastic demand has no first-order conditions at zero output, so the search could not come upon that point.
    const canBeEmpty = sum(industry.lower) === 0 && constraints.every(({ min, max }) => min <= 0 && max >= 0);
    const staysOut = (cost: Piecewise, j: number): boolean =>
      minimisePieces(demands[j].lessRevenue(cost, 0), 0).at === 0;
    if (industry.commonDemand instanceof IsoelasticDemand && canBeEmpty && costs.every(staysOut))
      collector.offer(zeros(costs.length), "candidate");
    const blocks = fleets.byOwner().map((variables) => ({ variables, level: demands[variables[0]] }));
    return searchAll(new SmoothParts({ blocks, terms: costs, constraints }, collector), control);
  }
  if (constraints.length === 0) {
    const coupling = demands.map((demand) => demand.steepness);
    const term = (j: number): Piecewise => demands[j].lessRevenue(costs[j], 0);
    const scale = demands.reduce((most, demand) => Math.max(most, demand.reach), 0);
    return searchAll(new AggregateParts({ coupling, term, scale }, collector), control);
  }
  const mvi = {
    blocks: fleets.byOwner().map((variables) => ({ variables, coupling: demands[variables[0]].steepness })),
    terms: costs.map((cost, j) => plusQuadratic(cost, 0, -demands[j].intercept, 0)),
    constraints,
  };
  if (hasUniqueReplies(mvi)) return searchAll(new ConstrainedParts(new Replies(mvi), collector), control);
  const seeds = seedsOf(mvi, control.budget);
  for (const { point, isPinned } of seeds) if (!isPinned) collector.offer(point, "candidate");
  const cuts = seeds.slice(-3).map((seed) => seedCut(mvi, seed));
  return searchAll(
    new AffineParts(blockArcSystem(mvi), collector, { standing: "candidate", budget: control.budget, cuts }),
    control,
  );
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
