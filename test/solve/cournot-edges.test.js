/** Cournot markets at the edges of what a proof assumes, each with its answer worked out by hand. */
import { describe, expect, test } from "vitest";
import { allowanceForMove } from "../../src/games/certificate/allowance.js";
import { solve, verify } from "../../src/index.js";
import { codesOf, expectPoints, pointsOf } from "../support/expect.js";
import { cournot } from "../support/markets.js";

const isoelastic = (elasticity, rest) => ({
  demand: { type: "isoelastic", price: 50, quantity: 500, elasticity, ...rest },
});

describe("a tolerance does not grow with what it judges", () => {
  test.each([0.9, 0.5, 0.1, 0.05, 0.01])(
    "a monopolist at an elasticity of %d gains by cutting output",
    (elasticity) => {
      const plant = { firm: "A", marginal_cost: 10, capacity: 700 };
      for (const point of [[500], [1e-20], [300, 200]]) {
        const plants = point.map(() => plant);
        const verification = verify(cournot(plants, isoelastic(elasticity)), point);
        expect(verification.equilibrium).toBe(false);
        expect([verification.maxGain, verification.gap].every(Number.isFinite)).toBe(true);
      }
      expect(codesOf(verify(cournot([plant], isoelastic(elasticity)), [500]))).toEqual(["gain-understated"]);
    },
  );

  test.each([0.4, 0.1, 0.05])("two firms at an elasticity of %d have no equilibrium", (elasticity) => {
    const firms = [
      { marginal_cost: 10, capacity: 350 },
      { marginal_cost: 20, capacity: 300 },
    ];
    expect(solve(cournot(firms, isoelastic(elasticity))).status).toBe("none");
  });

  test("a monopolist whose market is all but gone is judged at its own size", () => {
    // Its price is 1,000 / (1 − 1/20).
    const { equilibria } = solve(cournot([{ marginal_cost: 1000, capacity: 1 }], isoelastic(20)));
    expect(equilibria.map(({ price }) => price)).toEqual([expect.closeTo(1000 / 0.95, 6)]);
  });

  test("what a point must pass is bounded by its own turnover, and nothing passes one that is not finite", () => {
    for (const moved of [1e300, Infinity, Number.NaN]) expect(allowanceForMove(1, moved).accepts).toBeLessThan(1e-3);
    for (const present of [Infinity, Number.NaN]) expect(0 <= allowanceForMove(present, 1).accepts).toBe(false);
  });
});

describe("a bound that Oligo supplies cuts off no deviation", () => {
  const withTaker = (taker) => cournot([{ marginal_cost: 10 }, { marginal_cost: 40, conduct: 0, ...taker }]);

  test.each([undefined, 1e4, 1e12])(
    "a price-taker with a capacity of %s goes to where its cost is the price",
    (capacity) => {
      // At a price of 70 it makes 300, and earns 4,500 in place of 295.
      const verification = verify(withTaker({ quadratic_cost: 0.05, capacity }), [20, 10]);
      expect(verification.firms[1].gain).toBeCloseTo(4205, 8);
      expect(codesOf(verification)).not.toContain("gain-understated");
    },
  );

  test("one with a flat cost fills a large capacity, and with none its gain is said to be a lower bound", () => {
    expect(verify(withTaker({ capacity: 1e6 }), [20, 10]).firms[1].gain).toBeCloseTo(30 * (1e6 - 10), 4);
    expect(codesOf(verify(withTaker({}), [20, 10]))).toContain("gain-understated");
    expect(verify(withTaker({}), [30, 30]).equilibrium).toBe(true);
  });

  test.each([undefined, 200, 1e12])(
    "under a quota, one with a capacity of %s takes the room of a plant that closes",
    (capacity) => {
      // At (24, 32) the price is 44. Closing the first plant costs its 216, and lets the second sell 60 more for 240.
      const firms = [
        { marginal_cost: 10, fixed_cost: 600, extra: { co2: 1 } },
        { marginal_cost: 40, conduct: 0, capacity, extra: { co2: 0.4 } },
      ];
      const market = cournot(firms, { constraints: [{ weights: "co2", max: 36.8 }] });
      expectPoints(pointsOf(solve(market)), [[0, 60]]);
      expect(verify(market, [24, 32]).gap).toBeCloseTo(24, 8);
    },
  );
});

test("a plant that is idle in an equilibrium that is not listed is not said to always run", () => {
  const market = cournot([
    { firm: "A", marginal_cost: 14.2, capacity: 8.6 },
    { firm: "A", marginal_cost: 22.8, capacity: 10.8, fixed_cost: 43 },
    { firm: "B", marginal_cost: 19, capacity: 37, fixed_cost: 401 },
    { firm: "C", marginal_cost: 21, capacity: 36, fixed_cost: 372 },
  ]);
  expect(pointsOf(solve(market)).some((point) => point[1] === 0)).toBe(true);
  expect(solve(market, { maxEquilibria: 1 }).running.always).not.toContain(1);
});

test("under a cap below every cost nothing is sold, and there is no surplus", () => {
  const { equilibria } = solve(cournot([{ marginal_cost: 35 }, { marginal_cost: 40 }], isoelastic(2, { cap: 30 })));
  expect(equilibria).toMatchObject([{ point: [0, 0], price: 30, consumerSurplus: 0, welfare: 0 }]);
});
