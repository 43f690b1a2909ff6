import { describe, expect, test } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { codesOf, distinct, expectPoints, pointsOf } from "../support/expect.js";
import { constrained, cournot, randomCournot, twice } from "../support/markets.js";
import { forRandom } from "../support/random.js";

const isoelastic = (elasticity) => ({ demand: { type: "isoelastic", price: 50, quantity: 40, elasticity } });
const totalsOf = ({ equilibria }) => equilibria.map(({ firms }) => firms.map(({ quantity }) => quantity));

/** Murphy, Sherali and Soyster (1982). */
const FIVE_FIRMS = cournot(
  [10, 8, 6, 4, 2].map((c, i) => ({
    cost_formula: "c*q + b/(b+1) * 5^(-1/b) * q^((b+1)/b)",
    extra: { c, b: 1.2 - i / 10 },
  })),
  { demand: { type: "isoelastic", price: 1, quantity: 5000, elasticity: 1.1 } },
);

describe("known markets", () => {
  test.each([
    [
      "Murphy, Sherali and Soyster's five firms",
      FIVE_FIRMS,
      [[36.93251082, 41.81814166, 43.70657852, 42.65923974, 39.17895252]],
    ],
    [
      "the five firms under Facchinei and Kanzow's quota",
      { ...FIVE_FIRMS, constraints: [{ max: 75 }] },
      [[10.40384808, 13.03588333, 15.40739053, 17.38154966, 18.7713284]],
    ],
    [
      "logarithmic costs",
      cournot(["10*q + 250*ln(1 + q)", "14*q + 200*ln(1 + q)"].map((cost_formula) => ({ cost_formula, capacity: 70 }))),
      [
        [0, 40.5959179],
        [28.1778528, 25.0761519],
        [42.0997512, 0],
      ],
    ],
    [
      "S-shaped costs",
      cournot(
        ["-q^2*1.5 + 80*q + q^3/80", "-q^2*1.4 + 78*q + q^3/80"].map((cost_formula) => ({
          cost_formula,
          capacity: 70,
        })),
      ),
      [
        [0, 37.1325777],
        [40, 0],
      ],
    ],
    [
      "an idle firm whose marginal cost is exactly the price, which must not be charged its fixed cost",
      cournot([
        { marginal_cost: 50, quadratic_cost: -0.5, capacity: 40, fixed_cost: 300 },
        { marginal_cost: 60, cost_formula: "q^3 / 1e9", quadratic_cost: -0.25, capacity: 20, fixed_cost: 400 },
      ]),
      [[40, 0]],
    ],
    ["a kink that holds output", cournot([{ cost_formula: "10*q + 60*max(0, q - 20) + q^3/1000" }]), [[20]]],
    ["unit elasticity, where price is twice cost", cournot(twice({ marginal_cost: 25 }), isoelastic(1)), [[20, 20]]],
    ["an isoelastic monopoly", cournot([{ marginal_cost: 25 }], isoelastic(2)), [[40]]],
    [
      "inelastic demand and four firms",
      cournot(Array(4).fill({ marginal_cost: 25 }), isoelastic(0.5)),
      [[10, 10, 10, 10]],
    ],
  ])("%s", (_, market, points) => {
    const solution = solve(market);
    expectPoints(pointsOf(solution), points, 1e-6);
    expect(solution.complete).toBe(true);
  });
});

test("the five firms' quota has its published shadow price", () => {
  const [{ constraints }] = solve({ ...FIVE_FIRMS, constraints: [{ max: 75 }] }).equilibria;
  expect(constraints[0].shadowPrice).toBeCloseTo(27.92856495, 6);
});

test("a monopolist facing inelastic demand has no best output", () => {
  expect(solve(cournot([{ marginal_cost: 10 }], isoelastic(0.5)))).toMatchObject({ status: "none", complete: true });
});

test("a market that nobody enters is not claimed to have no equilibrium", () => {
  const solution = solve(cournot(twice({ marginal_cost: 10, fixed_cost: 1e6 }), isoelastic(2)));
  expect(solution).toMatchObject({ status: "undecided", complete: false });
  expect(codesOf(solution)).toContain("no-trade");
});

test("isoelastic demand takes a formula constraint", () => {
  const constraints = [{ formula: "x1^2 + x2^2", max: 200 }];
  const solution = solve(cournot(twice({ marginal_cost: 25 }), { ...isoelastic(1.5), constraints }));
  expectPoints(pointsOf(solution), [[10, 10]], 1e-6);
});

test.each(["ln(q)", "1/(q - 5)", "sqrt(10 - q)", "q + 1/0"])(
  "a cost of %s is refused, as it is not always finite",
  (cost_formula) => {
    expect(() => solve(cournot([{ cost_formula, capacity: 20 }]))).toThrow(InputError);
  },
);

test("quadratic costs written as opaque formulas give the same equilibria, with and without constraints", () => {
  forRandom(80, (random) => {
    const plain = randomCournot(random, random.pick(["AB", "ABC", "AAB", "ABCD"]));
    const market = random.chance(0.4) ? constrained(random, plain) : plain;
    const firms = market.firms.map((row) => (row.cost_curve ? row : { ...row, cost_formula: "1e-9 * ln(1 + q)" }));
    const [exact, enclosed] = [solve(market), solve({ ...market, firms })];
    expectPoints(totalsOf(enclosed), totalsOf(exact), 1e-6);
    expect(enclosed).toMatchObject({ status: exact.status, complete: true });
  });
});

/** The best reply on a fine grid, refined by ternary search. */
function bestReply(profit, capacity) {
  const step = capacity / 400;
  const peaks = Array.from({ length: 401 }, (_, k) => k * step).filter(
    (q) => profit(q) >= profit(Math.max(0, q - step)) && profit(q) >= profit(Math.min(capacity, q + step)),
  );
  const refined = peaks.map((q) => {
    let [lo, hi] = [Math.max(0, q - step), Math.min(capacity, q + step)];
    for (let k = 0; k < 50; k++) {
      const third = (hi - lo) / 3;
      if (profit(lo + third) < profit(hi - third)) lo += third;
      else hi -= third;
    }
    return lo;
  });
  return [0, ...refined].reduce((best, q) => (profit(q) > profit(best) ? q : best));
}

test("duopolies with logarithmic, cubic and power costs have the equilibria that a scan of best replies finds", () => {
  forRandom(12, (random) => {
    const costs = [0, 1].map(() => {
      const [m, a] = [random.between(5, 25), random.between(0.3, 1)];
      return random.pick([
        [`${m}*q + ${300 * a}*ln(1 + q)`, (q) => m * q + 300 * a * Math.log(1 + q)],
        [`${m + 55}*q - ${1 + a / 2}*q^2 + q^3/80`, (q) => (m + 55) * q - (1 + a / 2) * q * q + q ** 3 / 80],
        [`${m}*q + ${200 * a}*sqrt(q)`, (q) => m * q + 200 * a * Math.sqrt(q)],
        [`${m}*q + ${a}*q^1.7`, (q) => m * q + a * q ** 1.7],
      ]);
    });
    const elasticity = random.pick([null, random.between(1.2, 3)]);
    const price = (total) => (elasticity ? 50 * (total / 40) ** (-1 / elasticity) : 100 - total);
    const reply = (firm, rival) => bestReply((q) => (q === 0 ? 0 : q * price(q + rival) - costs[firm][1](q)), 70);
    const drift = (q) => reply(0, reply(1, q)) - q;
    const expected = [];
    const onGrid = Array.from({ length: 281 }, (_, cell) => drift(cell / 4));
    for (let cell = 0; cell < 280; cell++) {
      let [lo, hi] = [cell / 4, (cell + 1) / 4];
      const rises = onGrid[cell] > 0;
      if (onGrid[cell] !== 0 && rises === onGrid[cell + 1] > 0) continue;
      for (let k = 0; k < 25 && onGrid[cell] !== 0; k++)
        [lo, hi] = drift((lo + hi) / 2) > 0 === rises ? [(lo + hi) / 2, hi] : [lo, (lo + hi) / 2];
      if (Math.abs(drift(lo)) < 1e-4) expected.push([lo, reply(1, lo)]);
    }
    const firms = costs.map(([cost_formula]) => ({ cost_formula, capacity: 70 }));
    const solution = solve(cournot(firms, elasticity ? isoelastic(elasticity) : {}));
    expectPoints(pointsOf(solution), distinct(expected, 1e-4), 1e-4);
    expect(solution.complete).toBe(true);
  });
});

test.each([
  ["two firms at an elasticity of 1/2", [10, 12], 0.5],
  ["four firms at an elasticity of 1/4", [10, 11, 12, 13], 0.25],
  ["a monopolist at unit elasticity", [10], 1],
])("%s always gain by cutting output, so there is no equilibrium", (_, costs, elasticity) => {
  const market = cournot(
    costs.map((marginal_cost) => ({ marginal_cost })),
    isoelastic(elasticity),
  );
  expect(solve(market)).toMatchObject({ status: "none", complete: true });
});

test.each([
  ["costs with an infinite slope at 0", Array.from({ length: 8 }, (_, i) => ({ cost_formula: `${20 + i}*q^0.9` }))],
  ["a cubic cost and no capacity", twice({ cost_formula: "0.01*q^3 - 0.6*q^2 + 20*q" })],
  [
    "the greatest of thirty lines",
    twice({ cost_formula: `max(${Array.from({ length: 30 }, (_, k) => `${k}*q - ${k * k}`).join(", ")})` }),
  ],
  [
    "an owner of six concave plants",
    [
      ...Array.from({ length: 6 }, (_, i) => ({
        firm: "A",
        cost_formula: `${10 + i}*q + ${40 + 5 * i}*ln(1 + q)`,
        capacity: 12,
      })),
      { marginal_cost: 15 },
    ],
  ],
])("the search is complete with %s", (_, firms) => {
  expect(solve(cournot(firms))).toMatchObject({
    complete: true,
    status: expect.stringMatching(/unique|multiple/),
    warnings: [],
  });
});
