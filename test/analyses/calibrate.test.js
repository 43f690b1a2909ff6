import { expect, test } from "vitest";
import { calibrate, compare } from "../../src/index.js";
import { expectPoints, pointsOf } from "../support/expect.js";
import { forRandom } from "../support/random.js";

const outputs = (quantities, elasticity = 1) => ({
  game: "cournot",
  firms: quantities.map((quantity, i) => ({ firm: `F${i}`, quantity })),
  price: 50,
  elasticity,
});
const prices = (rows, rest) => ({
  game: "bertrand",
  firms: rows.map(([firm, price, quantity, margin]) => ({ firm, price, quantity, margin })),
  ...rest,
});

test("Cournot costs follow from the outputs", () => {
  expect(calibrate(outputs([30, 20], -1)).rows).toEqual([
    { firm: "F0", marginal_cost: 20 },
    { firm: "F1", marginal_cost: 30 },
  ]);
});

test("the linear example of R's antitrust package gives its demand, and its merger", () => {
  const diversions = [
    [0, 0.356555912826009, 0.643444087173991],
    [0.265197878416973, 0, 0.734802121583027],
    [0.394417475728155, 0.605582524271845, 0],
  ];
  const { rows, market } = calibrate(
    prices(
      [
        ["A", 2.9, 650, 0.435],
        ["B", 3.4, 998, 0.417],
        ["C", 2.2, 1801, 0.37],
      ],
      { diversions },
    ),
  );
  expectPoints([[rows[0].own_price_slope, rows[2].base_demand]], [[515.259611573524, 3948.50822536991]]);
  expectPoints(pointsOf(compare(market, { merge: ["A", "B"] }).after), [
    [3.3437272767579, 3.75516953514808, 2.27476030467655],
  ]);
});

test("by default, lost sales go in proportion to shares, the outside one among them", () => {
  const { market } = calibrate(
    prices(
      [
        ["A", 10, 60, 0.5],
        ["B", 10, 40, 0.5],
      ],
      { outsideShare: 0.5 },
    ),
  );
  expect(market.crossPrice[1][0] / market.firms[0].own_price_slope).toBeCloseTo(0.2 / 0.7, 12);
});

test("calibrating and then solving returns the observations", () => {
  forRandom(100, (random) => {
    const owners = random.pick(["AB", "ABC", "AABC", "ABABC"]).split("");
    const rows = owners.map((firm) => [firm, random.between(4, 6), random.between(100, 900), random.between(0.3, 0.4)]);
    const observed = random.chance(0.5)
      ? prices(rows, { outsideShare: random.between(0.4, 0.8) })
      : outputs(
          rows.map((row) => row[2]),
          random.between(1, 3),
        );
    const { fit, baseline } = calibrate(observed);
    expect(baseline.status).toBe("unique");
    expect(fit.map(({ observed: seen, fitted }) => fitted / seen)).toEqual(fit.map(() => expect.closeTo(1, 8)));
  });
});

test.each([
  [outputs([90, 10], 0.5), /firms\[0\].*negative marginal cost/],
  [outputs([0, 0]), /Nothing is sold/],
  [prices([["A", 10, 5, 1.2]]), /negative marginal cost/],
  [prices([["A", 10, 5, 0]]), /would raise the price/],
  [
    prices(
      [
        ["A", 10, 5, 0.1],
        ["A", 10, 5, 0.9],
      ],
      { outsideShare: 0.2 },
    ),
    /firms\[0\].*wins back/,
  ],
  [
    prices(
      [
        ["A", 10, 5, 0.5],
        ["B", 10, 5, 0.5],
      ],
      {
        diversions: [
          [0, 1.5],
          [0.5, 0],
        ],
      },
    ),
    /add up to 1.5/,
  ],
  [
    prices(
      [
        ["A", 10, 1000, 0.5],
        ["A", 10, 1, 0.5],
      ],
      {
        diversions: [
          [0, 0.8],
          [0.1, 0],
        ],
      },
    ),
    /A gains .* by changing several at once/,
  ],
])("data that no such market could produce gets the reason (%#)", (observed, reason) => {
  expect(() => calibrate(observed)).toThrow(reason);
});
