/** Resolves the names in the tables of valid linked markets, and finds the islands. */

import { NameIndex } from "../../../model/names/name-index.js";
import { RowFinder } from "../../../model/names/row-finder.js";
import { namesOfRows } from "../../../model/rows.js";
import { componentsOf, membersOf } from "../../../numeric/components.js";
import { greatest, least, maxNorm, sum } from "../../../numeric/vectors.js";
import { PLANT } from "../../cournot/data/columns.js";
import type { LinkedMarket } from "./market.js";
import { demandIn, lineNames } from "./market.js";
import type { Geography, Island, Wire } from "./network.js";

export function finderOf({ firms }: LinkedMarket): RowFinder {
  return new RowFinder(
    firms.map(({ firm }) => firm),
    namesOfRows(firms, PLANT.name),
  );
}

/** Finds a market's place in its table. */
export function placesOf({ markets }: LinkedMarket): (name: string) => number {
  const index = new NameIndex(markets.map(({ market }) => market));
  return (name) => index.find(name)![0];
}

export function routeEnds(market: LinkedMarket): Geography["routes"] {
  const [finder, placeOf] = [finderOf(market), placesOf(market)];
  const hubs = new NameIndex((market.hubs ?? []).map(({ hub }) => hub));
  // A plant has many routes, and its name is looked up once.
  const rows = new Map<string, number>();
  return (market.routes ?? []).map(({ plant, market: to, hub }) => {
    if (!rows.has(plant)) rows.set(plant, (finder.row(plant) as { rows: readonly number[] }).rows[0]);
    return { row: rows.get(plant)!, place: placeOf(to), hub: hub === undefined ? undefined : hubs.find(hub)?.[0] };
  });
}

export function geographyOf(market: LinkedMarket): Geography {
  const { firms, markets, lines = [] } = market;
  const placeOf = placesOf(market);
  const routes = routeEnds(market);
  const homes = market.routes ? [] : firms.map((plant) => placeOf(plant.market!));
  const names = lineNames(lines);
  const wires = lines.map((line, k): Wire => {
    const { capacity = Infinity, reverse_capacity = capacity, reactance } = line;
    const [from, to] = [placeOf(line.from), placeOf(line.to)];
    const isInService = capacity > 0 || reverse_capacity > 0;
    return { name: names[k], from, to, lower: 0 - reverse_capacity, upper: capacity, reactance, isInService };
  });

  // The markets come first, so that every island is numbered by its first market.
  const parts = componentsOf(markets.length + firms.length, [
    ...wires.filter(({ isInService }) => isInService).map(({ from, to }) => [from, to]),
    ...routes.map(({ row, place }) => [place, markets.length + row]),
    ...homes.map((place, row) => [place, markets.length + row]),
  ]);
  const places = markets.map((region, k) => ({ name: region.market, demand: demandIn(region), island: parts[k] }));
  const islands = membersOf(parts).map((members): Island => {
    const own = members.filter((member) => member < markets.length);
    const demands = own.flatMap((place) => places[place].demand ?? []);
    const forced = members.slice(own.length).map((member) => firms[member - markets.length].min_output ?? 0);
    return {
      places: own,
      reach: sum(demands.map(({ intercept, slope }) => intercept / slope)) + sum(forced),
      topPrice: maxNorm(demands.map(({ intercept }) => intercept)),
      lowPrice: least(demands.map(({ intercept }) => intercept)),
    };
  });
  // An island of junctions has no scale of its own.
  const [reach, topPrice] = (["reach", "topPrice"] as const).map((key) =>
    greatest(islands.map((island) => island[key])),
  );
  return {
    places,
    islands: islands.map((island) =>
      island.topPrice > 0 ? island : { ...island, reach, topPrice, lowPrice: topPrice },
    ),
    wires,
    routes,
    homes,
    rowIslands: parts.slice(markets.length),
  };
}

/** Whether a line is out of service, and with any capacity at all would join two islands into one. */
export function partsIslands({ places }: Geography, { from, to }: Wire): boolean {
  return places[from].island !== places[to].island;
}
