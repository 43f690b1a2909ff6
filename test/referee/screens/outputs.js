/** Holds the cost saving of a Cournot merger to its definition: it keeps the price from rising, and a little less does not. */
import { expect } from "vitest";
import { marketAfter } from "../../../src/analysis/compare.js";
import { fitted } from "../../../src/games/kinds.js";
import { compare, solve } from "../../../src/index.js";
import { codesOf } from "../../support/expect.js";
import { firmsOf } from "../bertrand/rules.js";
import { limitedWork, MEMBERS, MERGED } from "./merger.js";

/** The dearest equilibrium after the merger and a saving, and whether it is proven to be. */
function dearestWith(model, saving) {
  const set = [`${MERGED}.marginal_cost+=${-saving}`];
  const { equilibria, complete } = solve(marketAfter(fitted(model), { merge: MEMBERS, set }), limitedWork());
  return { price: equilibria.at(-1)?.price ?? Infinity, complete };
}

export function judgeOutputScreens(market) {
  if (!firmsOf({ firms: market.firms ?? market.observed }).includes("B")) return "one firm";
  const comparison = compare(market, { merge: MEMBERS }, limitedWork());
  const { before, merger } = comparison;
  if (before.equilibria.length === 0) return "no equilibrium";
  const [{ perUnit }] = merger.costSavings;
  expect(codesOf(comparison).includes("no-saving")).toBe(!perUnit);
  if (!perUnit) return "no saving";
  // The cheapest equilibrium before needs the greatest saving.
  const [{ price }] = before.equilibria;
  const slack = 1e-8 * Math.abs(price);
  expect(dearestWith(market, perUnit.high).price).toBeLessThanOrEqual(price + slack);
  if (perUnit.high > 1e-3 * Math.abs(price) && !codesOf(comparison).includes("saving-not-least")) {
    const short = dearestWith(market, perUnit.high * (1 - 1e-3));
    if (short.complete) expect(short.price).toBeGreaterThan(price);
  }
  return "screened";
}
