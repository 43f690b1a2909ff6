import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { codesOf, expectPoints, pointsOf } from "../support/expect.js";
import { bertrand, inUnits, twice } from "../support/markets.js";

const product = (base_demand, own_price_slope, marginal_cost, rest) => ({
  base_demand,
  own_price_slope,
  marginal_cost,
  ...rest,
});
const ASYMMETRIC = {
  crossPrice: [
    [0, 0.8, 0.3],
    [0.5, 0, 0.9],
    [0.2, 1.1, 0],
  ],
};

describe("every equilibrium is listed", () => {
  test.each([
    ["Lemma 11's second condition failing", bertrand(twice({ min_price: 10, max_price: 60 })), [[40, 40]]],
    ["a floor that lifts the rival", bertrand([{}, { min_price: 60 }]), [[45, 60]]],
    [
      "no price bounds",
      bertrand([product(64, 4, 5), product(50, 5, 4)], {
        crossPrice: [
          [0, 2],
          [1, 0],
        ],
      }),
      [[490 / 39, 322 / 39]],
    ],
    ["complements", bertrand(twice({}), { crossPrice: -1 }), [[24, 24]]],
    [
      "concave costs",
      bertrand(
        [
          product(120, 3, 20, { quadratic_cost: -0.05, max_price: 80 }),
          product(90, 2, 24, { quadratic_cost: -0.1, max_price: 38 }),
          product(100, 2.5, 18, { quadratic_cost: -0.02, max_price: 80 }),
        ],
        ASYMMETRIC,
      ),
      [[33.95722530925, 38, 37.62785274856]],
    ],
    [
      "strategic substitutes",
      bertrand(twice(product(40, 2, 30, { quadratic_cost: -0.45, min_price: 15, max_price: 25 }))),
      [
        [20, 25],
        [70 / 3, 70 / 3],
        [25, 20],
      ],
    ],
    [
      "one owner of two products",
      bertrand(
        [
          product(120, 3, 20, { firm: "A", quadratic_cost: -0.02, max_price: 90 }),
          product(90, 2, 24, { firm: "A", quadratic_cost: 0.05, max_price: 55 }),
          product(100, 2.5, 18, { max_price: 90 }),
        ],
        ASYMMETRIC,
      ),
      [[40.63139117152, 55, 42.72525564686]],
    ],
    [
      "300 products exactly at their caps",
      bertrand(
        Array.from({ length: 300 }, (_, i) => ({ firm: `F${i}`, max_price: 40 })),
        { crossPrice: 1 / 299 },
      ),
      [Array(300).fill(40)],
    ],
  ])("%s", (_, market, points) => {
    const solution = solve(market);
    expectPoints(pointsOf(solution), points);
    expect(solution.complete).toBe(true);
  });

  test("a firm that earns the same at its floor and its cap gives two, in any units", () => {
    const firms = [
      product(40, 3, 20, { quadratic_cost: -0.25, min_price: 15, max_price: 40 }),
      product(30, 2, 20, { quadratic_cost: -0.75, max_price: 20 }),
    ];
    const market = bertrand(firms, {
      crossPrice: [
        [0, 1],
        [0, 0],
      ],
    });
    expect([1e-5, 0.3, 1, 7.7, 1e4].map((price) => solve(inUnits(market, price, 1 / 7)).equilibria.length)).toEqual([
      2, 2, 2, 2, 2,
    ]);
  });
});

test("symmetric demand has a consumer surplus, and a cap has a worth", () => {
  const [{ consumerSurplus, rows, firms }] = solve(bertrand(twice({ max_price: 25 }))).equilibria;
  expect(consumerSurplus).toBeCloseTo(75 * 75, 8);
  expect(rows[0]).toMatchObject({ quantity: 75, limit: "max_price", shadowPrice: 45 });
  expect(firms[0].lerner).toBeCloseTo(0.6, 12);
});

test("asymmetric demand has none, and says why", () => {
  const solution = solve(
    bertrand(twice({}), {
      crossPrice: [
        [0, 1],
        [0.5, 0],
      ],
    }),
  );
  expect(solution.equilibria[0]).toMatchObject({
    consumerSurplus: null,
    welfare: null,
    producerSurplus: expect.any(Number),
  });
  expect(codesOf(solution)).toEqual(["surplus-undefined"]);
});

test("negative demand is flagged, and leaves out what it would make meaningless", () => {
  const solution = solve(bertrand([{}, { marginal_cost: 90 }], { crossPrice: 0.5 }));
  expectPoints(pointsOf(solution), [[39.36507936508, 74.92063492063]]);
  expect(solution.equilibria[0]).toMatchObject({ hhi: null, consumerSurplus: null, price: expect.closeTo(400 / 7, 8) });
  expect(codesOf(solution)).toEqual(["negative-demand"]);
});

test("best replies that coincide give a continuum", () => {
  const solution = solve(bertrand(twice(product(40, 1, 0, { max_price: 30 })), { crossPrice: -2 }));
  expect(solution).toMatchObject({ status: "multiple", complete: false });
  expect(codesOf(solution)).toContain("continuum");
  expect(solution.equilibria[0].price).toBeCloseTo(10, 6);
});

test("many complements, whose effects add up to more than the own slope, have a proven equilibrium", () => {
  const firms = Array.from({ length: 80 }, (_, i) => ({ firm: `F${i}`, base_demand: 150 + 3 * i, max_price: 40 }));
  expect(solve(bertrand(firms, { crossPrice: -0.2 }))).toMatchObject({ status: "unique", search: { boxes: 1 } });
});

test("cross effects that outweigh the slopes ask for a cap", () => {
  expect(() => solve(bertrand(twice({}), { crossPrice: 5 }))).toThrow(/max_price/);
});
