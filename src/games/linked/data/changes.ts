/** Changes to the tables of linked markets, such as `lines.NAME.capacity`. A name may be `*`, for all. */

import type { Change } from "../../../model/changes/change.js";
import { changedNumber, refuse, refuseIfUnlimited } from "../../../model/changes/change.js";
import { numberFor } from "../../../model/declarations/columns.js";
import type { Setting } from "../../../model/declarations/format.js";
import { quote } from "../../../model/errors/problems.js";
import { suggestion } from "../../../model/errors/suggest.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { ownersOf } from "../../../model/rows.js";
import { CONDUCT } from "../../cournot/data/columns.js";
import { COVER_SETTING } from "../../cournot/data/conduct.js";
import { LINE_KEYS, POINT_KEYS } from "../../cournot/demand/keys.js";
import type { Dial } from "../../roles/presentation.js";
import { conductsOf } from "./conduct.js";
import { finderOf, placesOf, routeEnds } from "./islands.js";
import type { LinkedMarket, MarketConduct, MarketDemand, PowerLine, Route } from "./market.js";
import { demandIn, lineNames } from "./market.js";
import { TRADING } from "./tables.js";

type Listed = "markets" | "routes" | "hubs" | "lines" | "conductByMarket";
type Entry<Key extends Listed> = NonNullable<LinkedMarket[Key]>[number];

export const LINKED_SETTINGS: readonly Setting<LinkedMarket>[] = [
  named("markets", [...Object.keys(LINE_KEYS), ...Object.keys(POINT_KEYS)], changeMarkets),
  named("lines", ["capacity", "reverse_capacity", "reactance", "from", "to"], changeLines),
  named("hubs", ["capacity"], (market, change, name, key) => {
    const { hubs = [] } = market;
    return changeEach(
      hubs,
      picked(
        hubs.map(({ hub }) => hub),
        name,
        "hub",
        change,
      ),
      change,
      key,
      ({ capacity = Infinity }) => capacity,
    );
  }),
  named("routes", ["cost", "capacity"], changeRoutes),
  named("conductByMarket", ["conduct"], changeConduct),
  {
    section: "trading",
    changed: (market, change) =>
      TRADING.values.includes(String(change.value))
        ? { ...market, trading: change.value as LinkedMarket["trading"] }
        : refuse(change, {
            cause: `${quote(String(change.value))} is no way of trading.`,
            remedy: suggestion(String(change.value), TRADING.values),
          }),
  },
  COVER_SETTING,
];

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
    if (
      Reflect.get(regions[k], key) === undefined &&
      (change.operator !== "=" || markets[k].quantity !== 0 || key in LINE_KEYS)
    )
      refuse(change, {
        cause: `The demand of ${quote(market)} has no ${key}.`,
        remedy: `Change its ${markets[k].quantity === undefined ? "intercept or slope" : "price, quantity and elasticity"}.`,
      });
  }
  return changeEach(regions, indices, change, key, (region) => Reflect.get(region, key) ?? 0);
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
): { rows: readonly number[]; places: readonly number[] } {
  const [finder, markets] = [finderOf(market), market.markets.map((region) => region.market)];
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
    splits.find(([, place]) => place === "*" || new NameIndex(markets).find(place)) ?? splits.at(-1)!;
  const found = first === "*" ? { rows: [...market.firms.keys()] } : finder.firmOrRow(first);
  return {
    rows: "rows" in found ? found.rows : refuse(change, found),
    places: picked(markets, second, "market", change),
  };
}

/** Setting the cost of a route that does not exist opens it. */
function changeRoutes(market: LinkedMarket, change: Change, name: string, key: string): Route[] {
  const { routes, markets } = market;
  if (!routes) refuse(change, { cause: "The model has no routes.", remedy: 'Give it a table of "routes".' });
  const { rows, places } = pairNamed(market, name, change);
  const [from, to, ends] = [new Set(rows), new Set(places), routeEnds(market)];
  const indices = [...routes.keys()].filter((k) => from.has(ends[k].row) && to.has(ends[k].place));
  if (indices.length > 0)
    return changeEach(routes, indices, change, key, ({ cost, capacity = Infinity }) =>
      key === "cost" ? cost : capacity,
    );
  if (key !== "cost" || change.operator !== "=")
    refuse(change, { cause: "There is no such route.", remedy: `Open it first, with routes.${name}.cost=AMOUNT.` });
  const labels = finderOf(market).labels();
  return [
    ...routes,
    ...rows.map((row) => ({ plant: labels[row], market: markets[places[0]].market, cost: changedNumber(0, change) })),
  ];
}

function changeConduct(market: LinkedMarket, written: Change, name: string): MarketConduct[] {
  const { conductByMarket = [], firms, markets } = market;
  const change = { ...written, value: numberFor(written.value, CONDUCT) ?? written.value };
  const { rows, places } = pairNamed(market, name, change);
  const owners = ownersOf(firms);
  const [index, placeOf, conductOf] = [
    new NameIndex(owners.map((owner) => owner.name)),
    placesOf(market),
    conductsOf(market, owners),
  ];
  const chosen = new Set(rows.map((row) => index.find(firms[row].firm)![0]));
  return [
    ...conductByMarket.filter(
      (entry) => !chosen.has(index.find(entry.firm)![0]) || !places.includes(placeOf(entry.market)),
    ),
    ...[...chosen].flatMap((owner) =>
      places.map((place) => ({
        firm: owners[owner].name,
        market: markets[place].market,
        conduct: changedNumber(conductOf(owner, place), change),
      })),
    ),
  ];
}

export function dials(market: LinkedMarket): Dial[] {
  const { markets, lines = [], routes = [], hubs = [] } = market;
  const [plants, ends, names] = [finderOf(market).labels(), routeEnds(market), lineNames(lines)];
  const limit = (target: string, value: number | undefined, link: number, label = "Capacity"): Dial => ({
    label,
    target,
    value: value ?? Infinity,
    link,
  });
  return [
    ...Object.keys(markets.some(({ intercept }) => intercept !== undefined) ? LINE_KEYS : POINT_KEYS).map((key) => ({
      label: `Every ${key}`,
      target: `markets.*.${key}`,
    })),
    ...lines.flatMap((line, k) => [
      limit(`lines.${names[k]}.capacity`, line.capacity, k),
      ...(line.reverse_capacity === undefined
        ? []
        : [limit(`lines.${names[k]}.reverse_capacity`, line.reverse_capacity, k, "Reverse capacity")]),
    ]),
    ...routes.map(({ capacity }, k) =>
      limit(`routes.${plants[ends[k].row]}.${markets[ends[k].place].market}.capacity`, capacity, k),
    ),
    ...hubs.map(({ hub, capacity }, k) => limit(`hubs.${hub}.capacity`, capacity, routes.length + k)),
  ];
}
