/** Whether linked markets make sense: their tables name each other rightly, and all that they ask for can be solved. */

import { numberIn } from "../../../model/declarations/columns.js";
import type { InputProblem } from "../../../model/errors/input-error.js";
import { Problems, quote } from "../../../model/errors/problems.js";
import { suggestion } from "../../../model/errors/suggest.js";
import { foldName } from "../../../model/names/folding.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { namesOfRows, ownersOf, taxShares } from "../../../model/rows.js";
import { LIMITS, pastLimit } from "../../../model/size-limits.js";
import { checkName, checkNumber } from "../../../model/validation/values.js";
import { CONDUCT, LEADER, PLANT } from "../../cournot/data/columns.js";
import { checkStances } from "../../cournot/data/conduct.js";
import type { AnyCournotMarket, CournotRow } from "../../cournot/data/market.js";
import { checkPlants } from "../../cournot/data/validate.js";
import { EITHER_KEYS, LINE_KEYS, POINT_KEYS } from "../../cournot/demand/keys.js";
import { finderOf, geographyOf } from "./islands.js";
import type { LinkedMarket } from "./market.js";
import { lineNames, tradeOf } from "./market.js";

export function checkLinked(problems: Problems, market: LinkedMarket): void {
  const before = problems.count;
  const isSound = (): boolean => problems.count === before;
  checkPlants(problems, market.firms);
  checkKeysGiven(problems, market);
  checkRegions(problems, market);
  if (isSound()) checkReferences(problems, market);
  if (isSound()) checkReach(problems, market);
  if (isSound()) checkTrading(problems, market);
}

function checkKeysGiven(problems: Problems, market: LinkedMarket): void {
  const refuse = (column: string, cause: string, remedy: string, row?: number): void =>
    problems.add({ row, column, cause, remedy });
  const { routes, lines, hubs, trading, demand, stakes, firms } = market as Omit<LinkedMarket, "stakes"> &
    AnyCournotMarket;
  if (demand)
    refuse("demand", 'Linked markets take their demand, which must be linear, from "markets".', 'Leave out "demand".');
  if (stakes?.length)
    refuse("stakes", "Stakes cannot be combined with linked markets.", "Leave them out, or merge the firms.");
  if (routes && lines) refuse("lines", "A model has routes or lines, and this has both.", "Keep one.");
  if (hubs && !routes)
    refuse("hubs", "Hubs limit routes, and the model has none.", 'Give it "routes", or leave out "hubs".');
  if (trading && routes) refuse("trading", "It says how lines are traded, and the model has routes.", "Leave it out.");
  if (!demand && !stakes) checkStances(problems, { game: "cournot", firms, cover: market.cover });
  firms.forEach((plant: CournotRow, row) => {
    const convex = "Linked markets need convex costs, and";
    if (plant.fixed_cost)
      refuse(
        "fixed_cost",
        `${convex} a fixed cost is not.`,
        "Give a cost that is paid in any case as sunk_cost, or solve one market at a time.",
        row,
      );
    if (plant.min_if_running! > (plant.min_output ?? 0))
      refuse(
        "min_if_running",
        `${convex} a plant that runs at a minimum or not at all has none.`,
        "Give a min_output to make it run, or leave this out.",
        row,
      );
    if (plant.quadratic_cost! < 0 && plant.cost_formula === undefined)
      refuse("quadratic_cost", `${convex} this marginal cost falls.`, "Give 0 or more.", row);
    if (numberIn(plant, LEADER))
      refuse("leader", "Leaders cannot be combined with linked markets.", "Leave the column out.", row);
  });
}

function checkRegions(problems: Problems, { markets, routes, lines }: LinkedMarket): void {
  markets.forEach((region, k) => {
    const refuse = (key: string, cause: string, remedy: string): void =>
      problems.add({ column: `markets[${k}].${key}`, cause, remedy });
    const [ofLine, ofPoint] = [LINE_KEYS, POINT_KEYS].map((keys) =>
      Object.keys(keys).filter((key) => Reflect.get(region, key) !== undefined),
    );
    if (ofLine.length > 0 === ofPoint.length > 0)
      return refuse(
        ofLine[0] ?? "market",
        "Demand takes exactly one of two forms.",
        `${EITHER_KEYS} A junction has a quantity of 0.`,
      );
    if (region.quantity === 0) {
      if (!lines)
        refuse(
          "quantity",
          `A quantity of 0 is a junction of lines, and the model has ${routes ? "routes" : "none"}.`,
          "Give the market's demand, or leave it out.",
        );
      return;
    }
    for (const key of Object.keys(ofLine.length > 0 ? LINE_KEYS : POINT_KEYS)) {
      const value: number | undefined = Reflect.get(region, key);
      checkNumber(problems, key === "elasticity" && value ? Math.abs(value) : value, "positive", {
        column: `markets[${k}].${key}`,
      });
    }
  });
  if (lines && markets.every(({ quantity }) => quantity === 0))
    problems.add({ column: "markets", cause: "Every market is a junction.", remedy: "Give one some demand." });
}

function checkReferences(problems: Problems, market: LinkedMarket): void {
  const { firms, markets, routes, hubs, lines = [], conductByMarket = [] } = market;
  const indexOf = (
    noun: string,
    names: string[],
  ): ((name: string, place: Pick<InputProblem, "row" | "column">) => number | undefined) => {
    const index = new NameIndex(names);
    return (name, place) => {
      const found = index.find(name)?.[0];
      if (found === undefined)
        problems.add({ ...place, cause: `No ${noun} is named ${quote(name)}.`, remedy: suggestion(name, names) });
      return found;
    };
  };
  const distinct = (
    key: string,
    column: string,
    keys: readonly string[],
    what: (k: number) => string,
    remedy: string,
  ): void => {
    const seen = new Set<string>();
    keys.forEach(
      (each, k) =>
        seen.size === seen.add(each).size &&
        problems.add({ column: `${key}[${k}].${column}`, cause: `${what(k)} is listed twice.`, remedy }),
    );
  };
  const named = {
    markets: markets.map((each) => each.market),
    hubs: (hubs ?? []).map(({ hub }) => hub),
    lines: lineNames(lines),
  };
  for (const [key, names] of Object.entries(named))
    distinct(
      key,
      key.slice(0, -1),
      names.map(foldName),
      (k) => quote(names[k]),
      "Remove the duplicate, or give each its own name.",
    );

  const [placeOf, hubOf, firmOf] = [
    indexOf("market", named.markets),
    indexOf("hub", named.hubs),
    indexOf(
      "firm",
      ownersOf(firms).map(({ name }) => name),
    ),
  ];
  if (!routes)
    firms.forEach(
      ({ market: home }, row) =>
        checkName(problems, home, { row, column: "market" }) && placeOf(home!, { row, column: "market" }),
    );

  const finder = finderOf(market);
  const shipped = (routes ?? []).map(({ plant, market: to, hub, cost }, k) => {
    const found = finder.row(plant);
    if (!("rows" in found)) problems.add({ column: `routes[${k}].plant`, ...found });
    const via = hub !== undefined && hubs ? hubOf(hub, { column: `routes[${k}].hub` }) : hub;
    return [
      "rows" in found ? found.rows[0] : plant,
      placeOf(to, { column: `routes[${k}].market` }) ?? to,
      via,
      cost,
    ].join("\0");
  });
  distinct(
    "routes",
    "plant",
    shipped,
    (k) => `The route from ${quote(routes![k].plant)} to ${quote(routes![k].market)}`,
    "Keep one, with the capacity of both.",
  );

  lines.forEach((line, k) => {
    const [from, to] = (["from", "to"] as const).map((end) => placeOf(line[end], { column: `lines[${k}].${end}` }));
    if (from !== undefined && from === to)
      problems.add({
        column: `lines[${k}].to`,
        cause: "The line ends where it starts.",
        remedy: "Name another market, or leave it out.",
      });
  });
  const bare = lines.findIndex(({ reactance }) => reactance === undefined);
  if (bare >= 0 && lines.some(({ reactance }) => reactance !== undefined))
    problems.add({
      column: `lines[${bare}].reactance`,
      cause: `${quote(named.lines[bare])} has no reactance, though other lines have.`,
      remedy: "Give one for every line, or for none.",
    });

  const pairs = conductByMarket.map((entry, k) => {
    const at = (key: string): Pick<InputProblem, "column"> => ({ column: `conductByMarket[${k}].${key}` });
    if (numberIn(entry, CONDUCT)! > 1)
      problems.add({
        ...at("conduct"),
        cause: `${entry.conduct} is above 1.`,
        remedy: "Give from 0, a price-taker, to 1, a Cournot firm.",
      });
    return [firmOf(entry.firm, at("firm")) ?? entry.firm, placeOf(entry.market, at("market")) ?? entry.market].join(
      "\0",
    );
  });
  distinct(
    "conductByMarket",
    "firm",
    pairs,
    (k) => `${quote(conductByMarket[k].firm)} in ${quote(conductByMarket[k].market)}`,
    "Keep one.",
  );
}

/** It goes by what is joined, whatever the capacities, so that a sweep may close a link. */
function checkReach(problems: Problems, market: LinkedMarket): void {
  const { firms, markets, routes, lines } = market;
  const {
    places,
    rowIslands,
    routes: ends,
  } = geographyOf({ ...market, lines: lines?.map(({ from, to }) => ({ from, to })) });
  const [supplied, routed] = [new Set(rowIslands), new Set(ends.map(({ row }) => row))];
  const names = namesOfRows(firms, PLANT.name);
  for (const row of routes ? firms.keys() : [])
    if (!routed.has(row))
      problems.add({
        row,
        cause: `${quote(names[row])} has no route to any market.`,
        remedy: "Give it one, at a cost of 0 for its home market, or leave the plant out.",
      });
  const remedy = `Give it ${routes ? "a route" : "a plant, or a line to a market that has one"}, or leave it out.`;
  places.forEach(({ island }, k) => {
    if (!supplied.has(island))
      problems.add({
        column: `markets[${k}].market`,
        cause: `No plant can reach ${quote(markets[k].market)}.`,
        remedy,
      });
  });
}

function checkTrading(problems: Problems, market: LinkedMarket): void {
  const { firms, cover, markets, lines, hubs, constraints = [], conductByMarket = [] } = market;
  const trade = tradeOf(market);
  const row = firms.findIndex(({ forward }) => forward);
  if (trade !== "pool" && (row >= 0 || cover))
    problems.add({
      ...(row >= 0 ? { row, column: "forward" } : { column: "cover" }),
      cause: `Forward sales need a pool, and the model has ${trade === "routes" ? trade : "bilateral trading"}.`,
      remedy: "Leave them out, and lower the firm's conduct instead.",
    });
  if (trade === "pool" && lines?.length && conductByMarket.length > 0)
    problems.add({
      column: "conductByMarket",
      cause:
        "In a pool a firm's output bears on all the connected markets at once, so its conduct cannot differ between them.",
      remedy: 'Say "trading": "bilateral", or leave the table out.',
    });
  const sales = trade === "bilateral" ? ownersOf(firms).length * markets.length : 0;
  if (sales > LIMITS.links)
    problems.add({
      column: "trading",
      cause: pastLimit(sales, "pairs of a firm and a market", LIMITS.links),
      remedy: "Group the smallest firms together, or use a pool.",
    });
  const shares = taxShares(market);
  if (shares && new Set(shares).size > 1 && (trade === "bilateral" || hubs?.length || constraints.length > 0))
    problems.add({
      column: "tax.weights",
      cause: "Where firms share hubs, constraints or bilateral fees, tax.share must be the same for all.",
      remedy: "Leave out the weights.",
    });
}
