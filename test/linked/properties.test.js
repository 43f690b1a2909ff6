import { expect, test } from "vitest";
import { solve, verify } from "../../src/index.js";
import { judge } from "../referee/linked/judge.js";
import { linkedByQp, randomNetwork } from "../support/networks.js";
import { forRandom } from "../support/random.js";

function only(market) {
  const { status, equilibria } = solve(market);
  expect(status).toBe("unique");
  return equilibria[0];
}

function expectNear(actual, expected, tolerance, size = Math.max(1, ...expected.map(Math.abs))) {
  expect(actual.map((value, k) => (Math.abs(value - expected[k]) <= tolerance * size ? expected[k] : value))).toEqual(
    expected,
  );
}

test("with many features at once, prices agree with HiGHS, and the referee agrees with all the rest", () => {
  forRandom(100, (random) => {
    const market = randomNetwork(random);
    const solution = solve(market);
    expect(solution.status).toBe("unique");
    judge(market, solution);
    const prices = solution.equilibria[0].markets.map(({ price }) => price);
    expectNear(
      prices,
      linkedByQp(market).map((price, k) => price ?? prices[k]),
      1e-5,
      100,
    );
  });
});

/** Every limit that is blank, set to a value. */
function withLimits(market, limit) {
  const limited = (rows) => rows?.map((row) => ({ capacity: limit, ...row }));
  const { firms, lines, routes, hubs } = market;
  const constraints = market.constraints?.map((constraint) => ({ min: -limit, ...constraint }));
  const spare = routes && [...hubs, { hub: "Spare", capacity: limit }];
  const through = limited(routes)?.map((route) => ({
    ...route,
    ...(limit < Infinity && { hub: route.hub ?? "Spare" }),
  }));
  return { ...market, firms: limited(firms), lines: limited(lines), routes: through, hubs: spare, constraints };
}

test("a slack limit, or a huge one in place of none, changes no verdict", () => {
  forRandom(60, (random) => {
    const drawn = randomNetwork(random);
    const formula = random.pick([undefined, "7 * max(0, q - 4)", "exp(q / 50)"]);
    const market = { ...drawn, firms: drawn.firms.with(0, { ...drawn.firms[0], cost_formula: formula }) };
    const free = only(market);
    // No plant, route, hub or line can carry more than all that is made.
    const limited = withLimits(market, random.pick([free.totalOutput + 10, 1e6, 1e12, 1e18, 1e100]));
    const figures = ({ markets, welfare, totalOutput }) => [
      ...markets.map(({ quantity }) => quantity),
      totalOutput,
      welfare / 100,
    ];
    expectNear(figures(only(limited)), figures(free), 1e-9);
    for (const factor of [1, 0.99]) {
      const claim = free.point.map((output) => factor * output);
      const [before, after] = [market, limited].map((each) => verify(each, claim));
      expect([after.equilibrium, after.feasible]).toEqual([before.equilibrium, before.feasible]);
      expect(before.equilibrium).toBe(factor === 1 || free.totalOutput === 0);
    }
  });
});

test("units and the order of rows change nothing, even where flows and fees tie", () => {
  forRandom(100, (random) => {
    const market = randomNetwork(random);
    const [money, size] = [0, 1].map(() => 10 ** random.whole(-5, 5));
    const factors = {
      intercept: money,
      marginal_cost: money,
      cost: money,
      rate: money,
      slope: money / size,
      quadratic_cost: money / size,
      capacity: size,
      reverse_capacity: size,
      forward: size,
      max: size,
      reactance: 100,
    };
    const scaled = JSON.parse(JSON.stringify(market), (key, value) =>
      Array.isArray(value) ? random.shuffled(value) : key in factors ? factors[key] * value : value,
    );
    const [before, after] = [market, scaled].map(only);
    const UNITS = [
      ["markets", "market", { price: money, quantity: size }],
      ["firms", "firm", { quantity: size, profit: money * size }],
      ["links", "name", { flow: size, shadowPrice: money }],
    ];
    for (const [list, name, units] of UNITS)
      for (const [key, unit] of Object.entries(units)) {
        const again = before[list].map((item) => after[list].find((other) => other[name] === item[name])[key] / unit);
        expectNear(
          again,
          before[list].map((item) => item[key]),
          1e-8,
        );
      }
  });
});

const COSTS = [
  () => ({}),
  (random) => ({ quadratic_cost: random.between(0, 1) }),
  (random) => ({ min_output: random.between(0, 5) }),
  (random) => ({ cost_formula: random.pick(["q^1.5", "0.01 * q^3", "7 * max(0, q - 4)"]) }),
  () => ({ cost_curve: [0, 4, 12, 30].map((output) => ({ output, cost: output * output })) }),
];

test("one market, however it is traded, and a pool with unlimited lines, give the single market's answer", () => {
  forRandom(100, (random) => {
    const conducts = [0, 1, 2].map(() => random.pick([0, 0.4, 1]));
    const trade = random.pick(["apart", "routes", "bilateral", "pool", "pool"]);
    const firms = Array.from({ length: random.whole(1, 6) }, (_, k) => ({
      firm: `F${k % 3}`,
      plant: `P${k}`,
      conduct: conducts[k % 3],
      marginal_cost: random.between(0, 60),
      capacity: random.between(5, 40),
      ...random.pick(COSTS)(random),
      ...(["apart", "pool"].includes(trade) && { forward: random.between(0, 5) }),
    }));
    const shared = {
      game: "cournot",
      tax: { rate: random.between(0, 5), share: random.pick([0, 0.2]) },
      ...(random.chance(0.3) && { constraints: [{ max: random.between(30, 50) }] }),
    };
    const single = only({ ...shared, firms, demand: { intercept: 100, slope: 1 } });
    const parts = trade === "pool" ? [0.2, 0.3, 0.5] : [1];
    const linked = only({
      ...shared,
      firms: firms.map((row) => ({ ...row, market: `M${random.whole(0, parts.length - 1)}` })),
      markets: parts.map((part, k) => ({ market: `M${k}`, intercept: 100, slope: 1 / part })),
      ...(trade === "routes" && { routes: firms.map(({ plant }) => ({ plant, market: "M0", cost: 0 })) }),
      ...(trade === "bilateral" && { lines: [], trading: trade }),
      ...(trade === "pool" && {
        lines: [0, 1, 2].map((k) => ({ from: `M${k}`, to: `M${(k + 1) % 3}`, reactance: k + 1 })),
      }),
    });
    const figures = (each) => [
      each.price,
      ...each.point,
      ...each.constraints.map(({ shadowPrice }) => shadowPrice),
      ...each.rows.map(({ shadowPrice }) => shadowPrice ?? -1),
    ];
    expectNear(figures(linked), figures(single), 1e-9);
    const sums = (each) => [each.welfare, each.taxRevenue, ...each.firms.map(({ profit }) => profit)];
    expectNear(sums(linked), sums(single), 1e-9);
  });
});
