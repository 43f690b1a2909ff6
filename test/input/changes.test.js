import { describe, expect, test } from "vitest";
import { applyChanges, rowNames, validateModel } from "../../src/games/kinds.js";
import { parseAxis, parseChange } from "../../src/model/changes/parse.js";
import { refusal } from "./support.js";

const COURNOT = {
  game: "cournot",
  demand: { price: 50, quantity: 100, elasticity: 0.5 },
  constraints: [{ name: "no. 1", max: 50 }],
  firms: [
    { firm: "Big Co.", plant: "W/HOE#1", marginal_cost: 10, capacity: 40, min_output: 5, extra: { co2: 1 } },
    { firm: "Big Co.", plant: "Unit", marginal_cost: 20, capacity: 60, min_if_running: 30 },
    { firm: "B", plant: "Unit", marginal_cost: 30 },
    {
      firm: "Curve",
      cost_curve: [
        { output: 10, cost: 100 },
        { output: 20, cost: 300 },
      ],
    },
    { firm: "tax", cost_formula: "q^2" },
  ],
};
const BERTRAND = {
  game: "bertrand",
  crossPrice: 0.5,
  firms: ["A", "A", "B.V."].map((firm) => ({ firm, base_demand: 10, own_price_slope: 2, marginal_cost: 1 })),
};
const changed = (market, ...texts) => applyChanges(market, texts.map(parseChange));

describe("the text of a change", () => {
  test.each([
    ["A.capacity=40", "A.capacity", "=", 40],
    [" Big Co..mc *= 0.9 ", "Big Co..mc", "*=", 0.9],
    ["*.fixed_cost+=-1e3", "*.fixed_cost", "+=", -1000],
    ["=1+1.capacity=inf", "=1+1.capacity", "=", Infinity],
    ["North.firm=3", "North.firm", "=", "3"],
    ["North.firm==1+1", "North.firm", "=", "=1+1"],
  ])("%s", (text, target, operator, value) => {
    expect(parseChange(text)).toEqual({ target, operator, value });
  });

  test.each([
    ["10,20,inf", [10, 20, Infinity]],
    ["0:0.5:0.1", [0, 0.1, 0.2, 0.3, 0.4, 0.5]],
    ["0:25:10", [0, 10, 20]],
    ["0.1:-0.1:0.1", [0.1, 0, -0.1]],
    ["2e9:1e9:-5e8", [2e9, 1.5e9, 1e9]],
    ["1e-12:3e-12:1e-12", [1e-12, 2e-12, 3e-12]],
    ["5:5:1, 7", [5, 7]],
  ])("the axis %s", (text, values) => {
    expect(parseAxis(`A.capacity=${text}`).values).toEqual(values);
  });

  test.each([
    [parseChange, "A.capacity", /not a change/],
    [parseChange, "A.capacity-=1", /not a change/],
    [parseChange, "A.capacity=", /not a number/],
    [parseChange, "A.capacity=1,5", /decimal point/],
    [parseAxis, "A.capacity=1,000", /thousands separator/],
    [parseAxis, "A.capacity=0:1", /not a range/],
    [parseAxis, "A.capacity=0:1:0", /not a range/],
    [parseAxis, "A.capacity=0:1:-1", /not a range/],
    [parseAxis, "A.capacity=0:1e12:1", /1,000,000,000,001 points/],
  ])("text %# is refused", async (parse, text, message) => {
    expect(await refusal(() => parse(text))).toMatch(message);
  });
});

describe("a change to rows", () => {
  test.each([
    ["Big Co..marginal_cost=5", "marginal_cost", [5, 5, 30, undefined, undefined]],
    ["w/hoe#1.Marginal Cost*=2", "marginal_cost", [20, 20, 30, undefined, undefined]],
    ["B/Unit.mc+=1", "marginal_cost", [10, 20, 31, undefined, undefined]],
    ["*.marginal_cost+=1", "marginal_cost", [11, 21, 31, 1, 1]],
    ["*.capacity*=0.5", "capacity", [20, 30, Infinity, 10, Infinity]],
    ["*.capacity*=0.25", "capacity", [10, 0, Infinity, 0, Infinity]],
    ["*.capacity*=0", "capacity", [0, 0, 0, 0, 0]],
    ["Big Co..capacity=0", "min_output", [0, undefined, undefined, undefined, undefined]],
    ["Big Co..capacity=inf", "capacity", [Infinity, Infinity, undefined, undefined, undefined]],
    ["tax.capacity=3", "capacity", [40, 60, undefined, undefined, 3]],
    ["B.demand_intercept*=2", "demand_intercept", [undefined, undefined, 300, undefined, undefined]],
    ["Big Co..CO2+=1", "extra", [{ co2: 2 }, { co2: 1 }, undefined, undefined, undefined]],
    ["*.cost_formula*=2", "cost_formula", [undefined, undefined, undefined, undefined, "2 * (q^2)"]],
    ["W/HOE#1.firm=b", "firm", ["B", "Big Co.", "B", "Curve", "tax"]],
  ])("%s", (text, column, values) => {
    const before = structuredClone(COURNOT);
    const market = changed(COURNOT, text);
    validateModel(market);
    expect(market.firms.map((row) => row[column])).toEqual(values);
    expect(COURNOT).toEqual(before);
  });

  test("scales a curve", () => {
    expect(changed(COURNOT, "Curve.cost_curve*=2").firms[3].cost_curve.map(({ cost }) => cost)).toEqual([200, 600]);
  });

  test("judges a derating only after the last change", () => {
    expect(changed(COURNOT, "Big Co./Unit.capacity=10", "Big Co./Unit.min_if_running=5").firms[1].capacity).toBe(10);
  });

  test("keeps generated names through a divestment, and knows the buyer afterwards", () => {
    const market = changed(BERTRAND, "A 1.firm=New", "New.marginal_cost=7");
    expect(rowNames(market)).toEqual(["A 1", "A 2", "B.V."]);
    expect(market.firms[0]).toMatchObject({ firm: "New", marginal_cost: 7 });
  });
});

test.each([
  [COURNOT, "demand.quantity*=2", { demand: { price: 50, quantity: 200, elasticity: 0.5 } }],
  [COURNOT, "demand.intercept+=10", { demand: { intercept: 160, slope: 1 } }],
  [COURNOT, "tax.rate+=3", { tax: { rate: 3 } }],
  [COURNOT, "constraints.no. 1.min=5", { constraints: [{ name: "no. 1", min: 5, max: 50 }] }],
  [BERTRAND, "crossPrice*=2", { crossPrice: 1 }],
  [
    BERTRAND,
    "crossPrice.B.V..A 2=1",
    {
      crossPrice: [
        [0, 0.5, 0.5],
        [0.5, 0, 0.5],
        [0.5, 1, 0],
      ],
    },
  ],
  [
    {
      ...BERTRAND,
      crossPrice: [
        [0, 1],
        [2, 0],
      ],
    },
    "crossPrice+=1",
    {
      crossPrice: [
        [0, 2],
        [3, 0],
      ],
    },
  ],
])("change %# to the whole market", (market, text, expected) => {
  expect(changed(market, text)).toEqual({ ...market, ...expected });
});

test.each([
  ["Big Co..capacity=50", /2 plants, so this could be the capacity of each or of all/],
  ["Unit.capacity=50", /Name one of "Big Co.\/Unit", "B\/Unit"/],
  ["Curv.capacity=5", /Did you mean "Curve"/],
  ["B.capcity=5", /Did you mean "capacity"/],
  ["capacity=5", /\*\.capacity for every row/],
  ["B.capacity*=0.5", /unlimited, so \*= changes nothing/],
  ["Curve.marginal_cost*=0.9", /cost_curve\*=FACTOR/],
  ["B.cost_curve*=2", /has no cost_curve/],
  ["demand.slop=1", /Did you mean "slope"/],
  ["constraints.quota.max=1", /No constraint is named "quota"/],
  ["crossPrice=1", /This Cournot market has no crossPrice/],
])("%s is refused", async (text, message) => {
  expect(await refusal(() => changed(COURNOT, text))).toMatch(message);
});

test("a bare line has no elasticity to change", async () => {
  const market = { ...COURNOT, demand: { intercept: 1, slope: 1 } };
  expect(await refusal(() => changed(market, "demand.elasticity=1"))).toMatch(/demand.intercept or demand.slope/);
});
