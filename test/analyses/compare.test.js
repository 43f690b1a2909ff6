import { describe, expect, test } from "vitest";
import { compare, InputError, solve } from "../../src/index.js";
import { expectPoints, pointsOf } from "../support/expect.js";
import { bertrand, cournot, duopoly, twice } from "../support/markets.js";

const near = (value) => expect.closeTo(value, 5);
const exactly = (value) => ({ low: near(value), high: near(value) });
const changeIn = ({ changes }, measure, firm = null) =>
  changes.find((change) => change.measure === measure && change.firm === firm);
const THREE = cournot(Array(3).fill({ marginal_cost: 30 }), { demand: { intercept: 150, slope: 1 } });

describe("a Cournot merger", () => {
  test("of two in three equal firms raises the price, and lowers their profit", () => {
    const result = compare(THREE, { merge: ["B", "C"] });
    expect(result.after.equilibria[0].firms).toMatchObject([{ firm: "A" }, { firm: "B + C", profit: near(1600) }]);
    expect(changeIn(result, "price")).toMatchObject(exactly(10));
    expect(changeIn(result, "profit", "B + C")).toMatchObject(exactly(-200));
    expect(changeIn(result, "hhi")).toMatchObject(exactly(5000 / 3));
  });

  test("has the prices of the example in R's antitrust package", () => {
    const costs = [1.143237040066258, 0.9645725385147637, 1.200661404720114, 0.7581178345551722, 0.9381729446839474];
    const market = cournot(
      costs.map((quadratic_cost) => ({ marginal_cost: 0, quadratic_cost })),
      { demand: { intercept: 10, slope: 0.25 } },
    );
    const { before, after } = compare(market, { merge: ["A", "B"] });
    expect([before, after].map(({ equilibria }) => equilibria[0].price)).toEqual([near(6.38286321), near(6.46721417)]);
  });

  test("leaves the price alone with the cost saving that it reports", () => {
    const market = cournot([20, 35, 30].map((marginal_cost) => ({ marginal_cost })));
    const [{ perUnit }] = compare(market, { merge: ["A", "B"] }).merger.costSavings;
    expect(perUnit).toEqual(exactly(11.25));
    const saved = compare(market, { merge: ["A", "B"], set: [`A + B.marginal_cost+=${-perUnit.high}`] });
    expect(changeIn(saved, "price")).toMatchObject(exactly(0));
  });

  test("needs no saving where the members stay at capacity", () => {
    const market = cournot([...twice({ marginal_cost: 10, capacity: 5 }), { marginal_cost: 10 }]);
    expect(compare(market, { merge: ["A", "B"] }).merger.costSavings[0].perUnit).toEqual({ low: 0, high: 0 });
  });

  test("can divest a plant, and keeps like-named plants apart", () => {
    const firms = [
      ["A", "Unit 1"],
      ["A", "Unit 2"],
      ["B", "Unit 1"],
    ].map(([firm, plant]) => ({ firm, plant, marginal_cost: 10, capacity: 50 }));
    const { after } = compare(cournot(firms), { merge: ["A", "B"], set: ["Unit 2.firm=New"] });
    expect(after.equilibria[0].rows.map(({ firm, name }) => [firm, name])).toEqual([
      ["A + B", "A/Unit 1"],
      ["New", "Unit 2"],
      ["A + B", "B/Unit 1"],
    ]);
  });
});

describe("a Bertrand merger", () => {
  const market = bertrand([{}, { marginal_cost: 14 }, {}], {
    crossPrice: [
      [0, 0.6, 0.2],
      [0.4, 0, 0.3],
      [0.3, 0.5, 0],
    ],
  });
  const result = compare(market, { merge: ["A", "B"] });
  const [{ point: prices }] = result.before.equilibria;

  test("gives diversion ratios and upward pricing pressure", () => {
    expect(result.merger.diversions).toEqual([
      { from: "A", to: "B", ratio: 0.2 },
      { from: "B", to: "A", ratio: 0.3 },
    ]);
    expect(result.merger.pricingPressure[0].perUnit).toEqual(exactly(0.2 * (prices[1] - 14)));
  });

  test("leaves every price alone with the cost savings that it reports", () => {
    const set = result.merger.costSavings.map(({ name, perUnit }) => `${name}.marginal_cost+=${-perUnit.high}`);
    expectPoints(pointsOf(compare(market, { merge: ["A", "B"], set }).after), [prices]);
  });

  test("measures lost surplus along the price path, which agrees with the level where there is one", () => {
    const lost = (effect) =>
      changeIn(
        compare(
          bertrand(twice({}), {
            crossPrice: [
              [0, 1],
              [effect, 0],
            ],
          }),
          { merge: ["A", "B"] },
        ),
        "consumerSurplus",
      ).low;
    expect(lost(1)).toBeCloseTo(45 ** 2 - 60 ** 2, 6);
    expect(lost(1 + 1e-7)).toBeCloseTo(lost(1), 2);
  });
});

test("several equilibria give ranges", () => {
  const market = cournot(twice({ marginal_cost: 10, fixed_cost: 400, capacity: 100 }));
  expect(changeIn(compare(market, { set: ["*.fixed_cost=700"] }), "price")).toMatchObject({
    low: near(0),
    high: near(15),
  });
});

test("with unit elasticity the surplus has no level, but its change is exact", () => {
  const market = cournot(twice({ marginal_cost: 25 }), {
    demand: { type: "isoelastic", price: 50, quantity: 40, elasticity: 1 },
  });
  expect(solve(market).equilibria[0].consumerSurplus).toBeNull();
  expect(changeIn(compare(market, { set: ["tax.rate=25"] }), "consumerSurplus")).toMatchObject(
    exactly(-2000 * Math.LN2),
  );
});

test.each([{}, { merge: ["A"] }, { merge: ["A", "A"] }, { merge: ["A", "Z"] }, { merge: "A" }])(
  "%o is refused",
  (intervention) => {
    expect(() => compare(duopoly(), intervention)).toThrow(InputError);
  },
);
