/** Owners of several plants, and price-takers, with fixed costs under curved demand or beside formulas. */
import { expect, test } from "vitest";
import { isoelastic, portfolios } from "../../bench/fleets.js";
import { IsoelasticDemand } from "../../src/games/cournot/demand/isoelastic/curve.js";
import { solve } from "../../src/index.js";
import { minimisePieces } from "../../src/mvi/inner/one-variable.js";
import { quadraticPiece } from "../../src/mvi/pieces/piece.js";
import { forSteps } from "../support/steps.js";

const pricesOf = ({ equilibria }) => equilibria.map(({ price }) => price);
const marketOf = (firms, quantity, elasticity) => ({
  version: 2,
  game: "cournot",
  firms,
  demand: { type: "isoelastic", price: 24, quantity, elasticity },
});

test("seven owners of 42 plants are settled in a few boxes", () => {
  const solution = solve(isoelastic(portfolios()), forSteps(2000));
  expect([solution.complete, solution.equilibria.length]).toEqual([true, 2]);
  expect(solution.search.boxes).toBeLessThan(120);
});

test("formulas beside fixed costs leave the equilibria that merged plants have", () => {
  const merged = portfolios();
  const firms = merged.firms.map((row, k) => (k % 4 === 0 ? { ...row, cost_formula: "1e-30 * q^2.5" } : row));
  const solution = solve({ ...merged, firms }, forSteps(3000));
  expect(solution.complete).toBe(true);
  expect(pricesOf(solution)).toEqual(pricesOf(solve(merged)).map((price) => expect.closeTo(price, 7)));
});

test.each([
  ["no other cost", {}],
  ["a least output", { min_if_running: 10 }],
  ["a formula that starts flat", { cost_formula: "max(0, q - 30) * q^1.5" }],
  ["a fixed cost at another plant", { firm: "A" }],
])("price-takers that tie beside a fixed cost, with %s, set one price", (_, more) => {
  const tied = ["B", "C", "D", "E"].map((firm) => ({ firm, plant: firm, marginal_cost: 24, capacity: 40, ...more }));
  const firms = [
    { firm: "A", plant: "A", marginal_cost: 8, fixed_cost: 150, capacity: 25 },
    ...tied,
    { ...tied[0], firm: "F", plant: "F" },
  ].map((row) => ({ ...row, conduct: 0 }));
  const solution = solve(marketOf(firms, 72, 0.7), forSteps(2000));
  expect([solution.status, pricesOf(solution)]).toEqual(["unique", [expect.closeTo(24, 8)]]);
  expect(solution.equilibria[0].point[0]).toBe(25);
});

test("small totals are ruled out though a fixed cost can hold an owner idle", () => {
  const firms = ["A", "B", "C"].flatMap((firm) => [
    { firm, plant: `${firm}1`, marginal_cost: 10, capacity: 30, fixed_cost: firm === "C" ? 20 : 0 },
    { firm, plant: `${firm}2`, marginal_cost: 90, capacity: 30, fixed_cost: 50, cost_formula: "q^2.5" },
  ]);
  // Each has a third of the market, so its margin is P × (1 − 1 / (3 × 0.6)).
  const solution = solve(marketOf(firms, 60, 0.6), forSteps(1000));
  expect([solution.status, pricesOf(solution)]).toEqual(["unique", [expect.closeTo(22.5, 8)]]);
});

test("the best reply to a vanishing rival is proven, where revenue is all but constant", () => {
  const cost = [quadraticPiece({ lo: 0, hi: 35 }, 0, 40, 0)];
  const loss = new IsoelasticDemand(50, 60, 1).lessRevenue(cost, { keep: 1, conduct: 1, rest: 1e-20, offset: 0 });
  const { at, value, bound } = minimisePieces(loss, 0);
  expect(at / Math.sqrt((3000 * 1e-20) / 40)).toBeCloseTo(1, 3);
  expect(bound).toBe(value);
});
