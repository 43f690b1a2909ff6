/** Ties at a price cap or a kink, and fleets with fixed costs on kinked demand. */
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { judge } from "../referee/cournot/judge.js";
import { codesOf } from "../support/expect.js";
import { forRandom } from "../support/random.js";
import { forSteps } from "../support/steps.js";

const plant = (firm, marginal_cost, capacity, rest) => ({ firm, marginal_cost, capacity, ...rest });
const market = (demand, firms) => ({ version: 2, game: "cournot", demand, firms });
const near = (values) => values.map((value) => expect.closeTo(value, 7));
const pointsOf = ({ equilibria }) => equilibria.map(({ point }) => point);
const cappedCurve = (cap, quantity, elasticity) => ({ type: "isoelastic", price: cap, quantity, elasticity, cap });

test.each([
  [
    "a kink on which a second plant and a price-taker both cost just the cap",
    { intercept: 100, slope: 1, cap: 40 },
    [
      plant("A", 40, 50, { conduct: 0 }),
      plant("B", 40, 40, { fixed_cost: 300, forward: 20 }),
      plant("B", 20, 50, { fixed_cost: 100 }),
      plant("C", 20, 30),
    ],
    [0, 0, 40, 20],
  ],
  [
    "price-takers whose cost is a cap on isoelastic demand, beside a cheaper firm that fills it",
    cappedCurve(20, 40, 1),
    [
      plant("A", 20, 30, { conduct: 0 }),
      plant("A", 20, 30, { conduct: 0, fixed_cost: 90 }),
      plant("B", 0, 40, { conduct: 0 }),
    ],
    [0, 0, 40],
  ],
])("%s leaves one equilibrium", (_, demand, firms, point) => {
  const solution = solve(market(demand, firms), forSteps(300));
  expect([solution.status, pointsOf(solution)]).toEqual(["unique", [near(point)]]);
});

test("a firm whose cost is the cap, and that has sold forward, may make anything that a flood would not beat", () => {
  const firms = [plant("A", 20, 20, { forward: 70 }), plant("A", 20, 30, { fixed_cost: 400 })];
  const solution = solve(market({ intercept: 100, slope: 2, cap: 20 }, firms), forSteps(300));
  expect(codesOf(solution)[0]).toBe("continuum");
  expect(solution.priceRange).toEqual(near([0, 20]));
  for (const point of [
    [0, 0],
    [20, 0],
    [20, 30],
  ])
    expect(pointsOf(solution)).toContainEqual(near(point));
});

test("a follower whose cost is the cap may make less, even where rounding puts the total past the kink", () => {
  const [money, unit] = [0.37, 1.1];
  const firms = [plant("A", 30 * money, 50 * unit, { leader: 1 }), plant("B", 40 * money, 30 * unit, { conduct: 0 })];
  const solution = solve(
    market({ intercept: 100 * money, slope: money / unit, cap: 40 * money }, firms),
    forSteps(300),
  );
  expect([codesOf(solution)[0], pointsOf(solution)]).toEqual(["continuum", expect.arrayContaining([near([55, 0])])]);
});

test("a leader that takes the price keeps its own output, though it ties with a follower", () => {
  const points = [
    [40, 80],
    [70, 40],
    [80, 0],
  ].map(([quantity, price]) => ({ quantity, price }));
  const firms = [
    plant("A", 40, 40, { conduct: 0, leader: 1 }),
    plant("B", 10, 50, { conduct: 0.5, leader: 1, forward: 30 }),
    plant("C", 40, 50, { conduct: 0 }),
  ];
  const solution = solve(market({ type: "curve", points }, firms), forSteps(300));
  expect([codesOf(solution)[0], pointsOf(solution)]).toEqual([
    "continuum",
    expect.arrayContaining([near([25, 45, 0])]),
  ]);
});

test("round numbers at a cap leave nothing open but a continuum", () => {
  forRandom(15, ({ whole, pick, chance }) => {
    const cap = 10 * whole(2, 5);
    const firms = ["A", "A", "B"].map((firm, row) =>
      plant(firm, pick([cap, 10 * whole(0, 4)]), 10 * whole(1, 6), {
        ...(chance(0.4) && { fixed_cost: 50 * whole(1, 8) }),
        ...(chance(0.3) && { forward: 10 * whole(1, 6) }),
        ...(row === 2 && { conduct: pick([0, 0.5, 1]) }),
      }),
    );
    const drawn = market({ intercept: 100, slope: pick([1, 2]), cap }, firms);
    const solution = solve(drawn, forSteps(2000));
    expect(solution.complete || codesOf(solution).includes("continuum")).toBe(true);
    judge(drawn, solution);
  });
});

test("a fleet with fixed costs has the same equilibria on a line as on points that bend it only far away", () => {
  const firms = Array.from({ length: 36 }, (_, k) =>
    plant(`F${k % 4}`, 10 + ((k * 17) % 41), 20 + ((k * 13) % 37), { fixed_cost: 40 + ((k * 29) % 150) }),
  );
  const points = [
    [0, 150],
    [1400, 10],
    [2000, 0],
  ].map(([quantity, price]) => ({ quantity, price }));
  const onLine = solve(market({ intercept: 150, slope: 0.1 }, firms), forSteps(500));
  const onPoints = solve(market({ type: "curve", points }, firms), forSteps(500));
  expect([onPoints.complete, onLine.equilibria.length > 0]).toEqual([true, true]);
  expect(pointsOf(onPoints)).toEqual(pointsOf(onLine).map(near));
});
