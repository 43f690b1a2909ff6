import { describe, expect, test } from "vitest";
import { solve } from "../../src/analysis/solve.js";
import { sweep } from "../../src/analysis/sweep/sweep.js";
import { InputError } from "../../src/model/errors/input-error.js";
import { DUOPOLY, PLANTS } from "../report/markets.js";

const outputs = ({ points }) =>
  points.map(({ result }) => result.equilibria[0].point.map((value) => Number(value.toFixed(6))));

test("each point has the result that solve gives", () => {
  const [{ result, ...point }] = sweep(DUOPOLY, { vary: ["A.capacity=20"] }).points;
  const alone = solve({ ...DUOPOLY, firms: DUOPOLY.firms.with(0, { ...DUOPOLY.firms[0], capacity: 20 }) });
  expect(point).toEqual({ label: "A.capacity=20", values: { "A.capacity": 20 } });
  expect(result).toEqual({ ...alone, search: { ...alone.search, milliseconds: 0 } });
});

test("in a grid the last axis varies fastest, and changes come first", () => {
  const result = sweep(DUOPOLY, { set: ["B.marginal_cost=10"], vary: ["A.capacity=10,20", "B.capacity=10,20,60"] });
  expect(outputs(result)).toEqual([
    [10, 10],
    [10, 20],
    [10, 40],
    [20, 10],
    [20, 20],
    [20, 35],
  ]);
  expect(result.thresholds).toEqual([]);
});

test("a factor applies to the model's own value, not to the last point's", () => {
  expect(outputs(sweep(DUOPOLY, { vary: ["A.capacity*=0.1,0.2"] }))).toEqual([
    [10, 35],
    [20, 30],
  ]);
});

test("each case is solved at every point of the grid", () => {
  const cases = [{ label: "peak", values: { "demand.intercept": 130 } }, { values: {} }];
  const result = sweep(DUOPOLY, { cases, vary: ["A.capacity=0,10"] });
  expect(result.points.map(({ label }) => label)).toEqual([
    "peak, A.capacity=0",
    "peak, A.capacity=10",
    "case 2, A.capacity=0",
    "case 2, A.capacity=10",
  ]);
  expect(outputs(result)).toEqual([
    [0, 55],
    [10, 50],
    [0, 40],
    [10, 35],
  ]);
});

test("an invalid or infeasible point is marked, and the sweep goes on", () => {
  const { points } = sweep({ ...DUOPOLY, constraints: [{ min: 50 }] }, { vary: ["*.capacity=-5,20,30"] });
  expect(points.map(({ result }) => result.status)).toEqual(["undecided", "infeasible", "unique"]);
  expect(points[0].result.warnings).toEqual([{ code: "invalid", message: expect.stringContaining("A, capacity") }]);
});

test("shouldStop keeps the finished points", () => {
  let polls = 0;
  const { points, partial } = sweep(DUOPOLY, { vary: ["A.capacity=1:1000:1"] }, { shouldStop: () => ++polls > 200 });
  expect(partial).toBe(true);
  expect(points.length).toBeLessThan(1000);
  expect(new Set(points.map(({ result }) => result.status))).toEqual(new Set(["unique"]));
});

describe("a scenario is refused before anything is solved", () => {
  test.each([
    ["with nothing to vary", {}, /nothing to vary/],
    ["for an unknown firm", { vary: ["C.capacity=1,2"] }, /"C"/],
    ["for an unknown target of a later case", { cases: [{ values: {} }, { values: { "A.capcity": 1 } }] }, /capacity/],
    ["for a capacity shared by several plants", { vary: ["A.capacity=0:50:10"] }, /2 plants/],
    ["for a target varied twice", { vary: ["B.capacity=1,2", "B.capacity=3,4"] }, /twice/],
    ["for too many points", { vary: ["B.capacity=1:2000:1", "tax.rate=1:2000:1"] }, /4,000,000 points/],
  ])("%s", (_, scenario, message) => {
    expect(() => sweep(PLANTS, scenario)).toThrow(InputError);
    expect(() => sweep(PLANTS, scenario)).toThrow(message);
  });
});

test("a method that the market cannot take is refused, unless the axis mends the market", () => {
  const market = { ...DUOPOLY, firms: [{ ...DUOPOLY.firms[0], fixed_cost: 5 }, DUOPOLY.firms[1]] };
  const along = (axis) => sweep(market, { vary: [axis] }, { method: "monotonic" });
  expect(() => along("B.capacity=10,20")).toThrow(/takes only continuous costs/);
  expect(along("A.fixed_cost=5,0").points.map(({ result }) => result.status)).toEqual(["undecided", "found"]);
});
