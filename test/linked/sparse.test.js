import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { ProgramBuilder } from "../../src/mvi/program-builder.js";
import { Budget } from "../../src/numeric/budget.js";
import { Cholesky } from "../../src/numeric/sparse/cholesky.js";
import { minimiseSparse } from "../../src/numeric/sparse/minimise.js";
import { judge } from "../referee/linked/judge.js";
import { randomNetwork } from "../support/networks.js";
import { forRandom, randomSource } from "../support/random.js";
import { forSteps } from "../support/steps.js";

test.each([1, 1e-4, 1e-8])("a floor on output forces costs to be paid, though demand is worth %d of them", (worth) => {
  const program = new ProgramBuilder();
  const [floor, total] = [program.equation(), program.equation()];
  const curved = { curvature: 0.4 * worth, size: 183 };
  program.variable({ lower: 60, upper: 70, size: 70 }, [[floor, -1]]);
  program.variable({ ...curved, slope: -50 * worth }, [[total, -1]]);
  const plants = [
    { slope: 48, upper: 88 },
    { slope: 80, upper: 75 },
    { slope: 40, upper: 20 },
  ].map((plant) => {
    const own = program.equation();
    program.variable(curved, [
      [own, -1],
      [total, 1],
    ]);
    return program.variable({ ...plant, lower: 0, size: plant.upper }, [
      [own, 1],
      [floor, 1],
    ]);
  });
  const { values, multipliers } = minimiseSparse(program, new Budget(Infinity).forSteps(200));
  [40, 0, 20].forEach((output, k) => expect(values[plants[k]]).toBeCloseTo(output, 10));
  // The first plant's cost and markup, less the price.
  expect(multipliers[floor]).toBeCloseTo(48 + worth * (0.4 * 40 - (50 - 0.4 * 60)), 10);
});

test("routes from every plant to every market, many of which nearly tie, take few steps", () => {
  const random = randomSource(5);
  const sites = (count) => Array.from({ length: count }, () => [random.between(0, 1), random.between(0, 1)]);
  const [plants, cities] = [sites(50), sites(100)];
  const market = {
    game: "cournot",
    firms: plants.map((_, k) => ({
      firm: `F${k % 20}`,
      plant: `P${k}`,
      marginal_cost: random.between(10, 40),
      capacity: random.between(50, 500),
    })),
    markets: cities.map((_, k) => ({ market: `M${k}`, price: 55, quantity: random.between(10, 200), elasticity: 0.3 })),
    routes: plants.flatMap(([x, y], from) =>
      cities.map(([u, v], to) => ({
        plant: `P${from}`,
        market: `M${to}`,
        cost: Number((15 * Math.hypot(x - u, y - v)).toFixed(2)),
      })),
    ),
  };
  const solution = solve(market, forSteps(2100));
  expect(solution.status).toBe("unique");
  judge(market, solution);
});

const withDemand = (market, change) => ({
  ...market,
  markets: market.markets.map((each) => (each.slope ? { market: each.market, ...change(each) } : each)),
});

const EXTREMES = {
  "sizes that differ a millionfold"(market, random) {
    const factor = () => 10 ** random.whole(-3, 3);
    const spread = (rows) => rows?.map((row) => (row.capacity ? { ...row, capacity: row.capacity * factor() } : row));
    const { firms, lines, routes } = market;
    return {
      ...withDemand(market, ({ intercept, slope }) => ({ intercept, slope: slope * factor() })),
      firms: spread(firms),
      lines: spread(lines),
      routes: spread(routes),
    };
  },
  "an elasticity of a millionth": (market) =>
    withDemand(market, ({ intercept }) => ({ price: intercept / 2, quantity: 20, elasticity: 1e-6 })),
  "a subsidy, and a tax of nearly the whole price": (market) => ({ ...market, tax: { share: 0.9998, rate: -20 } }),
  "a floor on output far above demand": (market) => ({
    ...withDemand(market, ({ intercept, slope }) => ({ intercept: intercept / 1e4, slope: slope / 1e4 })),
    constraints: [{ min: 5, max: 40 }],
  }),
};

test.each(Object.keys(EXTREMES))("a network is decided with %s", (name) => {
  forRandom(20, (random) => {
    const market = EXTREMES[name](randomNetwork(random), random);
    const decided = market.constraints?.[0].min ? ["unique", "infeasible"] : ["unique"];
    expect(decided).toContain(solve(market, forSteps(2000)).status);
  });
});

test("a long factorisation stops when the budget does", () => {
  const order = Int32Array.from({ length: 400 }, (_, row) => row);
  const cholesky = new Cholesky({ order, neighbours: Array.from(order, (row) => [...order.subarray(row + 1)]) });
  const ones = () => new Float64Array(order.length).fill(1);
  const solvedWithin = (steps) => {
    cholesky.entries.fill(1);
    cholesky.factor(ones(), new Budget(Infinity).forSteps(steps));
    return cholesky.solve(ones())[0];
  };
  expect(solvedWithin(10)).toBeCloseTo(1 / 401, 10);
  expect(solvedWithin(0)).toBeNaN();
});
