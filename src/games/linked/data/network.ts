/**
 * Linked markets made ready to solve. Routes, a pool and bilateral trading are all one network, in which each firm sends output
 * from its *sources*, along *paths*, to its *positions*:
 *
 *     Trade       A source is                 A position is its sales   A path is
 *     routes      one plant                   in one market             a route
 *     bilateral   its plants on one island    in one market             the right to sell there
 *     pool        its plants on one island    on that whole island      the one between the two
 */

import type { Owner } from "../../../model/rows.js";
import { groupedBy, namesOfRows, ownersOf, taxShares } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { noteWork, WORK_OF_A_SOLUTION } from "../../../numeric/budget.js";
import { sum } from "../../../numeric/vectors.js";
import { PLANT } from "../../cournot/data/columns.js";
import type { SharedConstraint } from "../../shared/data/constraints.js";
import { sharedConstraints } from "../../shared/data/constraints.js";
import { conductsOf } from "./conduct.js";
import { convexCosts } from "./costs.js";
import type { Geography } from "./geography.js";
import { geographyOf } from "./geography.js";
import type { LinkedMarket, Trade } from "./market.js";
import { tradeOf } from "./market.js";

/** Plants of one firm that supply the same buyers. */
export interface Source {
  readonly owner: number;
  readonly island: number;
  readonly rows: number[];
  readonly paths: number[];
}

/** A firm's sales, taken together wherever they bear on one price. */
export interface Position {
  readonly owner: number;
  /** Null in a pool. */
  readonly node: number | null;
  /** The fall in price that the firm expects from one more unit: its conduct times the slope of demand. */
  readonly perceivedSlope: number;
  readonly forward: number;
  readonly paths: number[];
}

/** Its cost, capacity and hub are a route's. Other paths are free and unlimited. */
export interface Path {
  readonly source: number;
  readonly position: number;
  readonly cost: number;
  readonly capacity: number;
  readonly hub: number | undefined;
}

export interface Network extends Geography {
  readonly market: LinkedMarket;
  readonly trade: Trade;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  /** Convex, and with any tax per unit. */
  readonly costs: readonly Piecewise[];
  /** The part of the price that each owner keeps after tax. */
  readonly keptShares: readonly number[];
  readonly sources: readonly Source[];
  readonly positions: readonly Position[];
  /** With routes, these are the routes in their table's order. */
  readonly paths: readonly Path[];
  readonly hubs: readonly { readonly name: string; readonly capacity: number }[];
  readonly constraints: readonly SharedConstraint[];
}

/** The ranges of the costs hold the outputs `covering`. Throws an `InputError` for a cost that is not convex. */
export function networkOf(market: LinkedMarket, covering?: Point): Network {
  noteWork(WORK_OF_A_SOLUTION * (market.routes?.length ?? 0));
  const geography = geographyOf(market);
  const owners = ownersOf(market.firms);
  const shares = taxShares(market);
  const constraints = sharedConstraints(market);
  return {
    ...geography,
    ...pathsOf(market, geography, owners),
    market,
    trade: tradeOf(market),
    owners,
    names: namesOfRows(market.firms, PLANT.name, owners),
    costs: convexCosts(market, geography, constraints, covering),
    keptShares: owners.map(({ rows }) => 1 - (shares?.[rows[0]] ?? 0)),
    hubs: (market.hubs ?? []).map(({ hub, capacity = Infinity }) => ({ name: hub, capacity })),
    constraints,
  };
}

function pathsOf(
  market: LinkedMarket,
  geography: Geography,
  owners: readonly Owner[],
): Pick<Network, "sources" | "positions" | "paths"> {
  const { nodes, islands, routes, rowIslands } = geography;
  const trade = tradeOf(market);
  const conductOf = conductsOf(market, owners);
  const sources: Source[] = [];
  const positions: Position[] = [];
  const paths: Path[] = [];
  const sourceOfRow = Array<number>(market.firms.length);
  owners.forEach(({ rows }, owner) => {
    for (const own of groupedBy(rows, (row) => String(trade === "routes" ? row : rowIslands[row])).values()) {
      for (const row of own) sourceOfRow[row] = sources.length;
      sources.push({ owner, island: rowIslands[own[0]], rows: own, paths: [] });
    }
  });

  const join = (source: number, position: number, cost = 0, capacity = Infinity, hub?: number): void => {
    sources[source].paths.push(paths.length);
    positions[position].paths.push(paths.length);
    paths.push({ source, position, cost, capacity, hub });
  };
  const known = new Map<number, number>();
  const positionAt = (owner: number, node: number): number => {
    const key = owner * nodes.length + node;
    if (!known.has(key)) {
      known.set(key, positions.length);
      positions.push({
        owner,
        node,
        perceivedSlope: conductOf(owner, node) * nodes[node].demand!.slope,
        forward: 0,
        paths: [],
      });
    }
    return known.get(key)!;
  };

  routes.forEach(({ row, node, hub }, k) => {
    const { cost, capacity } = market.routes![k];
    join(sourceOfRow[row], positionAt(sources[sourceOfRow[row]].owner, node), cost, capacity, hub);
  });
  const buyers = islands.map((island) => island.nodes.filter((node) => nodes[node].demand));
  // Arbitrage spreads one more unit over an island's markets, so their demands add up.
  const slopes = buyers.map((own) => (own.length > 0 ? 1 / sum(own.map((node) => 1 / nodes[node].demand!.slope)) : 0));
  sources.forEach(({ owner, island, rows }, source) => {
    if (trade === "bilateral") for (const node of buyers[island]) join(source, positionAt(owner, node));
    if (trade !== "pool") return;
    const perceivedSlope = conductOf(owner, islands[island].nodes[0]) * slopes[island];
    const forward = sum(rows.map((row) => market.firms[row].forward ?? 0));
    positions.push({ owner, node: null, perceivedSlope, forward, paths: [] });
    join(source, positions.length - 1);
  });
  return { sources, positions, paths };
}
