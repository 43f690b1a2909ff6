/** What `check` prints is what the monotonic method runs on. */
import { describe, expect, test } from "vitest";
import { marketProblem } from "../../src/analysis/solve/by-monotonic.js";
import { bareProblem } from "../../src/games/bare-mvi/problem.js";
import { gameOf } from "../../src/games/kinds.js";
import { check, solve, verify } from "../../src/index.js";
import { Budget } from "../../src/numeric/budget.js";
import { dot } from "../../src/numeric/vectors.js";
import { expectPoints, pointsOf } from "../support/expect.js";
import { bertrand, cournot, duopoly } from "../support/markets.js";

const plants = (...extras) =>
  [10, 16, 22].map((marginal_cost, row) => ({ marginal_cost, quadratic_cost: 0.25, capacity: 60, ...extras[row] }));
const products = (...extras) =>
  [8, 10, 13].map((marginal_cost, row) => ({ marginal_cost, quadratic_cost: 0.05, max_price: 90, ...extras[row] }));

const ONE_OWNER = [
  { firm: "A", plant: "North" },
  { firm: "A", plant: "South" },
];
const STAKES = [{ firm: "A", in: "B", weight: 0.3 }];
const SLACK = [{ max: 1000 }];
const CROSS = [
  [0, 0.5, 0.2],
  [0.3, 0, 0.4],
  [0.1, 0.6, 0],
];

/** Every cost is quadratic here: it has the given curvature in the decision, on top of Q's. */
const MARKETS = [
  ["Cournot", cournot(plants()), 0.25],
  ["a tax on units", cournot(plants(), { tax: { rate: 4 } }), 0.25],
  ["a tax on revenue", cournot(plants(), { tax: { share: 0.2 } }), 0.25],
  ["conduct", cournot(plants({ conduct: 0.4 }, { conduct: 0 })), 0.25],
  ["contracts", cournot(plants({ forward: 12, conduct: 0.5 }), { tax: { share: 0.1 } }), 0.25],
  ["a stake", cournot(plants(), { stakes: STAKES }), 0.25],
  ["an owner of two plants", cournot(plants(ONE_OWNER[0], { ...ONE_OWNER[1], conduct: 0.7 })), 0.25],
  ["a firm's own demand line", cournot(plants({ demand_intercept: 120, demand_slope: 1.5 })), 0.25],
  ["Bertrand", bertrand(products(), { crossPrice: CROSS }), 0],
  ["an owner of two products", bertrand(products({ firm: "A" }, { firm: "A" }), { crossPrice: CROSS }), 0],
  ["a tax on prices", bertrand(products(), { crossPrice: CROSS, tax: { share: 0.2, rate: 1 } }), 0],
  ["a stake among sellers", bertrand(products(), { crossPrice: CROSS, stakes: STAKES, constraints: SLACK }), 0],
];

describe.each(MARKETS)("%s", (_, market, ofCosts) => {
  const printed = check(market).mvi;
  const { mvi, monotonicity } = marketProblem(gameOf(market), new Budget(Infinity));
  const origin = [0, 0, 0];
  const unit = (i) => origin.with(i, 1);
  const g = (y) => mvi.objective(origin, y);
  const matrixOf = (entry) => origin.map((_, i) => origin.map((_, j) => expect.closeTo(entry(i, j), 9)));

  test("P is the slope of the running F, and Q the curvature of its g", () => {
    expect(printed.P).toEqual(matrixOf((i, j) => mvi.objective(unit(j), unit(i)) - g(unit(i))));
    const both = (i, j) => unit(i).map((part, k) => part + unit(j)[k]);
    const curvature = (i, j) => (g(both(i, j)) - g(unit(i)) - g(unit(j)) + g(origin)) / 2;
    expect(printed.Q).toEqual(matrixOf((i, j) => curvature(i, j) - (i === j ? ofCosts : 0)));
  });

  test("g_min is the least of that g, and the shift and the tilt are the running ones", () => {
    const least = mvi.solveInner(origin, { budget: new Budget(Infinity), precision: 1e-6 });
    expect(printed.gMin).toBeCloseTo(least.value, 5);
    expect(printed.gMin + printed.shift).toBe(0);
    expect(monotonicity).toMatchObject({ shift: printed.shift, tilt: printed.tilt });
  });

  test("that MVI has the market's equilibrium, and its gap is what the firms could gain", () => {
    expectPoints(pointsOf(solve(market, { method: "monotonic" })), pointsOf(solve(market)), 1e-6);
    const x = [25, 31, 28];
    const reply = mvi.solveInner(x, { budget: new Budget(Infinity), precision: 1e-6 });
    expect(mvi.objective(x, x) - reply.value).toBeCloseTo(verify(market, x).gap, 4);
  });
});

test("the bounds of a search close in on the V that the printed figures give", () => {
  const { P, Q, shift, tilt, upper } = check(duopoly()).mvi;
  const form = (matrix) => dot(upper, [dot(matrix[0], upper), dot(matrix[1], upper)]);
  const V = form(P) + form(Q) + dot([10 - 100, 20 - 100], upper) + shift + dot(tilt, upper);
  const bounds = [];
  solve(duopoly(), { method: "monotonic", polish: false, onBox: ({ bound }) => bound === null || bounds.push(bound) });
  const lowest = bounds.reduce((a, b) => Math.min(a, b));
  expect(lowest / V).toBeCloseTo(1, 4);
});

test.each([
  ["x1^2 - 4*x1 + x2", -4],
  ["x1*x2 - 3*x1", -300],
  // The range of g is 40 orders of magnitude wider than the well in it.
  ["exp(x1) + x2 - 50*exp(-(x1 - 2)^2 - x2^2)", -42.9],
])("a bare MVI with g = %s is shifted by its g_min", (g, gMin) => {
  const model = { game: "mvi", lower: [0, 0], upper: [100, 3], F: ["1", "x1"], g };
  const printed = check(model).mvi;
  expect(printed.gMin).toBeCloseTo(gMin, 1);
  expect(printed.gMin + printed.shift).toBe(0);
  const { monotonicity } = bareProblem(model, new Budget(Infinity));
  expect(monotonicity).toMatchObject({ shift: printed.shift, tilt: printed.tilt });
});

test("under isoelastic demand there is no P, Q or shift, and check says what runs instead", () => {
  const market = cournot(plants(), { demand: { type: "isoelastic", price: 50, quantity: 60, elasticity: 1.5 } });
  const { mvi } = check(market);
  expect(mvi).toMatchObject({ P: null, Q: null, gMin: null, shift: null, note: expect.stringMatching(/F = 0/) });
  expect(marketProblem(gameOf(market), new Budget(Infinity)).monotonicity).toMatchObject({ shift: 0, tilt: mvi.tilt });
});

test("a market that no lemma covers is said to be one", () => {
  const { mvi } = check(cournot(plants({ leader: 1 })));
  expect(mvi).toMatchObject({ P: null, tilt: null, note: expect.stringMatching(/Neither/) });
});
