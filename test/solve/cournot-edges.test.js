/** Cournot markets at the edges of what a proof assumes, each with its answer in closed form. */
import { describe, expect, test } from "vitest";
import { allowanceForMove } from "../../src/games/shared/certificate/allowance.js";
import { solve, verify } from "../../src/index.js";
import { codesOf, expectPoints, pointsOf } from "../support/expect.js";
import { cournot, twice } from "../support/markets.js";
import { forSteps } from "../support/steps.js";

const isoelastic = (elasticity, rest) => ({
  demand: { type: "isoelastic", price: 50, quantity: 500, elasticity, ...rest },
});

describe("a tolerance does not grow with what it judges", () => {
  test.each([0.9, 0.1, 0.05, 0.01])("a monopolist at an elasticity of %d gains by cutting output", (elasticity) => {
    const plant = { firm: "A", marginal_cost: 10, capacity: 700 };
    for (const point of [[500], [1e-20], [300, 200]]) {
      const plants = point.map(() => plant);
      const verification = verify(cournot(plants, isoelastic(elasticity)), point, forSteps(500));
      expect(verification.equilibrium).toBe(false);
      expect([verification.maxGain, verification.gap].every(Number.isFinite)).toBe(true);
    }
    expect(codesOf(verify(cournot([plant], isoelastic(elasticity)), [500]))).toEqual(["gain-understated"]);
  });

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

  test.each([
    ["a quota far beyond the market", { marginal_cost: 20, fixed_cost: 10, capacity: 30 }, { max: 1e9 }, [90, 0]],
    ["a formula that limits only its rival", { marginal_cost: 5, capacity: 50 }, { formula: "x2^2", max: 9 }, [87, 3]],
  ])("one needs no capacity under %s", (_, rival, constraint, point) => {
    const market = cournot([{ marginal_cost: 10, conduct: 0 }, rival], { constraints: [constraint] });
    expectPoints(pointsOf(solve(market)), [point]);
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

test("a joint gain that stops at a bound that Oligo supplied is said to be a lower bound", () => {
  // Neither can go far alone, but at a price of 60 each further unit from both gains 40 − 10, without limit.
  const firms = [
    { marginal_cost: 20, conduct: 0, extra: { green: -1 } },
    { marginal_cost: 70, conduct: 0, extra: { green: 1 } },
  ];
  const market = cournot(firms, { constraints: [{ weights: "green", min: 0 }] });
  expect(codesOf(verify(market, [20, 20]))).toContain("gain-understated");
});

test("rounding in a constraint's room does not keep a plant from stopping or starting", () => {
  for (let size = 1; size <= 30; size++) {
    for (const plants of [1, 2]) {
      const plant = { firm: "A", min_if_running: size, capacity: size, extra: { weight: 0.7 } };
      const marketOf = (marginal_cost, limit) =>
        cournot(Array(plants).fill({ ...plant, marginal_cost }), { constraints: [{ weights: "weight", ...limit }] });
      const [running, idle] = [Array(plants).fill(size), Array(plants).fill(0)];
      expect(verify(marketOf(200, { min: 0 }), running).firms[0].bestResponse).toEqual(idle);
      expect(verify(marketOf(-50, { max: (7 * size * plants) / 10 }), idle).firms[0].bestResponse).toEqual(running);
    }
  }
});

describe("a price that has run away", () => {
  const plant = { marginal_cost: 10 };
  const weighted = (...weights) => weights.map((co2) => ({ ...plant, capacity: 1000, extra: { co2 } }));

  test.each([
    ["beside a banned plant", weighted(0, 0, 1), [{ weights: "co2", max: 0 }], [0.01, 0.01, 0]],
    ["with outputs held equal", weighted(1, -1), [{ weights: "co2", min: 0, max: 0 }], [0.001, 0.001]],
    ["beside a firm with no cost", [{ marginal_cost: 0, capacity: 500 }, plant], [], [0.01000001, 0.01]],
  ])("is no equilibrium %s", (_, firms, constraints, point) => {
    expect(verify(cournot(firms, { ...isoelastic(0.5), constraints }), point).equilibrium).toBe(false);
  });

  test("is an equilibrium where a forward sale stops the firm from cutting further", () => {
    // Marginal revenue is P (1 − 10 (q − 18) / q), which is 0 at 20. The cost is nothing beside P there.
    const market = cournot([{ ...plant, forward: 18 }], isoelastic(0.1));
    expect(verify(market, [20]).equilibrium).toBe(true);
  });

  test.each([0.07, 0.03])(
    "is not alleged where a subsidy brings a cost of %d q² to a margin of 0",
    (quadratic_cost) => {
      // Marginal revenue is 0 at equal outputs, and marginal cost is 10 − 20 + 2 × quadratic_cost × q.
      const market = cournot(twice({ ...plant, quadratic_cost, capacity: 500 }), {
        ...isoelastic(0.5),
        tax: { rate: -20 },
      });
      const output = 5 / quadratic_cost;
      expect(verify(market, twice(output + 1e-7)).equilibrium).toBe(true);
      expectPoints(pointsOf(solve(market)), [twice(output)]);
    },
  );

  test.each([
    ["minimum outputs", twice({ ...plant, min_output: 200 }), []],
    ["a monopolist's shared minimum", twice({ ...plant, firm: "A" }), [{ min: 400 }]],
  ])("is not alleged of a point just above %s", (_, firms, constraints) => {
    const market = cournot(firms, { ...isoelastic(0.3), constraints });
    expect(verify(market, [200.0001, 200.0001], { tolerance: 1e-4 }).equilibrium).toBe(true);
  });
});

test("a price that has run away is no equilibrium, though every gain there is lost in revenue", () => {
  // Two firms at an elasticity of 1/2 have a marginal revenue of 0 at any equal outputs, so each would save its cost by making less.
  const market = cournot(twice({ marginal_cost: 10, capacity: 350 }), isoelastic(0.5));
  expect(solve(market).status).toBe("none");
  for (const output of [0.1, 1e-3, 1e-9]) expect(verify(market, [output, output]).equilibrium).toBe(false);
  const free = cournot(twice({ marginal_cost: 0, capacity: 350 }), isoelastic(0.5));
  expect(verify(free, [100, 100]).equilibrium).toBe(true);
});

test("a vast price does not excuse an idle firm whose start would bring it down", () => {
  const firms = [
    { marginal_cost: 35, min_if_running: 150, capacity: 150 },
    { marginal_cost: 10, min_output: 0.05, capacity: 0.05 },
  ];
  expect(verify(cournot(firms, isoelastic(0.1)), [0, 0.05]).equilibrium).toBe(false);
});

describe("a lone seller of several plants under inelastic demand", () => {
  test("runs the smallest that it can", () => {
    const plants = [290, 250].map((size) => ({ firm: "A", marginal_cost: 20, min_if_running: size, capacity: 300 }));
    const solution = solve(cournot(plants, isoelastic(0.5)));
    expect(solution.status).toBe("unique");
    expectPoints(pointsOf(solution), [[0, 250]]);
  });

  test("that has sold forward stops where its marginal revenue meets its cost", () => {
    // At 500 the price is 50, and marginal revenue is 50 × (1 − 2 × 200 / 500).
    const plants = [5, 10].map((marginal_cost) => ({ firm: "A", marginal_cost, capacity: 400, forward: 150 }));
    const solution = solve(cournot(plants, isoelastic(0.5)));
    expect(solution.status).toBe("unique");
    expectPoints(pointsOf(solution), [[400, 100]]);
  });
});

describe("price-takers", () => {
  test("that follow, at a cost equal to the cap, may supply anything up to it", () => {
    const firms = [
      { marginal_cost: 10, capacity: 20, leader: 1 },
      { marginal_cost: 40, capacity: 100, conduct: 0 },
    ];
    const solution = solve(cournot(firms, { demand: { intercept: 100, slope: 1, cap: 40 } }));
    expect(solution).toMatchObject({ status: "multiple", complete: false, running: { always: [0], inDoubt: [1] } });
    expectPoints(pointsOf(solution), [
      [20, 0],
      [20, 40],
    ]);
  });

  test("of which one leads and one follows are not searched as one", () => {
    const firms = [
      { marginal_cost: 10, capacity: 20, conduct: 0 },
      { marginal_cost: 30, capacity: 25, conduct: 0, leader: 1 },
    ];
    const solution = solve(cournot(firms, { demand: { intercept: 100, slope: 1, cap: 90 } }));
    expect(solution.status).toBe("unique");
    expectPoints(pointsOf(solution), [[20, 25]]);
  });

  test("that tie at different prices are a continuum, under a constraint as without", () => {
    const firms = [
      { marginal_cost: 30, capacity: 60, conduct: 0 },
      { marginal_cost: 40, capacity: 60, conduct: 0, demand_intercept: 110 },
    ];
    for (const constraints of [[], [{ max: 100 }]])
      expect(codesOf(solve(cournot(firms, { constraints })))).toContain("continuum");
  });
});

test.each([{ forward: -50 }, { marginal_cost: -5 }])(
  "a follower whose share may rise with the total is refused: %o",
  (follower) => {
    const firms = [
      { marginal_cost: 10, capacity: 300, leader: 1 },
      { marginal_cost: 20, capacity: 300, ...follower },
    ];
    expect(() => solve(cournot(firms, isoelastic(0.8)))).toThrow(/may have several replies/);
  },
);

test("a firm that reckons with part of its effect on the price has the second-order condition to match", () => {
  // At 500 the margin 50 × (1 − 0.2 × 4.5) meets the marginal cost. Its slope is −0.081 as the firm sees it, and the cost's is −0.06.
  const market = cournot(
    [{ marginal_cost: 35, quadratic_cost: -0.03, conduct: 0.2, capacity: 510 }],
    isoelastic(1 / 4.5),
  );
  expect(verify(market, [500]).equilibrium).toBe(true);
  expect(pointsOf(solve(market))).toContainEqual([expect.closeTo(500, 6)]);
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
