/** Whether the tables of linked markets name things that exist, and name each only once. */

import { numberIn } from "../../../model/declarations/columns.js";
import type { InputProblem } from "../../../model/errors/input-error.js";
import { Problems, quote } from "../../../model/errors/problems.js";
import { suggestion } from "../../../model/errors/suggest.js";
import { foldName } from "../../../model/names/folding.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { ownersOf } from "../../../model/rows.js";
import { checkName } from "../../../model/validation/values.js";
import { CONDUCT } from "../../cournot/data/columns.js";
import { plantFinderOf } from "./geography.js";
import type { LinkedMarket, PowerLine } from "./market.js";
import { lineNames } from "./market.js";

/** Gives a name's index, or else reports that there is no such thing. */
type Lookup = (name: string, where: Pick<InputProblem, "row" | "column">) => number | undefined;

export function checkNames(problems: Problems, market: LinkedMarket): void {
  const { firms, markets, routes, hubs = [], lines = [] } = market;
  const marketNames = markets.map((each) => each.market);
  const hubNames = hubs.map(({ hub }) => hub);
  checkDistinct(problems, "markets", "market", marketNames);
  checkDistinct(problems, "hubs", "hub", hubNames);
  checkDistinct(problems, "lines", "line", lineNames(lines));

  const nodeOf = lookupAmong(problems, "market", marketNames);
  if (routes) checkRoutes(problems, market, nodeOf, lookupAmong(problems, "hub", hubNames));
  else {
    firms.forEach((plant, row) => {
      const where = { row, column: "market" };
      if (checkName(problems, plant.market, where)) nodeOf(plant.market!, where);
    });
  }
  checkLines(problems, lines, nodeOf);
  checkConductByMarket(problems, market, nodeOf);
}

function checkDistinct(problems: Problems, table: string, column: string, names: readonly string[]): void {
  const remedy = "Remove the duplicate, or give each its own name.";
  for (const k of repeatsAmong(names.map(foldName))) {
    problems.add({ column: `${table}[${k}].${column}`, cause: `${quote(names[k])} is listed twice.`, remedy });
  }
}

function checkRoutes(problems: Problems, market: LinkedMarket, nodeOf: Lookup, hubOf: Lookup): void {
  const { routes = [], hubs } = market;
  const finder = plantFinderOf(market);
  const keys = routes.map(({ plant, market: to, hub, cost }, k) => {
    const found = finder.row(plant);
    if (!("rows" in found)) problems.add({ column: `routes[${k}].plant`, ...found });
    const via = hub !== undefined && hubs ? hubOf(hub, { column: `routes[${k}].hub` }) : hub;
    const row = "rows" in found ? found.rows[0] : plant;
    const node = nodeOf(to, { column: `routes[${k}].market` }) ?? to;
    return [row, node, via, cost].join("\0");
  });
  for (const k of repeatsAmong(keys)) {
    const cause = `The route from ${quote(routes[k].plant)} to ${quote(routes[k].market)} is listed twice.`;
    problems.add({ column: `routes[${k}].plant`, cause, remedy: "Keep one, with the capacity of both." });
  }
}

function checkLines(problems: Problems, lines: readonly PowerLine[], nodeOf: Lookup): void {
  lines.forEach((line, k) => {
    const from = nodeOf(line.from, { column: `lines[${k}].from` });
    const to = nodeOf(line.to, { column: `lines[${k}].to` });
    if (from === undefined || from !== to) return;
    problems.add({
      column: `lines[${k}].to`,
      cause: "The line ends where it starts.",
      remedy: "Name another market, or leave it out.",
    });
  });
  const bare = lines.findIndex(({ reactance }) => reactance === undefined);
  if (bare < 0 || lines.every(({ reactance }) => reactance === undefined)) return;
  problems.add({
    column: `lines[${bare}].reactance`,
    cause: `${quote(lineNames(lines)[bare])} has no reactance, though other lines have.`,
    remedy: "Give one for every line, or for none.",
  });
}

function checkConductByMarket(problems: Problems, { firms, conductByMarket = [] }: LinkedMarket, nodeOf: Lookup): void {
  const firmNames = ownersOf(firms).map(({ name }) => name);
  const ownerOf = lookupAmong(problems, "firm", firmNames);
  const cell = (k: number, key: string): { column: string } => ({ column: `conductByMarket[${k}].${key}` });
  const keys = conductByMarket.map((entry, k) => {
    if (numberIn(entry, CONDUCT)! > 1) {
      const remedy = "Give from 0, a price-taker, to 1, a Cournot firm.";
      problems.add({ ...cell(k, "conduct"), cause: `${entry.conduct} is above 1.`, remedy });
    }
    const owner = ownerOf(entry.firm, cell(k, "firm")) ?? entry.firm;
    const node = nodeOf(entry.market, cell(k, "market")) ?? entry.market;
    return [owner, node].join("\0");
  });
  for (const k of repeatsAmong(keys)) {
    const { firm, market } = conductByMarket[k];
    problems.add({
      ...cell(k, "firm"),
      cause: `${quote(firm)} in ${quote(market)} is listed twice.`,
      remedy: "Keep one.",
    });
  }
}

function lookupAmong(problems: Problems, noun: string, names: string[]): Lookup {
  const index = new NameIndex(names);
  return (name, where) => {
    const found = index.find(name)?.[0];
    if (found === undefined)
      problems.add({ ...where, cause: `No ${noun} is named ${quote(name)}.`, remedy: suggestion(name, names) });
    return found;
  };
}

/** The indices of the keys that have come before. */
function repeatsAmong(keys: readonly string[]): number[] {
  const seen = new Set<string>();
  const repeats: number[] = [];
  keys.forEach((key, k) => {
    if (seen.has(key)) repeats.push(k);
    seen.add(key);
  });
  return repeats;
}
