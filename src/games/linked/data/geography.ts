/** Resolves the names in the tables of valid linked markets, and finds the islands. */

import { NameIndex } from "../../../model/names/name-index.js";
import { RowFinder } from "../../../model/names/row-finder.js";
import { namesOfRows } from "../../../model/rows.js";
import { membersOf, partsOf } from "../../../numeric/components.js";
import { greatest, least, maxNorm, sum } from "../../../numeric/vectors.js";
import { PLANT } from "../../cournot/data/columns.js";
import type { LinkedMarket } from "./market.js";
import { demandIn, lineNames } from "./market.js";
import type { Geography, Island, Line } from "./network.js";

export function plantFinderOf({ firms }: LinkedMarket): RowFinder {
  return new RowFinder(
    firms.map(({ firm }) => firm),
    namesOfRows(firms, PLANT.name),
  );
}

/** Finds a market's place in its table. */
export function nodeFinderOf({ markets }: LinkedMarket): (name: string) => number {
  const index = new NameIndex(markets.map(({ market }) => market));
  return (name) => index.find(name)![0];
}

export function routeEnds(market: LinkedMarket): Geography["routes"] {
  const [finder, nodeOf] = [plantFinderOf(market), nodeFinderOf(market)];
  const hubs = new NameIndex((market.hubs ?? []).map(({ hub }) => hub));
  // A plant has many routes, and its name is looked up once.
  const rows = new Map<string, number>();
  return (market.routes ?? []).map(({ plant, market: to, hub }) => {
    if (!rows.has(plant)) rows.set(plant, (finder.row(plant) as { rows: readonly number[] }).rows[0]);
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
    const [from, to] = [nodeOf(line.from), nodeOf(line.to)];
    const isInService = capacity > 0 || reverse_capacity > 0;
    return { name: names[k], from, to, lower: 0 - reverse_capacity, upper: capacity, reactance, isInService };
  });

  // The markets come first, so that every island is numbered by its first market.
  const parts = partsOf(markets.length + firms.length, [
    ...lines.filter(({ isInService }) => isInService).map(({ from, to }) => [from, to]),
    ...routes.map(({ row, node }) => [node, markets.length + row]),
    ...rowNodes.map((node, row) => [node, markets.length + row]),
  ]);
  const nodes = markets.map((region, k) => ({ name: region.market, demand: demandIn(region), island: parts[k] }));
  const islands = membersOf(parts).map((members): Island => {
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
  const [marketSize, topPrice] = (["marketSize", "topPrice"] as const).map((key) =>
    greatest(islands.map((island) => island[key])),
  );
  return {
    nodes,
    islands: islands.map((island) =>
      island.topPrice > 0 ? island : { ...island, marketSize, topPrice, lowPrice: topPrice },
    ),
    lines,
    routes,
    rowNodes,
    rowIslands: parts.slice(markets.length),
  };
}

/** Whether a line is out of service, and with any capacity at all would join two islands into one. */
export function separatesIslands({ nodes }: Geography, { from, to }: Line): boolean {
  return nodes[from].island !== nodes[to].island;
}
