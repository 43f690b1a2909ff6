/** The files in version-1/ are frozen: users have files like them, so every later release must read them the same. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { loadModel, loadScenario } from "./support.js";

const frozen = (name) => join(ROOT, "test", "input", "version-1", name);

const NORTH = {
  firm: "A",
  plant: "North",
  marginal_cost: 10,
  quadratic_cost: -0.1,
  fixed_cost: 20,
  sunk_cost: 30,
  min_output: 1,
  capacity: 40,
  min_if_running: 2,
  demand_intercept: 140,
  demand_slope: 0.9,
  extra: { co2: 0.5 },
};
const COURNOT = {
  game: "cournot",
  title: "Every Cournot key",
  description: "Illustrative figures.",
  units: { price: "$/t", quantity: "kt" },
  demand: { type: "linear", price: 50, quantity: 100, elasticity: -0.5 },
  constraints: [
    { name: "carbon", weights: "co2", min: 1, max: 100 },
    { formula: "x1^2 + x2^2", max: 800 },
  ],
  tax: { rate: 3, weights: "co2" },
  firms: [
    NORTH,
    { firm: "B", cost_formula: "b*ln(1 + q)", extra: { b: 7 } },
    { firm: "C", cost_curve: [{ output: 10.5, cost: 1000 }], extra: { co2: 1 } },
  ],
};
const BERTRAND = {
  game: "bertrand",
  crossPrice: [
    [0, 0.5],
    [0.25, 0],
  ],
  firms: [
    {
      firm: "A",
      product: "Cola",
      base_demand: 100,
      own_price_slope: 2,
      marginal_cost: 10,
      quadratic_cost: -0.1,
      min_price: 5,
      max_price: 80,
    },
    { firm: "B", base_demand: 90, own_price_slope: 3, marginal_cost: 12 },
  ],
};
const MVI = { game: "mvi", lower: [0], upper: [3], F: ["x1 + 1"], g: "x1^2", constraints: [{ min: 1 }] };

test.each([COURNOT, BERTRAND, MVI])("a version 1 $game model opens", async (model) => {
  expect((await loadModel(frozen(`${model.game}.json`))).model).toEqual(model);
});

test("a version 1 scenario opens", async () => {
  expect(await loadScenario(frozen("scenario.json"))).toMatchObject({
    title: "Every scenario key",
    loaded: { model: COURNOT },
    set: ["North.marginal_cost+=1"],
    vary: ["A.capacity=10:40:10"],
    cases: [{ label: "night", changes: [{ target: "demand.quantity", operator: "=", value: 80 }] }],
  });
});
