/** What is credited to a merger, and the order in which changes apply. */
import { expect, test } from "vitest";
import { heldFiles, textFile } from "../../src/explore/workspace.js";
import { applyChanges } from "../../src/games/kinds.js";
import { compare, solve, sweep } from "../../src/index.js";
import { loadModel } from "../../src/input/load-model.js";
import { parseChange } from "../../src/model/changes/parse.js";
import { modelFiles } from "../../src/report/formats/model-files.js";
import { folderWith, runCommand } from "../support/cli.js";
import { bertrand, cournot, duopoly, twice } from "../support/markets.js";

const changed = (market, ...changes) => applyChanges(market, changes.map(parseChange));
const priceOf = (market) => solve(market).equilibria[0].price;
const merge = ["A", "B"];
const printed = (table, ...args) =>
  runCommand(
    [args[0], "f.csv", "--intercept", "100", "--slope", "1", "--merge", "A", "--merge", "B", ...args.slice(1)],
    {
      cwd: folderWith({ "f.csv": table }),
    },
  );
const flat = ({ stdout, stderr }) => `${stdout} ${stderr}`.replace(/\s+/g, " ");

test.each([
  ["*.base_demand*=0.8", bertrand([{}, {}, {}])],
  [
    "C.demand_intercept=80",
    cournot([10, 12, 14].map((marginal_cost) => ({ marginal_cost, demand_intercept: 100, demand_slope: 1 }))),
  ],
])("demand that stands in a column, as in %s, changes on both sides of a merger", (change, market) => {
  const [{ comparison }] = sweep(market, { merge, vary: [change] }).points;
  expect(comparison.priceIndex).toEqual(compare(changed(market, change), { merge }).priceIndex);
});

test("a sweep says that a tax is counted with the merger, and that the list before it is not complete", async () => {
  const table = "firm,marginal_cost,fixed_cost\nA,10,1000\nB,14,950\n";
  const text = flat(await printed(table, "sweep", "--vary", "tax.rate=0,1", "--max-equilibria", "1"));
  expect(text).toContain("tax.rate changes only after the merger");
  expect(text).toContain("Not every equilibrium is listed");
  expect(flat(await printed(table, "compare", "--max-equilibria", "1"))).toContain("could widen these changes");
});

test("an axis that a later one would overwrite is refused", () => {
  expect(() => sweep(duopoly(), { vary: ["B.marginal_cost=7,30", "*.marginal_cost=5,6"] })).toThrow("overwrites it");
});

test("a change to every row comes after an earlier one to the merged firm", () => {
  const set = ["A + B.marginal_cost*=0.5", "*.marginal_cost+=10"];
  expect(compare(duopoly(), { merge, set }).after.equilibria[0].price).toBeCloseTo(57.5, 9);
});

test("a firm keeps its forward sales, whichever plant it sells", () => {
  const plants = ["A1", "A2"].map((plant) => ({ firm: "A", plant, marginal_cost: 10, capacity: 50 }));
  const outputs = ["A1", "A2"].map(
    (plant) =>
      solve(changed(cournot(plants), "A.forward=20", `${plant}.firm=New`)).equilibria[0].firms.find(
        ({ firm }) => firm === "A",
      ).quantity,
  );
  expect(outputs).toEqual(twice(expect.closeTo(130 / 3, 9)));
});

const linked = {
  game: "cournot",
  firms: [100, 30].map((capacity, k) => ({ firm: "AB"[k], marginal_cost: 10, capacity })),
  markets: [{ market: "E", price: 50, quantity: 50, elasticity: 1 }],
  hubs: ["H1", "H2"].map((hub) => ({ hub, capacity: 99 })),
  routes: [
    { plant: "A", market: "E", cost: 1 },
    ...["H1", "H2"].map((hub) => ({ plant: "B", market: "E", cost: 1, hub })),
  ],
};

test("a setting sees the changes to rows that came before it", () => {
  expect(changed(linked, "A.conduct=0.5", "conductByMarket.A.E.conduct*=0.5").conductByMarket[0].conduct).toBe(0.25);
});

test("a plant with two routes to a market counts once in the residual supply", () => {
  const far = { firm: "C", marginal_cost: 10, capacity: 1000 };
  const market = {
    ...linked,
    firms: [...linked.firms, far],
    markets: [...linked.markets, { ...linked.markets[0], market: "W" }],
    routes: [...linked.routes, ...["A", "C"].map((plant) => ({ plant, market: "W", cost: 1 }))],
  };
  expect(solve(market, { benchmarks: true }).benchmarks.residualSupply[0]).toEqual({
    firm: "A",
    index: 0.6,
    pivotal: true,
  });
});

test("a tax share leaves alone the weights of a constraint, though they are costs", () => {
  const rows = [10, 20].map((marginal_cost) => ({ marginal_cost, extra: { w: marginal_cost } }));
  const [byCost, byCopy] = ["marginal_cost", "w"].map((weights) =>
    priceOf(bertrand(rows, { tax: { share: 0.2 }, constraints: [{ weights, max: 1000 }] })),
  );
  expect(byCost).toBe(byCopy);
});

test.each([
  [
    "a product that sells below 0 in version 1",
    bertrand([{}, {}, { base_demand: 10, marginal_cost: 42 }], { crossPrice: 0.5 }),
  ],
  ["a further column that looks like a cost", cournot(twice({ marginal_cost: 10, extra: { start_fixed_cost: 5 } }))],
])("a model that is written out gives the same price, with %s", async (_, market) => {
  const files = Object.entries(modelFiles(market, { keepsVersion: true })).map(([name, text]) => textFile(name, text));
  const { model } = await loadModel(heldFiles(files), "model.json", {});
  expect(priceOf(model)).toBe(priceOf(market));
});
