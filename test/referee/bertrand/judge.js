/** Holds a Bertrand result to the referee: its points, its claim to have them all, its accounts, and `verify`. */
import { expect } from "vitest";
import { verify } from "../../../src/index.js";
import { bruteForce } from "../../support/brute-force.js";
import { codesOf, expectPoints, pointsOf } from "../../support/expect.js";
import { followReplies, gainsAt, sizeOf } from "./deviations.js";
import {
  capOf,
  clamp,
  floorOf,
  meetsConstraints,
  objectiveAt,
  offerAtCost,
  offersAt,
  rowProfits,
  rowsOf,
  total,
  tradeAt,
} from "./rules.js";

/** In parts of a firm's size. The monotonic method is allowed 1e-6 of all firms' profit. */
const ALLOWED_GAIN = { response: 1e-8, monotonic: 1e-4 };

const isWithinLimits = (row, offer, sales, j, slack) =>
  offer >= floorOf(row) &&
  offer <= capOf(row) &&
  sales[j] <= (row.capacity ?? Infinity) + slack * (total(sales.map(Math.abs)) + 1);

function isFeasible(market, prices, slack = 1e-8) {
  const offers = offersAt(market, prices);
  const { sales } = tradeAt(market, offers);
  const areAllowed = market.firms.every((row, j) => isWithinLimits(row, offers[j], sales, j, slack));
  return areAllowed && meetsConstraints(market, prices, slack);
}

function expectEquilibrium(market, { point, rows, firms, price }, allowed) {
  expect(isFeasible(market, point), `${point.join()} is feasible`).toBe(true);
  for (const { firm, gain, size, reply } of gainsAt(market, point)) {
    expect(gain, `${firm}'s gain by ${reply.own.join()} from ${point.join()}`).toBeLessThan(allowed * size);
  }
  const trade = tradeAt(market, offersAt(market, point));
  const sold = total(trade.sales.map(Math.abs)) + 1;
  const profits = rowProfits(market, trade);
  rows.forEach(({ quantity }, j) => expect(Math.abs(quantity - trade.sales[j])).toBeLessThan(1e-7 * sold));
  for (const { firm, profit } of firms) {
    const expected = total(rowsOf(market, firm).map((j) => profits[j]));
    expect(Math.abs(profit - expected)).toBeLessThan(1e-6 * sizeOf(market, firm, trade));
  }
  if (trade.sales.every((quantity) => quantity >= 0) && sold > 1.001) {
    expect(total(point.map((each, j) => each * trade.sales[j])) / total(trade.sales) / price || 1).toBeCloseTo(1, 6);
  }
}

/** Only the products that earn their owner something count. */
function areAlike(market, one, other, tolerance) {
  const trade = tradeAt(market, offersAt(market, one));
  const matters = (j) => Math.abs(trade.sales[j]) * (one[j] + 1) > 1e-4 * sizeOf(market, market.firms[j].firm, trade);
  return one.every((price, j) => !matters(j) || Math.abs(price - other[j]) <= tolerance * Math.abs(price));
}

/** What each firm really gains by the reply that `verify` names for it. */
function worthOfReplies(market, prices, firms) {
  const offers = offersAt(market, prices);
  return firms.map(({ firm, bestResponse }) => {
    const moved = [...offers];
    rowsOf(market, firm).forEach((j, k) => (moved[j] = Math.max(bestResponse[k], floorOf(market.firms[j]))));
    const trade = tradeAt(market, moved);
    const fits = rowsOf(market, firm).every((j) => isWithinLimits(market.firms[j], moved[j], trade.sales, j, 1e-8));
    return fits ? objectiveAt(market, firm, trade) - objectiveAt(market, firm, tradeAt(market, offers)) : -Infinity;
  });
}

/** Follows best replies from low prices, high prices, and a mixture. A grid can miss a reply, so those of `verify` are tried too. */
function expectNoOther(market, listed) {
  const isListed = (prices) => listed.some((point) => areAlike(market, prices, point, 0.01));
  const around = listed[0] ?? market.firms.map((row) => 1.5 * offerAtCost(market, row) + 1);
  for (const factors of [[0.7], [3], [4, 0.9]]) {
    const start = market.firms.map((row, j) =>
      clamp(Math.max(around[j], 0.1) * factors[j % factors.length], floorOf(row), capOf(row)),
    );
    const near = followReplies(market, start, 12, { finest: 1e-3 }, isListed);
    if (isListed(near)) continue;
    const rest = followReplies(market, near, 40, { isQuick: true }, isListed);
    if (isListed(rest) || !isFeasible(market, rest, 1e-11) || Math.max(...rest) > 1e5) continue;
    const named = worthOfReplies(market, rest, verify(market, rest).firms);
    const isEquilibrium = gainsAt(market, rest).every(
      ({ gain, size }, k) => Math.max(gain, named[k] ?? 0) < 1e-11 * size,
    );
    expect(isEquilibrium, `${rest.join()} is an equilibrium, and only ${listed.join(" and ")} is listed`).toBe(false);
  }
}

/** Under shared constraints the equilibria are the variational ones, which enumeration finds exactly. */
function expectVariational(market, solution) {
  const objective = (firm, prices) => objectiveAt(market, firm, tradeAt(market, prices));
  const { points, isFeasible: canBeMet } = bruteForce(market, objective);
  const isListed = (point) => pointsOf(solution).some((other) => areAlike(market, point, other, 1e-6));
  expect(points.filter((point) => !isListed(point))).toEqual([]);
  expectPoints(
    pointsOf(solution).filter((point) => !points.some((other) => areAlike(market, point, other, 1e-6))),
    [],
  );
  expect(solution.status === "infeasible").toBe(!canBeMet);
}

/** At a point that is no equilibrium, each gain that `verify` gives is real, and none that it proves is too small. */
function expectGainsAt(market, claimed) {
  const prices = tradeAt(market, claimed).prices;
  if (!isFeasible(market, prices, 0)) return;
  const verification = verify(market, claimed);
  const { firms, feasible, equilibrium } = verification;
  const isExact = !codesOf(verification).includes("gain-understated");
  expect(feasible, `${claimed.join()} is feasible`).toBe(true);
  const named = worthOfReplies(market, prices, firms);
  gainsAt(market, prices).forEach(({ firm, gain, size, reply }, k) => {
    const slack = 1e-6 * (size + Math.abs(gain));
    const about = `${firm}'s gain at ${claimed.join()}, by ${firms[k].bestResponse.join()} or ${reply.own.join()}`;
    expect(Math.abs(firms[k].gain - named[k]), about).toBeLessThan(slack);
    expect(firms[k].gain, about).toBeGreaterThan((isExact ? gain : 0) - slack);
    if (gain > slack) expect(equilibrium).toBe(false);
  });
}

/** No prices on a grid over the bounds fit every capacity. */
function expectNoneFeasible(market) {
  const gridOf = (row) =>
    [0.001, 0.3, 1, 1.5, 2.5, 5, 100, 1e4].map((factor) => clamp(factor * row.marginal_cost, floorOf(row), capOf(row)));
  const points = market.firms.reduce(
    (partial, row) => partial.flatMap((prices) => [...new Set(gridOf(row))].map((price) => [...prices, price])),
    [[]],
  );
  expect(points.find((prices) => isFeasible(market, prices, 0))).toBeUndefined();
}

export function judge(market, solution) {
  const { status, complete, equilibria, priceRange, search } = solution;
  const listed = pointsOf(solution);
  for (const equilibrium of equilibria.slice(0, 3)) {
    expectEquilibrium(market, equilibrium, ALLOWED_GAIN[search.method]);
    if (search.method === "response" && status !== "local")
      expect(verify(market, equilibrium.point).equilibrium).toBe(true);
    if (priceRange) expect(clamp(equilibrium.price, ...priceRange)).toBe(equilibrium.price);
  }
  listed.forEach((point, k) => expect(listed.findIndex((other) => areAlike(market, point, other, 1e-9))).toBe(k));
  if (search.method !== "response") return;
  if (complete && market.constraints) expectVariational(market, solution);
  else if (status === "infeasible") expectNoneFeasible(market);
  else if (complete) expectNoOther(market, listed);
  if (listed.length > 0) {
    const moved = (row, j) => clamp(Math.max(listed[0][j], 0.1) * [1.3, 1.1, 0.95][j % 3], floorOf(row), capOf(row));
    expectGainsAt(market, market.firms.map(moved));
  }
}
