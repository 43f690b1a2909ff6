/** A Cournot market made ready to solve. The MVI, the certificate and the accounts all start from this. */

import type { Owner } from "../../../model/rows.js";
import { namesOfRows, ownersOf, unitTaxes } from "../../../model/rows.js";
import type { Holding } from "../../../model/stakes.js";
import { holdingsOf, stakedRows } from "../../../model/stakes.js";
import type { Point } from "../../../mvi/general/field.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { sum } from "../../../numeric/vectors.js";
import type { SharedConstraint } from "../../shared/data/constraints.js";
import { sharedConstraints } from "../../shared/data/constraints.js";
import type { DemandForm } from "../demand/form.js";
import type { InverseDemand } from "../demand/inverse-demand.js";
import { capped } from "../demand/kinked.js";
import type { Behaviour } from "./conduct.js";
import { behavioursOf } from "./conduct.js";
import { costOf } from "./cost.js";
import type { AnyCournotMarket } from "./market.js";
import { outputBounds } from "./output-bounds.js";

/** Defaults are filled in, and demand and costs are functions. Every list but `owners`, `players` and `constraints` is by row. */
export interface Oligopoly {
  readonly market: AnyCournotMarket;
  readonly owners: readonly Owner[];
  /** The owners, but with price-takers that get the same price as one. How those share their output is no part of an equilibrium. */
  readonly players: readonly Owner[];
  readonly names: readonly string[];
  readonly demands: readonly InverseDemand[];
  /** The demand that all firms face, if they face the same. */
  readonly commonDemand: InverseDemand | null;
  readonly behaviours: readonly Behaviour[];
  readonly costs: readonly Piecewise[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];
  readonly holdings: readonly Holding[];
  readonly hasStakes: boolean;
}

export function oligopolyOf(market: AnyCournotMarket, form: DemandForm, covering?: Point): Oligopoly {
  const plants = market.firms;
  const owners = ownersOf(plants);
  const uncapped = form.demandsOf(market, owners);
  const { cap = Infinity } = market.demand ?? {};
  const byOwner = cap < Infinity ? uncapped.fill(capped(uncapped[0], cap)) : uncapped;
  const demands = plants.map(() => byOwner[0]);
  owners.forEach(({ rows }, k) => {
    for (const row of rows) demands[row] = byOwner[k];
  });
  const taxes = unitTaxes(market);
  const constraints = sharedConstraints(market);
  const behaviours = behavioursOf(market, owners);
  const bounds = outputBounds({ plants, demandOf: (row) => demands[row], behaviours, taxes, constraints, covering });
  const costs = plants.map((plant, row) => costOf(plant, row, taxes[row], bounds[row]));
  const holdings = holdingsOf(market, owners);
  return {
    market,
    owners,
    players: playersAmong(owners, behaviours, demands),
    holdings,
    hasStakes: holdings.length > 0,
    names: namesOfRows(plants, "plant", owners),
    demands,
    commonDemand: byOwner.every((demand) => demand === byOwner[0]) ? byOwner[0] : null,
    behaviours,
    costs,
    lower: costs.map((cost) => cost[0].lo),
    upper: costs.map((cost) => cost[cost.length - 1].hi),
    constraints,
  };
}

function playersAmong(
  owners: readonly Owner[],
  behaviours: readonly Behaviour[],
  demands: readonly InverseDemand[],
): readonly Owner[] {
  const first = behaviours.findIndex(({ conduct }) => conduct === 0);
  if (first < 0) return owners;
  const isPooled = (row: number): boolean =>
    behaviours[row].conduct === 0 && behaviours[row].keep === behaviours[first].keep && demands[row] === demands[first];
  return [
    ...owners.filter(({ rows }) => !isPooled(rows[0])),
    { name: "price-takers", rows: [...behaviours.keys()].filter(isPooled) },
  ];
}

/** The rivals' output on which an owner feels a fall in the price, through its stakes. */
export function stakedOutput({ hasStakes, holdings, owners }: Oligopoly, owner: Owner, point: Point): number {
  return hasStakes ? sum(stakedRows(holdings, owners, owner).map(([row, weight]) => weight * point[row])) : 0;
}
