import { describe, expect, test } from "vitest";
import { solve, verify } from "../../src/index.js";
import { codesOf, expectPoints, pointsOf } from "../support/expect.js";
import { bertrand, cournot, duopoly, twice } from "../support/markets.js";
import { randomSource } from "../support/random.js";

const under = (market, ...constraints) => ({ ...market, constraints });
const weighted = (market, weights) => ({
  ...market,
  firms: market.firms.map((row, i) => ({ ...row, extra: { w: weights[i] } })),
});
const lumpy = (rows) =>
  cournot(
    rows.map(([marginal_cost, quadratic_cost, fixed_cost, capacity]) => ({
      marginal_cost,
      quadratic_cost,
      fixed_cost,
      capacity,
    })),
  );
const unlimited = cournot([{ marginal_cost: 10 }, { marginal_cost: 20 }]);

describe("linear constraints", () => {
  test.each([
    ["a quota", under(duopoly(), { min: 10, max: 40 }), [[25, 15]], ["max", 25]],
    ["a floor", under(duopoly(), { min: 70, max: 90 }), [[40, 30]], ["min", 20]],
    ["a floor with no capacities", under(unlimited, { min: 170 }), [[90, 80]], ["min", 170]],
    ["an equality", under(duopoly(), { min: 50, max: 50 }), [[30, 20]], ["max", 10]],
    ["a slack quota", under(duopoly(), { max: 90 }), [[100 / 3, 70 / 3]], [null, 0]],
    [
      "a quota that capacities just fill",
      under(cournot(twice({ marginal_cost: 10, capacity: 20 })), { max: 40 }),
      [[20, 20]],
      ["max", 0],
    ],
    [
      "weights of either sign",
      under(weighted(unlimited, [1, -1]), { weights: "w", max: 4 }),
      [[91 / 3, 79 / 3]],
      ["max", 3],
    ],
    ["a linear formula", under(duopoly(), { formula: "2*(x1 + x2) + 1", max: 81 }), [[25, 15]], ["max", 12.5]],
    [
      "a cap that reorders an owner's plants",
      under(
        weighted(
          cournot([
            { firm: "A", marginal_cost: 10, capacity: 40 },
            { firm: "A", marginal_cost: 25, capacity: 15 },
            { marginal_cost: 20, capacity: 50 },
          ]),
          [1, 0.3, 0.7],
        ),
        { weights: "w", max: 20 },
      ),
      [[2.563291139241, 15, 18.48101265823]],
      ["max", 36.392405063],
    ],
    [
      "a price basket",
      under(weighted(bertrand([{}, { base_demand: 120 }]), [0.5, 0.5]), { weights: "w", max: 35 }),
      [[33, 37]],
      ["max", 50],
    ],
  ])("%s", (_, market, points, [binding, shadowPrice]) => {
    const solution = solve(market);
    expectPoints(pointsOf(solution), points);
    expect(solution).toMatchObject({ status: "unique", concept: "variational", search: { method: "response" } });
    expect(solution.equilibria[0].constraints).toMatchObject([
      { binding, shadowPrice: expect.closeTo(shadowPrice, 6) },
    ]);
  });

  test.each([
    [
      "nonconvex costs, one solution",
      under(
        lumpy([
          [39, -0.04, 130, 26],
          [40, -0.14, 50, 44],
          [17, -0.04, 50, 26],
        ]),
        { max: 30.5 },
      ),
      [[0, 4.5, 26]],
    ],
    [
      "nonconvex costs, three solutions",
      under(
        lumpy([
          [20, -0.06, 490, 29],
          [24, -0.06, 170, 20],
          [25, -0.05, 290, 31],
        ]),
        { max: 38.5 },
      ),
      [
        [0, 20, 18.5],
        [21.52272727273, 16.97727272727, 0],
        [22.27528089888, 0, 16.22471910112],
      ],
    ],
    [
      "convex costs and unlike demands, three solutions",
      under(
        weighted(
          cournot(
            [
              [100, 1],
              [950, 20],
            ].map(([demand_intercept, demand_slope]) => ({
              demand_intercept,
              demand_slope,
              marginal_cost: 0,
              capacity: 100,
            })),
          ),
          [1, 4],
        ),
        { weights: "w", max: 60 },
      ),
      [
        [0, 15],
        [10 / 3, 85 / 6],
        [50, 0],
      ],
    ],
    [
      "the same constraint twice",
      under(lumpy(twice([10, 0, 100, 60])), { name: "a", max: 40 }, { name: "b", max: 40 }),
      [[20, 20]],
    ],
  ])("%s", (_, market, points) => {
    const solution = solve(market);
    expectPoints(pointsOf(solution), points);
    expect(solution.complete).toBe(true);
  });

  test("the river basin game has Krawczyk and Uryasev's solution", () => {
    const firms = [
      [0.1, 0.01, 3.25, 2.2915],
      [0.12, 0.05, 1.25, 1.5625],
      [0.15, 0.01, 4.125, 2.8125],
    ].map(([marginal_cost, quadratic_cost, a, b]) => ({ marginal_cost, quadratic_cost, extra: { a, b } }));
    const market = cournot(firms, { demand: { intercept: 3, slope: 0.01 } });
    const [{ point, constraints }] = solve(
      under(market, { weights: "a", max: 100 }, { weights: "b", max: 100 }),
    ).equilibria;
    expectPoints([point], [[21.14479601541, 16.02785344703, 2.725962700882]]);
    expect(constraints.map(({ shadowPrice }) => shadowPrice)).toEqual([expect.closeTo(0.57436, 6), 0]);
  });

  test("a large nonconvex market gives a certified equilibrium and a narrow price range at once", () => {
    const random = randomSource(3);
    const firms = Array.from({ length: 60 }, (_, i) => ({
      firm: `F${i % 20}`,
      marginal_cost: random.between(10, 50),
      capacity: random.between(20, 60),
      min_if_running: 8,
      extra: { w: random.between(0, 1) },
    }));
    const market = under(cournot(firms, { demand: { intercept: 120, slope: 0.06 } }), { weights: "w", max: 300 });
    let boxes = 0;
    const solution = solve(market, { onBox: () => boxes++, shouldStop: () => boxes > 10 });
    expect(solution).toMatchObject({ status: "found", complete: false });
    expect(solution.priceRange[1] / solution.priceRange[0]).toBeLessThan(1.1);
    expect(verify(market, solution.equilibria[0].point).equilibrium).toBe(true);
  });
});

test("a formula constraint goes to the monotonic method", () => {
  const solution = solve(under(cournot(twice({ marginal_cost: 10 })), { formula: "x1^2 + x2^2", max: 800 }));
  expectPoints(pointsOf(solution), [[20, 20]]);
  expect(solution).toMatchObject({ status: "found", search: { method: "monotonic" } });
  expect(solution.equilibria[0].constraints).toMatchObject([{ binding: "max", shadowPrice: expect.closeTo(0.75, 6) }]);
});

describe("three answers are kept apart", () => {
  const parity = under(weighted(lumpy(twice([10, 0, 1000, 60])), [1, -1]), { weights: "w", min: -5, max: 5 });

  test.each(["response", "monotonic"])("constraints that cannot be met are named, and only those (%s)", (method) => {
    const market = under(
      duopoly(),
      { name: "loose", max: 190 },
      { name: "supply", min: 70 },
      { name: "quota", max: 60 },
    );
    const solution = solve(market, { method });
    expect(solution).toMatchObject({ status: "infeasible", equilibria: [], priceRange: null });
    expect(solution.warnings[0].message).toMatch(/^The constraints "supply" and "quota" cannot/);
  });

  test("a gap between off and the minimum output can make a market infeasible", () => {
    const market = under(cournot([{ marginal_cost: 10, capacity: 50, min_if_running: 30 }]), { min: 5, max: 20 });
    expect(solve(market).status).toBe("infeasible");
  });

  test("no equilibrium is proven", () => {
    expect(solve(parity)).toMatchObject({ status: "none", complete: true });
  });

  test("a limit leaves the question open", () => {
    expect(solve(parity, { shouldStop: () => true })).toMatchObject({ status: "undecided", complete: false });
  });
});

describe("verify", () => {
  test("gives each firm's best deviation", () => {
    expect(verify(duopoly(), [30, 30])).toMatchObject({
      equilibrium: false,
      maxGain: 25,
      gap: 25,
      firms: [
        { firm: "A", gain: 0, bestResponse: [30] },
        { firm: "B", gain: 25, bestResponse: [25] },
      ],
    });
  });

  test("finds a deviation that no first-order condition shows", () => {
    const market = cournot(twice({ marginal_cost: 105, quadratic_cost: -1.5, capacity: 25 }));
    expect(verify(market, [0, 0]).firms[0]).toEqual({ firm: "A", gain: 187.5, bestResponse: [25] });
  });

  test("moves output between an owner's plants", () => {
    const market = cournot(
      [10, 30].map((marginal_cost) => ({ firm: "A", marginal_cost, capacity: 40, fixed_cost: 50 })),
    );
    expect(verify(market, [5, 40]).firms).toEqual([{ firm: "A", gain: expect.closeTo(825, 7), bestResponse: [40, 0] }]);
  });

  test("tells a point that is safe from single deviations only", () => {
    const result = verify(under(duopoly(), { max: 40 }), [20, 20]);
    expect(result).toMatchObject({ equilibrium: false, maxGain: 0, gap: expect.closeTo(12.5, 8) });
    expect(codesOf(result)).toEqual(["single-deviations-only"]);
  });

  test.each([
    [duopoly(), [120, 0], /A's output of 120/],
    [under(duopoly(), { name: "quota", max: 40 }), [30, 30], /quota is 60, above its max of 40/],
  ])("says what an infeasible point breaks", (market, point, reason) => {
    expect(verify(market, point)).toMatchObject({
      equilibrium: false,
      feasible: false,
      warnings: [{ message: expect.stringMatching(reason) }],
    });
  });

  test("takes a point beyond any bound that it would derive", () => {
    expect(verify(unlimited, [5000, 0]).firms[0].bestResponse).toEqual([45]);
    expect(verify(bertrand(twice({})), [40, 5000]).firms[0].bestResponse).toEqual([expect.closeTo(1280, 8)]);
  });

  test("accepts a rounded point only with a tolerance", () => {
    expect([{}, { tolerance: 1e-6 }].map((options) => verify(duopoly(), [33.33, 23.33], options).equilibrium)).toEqual([
      false,
      true,
    ]);
  });
});
