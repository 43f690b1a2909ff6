/** Changes to the tables of linked markets, such as `lines.NAME.capacity`. A name may be `*`, for all. */

import type { Change } from "../../../model/changes/change.js";
import { changedNumber, refuse, refuseIfUnlimited } from "../../../model/changes/change.js";
import { valueAt } from "../../../model/declarations/by-name.js";
import { numberFor } from "../../../model/declarations/columns.js";
import type { Setting } from "../../../model/declarations/format.js";
import { quote } from "../../../model/errors/problems.js";
import { suggestion } from "../../../model/errors/suggest.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { ownersOf } from "../../../model/rows.js";
import { CONDUCT } from "../../cournot/data/columns.js";
import { COVER_SETTING } from "../../cournot/data/conduct.js";
import { LINE_KEYS, POINT_KEYS } from "../../cournot/demand/keys.js";
import { conductsOf } from "./conduct.js";
import { nodeFinderOf, plantFinderOf, routeEnds } from "./geography.js";
import type { Hub, LinkedMarket, MarketConduct, MarketDemand, PowerLine, Route } from "./market.js";
import { demandIn, lineNames } from "./market.js";
import { TRADING } from "./tables.js";

type Listed = "markets" | "routes" | "hubs" | "lines" | "conductByMarket";
type Entry<Key extends Listed> = NonNullable<LinkedMarket[Key]>[number];

export const LINKED_SETTINGS: readonly Setting<LinkedMarket>[] = [
  named("markets", [...Object.keys(LINE_KEYS), ...Object.keys(POINT_KEYS)], changeMarkets),
  named("lines", ["capacity", "reverse_capacity", "reactance", "from", "to"], changeLines),
  named("hubs", ["capacity"], changeHubs),
  named("routes", ["cost", "capacity"], changeRoutes),
  named("conductByMarket", ["conduct"], changeConduct),
  { section: "trading", changed: changeTrading },
  COVER_SETTING,
];

/** A setting whose target is `SECTION.NAME.KEY`. */
function named<Key extends Listed>(
  section: Key,
  keys: readonly string[],
  changed: (market: LinkedMarket, change: Change, name: string, key: string) => readonly Entry<Key>[],
): Setting<LinkedMarket> {
  return {
    section,
    keys,
    isNamed: true,
    changed: (market, change, path) => ({
      ...market,
      [section]: changed(market, change, path.slice(0, -1).join(".").trim(), path.at(-1)!),
    }),
  };
}

/** The indices that a name, or `*`, stands for. */
function picked(names: readonly string[], name: string, noun: string, change: Change): readonly number[] {
  const found = name === "*" && names.length > 0 ? [...names.keys()] : new NameIndex(names).find(name);
  return found ?? refuse(change, { cause: `No ${noun} is named ${quote(name)}.`, remedy: suggestion(name, names) });
}

/** `inForce` is the number that the change starts from. */
function changeEach<Item extends object>(
  items: readonly Item[],
  indices: readonly number[],
  change: Change,
  key: string,
  inForce: (item: Item) => number,
): Item[] {
  refuseIfUnlimited(
    indices.map((k) => inForce(items[k])),
    change,
  );
  const changed = [...items];
  for (const k of indices) changed[k] = { ...items[k], [key]: changedNumber(inForce(items[k]), change) };
  return changed;
}

function changeTrading(market: LinkedMarket, change: Change): LinkedMarket {
  const word = String(change.value);
  const trading = TRADING.values.find((value) => value === word);
  if (trading) return { ...market, trading };
  return refuse(change, { cause: `${quote(word)} is no way of trading.`, remedy: suggestion(word, TRADING.values) });
}

function changeHubs({ hubs = [] }: LinkedMarket, change: Change, name: string, key: string): Hub[] {
  const names = hubs.map(({ hub }) => hub);
  return changeEach(hubs, picked(names, name, "hub", change), change, key, ({ capacity = Infinity }) => capacity);
}

/** A line through a point also has an intercept and a slope. A bare line has no one point, and `*` passes over junctions. */
function changeMarkets({ markets }: LinkedMarket, change: Change, name: string, key: string): MarketDemand[] {
  const indices = picked(
    markets.map(({ market }) => market),
    name,
    "market",
    change,
  ).filter((k) => name !== "*" || markets[k].quantity !== 0);
  const regions = [...markets];
  for (const k of indices) {
    const { market } = markets[k];
    if (key in LINE_KEYS) regions[k] = { market, ...demandIn(markets[k]) };
    // Only a junction may be given a figure that it lacks, so that it can be made a market.
    const mayBeNew = change.operator === "=" && markets[k].quantity === 0 && !(key in LINE_KEYS);
    if (valueAt(regions[k], key) === undefined && !mayBeNew)
      refuse(change, {
        cause: `The demand of ${quote(market)} has no ${key}.`,
        remedy: `Change its ${markets[k].quantity === undefined ? "intercept or slope" : "price, quantity and elasticity"}.`,
      });
  }
  return changeEach(regions, indices, change, key, (region) => Number(valueAt(region, key) ?? 0));
}

/** Giving the end of a line that does not exist builds it, with no limit. */
function changeLines({ lines = [] }: LinkedMarket, change: Change, name: string, key: string): PowerLine[] {
  const names = lineNames(lines);
  if (key !== "from" && key !== "to") {
    const inForce = ({ capacity = Infinity, reverse_capacity = capacity, reactance = Number.NaN }: PowerLine): number =>
      ({ capacity, reverse_capacity, reactance })[key]!;
    const indices = picked(names, name, "line", change);
    if (change.operator !== "=" && indices.some((k) => Number.isNaN(inForce(lines[k]))))
      refuse(change, { cause: "The line has no reactance.", remedy: "Set a value with =." });
    return changeEach(lines, indices, change, key, inForce);
  }
  const [k = lines.length] = new NameIndex(names).find(name) ?? [];
  const end = String(change.value);
  // A new line starts and ends at the first end given, until it has both.
  return lines.toSpliced(k, 1, { ...(lines.at(k) ?? { from: end, to: end }), line: names[k] ?? name, [key]: end });
}

/** The rows and the markets that `NAME.MARKET` means. Either name may hold dots, so each dot is tried. */
function pairNamed(
  market: LinkedMarket,
  name: string,
  change: Change,
): { rows: readonly number[]; nodes: readonly number[] } {
  const finder = plantFinderOf(market);
  const markets = market.markets.map((region) => region.market);
  const splits = Array.from(name.matchAll(/\./g), ({ index }) => [
    name.slice(0, index).trim(),
    name.slice(index + 1).trim(),
  ]);
  if (splits.length === 0)
    refuse(change, {
      cause: "The target needs two names.",
      remedy: "Write it like routes.PLANT.MARKET.cost, with * for all.",
    });
  const [first, second] =
    splits.find(([, node]) => node === "*" || new NameIndex(markets).find(node)) ?? splits.at(-1)!;
  const found = first === "*" ? { rows: [...market.firms.keys()] } : finder.firmOrRow(first);
  return {
    rows: "rows" in found ? found.rows : refuse(change, found),
    nodes: picked(markets, second, "market", change),
  };
}

/** Setting the cost of a route that does not exist opens it. */
function changeRoutes(market: LinkedMarket, change: Change, name: string, key: string): Route[] {
  const { routes, markets } = market;
  if (!routes) refuse(change, { cause: "The model has no routes.", remedy: 'Give it a table of "routes".' });
  const { rows, nodes } = pairNamed(market, name, change);
  const plants = new Set(rows);
  const destinations = new Set(nodes);
  const ends = routeEnds(market);
  const indices = [...routes.keys()].filter((k) => plants.has(ends[k].row) && destinations.has(ends[k].node));
  if (indices.length > 0)
    return changeEach(routes, indices, change, key, ({ cost, capacity = Infinity }) =>
      key === "cost" ? cost : capacity,
    );
  if (key !== "cost" || change.operator !== "=")
    refuse(change, { cause: "There is no such route.", remedy: `Open it first, with routes.${name}.cost=AMOUNT.` });
  const labels = plantFinderOf(market).labels();
  return [
    ...routes,
    ...rows.map((row) => ({ plant: labels[row], market: markets[nodes[0]].market, cost: changedNumber(0, change) })),
  ];
}

function changeConduct(market: LinkedMarket, written: Change, name: string): MarketConduct[] {
  const { conductByMarket = [], firms, markets } = market;
  const change = { ...written, value: numberFor(written.value, CONDUCT) ?? written.value };
  const { rows, nodes } = pairNamed(market, name, change);
  const owners = ownersOf(firms);
  const index = new NameIndex(owners.map((owner) => owner.name));
  const nodeOf = nodeFinderOf(market);
  const conductOf = conductsOf(market, owners);
  const chosen = new Set(rows.map((row) => index.find(firms[row].firm)![0]));
  return [
    ...conductByMarket.filter(
      (entry) => !chosen.has(index.find(entry.firm)![0]) || !nodes.includes(nodeOf(entry.market)),
    ),
    ...[...chosen].flatMap((owner) =>
      nodes.map((node) => ({
        firm: owners[owner].name,
        market: markets[node].market,
        conduct: changedNumber(conductOf(owner, node), change),
      })),
    ),
  ];
}
