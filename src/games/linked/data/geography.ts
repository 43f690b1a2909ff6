/** Where things are in linked markets: nodes, lines, routes and islands, by number. It assumes that the tables are valid. */

import { InputError } from "../../../model/errors/input-error.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { RowFinder } from "../../../model/names/row-finder.js";
import { namesOfRows } from "../../../model/rows.js";
import type { PriceLine } from "../../../mvi/aggregative.js";
import { componentsOf, membersOf } from "../../../numeric/components.js";
import { greatest, least, maxNorm, sum } from "../../../numeric/vectors.js";
import { PLANT } from "../../cournot/data/columns.js";
import type { LinkedMarket } from "./market.js";
import { demandIn, lineNames } from "./market.js";

/** A market. Nodes are numbered as the table of markets is. */
export interface MarketNode {
  readonly name: string;
  /** Null for a junction. */
  readonly demand: PriceLine | null;
  readonly island: number;
}

/** Markets and plants that can trade with each other, and with no others. */
export interface Island {
  readonly nodes: readonly number[];
  /** What it would buy at a price of 0, and what its plants must produce. It is a scale, and bounds nothing. */
  readonly marketSize: number;
  /** Its highest intercept, and its lowest. */
  readonly topPrice: number;
  readonly lowPrice: number;
}

export interface Line {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  /** Of the flow from `from` to `to`. */
  readonly lower: number;
  readonly upper: number;
  readonly reactance: number | undefined;
  readonly isInService: boolean;
}

/** Where things are, whoever owns them. */
export interface Geography {
  readonly nodes: readonly MarketNode[];
  readonly islands: readonly Island[];
  readonly lines: readonly Line[];
  /** Each route's row, node and hub. */
  readonly routes: readonly { row: number; node: number; hub: number | undefined }[];
  /** The node at which each plant stands. Empty with routes. */
  readonly rowNodes: readonly number[];
  /** Each row's island. */
  readonly rowIslands: readonly number[];
}

export function plantFinderOf({ firms }: LinkedMarket): RowFinder {
  return new RowFinder(
    firms.map(({ firm }) => firm),
    namesOfRows(firms, PLANT.name),
  );
}

/** Finds a market's node by its name. */
export function nodeFinderOf({ markets }: LinkedMarket): (name: string) => number {
  const index = new NameIndex(markets.map(({ market }) => market));
  return (name) => index.find(name)![0];
}

export function routeEnds(market: LinkedMarket): Geography["routes"] {
  const finder = plantFinderOf(market);
  const nodeOf = nodeFinderOf(market);
  const hubs = new NameIndex((market.hubs ?? []).map(({ hub }) => hub));
  const rowOf = (plant: string): number => {
    const found = finder.row(plant);
    if ("rows" in found) return found.rows[0];
    throw new InputError(found);
  };
  // A plant has many routes, and its name is looked up once.
  const rows = new Map<string, number>();
  return (market.routes ?? []).map(({ plant, market: to, hub }) => {
    if (!rows.has(plant)) rows.set(plant, rowOf(plant));
    return { row: rows.get(plant)!, node: nodeOf(to), hub: hub === undefined ? undefined : hubs.find(hub)?.[0] };
  });
}

export function geographyOf(market: LinkedMarket): Geography {
  const { firms, markets, lines: table = [] } = market;
  const nodeOf = nodeFinderOf(market);
  const routes = routeEnds(market);
  const rowNodes = market.routes ? [] : firms.map((plant) => nodeOf(plant.market!));
  const names = lineNames(table);
  const lines = table.map((line, k): Line => {
    const { capacity = Infinity, reverse_capacity = capacity, reactance } = line;
    const from = nodeOf(line.from);
    const to = nodeOf(line.to);
    const isInService = capacity > 0 || reverse_capacity > 0;
    return { name: names[k], from, to, lower: 0 - reverse_capacity, upper: capacity, reactance, isInService };
  });

  // The markets come first, so that every island is numbered by its first market.
  const components = componentsOf(markets.length + firms.length, [
    ...lines.filter(({ isInService }) => isInService).map(({ from, to }) => [from, to]),
    ...routes.map(({ row, node }) => [node, markets.length + row]),
    ...rowNodes.map((node, row) => [node, markets.length + row]),
  ]);
  const nodes = markets.map((region, k) => ({ name: region.market, demand: demandIn(region), island: components[k] }));
  const islands = membersOf(components).map((members): Island => {
    const own = members.filter((member) => member < markets.length);
    const demands = own.flatMap((node) => nodes[node].demand ?? []);
    const forced = members.slice(own.length).map((member) => firms[member - markets.length].min_output ?? 0);
    return {
      nodes: own,
      marketSize: sum(demands.map(({ intercept, slope }) => intercept / slope)) + sum(forced),
      topPrice: maxNorm(demands.map(({ intercept }) => intercept)),
      lowPrice: least(demands.map(({ intercept }) => intercept)),
    };
  });
  // An island of junctions has no scale of its own.
  const marketSize = greatest(islands.map((island) => island.marketSize));
  const topPrice = greatest(islands.map((island) => island.topPrice));
  return {
    nodes,
    islands: islands.map((island) =>
      island.topPrice > 0 ? island : { ...island, marketSize, topPrice, lowPrice: topPrice },
    ),
    lines,
    routes,
    rowNodes,
    rowIslands: components.slice(markets.length),
  };
}

/** Whether a line is out of service, and with any capacity at all would join two islands into one. */
export function separatesIslands({ nodes }: Geography, { from, to }: Line): boolean {
  return nodes[from].island !== nodes[to].island;
}

/** The names of the lines, or of the routes and then the hubs. */
export function linkNames(market: LinkedMarket): string[] {
  const { routes = [], hubs = [], lines = [], markets } = market;
  const plants = plantFinderOf(market).labels();
  const ends = routeEnds(market);
  return [
    ...lineNames(lines),
    ...routes.map(
      ({ hub }, k) =>
        `${plants[ends[k].row]} to ${markets[ends[k].node].market}${hub === undefined ? "" : ` via ${hub}`}`,
    ),
    ...hubs.map(({ hub }) => hub),
  ];
}
