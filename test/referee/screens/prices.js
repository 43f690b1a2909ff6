/** Holds the screens of a Bertrand merger to finite differences and brute force, by the definitions in docs/mergers.md. */
import { expect } from "vitest";
import { compare } from "../../../src/index.js";
import { codesOf } from "../../support/expect.js";
import { bestReply, gainsAt, sizeOf } from "../bertrand/deviations.js";
import {
  capOf,
  firmsOf,
  floorOf,
  meetsConstraints,
  objectiveAt,
  offersAt,
  rowsOf,
  salesStopAtZero,
  total,
  tradeAt,
  typeOf,
  weightOn,
} from "../bertrand/rules.js";
import { limitedWork, MEMBERS, MERGED, mergedByHand, withSavings } from "./merger.js";

const STEP = 1e-7;

/** The change in each product's sales per unit of a rise in one price, all other offers held. */
function slopesOf(market, offers, j) {
  const step = STEP * offers[j];
  // Both ends are above the price, since a product at its choke price may come back only that way.
  const [near, far] = [1, 2].map((steps) => tradeAt(market, offers.with(j, offers[j] + steps * step)).sales);
  return far.map((quantity, k) => (quantity - near[k]) / step);
}

function expectNear(value, wanted, size, what) {
  expect(Math.abs(value - wanted), `${what} is ${value}, not ${wanted}`).toBeLessThanOrEqual(2e-3 * size);
}

function judgeDerivatives(market, { point, rows }, { diversions, elasticities, pricingPressure }) {
  const offers = offersAt(market, point);
  const rowOf = (name) => rows.findIndex((row) => row.name === name);
  const merged = mergedByHand(market);
  const revenue = total(rows.map(({ price, quantity }) => Math.abs(price * quantity)));
  // A difference resolves nothing of a product whose sales are lost in the rounding of the others'.
  const isResolved = (j) => rows[j].price * rows[j].quantity > 1e-4 * revenue;
  const counted = (owners, firm, k) => {
    const { price, marginalCost, limit, shadowPrice } = rows[k];
    const isOwnAndFull = owners.firms[k].firm === firm && limit === "capacity";
    return weightOn(owners, firm, owners.firms[k].firm) * (price - marginalCost - (isOwnAndFull ? shadowPrice : 0));
  };
  for (const j of [...rows.keys()].filter(isResolved)) {
    const slopes = slopesOf(market, offers, j);
    const { name, firm, price } = rows[j];
    for (const { product, elasticity } of elasticities.filter(({ priceOf }) => priceOf === name)) {
      const k = rowOf(product);
      const wanted = (slopes[k] * price) / rows[k].quantity;
      if (isResolved(k))
        expectNear(elasticity, wanted, 1 + Math.abs(wanted), `The elasticity of ${product} to ${name}`);
    }
    if (!MEMBERS.includes(firm) || -slopes[j] * price < 1e-2 * rows[j].quantity) continue;
    const ratios = slopes.map((slope) => slope / -slopes[j]);
    const toPartners = diversions.filter(({ from }) => from === name);
    expect(toPartners).toHaveLength(rowsOf(merged, MERGED).length - rowsOf(market, firm).length);
    for (const { to, ratio } of toPartners)
      expectNear(ratio, ratios[rowOf(to)], 1, `The diversion from ${name} to ${to}`);
    const wonBack = ratios.map(
      (ratio, k) => k !== j && ratio && ratio * (counted(merged, MERGED, k) - counted(market, firm, k)),
    );
    const { perUnit } = pricingPressure.find(({ product }) => product === name);
    const size = price + total(wonBack.map(Math.abs));
    expectNear(
      total(wonBack),
      Math.min(Math.max(total(wonBack), perUnit.low), perUnit.high),
      size,
      `The pressure on ${name}`,
    );
  }
}

function judgeMonopolist(given, { point, rows }, { monopolistTest }) {
  // It sells no negative amount in any version of the format.
  const market = {
    ...mergedByHand(given),
    stakes: undefined,
    version: rows.every((row) => row.quantity >= 0) ? 2 : given.version,
  };
  const own = rowsOf(market, MERGED);
  const offers = offersAt(given, point);
  const chosen = offers.map((offer, j) => {
    const entry = monopolistTest.find(({ product }) => product === rows[j].name);
    return entry ? point[j] * (1 + entry.rise) : offer;
  });
  const trade = tradeAt(market, chosen);
  const slack = 1e-6 * (1 + total(trade.sales.map(Math.abs)));
  for (const j of own) {
    const row = market.firms[j];
    expect(trade.sales[j]).toBeGreaterThanOrEqual(-slack);
    expect(trade.sales[j]).toBeLessThanOrEqual((row.capacity ?? Infinity) + slack);
    if (trade.sales[j] <= slack) continue;
    expect(chosen[j]).toBeGreaterThanOrEqual(floorOf(row) * (1 - 1e-9));
    expect(chosen[j]).toBeLessThanOrEqual(capOf(row) * (1 + 1e-9));
  }
  expect(meetsConstraints(market, chosen, 1e-5)).toBe(true);
  const best = bestReply(market, MERGED, offers, { finest: 1e-4 });
  const sellsLessThanNothing = best.prices && own.some((j) => tradeAt(market, best.prices).sales[j] < 0);
  if (sellsLessThanNothing) return;
  const gain = best.value - objectiveAt(market, MERGED, trade);
  expect(gain, `The monopolist gains ${gain} at ${best.prices}`).toBeLessThanOrEqual(
    1e-5 * sizeOf(market, MERGED, trade),
  );
}

function judgeSavings(market, { point }, { costSavings }) {
  const saved = withSavings(market, (k) => costSavings[k].perUnit.low);
  for (const { firm, gain, size } of gainsAt(saved, point, { finest: 1e-4 }))
    expect(gain, `With the savings, ${firm} gains ${gain}`).toBeLessThanOrEqual(1e-5 * size);
}

/** Capacities are allowed wherever these are absent, and in linear demand they would switch withdrawal on. */
function takesCapacities(market) {
  return typeOf(market) === "linear" ? salesStopAtZero(market) : true;
}

const figuresIn = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(figuresIn) : [value]);

function judgeSlackCapacities(market, comparison) {
  const firms = market.firms.map((row) => ({ ...row, capacity: Math.min(row.capacity ?? Infinity, 1e12) }));
  const other = compare({ ...market, firms }, { merge: MEMBERS }, limitedWork());
  const wasStopped = (each) => each.warnings.some(({ message }) => message.includes("was stopped"));
  if ([comparison, other].some((each) => each.before.status !== "unique" || wasStopped(each))) return;
  const close = (figure) =>
    typeof figure === "number" ? expect.closeTo(figure, 4 - Math.log10(1 + Math.abs(figure))) : figure;
  expect(figuresIn(other.merger)).toEqual(figuresIn(comparison.merger).map(close));
}

/** Says whether the savings and the monopolist's prices were given, or why there was nothing to judge. */
export function judgePriceScreens(market) {
  if (firmsOf(market).length < 2) return "one firm";
  const comparison = compare(market, { merge: MEMBERS }, limitedWork());
  const { before, merger } = comparison;
  const [cheapest] = before.equilibria;
  if (!cheapest) return "no equilibrium";
  const codes = codesOf(comparison);
  const hasSavings = merger.costSavings.every(({ perUnit }) => perUnit);
  expect(codes.includes("no-saving")).toBe(!hasSavings);
  judgeDerivatives(market, cheapest, merger);
  if (!codes.includes("no-monopolist-test")) judgeMonopolist(market, cheapest, merger);
  if (hasSavings && before.equilibria.length === 1) judgeSavings(market, cheapest, merger);
  if (takesCapacities(market)) judgeSlackCapacities(market, comparison);
  if (codes.includes("no-monopolist-test")) return "no monopolist";
  return hasSavings ? "screened" : "no saving";
}
