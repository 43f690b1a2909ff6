/** Convex Cournot markets under stakes, constraints, isoelastic demand and formulas, which are solved on tangents of demand. */
import { expect, test } from "vitest";
import { encloserFrom } from "../../src/brb/aggregative/tangent/enclosure.js";
import { replyTo } from "../../src/brb/aggregative/tangent/replies.js";
import { gameOf } from "../../src/games/kinds.js";
import { solve } from "../../src/index.js";
import { Budget } from "../../src/numeric/budget.js";
import { codesOf, expectPoints, pointsOf } from "../support/expect.js";
import { constrained, cournot, randomCournot } from "../support/markets.js";
import { forRandom } from "../support/random.js";
import { forSteps } from "../support/steps.js";

const isoelastic = (elasticity) => ({ type: "isoelastic", price: 40, quantity: 60, elasticity });
const STAKE = { firm: "A", in: "B", weight: 0.25 };
const convexFirms = (random, owners) => randomCournot(random, owners, { ownDemands: false, convex: true });

/** A plant that is too dear to run changes no equilibrium, but its fixed cost sends the market to another search. */
function byAnotherSearch(market) {
  const idle = { ...market.firms[0], firm: "Z", marginal_cost: 1e6, fixed_cost: 1, min_output: 0, capacity: 1 };
  const extra = Object.fromEntries(Object.keys(idle.extra).map((name) => [name, 0]));
  return solve({ ...market, firms: [...market.firms, { ...idle, extra }] }, forSteps(100));
}

test.each([
  ["isoelastic demand", (random) => ({ demand: isoelastic(random.between(0.5, 2)) })],
  ["a stake", () => ({ version: 2, stakes: [STAKE] })],
])("under constraints and %s, the equilibria are those of the general search", (_, more) => {
  let compared = 0;
  forRandom(10, (random) => {
    const market = { ...constrained(random, convexFirms(random, random.pick(["ABC", "AABC"]))), ...more(random) };
    const solution = solve(market);
    const reference = byAnotherSearch(market);
    expect(solution.complete).toBe(true);
    if (!reference.complete) return;
    compared++;
    expectPoints(
      pointsOf(solution),
      pointsOf(reference).map((point) => point.slice(0, -1)),
    );
  });
  expect(compared).toBeGreaterThan(4);
});

test("a reply at any tangent, whatever it holds of the stakes, encloses the total of the equilibrium", () => {
  let excluded = 0;
  forRandom(15, (random) => {
    const drawn = convexFirms(random, "ABCD");
    const market = { ...drawn, version: 2, demand: isoelastic(random.between(0.5, 2)), stakes: [STAKE] };
    const [{ totalOutput }] = solve(market).equilibria;
    const budget = new Budget(Infinity);
    const { mvi } = gameOf(market).formulations.response(budget);
    for (const factor of [0.3, 0.9, 0.999, 1.01, 2]) {
      const held = { total: factor * totalOutput, counted: [random.between(0, 10), 0, 0, 0] };
      const enclose = encloserFrom(mvi, replyTo(mvi, held, budget));
      const { lo, hi } = enclose({ lo: totalOutput, hi: totalOutput });
      expect([lo <= totalOutput, totalOutput <= hi]).toEqual([true, true]);
      if (enclose({ lo: held.total, hi: held.total }).hi < held.total) excluded++;
    }
  });
  expect(excluded).toBeGreaterThan(10);
});

test("a stake under a quota: the holder makes room for the firm that it has a stake in", () => {
  const firms = [10, 10, 10].map((marginal_cost) => ({ marginal_cost, capacity: 100 }));
  // All face one shadow price, so A + B / 4 = B = C.
  const solution = solve(cournot(firms, { version: 2, stakes: [STAKE], constraints: [{ max: 55 }] }), forSteps(300));
  expect(solution.status).toBe("unique");
  expectPoints(pointsOf(solution), [[15, 20, 20]]);
});

test("a stake under isoelastic demand has one equilibrium, and that is proven", () => {
  const firms = [20, 20].map((marginal_cost) => ({ marginal_cost, capacity: 100 }));
  // With an elasticity of 1 the shares are 3/7 and 4/7, and the price is 20 / (1 − 4/7).
  const { status, equilibria } = solve(cournot(firms, { version: 2, demand: isoelastic(1), stakes: [STAKE] }));
  expect([status, equilibria[0].price]).toEqual(["unique", expect.closeTo(140 / 3, 9)]);
});

test("sixty plants under isoelastic demand and an emissions cap take few steps", () => {
  const firms = Array.from({ length: 60 }, (_, k) => ({
    firm: "ABCDE"[k % 5],
    marginal_cost: 5 + ((7 * k) % 45),
    capacity: 2,
    extra: { co2: (k % 4) / 3 },
  }));
  const market = cournot(firms, { demand: isoelastic(0.6), constraints: [{ weights: "co2", max: 12 }] });
  const { status, equilibria } = solve(market, forSteps(1000));
  expect([status, equilibria[0].constraints[0].value]).toEqual(["unique", expect.closeTo(12, 9)]);
});

test("two firms with a stake have no equilibrium at an elasticity of a third", () => {
  const firms = [10, 20].map((marginal_cost) => ({ marginal_cost, capacity: 100 }));
  expect(solve(cournot(firms, { version: 2, demand: isoelastic(1 / 3), stakes: [STAKE] })).status).toBe("none");
});

test("with economies of scale, a stake and isoelastic demand, best replies find an equilibrium and claim no more", () => {
  const firms = [20, 20].map((marginal_cost) => ({ marginal_cost, quadratic_cost: -0.01, capacity: 100 }));
  const solution = solve(cournot(firms, { version: 2, demand: isoelastic(1), stakes: [STAKE] }));
  const [{ price, point, totalOutput }] = solution.equilibria;
  expect([solution.status, codesOf(solution)[0]]).toEqual(["found", "uniqueness-unproven"]);
  expect(price * (1 - (point[0] + point[1] / 4) / totalOutput)).toBeCloseTo(20 - 0.02 * point[0], 8);
  expect(price * (1 - point[1] / totalOutput)).toBeCloseTo(20 - 0.02 * point[1], 8);
});

test("a duopoly at an elasticity of one half, whose shares all but add up at any small total, is still decided", () => {
  const firms = [30, 50].map((marginal_cost) => ({ marginal_cost, capacity: 10 }));
  const fringe = { marginal_cost: 40, capacity: 0.005 };
  const market = cournot([...firms, fringe], { version: 2, demand: isoelastic(0.5), constraints: [{ max: 15 }] });
  const solution = solve(market, forSteps(1000));
  expect(solution.status).toBe("unique");
  // Each of the two has a margin of twice its share, and those margins add up to 2 − 80 / P.
  const [{ price, totalOutput }] = solution.equilibria;
  expect(40 / price).toBeCloseTo(0.005 / totalOutput, 9);
});

test("price-takers with falling costs fill a quota at least cost, though the price is far above every cost", () => {
  const curve = (...points) => points.map(([output, cost]) => ({ output, cost }));
  const firms = [
    { marginal_cost: 20, cost_curve: curve([5, 150], [24, 435], [25, 442]) },
    { marginal_cost: 20, cost_curve: curve([0, 0], [22, 470], [38, 614]) },
    { marginal_cost: 20, capacity: 15 },
  ].map((plant) => ({ ...plant, conduct: 0 }));
  const demand = { type: "isoelastic", price: 50, quantity: 70, elasticity: 0.1 };
  const solution = solve(cournot(firms, { version: 2, demand, constraints: [{ max: 47 }] }), forSteps(3000));
  expect(solution.status).toBe("unique");
  expectPoints(pointsOf(solution), [[0, 32, 15]]);
});
