import { describe, expect, test } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { codesOf, expectPoints, pointsOf } from "../support/expect.js";
import { cournot, duopoly, inUnits, twice } from "../support/markets.js";

const line = (intercept, slope) => ({ demand: { intercept, slope } });
const withFixedCost = (fixed_cost) => cournot(twice({ marginal_cost: 10, fixed_cost, capacity: 100 }));
const plant = (firm, marginal_cost, capacity, rest) => ({ firm, marginal_cost, capacity, ...rest });

describe("every equilibrium is listed", () => {
  test.each([
    ["the textbook duopoly", duopoly(), [[100 / 3, 70 / 3]]],
    ["both at capacity", cournot([plant("A", 10, 20), plant("B", 20, 20)]), [[20, 20]]],
    [
      "one priced out",
      cournot(
        [10, 20, 60].map((marginal_cost) => ({ marginal_cost })),
        line(110, 1),
      ),
      [[110 / 3, 80 / 3, 0]],
    ],
    ["a monopolist held above its best", cournot([plant("A", 10, 80, { min_output: 50 })]), [[50]]],
    [
      "EPECsolve's duopoly, with no capacities",
      cournot([
        { marginal_cost: 10, quadratic_cost: 0.1 },
        { marginal_cost: 5, quadratic_cost: 0.2 },
      ]),
      [[28.271028, 27.803738]],
    ],
    ["a small fixed cost", withFixedCost(400), [[30, 30]]],
    [
      "a middling fixed cost",
      withFixedCost(700),
      [
        [0, 45],
        [30, 30],
        [45, 0],
      ],
    ],
    [
      "a large fixed cost",
      withFixedCost(1000),
      [
        [0, 45],
        [45, 0],
      ],
    ],
    [
      "a fixed cost at which both only break even",
      withFixedCost(900),
      [
        [0, 45],
        [30, 30],
        [45, 0],
      ],
    ],
    [
      "tiny prices",
      inUnits(withFixedCost(700), 1e-6, 1e6),
      [
        [0, 45e6],
        [30e6, 30e6],
        [45e6, 0],
      ],
    ],
    [
      "huge prices",
      inUnits(withFixedCost(700), 1e6, 1e-4),
      [
        [0, 45e-4],
        [30e-4, 30e-4],
        [45e-4, 0],
      ],
    ],
    [
      "economies of scale",
      cournot(twice({ marginal_cost: 60, quadratic_cost: -0.7, capacity: 40 })),
      [
        [0, 40],
        [25, 25],
        [40, 0],
      ],
    ],
    [
      "a stationary point that is no equilibrium",
      cournot(twice({ marginal_cost: 105, quadratic_cost: -1.5, capacity: 25 })),
      [
        [0, 25],
        [25, 0],
      ],
    ],
    ["a flat reply", cournot([plant("A", 45, 60, { quadratic_cost: -0.5 }), plant("B", 10, 60)]), [[20, 35]]],
    [
      "each firm's own demand",
      cournot([
        plant("A", 10, 30, { demand_intercept: 100, demand_slope: 1 }),
        plant("B", 15, 40, { demand_intercept: 140, demand_slope: 2.5, quadratic_cost: 0.3 }),
        plant("C", 30, 35, { demand_intercept: 80, demand_slope: 0.4, quadratic_cost: -0.1 }),
      ]),
      [[27.5, 0, 35]],
    ],
    [
      "Contreras, Klusch and Krawczyk's six plants",
      cournot(
        [
          ["A", 2, 0.02, 80],
          ["B", 1.75, 0.0175, 80],
          ["B", 1, 0.0625, 50],
          ["C", 3.25, 0.0083, 55],
          ["C", 3, 0.025, 30],
          ["C", 3, 0.025, 40],
        ].map(([firm, cost, quadratic_cost, capacity]) => plant(firm, cost, capacity, { quadratic_cost })),
        line(378.4, 2),
      ),
      [[46.66162197326, 32.1540303759, 15.00312850525, 22.10719034427, 12.3395871943, 12.3395871943]],
    ],
    ["equal plants, which share by capacity", cournot([plant("A", 10, 20), plant("A", 10, 70)]), [[10, 35]]],
    [
      "a capacity that stands for unlimited",
      cournot([plant("A", 10, 1e15), plant("B", 20, 1e15)]),
      [[100 / 3, 70 / 3]],
    ],
    ["a closed plant", cournot([plant("A", 10, 0, { min_if_running: 5 }), plant("B", 20, 100)]), [[0, 40]]],
  ])("%s", (_, market, points) => {
    const solution = solve(market);
    expectPoints(pointsOf(solution), points);
    expect(solution).toMatchObject({
      complete: true,
      status: points.length > 1 ? "multiple" : "unique",
      concept: "nash",
    });
    expect(solution.priceRange).toEqual([solution.equilibria[0].price, solution.equilibria.at(-1).price]);
  });

  test("an exact tie holds in any units", () => {
    const market = cournot([plant("A", 70, 20, { quadratic_cost: -0.25, fixed_cost: 300, min_if_running: 20 })]);
    const counts = [1e-5, 0.3, 1, 7.7, 1e4].map((price) => solve(inUnits(market, price, 1 / 3)).equilibria.length);
    expect(counts).toEqual([2, 2, 2, 2, 2]);
  });

  test("a thousand firms that meet a limit at the same price give one equilibrium", () => {
    const firms = Array.from({ length: 1000 }, (_, i) => plant(`F${i}`, 55, 10));
    expect(solve(cournot([plant("A", 10, 100), ...firms]))).toMatchObject({ status: "unique", priceRange: [55, 55] });
  });
});

test("the duopoly's measures are the textbook's", () => {
  const [equilibrium] = solve(duopoly()).equilibria;
  const near = (value) => expect.closeTo(value, 8);
  expect(equilibrium).toMatchObject({
    price: near(130 / 3),
    consumerSurplus: near(14450 / 9),
    producerSurplus: near(14900 / 9),
    welfare: near(29350 / 9),
    hhi: near(1490000 / 289),
  });
  expect(equilibrium.firms[0]).toMatchObject({ profit: near(10000 / 9), share: near(10 / 17), lerner: near(10 / 13) });
});

test("each limit has its name and its worth", () => {
  const firms = [
    plant("A", 10, 20),
    plant("B", 70, 30, { min_output: 5 }),
    plant("C", 45, 30, { min_if_running: 20 }),
    plant("D", 90, 9),
  ];
  const [{ price, rows }] = solve(cournot(firms)).equilibria;
  expect(price).toBe(55);
  expect(rows.map(({ limit, shadowPrice }) => [limit, shadowPrice])).toEqual([
    ["capacity", 25],
    ["min_output", 20],
    ["min_if_running", 10],
    ["off", null],
  ]);
});

test("a tax raises cost, and its revenue counts in welfare", () => {
  const firms = [plant("A", 10, 100, { extra: { co2: 2 } }), plant("B", 20, 100, { extra: { co2: 0 } })];
  const [taxed] = solve(cournot(firms, { tax: { rate: 5, weights: "co2" } })).equilibria;
  expectPoints([taxed.point], [[80 / 3, 80 / 3]]);
  expect(taxed.taxRevenue).toBeCloseTo(800 / 3, 9);
  expect(taxed.welfare).toBeCloseTo(taxed.consumerSurplus + 2 * (80 / 3) ** 2 + 800 / 3, 9);
});

test("a sunk cost changes profit only", () => {
  const [plain, sunk] = [0, 5000].map(
    (sunk_cost) => solve(cournot([plant("A", 10, 100, { sunk_cost })])).equilibria[0],
  );
  expect(sunk).toMatchObject({
    point: plain.point,
    welfare: plain.welfare,
    firms: [{ profit: plain.firms[0].profit - 5000 }],
  });
});

describe("a continuum", () => {
  test.each([
    ["of one price", twice({ marginal_cost: 60, quadratic_cost: -0.5, capacity: 50 }), [60, 60]],
    ["of many prices", [plant("A", 60, 40, { quadratic_cost: -0.75 }), plant("B", 20, 100)], [40, 60]],
  ])("%s is recognised", (_, firms, prices) => {
    const solution = solve(cournot(firms));
    const near = prices.map((price) => expect.closeTo(price, 6));
    expect(solution).toMatchObject({ status: "multiple", complete: false, priceRange: near });
    expect([solution.equilibria[0].price, solution.equilibria.at(-1).price]).toEqual(near);
    expect(codesOf(solution)).toContain("continuum");
  });
});

describe("with too many equilibria to list", () => {
  // With k of them running, each makes 90 / (k + 1). The fixed cost lets 4 to 8 run.
  const market = cournot(Array.from({ length: 60 }, (_, i) => plant(`F${i}`, 10, 100, { fixed_cost: 90 })));

  test("the price range still holds them all, within 0.5%", () => {
    const { priceRange, equilibria, search, complete } = solve(market, { maxEquilibria: 20 });
    expect({ complete, length: equilibria.length, stoppedBy: search.stoppedBy }).toEqual({
      complete: false,
      length: 20,
      stoppedBy: "max-equilibria",
    });
    const [cheapest, dearest] = [8, 4].map((running) => 10 + 90 / (running + 1));
    expect(priceRange[0] / cheapest).toSatisfy((ratio) => ratio <= 1 + 1e-12 && ratio > 0.995);
    expect(priceRange[1] / dearest).toSatisfy((ratio) => ratio >= 1 - 1e-12 && ratio < 1.005);
  });

  test("a list of exactly the length allowed is complete", () => {
    expect(solve(withFixedCost(700), { maxEquilibria: 3 }).complete).toBe(true);
    expect(solve(withFixedCost(700), { maxEquilibria: 1 })).toMatchObject({
      status: "multiple",
      complete: false,
      equilibria: [{}],
    });
  });

  test("a stop returns what was found, and a range that holds the rest", () => {
    let polls = 0;
    const solution = solve(market, { maxEquilibria: 1e6, shouldStop: () => ++polls > 2000 });
    expect(solution).toMatchObject({ status: "multiple", complete: false, search: { stoppedBy: "interrupted" } });
    expect(solution.priceRange).toSatisfy(([low, high]) => low <= 20 + 1e-9 && high >= 28 - 1e-9);
  });

  test("a time limit with nothing found is undecided", () => {
    expect(solve(market, { timeLimit: 1e-9 })).toMatchObject({
      status: "undecided",
      complete: false,
      search: { stoppedBy: "time-limit" },
    });
  });
});

test.each([
  ["avoidable-fixed-cost", withFixedCost(1)],
  ["falling-cost", cournot([plant("A", 10, 40, { quadratic_cost: -0.4 })])],
  ["negative-price", cournot([plant("A", 10, 200, { min_output: 120 })])],
  ["surplus-undefined", cournot([plant("A", 10, 40, { demand_slope: 2 }), plant("B", 10, 40)])],
])("the warning %s is given where it applies, and no other", (code, market) => {
  expect(codesOf(solve(market))).toEqual([code]);
});

test("unbounded profit asks for a capacity", () => {
  const run = () => solve(cournot([{ marginal_cost: 20 }, { marginal_cost: 10, quadratic_cost: -2 }]));
  expect(run).toThrow(InputError);
  expect(run).toThrow(/firms\[1\], capacity/);
});

test.each([{ timeLimit: 0 }, { maxEquilibria: 1.5 }, { method: "fast" }, { timelimit: 5 }])(
  "the option %o is refused",
  (options) => {
    expect(() => solve(duopoly(), options)).toThrow(InputError);
  },
);
