import { describe, expect, test } from "vitest";
import { gameOf } from "../../src/games/kinds.js";
import { check, compare, solve, sweep, verify } from "../../src/index.js";
import { Budget } from "../../src/numeric/budget.js";
import { codesOf } from "../support/expect.js";

const near = (value) => expect.closeTo(value, 9);
const markets = [
  { market: "East", intercept: 100, slope: 1 },
  { market: "West", intercept: 100, slope: 1 },
];

/** A price-taker in the East at a cost of 10, and a line to the West. */
const exporter = (changes = {}) => ({
  game: "cournot",
  firms: [{ firm: "A", market: "East", marginal_cost: 10, conduct: 0 }],
  markets,
  lines: [{ line: "Link", from: "West", to: "East", capacity: 5, reverse_capacity: 30 }],
  ...changes,
});

/** Each firm is at home in one market, and pays 6 to ship to the other. */
const shippers = (changes = {}) => ({
  game: "cournot",
  firms: ["A", "B"].map((firm) => ({ firm, marginal_cost: 10 })),
  markets,
  routes: ["A", "B"].flatMap((plant, k) => markets.map(({ market }, m) => ({ plant, market, cost: k === m ? 0 : 6 }))),
  ...changes,
});

const pricesOf = ({ equilibria: [only] }) => only.markets.map(({ price }) => price);

test("a full line parts the prices, and its rent is the gap on what it carries", () => {
  expect(solve(exporter()).equilibria[0]).toMatchObject({
    markets: [
      { price: near(10), quantity: near(90), output: near(120) },
      { price: near(70), quantity: near(30), consumerSurplus: near(450) },
    ],
    links: [{ name: "Link", flow: -30, capacity: 30, full: true, shadowPrice: near(60) }],
    congestionRent: near(1800),
    welfare: near(4050 + 450 + 1800),
  });
});

test("a line with a capacity of 0 is out of service: the markets are islands, and one that buys nothing shows its intercept", () => {
  const closed = exporter({
    firms: [{ firm: "A", market: "East", marginal_cost: 10 }],
    lines: [{ from: "East", to: "West", capacity: 0 }],
  });
  expect(solve(closed).equilibria[0]).toMatchObject({
    markets: [{ price: near(55) }, { price: 100, quantity: 0 }],
    links: [{ name: "East-West", shadowPrice: null }],
  });
  expect(codesOf(solve(closed))).toEqual(["islands"]);
  expect(codesOf(compare(closed, { set: ["lines.East-West.capacity=0.001"] }))).toContain("islands-differ");
});

test("a hub's fee comes out of its users' profits", () => {
  const model = shippers({ hubs: [{ hub: "Port", capacity: 20 }] });
  model.routes = model.routes.map((route) => (route.cost > 0 ? { ...route, hub: "Port" } : route));
  // Each ships 10, and sells 40 at home at a price of 50. Abroad its margin is 50 − 10 − 16.
  expect(solve(model).equilibria[0]).toMatchObject({
    congestionRent: near(480),
    firms: [{ profit: near(1600 + 100) }, { profit: near(1700) }],
  });
});

test("limits that bind at one flow have their fees shared evenly, and say so", () => {
  const lines = [
    { from: "East", to: "Mid", capacity: 30 },
    { from: "Mid", to: "West", capacity: 30 },
  ];
  const solution = solve(exporter({ lines, markets: [...markets, { market: "Mid", quantity: 0 }] }));
  expect(pricesOf(solution)).toEqual([10, 70, 40].map(near));
  expect(codesOf(solution)).toEqual(["tied", "fees-tied"]);
});

test("a junction whose price is open shows the least that fits, and says so", () => {
  const solution = solve(
    exporter({
      firms: [{ firm: "A", market: "Mid", marginal_cost: 500 }],
      markets: [markets[0], { market: "Mid", quantity: 0 }],
      lines: [{ from: "Mid", to: "East" }],
    }),
  );
  expect(pricesOf(solution)).toEqual([100, 100].map(near));
  expect(solution.warnings[0].message).toContain("the price at Mid");
});

test("a loop too long to search for is closed along the tree", () => {
  const ring = Array.from({ length: 300 }, (_, k) => ({
    market: `M${k}`,
    ...(k === 100 ? { intercept: 100, slope: 1 } : { quantity: 0 }),
  }));
  const lines = ring.map(({ market }, k) => ({ from: market, to: `M${(k + 1) % 300}`, reactance: 1 }));
  const [{ links }] = solve(
    exporter({ firms: [{ firm: "A", market: "M0", marginal_cost: 10, conduct: 0 }], markets: ring, lines }),
  ).equilibria;
  expect([links[0].flow, links[299].flow]).toEqual([60, -30].map(near));
});

test("price-takers that tie share in proportion to capacity, and the emissions that this leaves open are given", () => {
  const firms = [100, 300].map((capacity, k) => ({
    firm: `F${k}`,
    market: markets[k].market,
    marginal_cost: 10,
    conduct: 0,
    capacity,
    extra: { co2: k },
  }));
  const solution = solve(exporter({ firms, lines: [{ from: "East", to: "West" }], tax: { rate: 0, weights: "co2" } }));
  expect(solution.equilibria[0]).toMatchObject({
    point: [45, 135].map(near),
    tied: [{ of: "co2", low: near(80), high: near(180) }],
  });
  expect(codesOf(solution)).toContain("tied");
  expect(verify(exporter({ firms, lines: [{ from: "East", to: "West" }] }), [100, 80]).equilibrium).toBe(true);
});

test("output that must run but cannot be carried is proven infeasible, by name", () => {
  const firms = [{ firm: "A", market: "Mid", marginal_cost: 10, min_output: 50 }];
  const solution = solve(
    exporter({
      firms,
      markets: [markets[0], { market: "Mid", quantity: 0 }],
      lines: [{ from: "Mid", to: "East", capacity: 30 }],
    }),
  );
  expect(solution).toMatchObject({ status: "infeasible", complete: true });
  expect(solution.warnings[0].message).toContain(`"A's output" and "Mid-East"`);
});

test("a stopped search is undecided", () => {
  expect(solve(exporter(), { shouldStop: () => true })).toMatchObject({ status: "undecided", complete: false });
});

test("verify gives the gain from the best reply, and refuses outputs that cannot be delivered", () => {
  const firms = [10, 200].map((marginal_cost, k) => ({
    firm: "A",
    plant: `P${k}`,
    market: markets[k].market,
    marginal_cost,
  }));
  expect(verify(exporter({ firms, lines: undefined }), [40, 0])).toMatchObject({
    equilibrium: false,
    firms: [{ gain: near(25), bestResponse: [near(45), 0] }],
  });
  const narrow = shippers();
  narrow.routes = narrow.routes.map((route) => ({ ...route, capacity: 10 }));
  expect(verify(narrow, [25, 20])).toMatchObject({ equilibrium: false, feasible: false });
});

test("verify refutes a price-taker that sells below cost", () => {
  const demands = [
    { ...markets[0], slope: 0.5 },
    { ...markets[1], intercept: 20 },
  ];
  const firms = [{ firm: "A", market: "East", marginal_cost: 0, conduct: 0 }];
  const flooded = exporter({
    firms,
    markets: demands,
    lines: [{ from: "West", to: "East", capacity: 10 }],
    trading: "bilateral",
  });
  expect(verify(flooded, [215]).maxGain).toBeCloseTo(2.5 * 205, 6);
});

test("the certificate rejects a dispatch in which any one figure is off", () => {
  const lines = ["East West", "West Mid", "Mid East"].map((ends, k) => ({
    from: ends.split(" ")[0],
    to: ends.split(" ")[1],
    reactance: 1,
    capacity: k ? 99 : 10,
  }));
  const game = gameOf(exporter({ lines, markets: [...markets, { market: "Mid", quantity: 0 }] }));
  const formulation = game.formulations.response();
  const point = formulation.pointOf(formulation.mvi.minimiser(new Budget(10)));
  expect(game.strategies.violationsAt(point, 1e-9)).toEqual([]);
  expect(
    [...point.keys()].filter((k) => game.strategies.violationsAt(point.with(k, point[k] + 1e-4), 1e-9).length === 0),
  ).toEqual([]);
});

describe("studies", () => {
  test("a sweep finds where a line stops binding", () => {
    const { thresholds } = sweep(exporter(), { vary: ["lines.Link.reverse_capacity=20:120:25"] });
    expect(thresholds).toEqual([{ at: expect.closeTo(90, 4), event: "Link's limit stops binding" }]);
  });

  test("a sweep finds where a route falls out of use, and where a market starts buying", () => {
    const eventsOf = (model, axis) => sweep(model, { vary: [axis] }).thresholds;
    expect(eventsOf(shippers(), "routes.B.East.cost=0:60:20")).toEqual([
      { at: expect.closeTo(45, 4), event: "B to East falls out of use" },
    ]);
    expect(eventsOf(exporter(), "markets.West.intercept=5:25:10")).toEqual([
      { at: expect.closeTo(10, 4), event: "West starts buying" },
    ]);
  });

  test("one forward sale for plants on two islands is refused, since it could be for either", () => {
    const firms = markets.map(({ market }) => ({ firm: "A", market, marginal_cost: 10 }));
    expect(() => compare(exporter({ firms, lines: undefined }), { set: ["A.forward=30"] })).toThrow(
      "could be for any of them",
    );
  });

  test("the only firm with a route to a market is pivotal", () => {
    const { benchmarks } = solve(shippers({ routes: shippers().routes.toSpliced(2, 1) }), { benchmarks: true });
    expect(benchmarks.residualSupply.map(({ pivotal }) => pivotal)).toEqual([true, false]);
  });

  test("a merger keeps routes with their plants, and takes the greater conduct in each market", () => {
    const conductByMarket = ["A", "B"].map((firm, k) => ({ firm, market: "East", conduct: k / 2 }));
    const firms = ["A", "B"].map((firm) => ({ firm, plant: `${firm} works`, marginal_cost: 10 }));
    const { after, changes } = compare(shippers({ firms, conductByMarket }), { merge: ["A", "B"] });
    expect(pricesOf(after)).toEqual([40, 55].map(near));
    expect(changes).toContainEqual({
      measure: "price",
      firm: null,
      product: null,
      market: "West",
      low: near(13),
      high: near(13),
    });
    expect(pricesOf(compare(shippers({ firms }), { set: ["B works.firm=A", "routes.A.West.cost+=2"] }).after)).toEqual(
      [55, 56].map(near),
    );
  });

  test("a comparison can build a line or open a route", () => {
    const built = compare(exporter(), { set: ["lines.New.from=East", "lines.New.to=West", "lines.New.capacity=20"] });
    expect(pricesOf(built.after)).toEqual([10, 50].map(near));
    expect(built.priceIndex.low).toBeCloseTo(-600 / 3000, 9);
    const home = shippers({ routes: shippers().routes.filter(({ cost }) => cost === 0) });
    expect(pricesOf(compare(home, { set: ["routes.A.West.cost=6"] }).after)).toEqual([55, 42].map(near));
  });

  test.each([
    ["markets.*.intercept*=1.3", [52, 52]],
    ["routes.*.*.cost=0", [40, 40]],
    ["routes.B.East.capacity=0", [55, 42]],
    ["conductByMarket.*.East.conduct=price-taker", [10, 42]],
  ])("%s", (change, prices) =>
    expect(pricesOf(compare(shippers(), { set: [change] }).after)).toEqual(prices.map(near)),
  );

  test("benchmarks are the competitive markets and the cartel, whatever the conduct by market", () => {
    const { benchmarks } = solve(shippers({ conductByMarket: [{ firm: "A", market: "East", conduct: 0.5 }] }), {
      benchmarks: true,
    });
    expect([benchmarks.competitive, benchmarks.cartel].map(pricesOf)).toEqual([[10, 10].map(near), [55, 55].map(near)]);
  });

  test("cover sells forward part of the competitive output", () => {
    const model = exporter({
      firms: [{ firm: "A", market: "East", marginal_cost: 10 }],
      lines: [{ from: "East", to: "West" }],
      cover: 0.5,
    });
    expect(pricesOf(solve(model))).toEqual([32.5, 32.5].map(near));
  });

  test("check names what the method rests on", () => {
    expect(check(exporter()).assumptions.map(({ name }) => name)).toContain("Costs are convex");
  });
});

const plant = (columns) => ({ firms: [{ firm: "A", market: "East", marginal_cost: 10, ...columns }] });

test.each([
  [exporter(plant({ market: "Esat" })), 'Did you mean "East"?'],
  [exporter(plant({ market: undefined })), "firms[0], market: The value is missing"],
  [exporter(plant({ fixed_cost: 5 })), "a fixed cost is not"],
  [exporter(plant({ min_if_running: 5 })), "need convex costs"],
  [exporter(plant({ cost_formula: "sqrt(q)" })), "never falls"],
  [
    exporter(
      plant({
        cost_curve: [
          { output: 5, cost: 90 },
          { output: 9, cost: 200 },
        ],
      }),
    ),
    "jumps as the plant starts",
  ],
  [exporter(plant({ leader: 1 })), "Leaders cannot"],
  [exporter({ ...plant({ forward: 5 }), trading: "bilateral" }), "Forward sales need a pool"],
  [exporter({ lines: [] }), 'No plant can reach "West"'],
  [
    exporter({
      lines: [
        { from: "East", to: "West" },
        { from: "West", to: "East", reactance: 1 },
      ],
    }),
    "lines[0].reactance",
  ],
  [exporter({ lines: [{ from: "East", to: "east" }] }), "ends where it starts"],
  [exporter({ lines: [{ from: "East", to: "West", capacity: -1 }] }), "lines[0].capacity: -1 is negative"],
  [exporter({ lines: [null] }), "is not an object"],
  [exporter({ markets: [...markets, markets[0]] }), "listed twice"],
  [exporter({ markets: [markets[0], { market: "West", price: 5, quantity: 9 }] }), "markets[1].elasticity"],
  [exporter({ markets: Array(10_001).fill(markets[0]) }), "the limit is 10,000"],
  [exporter({ demand: { type: "isoelastic" } }), "must be linear"],
  [exporter({ trading: "nodal" }), '"pool" or "bilateral"'],
  [exporter({ conductByMarket: [{ firm: "A", market: "East", conduct: 1 }] }), "cannot differ between them"],
  [exporter({ constraints: [{ formula: "x1^2", max: 4 }] }), "only linear constraints"],
  [exporter({ routes: [] }), "routes or lines"],
  [shippers({ routes: shippers().routes.slice(0, 2) }), '"B" has no route'],
  [
    shippers({ hubs: [{ hub: "Port" }], routes: shippers().routes.map((route) => ({ ...route, hub: "Prot" })) }),
    'Did you mean "Port"?',
  ],
])("refusal %#", (model, words) => expect(() => solve(model)).toThrow(words));
