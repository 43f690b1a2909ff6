/** Whether linked markets make sense: each market has demand and can be supplied, and all that they ask for can be solved. */

import { valueAt } from "../../../model/declarations/by-name.js";
import { numberIn } from "../../../model/declarations/columns.js";
import { Problems, quote } from "../../../model/errors/problems.js";
import { namesOfRows, ownersOf, taxShares } from "../../../model/rows.js";
import { LIMITS, pastLimit } from "../../../model/size-limits.js";
import { LEADER, PLANT } from "../../cournot/data/columns.js";
import type { AnyCournotMarket, CournotRow } from "../../cournot/data/market.js";
import { checkPlants } from "../../cournot/data/validate.js";
import { checkConduct } from "../../cournot/data/validate-conduct.js";
import { checkPositive, EITHER_KEYS, LINE_KEYS, POINT_KEYS } from "../../cournot/demand/keys.js";
import { geographyOf } from "./geography.js";
import type { LinkedMarket } from "./market.js";
import { tradeOf } from "./market.js";
import { checkNames } from "./validate-names.js";

export function checkLinked(problems: Problems, market: LinkedMarket): void {
  const before = problems.count;
  const isSound = (): boolean => problems.count === before;
  checkPlants(problems, market.firms);
  checkKeysGiven(problems, market);
  checkDemands(problems, market);
  if (isSound()) checkNames(problems, market);
  if (isSound()) checkConnected(problems, market);
  if (isSound()) checkTrading(problems, market);
}

/** A model may hold keys that only a single market can take. */
type AsGiven = Omit<LinkedMarket, "stakes"> & Pick<AnyCournotMarket, "demand" | "stakes">;

function checkKeysGiven(problems: Problems, market: AsGiven): void {
  const refuse = (column: string, cause: string, remedy: string, row?: number): void =>
    problems.add({ row, column, cause, remedy });
  const { routes, lines, hubs, trading, demand, stakes, firms } = market;
  if (demand)
    refuse("demand", 'Linked markets take their demand, which must be linear, from "markets".', 'Leave out "demand".');
  if (stakes?.length)
    refuse("stakes", "Stakes cannot be combined with linked markets.", "Leave them out, or merge the firms.");
  if (routes && lines) refuse("lines", "A model has routes or lines, and this has both.", "Keep one.");
  if (hubs && !routes)
    refuse("hubs", "Hubs limit routes, and the model has none.", 'Give it "routes", or leave out "hubs".');
  if (trading && routes) refuse("trading", "It says how lines are traded, and the model has routes.", "Leave it out.");
  if (!demand && !stakes) checkConduct(problems, { game: "cournot", firms, cover: market.cover });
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

function checkDemands(problems: Problems, { markets, routes, lines }: LinkedMarket): void {
  markets.forEach((region, k) => {
    const refuse = (key: string, cause: string, remedy: string): void =>
      problems.add({ column: `markets[${k}].${key}`, cause, remedy });
    const isGiven = (key: string): boolean => valueAt(region, key) !== undefined;
    const lineKey = Object.keys(LINE_KEYS).find(isGiven);
    const isLine = lineKey !== undefined;
    const isPoint = Object.keys(POINT_KEYS).some(isGiven);
    if (isLine === isPoint)
      return refuse(
        lineKey ?? "market",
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
    checkPositive(problems, region, isLine ? LINE_KEYS : POINT_KEYS, `markets[${k}]`);
  });
  if (lines && markets.every(({ quantity }) => quantity === 0))
    problems.add({ column: "markets", cause: "Every market is a junction.", remedy: "Give one some demand." });
}

/** It goes by what is joined, whatever the capacities, so that a sweep may close a link. */
function checkConnected(problems: Problems, market: LinkedMarket): void {
  const { firms, markets, routes, lines } = market;
  const {
    nodes,
    rowIslands,
    routes: ends,
  } = geographyOf({ ...market, lines: lines?.map(({ from, to }) => ({ from, to })) });
  const supplied = new Set(rowIslands);
  const routed = new Set(ends.map(({ row }) => row));
  const names = namesOfRows(firms, PLANT.name);
  for (const row of routes ? firms.keys() : [])
    if (!routed.has(row))
      problems.add({
        row,
        cause: `${quote(names[row])} has no route to any market.`,
        remedy: "Give it one, at a cost of 0 for its home market, or leave the plant out.",
      });
  const remedy = `Give it ${routes ? "a route" : "a plant, or a line to a market that has one"}, or leave it out.`;
  nodes.forEach(({ island }, k) => {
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
