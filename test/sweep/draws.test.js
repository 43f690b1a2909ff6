import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve, sweep } from "../../src/index.js";
import { folderWith, oligo, ROOT, runCommand } from "../support/cli.js";
import { codesOf } from "../support/expect.js";

/** Its price is (intercept + the two costs) / 3. */
const duopoly = (columns = {}) => ({
  game: "cournot",
  demand: { intercept: 100, slope: 1 },
  firms: [10, 20].map((marginal_cost, k) => ({ firm: "AB"[k], marginal_cost, ...columns })),
});

const NORMAL_95 = 1.644_853_626_951_472;

test.each([
  ["uniform(10,40)", 25, [11.5, 25, 38.5]],
  ["normal(20,4)", 20, [20 - 4 * NORMAL_95, 20, 20 + 4 * NORMAL_95]],
  ["lognormal(20,0.2)", 20 * Math.exp(0.02), [-1, 0, 1].map((side) => 20 * Math.exp(0.2 * side * NORMAL_95))],
  ["triangular(10,10,40)", 20, [0.95, 0.5, 0.05].map((above) => 40 - 30 * Math.sqrt(above))],
])("%s has its mean and percentiles", (distribution, mean, percentiles) => {
  const { spread, histogram } = sweep(duopoly(), { draw: [`B.marginal_cost=${distribution}`] });
  const { price } = spread;
  expect([price.mean, price.p5, price.p50, price.p95]).toEqual(
    [mean, ...percentiles].map((cost) => expect.closeTo((110 + cost) / 3, 1.5)),
  );
  expect(histogram.reduce((total, { lowest }) => total + lowest, 0)).toBe(1000);
});

test("each stratum is drawn once, by the seed and the target alone", () => {
  const costs = (scenario) =>
    sweep(duopoly(), { draws: 50, ...scenario }).points.map(({ values }) => values["B.marginal_cost"]);
  const draw = ["B.marginal_cost=uniform(0,50)"];
  expect(
    costs({ draw })
      .map(Math.floor)
      .sort((a, b) => a - b),
  ).toEqual([...Array(50).keys()]);
  expect(costs({ draw: ["demand.slope*=normal(1,0.1)", ...draw] })).toEqual(costs({ draw }));
  expect(costs({ draw, seed: 2 })).not.toEqual(costs({ draw }));
});

test("drivers are ranked by their share of the variance, and one with no effect has none", () => {
  const draw = ["demand.slope=uniform(1,2)", "A.marginal_cost+=uniform(-5,5)", "demand.intercept=uniform(90,110)"];
  expect(sweep(duopoly(), { draw }).drivers).toMatchObject([
    {
      target: "demand.intercept",
      share: expect.closeTo(0.8, 1),
      low: expect.closeTo(40.17, 1),
      high: expect.closeTo(46.5, 1),
    },
    { target: "A.marginal_cost", share: expect.closeTo(0.2, 1) },
    { target: "demand.slope", share: expect.closeTo(0, 3) },
  ]);
});

test.each([
  ["an effect confined to the first few draws", { draw: ["A.capacity=uniform(0,2000)", "tax.rate=uniform(0,0.1)"] }],
  ["a heavy tail", { draw: ["demand.intercept=lognormal(1200,1)", "tax.rate=uniform(0,2)"] }],
  ["few draws, half of them invalid", { draw: ["A.capacity=normal(0,20)"], draws: 40 }],
  ["an effect that differs by band", { draw: ["demand.slope=uniform(0.5,2)"], vary: ["A.capacity=1,20"], draws: 100 }],
])("the one input that matters explains it all, with %s", (_, scenario) => {
  expect(sweep(duopoly({ capacity: 50 }), scenario).drivers[0].share).toBeGreaterThan(0.97);
});

test("a draw that a later one would overwrite is refused, but not one that the later one only narrows", () => {
  const [one, all] = ["a.Capacity=uniform(1,2)", "*.capacity=uniform(5,9)"];
  expect(() => sweep(duopoly(), { draw: [one, all], draws: 2 })).toThrow("overwrites it");
  expect(sweep(duopoly(), { draw: [all, one], draws: 2 }).counts.unique).toBe(2);
});

test("draws that are invalid or infeasible are counted, and the figures are of the rest", () => {
  const market = { ...duopoly({ capacity: 10 }), constraints: [{ min: 15 }] };
  const result = sweep(market, { draw: ["A.capacity=uniform(-5,15)"], draws: 100 });
  expect(result.counts).toMatchObject({ all: 100, invalid: 25, infeasible: 25, unique: 50 });
  expect([result.spread.price.count, codesOf(result)]).toEqual([50, ["draws-left-out"]]);
  expect(sweep(duopoly(), { draw: ["A.capacity=uniform(-2,-1)"], draws: 5 })).toMatchObject({
    spread: {},
    drivers: [],
    counts: { invalid: 5 },
  });
});

test("of several equilibria, the lowest and the highest are carried through", () => {
  const market = duopoly({ marginal_cost: 10, fixed_cost: 700 });
  const { spread, counts } = sweep(market, { draw: ["A.fixed_cost=uniform(690,710)"], draws: 20 });
  expect(solve(market).priceRange).toEqual([40, 55]);
  expect(counts.multiple).toBe(20);
  expect(spread.price).toMatchObject({ p5: 40, p95: 55, lowest: { p95: 40 }, highest: { p5: 55 } });
});

test("along an axis every value has the same draws, and a band of its own", () => {
  const { bands, thresholds } = sweep(duopoly(), {
    vary: ["tax.rate=0,3"],
    draw: ["A.marginal_cost=normal(10,2)"],
    draws: 40,
  });
  expect([bands.map(({ label }) => label), thresholds]).toEqual([["tax.rate=0", "tax.rate=3"], []]);
  expect(bands[1].spread.price.p95 - bands[0].spread.price.p95).toBeCloseTo(2, 9);
});

test("a merger's effect has a spread", () => {
  const { spread } = sweep(duopoly({ marginal_cost: 10 }), {
    merge: ["A", "B"],
    draw: ["demand.intercept=uniform(70,130)"],
    draws: 200,
  });
  expect(spread.priceIndex.p50).toBeCloseTo(55 / 40 - 1, 3);
  expect(spread.welfareChange.p95).toBeLessThan(0);
});

test.each([
  [{ draw: ["A.marginal_cost=normal(1,-1)"] }, "sd must not be negative"],
  [{ draw: ["A.marginal_cost=triangular(1,3,2)"] }, "rising order"],
  [{ draw: ["A.marginal_cost=unifrom(1,2)"] }, "Did you mean uniform(low,high)?"],
  [{ draw: ["A.marginal_cost=uniform(1,5,2,5)"] }, "does not have 2 numbers"],
  [{ draw: ["Z.marginal_cost=uniform(1,2)"] }, 'nothing named "Z"'],
  [{ draw: ["tax.rate=uniform(1,2)"], vary: ["tax.rate=1,2"] }, "varied twice"],
  [{ draw: ["tax.rate=uniform(1,2)"], draws: 0.5 }, "whole number"],
  [{ vary: ["tax.rate=1,2"], seed: 3 }, "Nothing is drawn"],
])("%j is refused", (scenario, words) => expect(() => sweep(duopoly(), scenario)).toThrow(words));

test("a scenario's draws of an observed merger give the same bytes on any number of threads", async () => {
  const scenario = {
    model: join(ROOT, "models/beer.json"),
    merge: ["Hopworks", "Maltings"],
    draw: ["demand.outsideShare=uniform(20%,60%)"],
    draws: 100,
    seed: 5,
  };
  const cwd = folderWith({ "scenario.json": scenario });
  const sweptBy = async (run, jobs) =>
    (await run(["sweep", "scenario.json", "--jobs", jobs, "--out", `${jobs}.json`], { cwd })).stdout +
    readFileSync(join(cwd, `${jobs}.json`), "utf8");
  const one = await sweptBy(runCommand, "1");
  const two = await sweptBy(oligo, "2");
  expect(one === two).toBe(true);
  expect(one).toContain("In nine draws of ten the merger of Hopworks and Maltings changes prices by between");
});
