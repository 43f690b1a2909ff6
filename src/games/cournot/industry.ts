import { namesOfRows, type Owner, ownersOf, unitTaxes } from "../../model/rows.js";
import { holdingsOf, stakedRows } from "../../model/stakes.js";
import type { Point } from "../../mvi/general/field.js";
import type { Piecewise } from "../../mvi/pieces/piece.js";
import { sum } from "../../numeric/vectors.js";
import { type SharedConstraint, sharedConstraints } from "../constraints.js";
import { outputCeilings } from "./ceilings.js";
import { costOf } from "./cost.js";
import type { DemandForm, InverseDemand } from "./demand/form.js";
import type { CournotMarket } from "./market.js";

/** A Cournot market with its defaults filled in and its costs as functions. All but `owners` are by row. */
export interface Industry {
  readonly market: CournotMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly demands: readonly InverseDemand[];
  /** The demand that all firms face, if they face the same. */
  readonly commonDemand: InverseDemand | null;
  readonly costs: readonly Piecewise[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];
  /** The rivals' rows whose profit an owner counts, each with its weight. */
  readonly stakesOf: (owner: Owner) => [row: number, weight: number][];
  readonly hasStakes: boolean;
}

export function industryOf(market: CournotMarket, form: DemandForm, covering?: Point): Industry {
  const plants = market.firms;
  const owners = ownersOf(plants);
  const byOwner = form.demandsOf(market, owners);
  const demands = plants.map(() => byOwner[0]);
  owners.forEach(({ rows }, k) => {
    for (const row of rows) demands[row] = byOwner[k];
  });
  const taxes = unitTaxes(market);
  const constraints = sharedConstraints(market);
  const ceilings = outputCeilings({ plants, demandOf: (row) => demands[row], taxes, constraints, covering });
  const costs = plants.map((plant, row) => costOf(plant, row, taxes[row], ceilings[row]));
  const holdings = holdingsOf(market, owners);
  return {
    market,
    owners,
    stakesOf: (owner) => stakedRows(holdings, owners, owner),
    hasStakes: holdings.length > 0,
    names: namesOfRows(plants, "plant", owners),
    demands,
    commonDemand: byOwner.every((demand) => demand === byOwner[0]) ? byOwner[0] : null,
    costs,
    lower: costs.map((cost) => cost[0].lo),
    upper: costs.map((cost) => cost[cost.length - 1].hi),
    constraints,
  };
}

/** The rivals' output on which an owner feels a fall in the price, through its stakes. */
export function stakedOutput({ hasStakes, stakesOf }: Industry, owner: Owner, point: Point): number {
  return hasStakes ? sum(stakesOf(owner).map(([row, weight]) => weight * point[row])) : 0;
}
