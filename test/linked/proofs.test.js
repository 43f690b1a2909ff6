/** Each proof and derived bound in linked markets, at the edge of what it assumes. */
import { describe, expect, test } from "vitest";
import { gameOf } from "../../src/games/kinds.js";
import { solve, verify } from "../../src/index.js";
import { Budget } from "../../src/numeric/budget.js";

const near = (value) => expect.closeTo(value, 6);
const town = { market: "Town", intercept: 100, slope: 1 };

/** A firm for each plant, in a town that would buy 100 at a price of 0. */
const inTown = (plants, more) => ({
  game: "cournot",
  firms: plants.map((plant, k) => ({ firm: `F${k}`, market: "Town", marginal_cost: 10, ...plant })),
  markets: [town],
  ...more,
});

describe("a price-taker's best reply runs past all that its island would buy", () => {
  // At outputs of 20 and 10 the price is 70.
  test.each([
    ["a rising cost", { quadratic_cost: 0.05 }, 300, 0.05 * 290 ** 2],
    ["a cost that barely rises", { quadratic_cost: 1e-4 }, 150_000, 1e-4 * 149_990 ** 2],
    ["a formula", { cost_formula: "q^2 / 100" }, 1500, 1490 ** 2 / 100],
    ["a capacity", { capacity: 5000 }, 5000, 30 * 4990],
  ])("with %s", (_, columns, reply, gain) => {
    const { firms } = verify(inTown([{}, { marginal_cost: 40, conduct: 0, ...columns }]), [20, 10]);
    expect([firms[1].bestResponse[0] / reply, firms[1].gain / gain]).toEqual([1, 1].map(near));
  });
});

describe("the range on which a formula is cut into pieces", () => {
  const formula = { cost_formula: "q^1.5" };

  test("makes no claim infeasible", () => {
    expect(verify(inTown([formula]), [1e5])).toMatchObject({ equilibrium: false, feasible: true });
  });

  test("makes no market infeasible", () => {
    expect(solve(inTown([formula], { constraints: [{ min: 1e5 }] })).equilibria[0].point).toEqual([near(1e5)]);
    const chained = [
      { formula: "x1 - x2", min: 0 },
      { formula: "x2", min: 1e5 },
    ];
    expect(solve(inTown([formula, {}], { constraints: chained })).status).not.toBe("infeasible");
  });

  test("hides no cost that flattens beyond it", () => {
    expect(() => solve(inTown([{ cost_formula: "min(q^2, 1000000)", conduct: 0 }]))).toThrow("never falls");
  });

  test("is not taken for a capacity", () => {
    // The subsidy calls for an output of 250 million.
    const subsidised = inTown([{ marginal_cost: -1e9, cost_formula: "q^2" }]);
    expect(solve(subsidised).status).toBe("undecided");
    expect(verify(subsidised, [gameOf(subsidised).upper[0]]).equilibrium).toBe(false);
  });

  test("keeps a kink beside a huge capacity", () => {
    const [{ point }] = solve(inTown([{ cost_formula: "50 * max(0, q - 30)", capacity: 1e18 }])).equilibria;
    expect(point).toEqual([near(30)]);
  });
});

test("a weight that is small is not taken for none, in a proof that limits conflict", () => {
  const plants = [{ capacity: 1, extra: { w: 1 } }, { extra: { w: 1e-10 } }];
  expect(solve(inTown(plants, { constraints: [{ weights: "w", min: 2 }] })).status).not.toBe("infeasible");
});

test("a claim thousands of times what its island would buy is still shown not to fit the lines", () => {
  const market = inTown([{ market: "Mid" }], {
    markets: [
      { market: "Town", intercept: 1, slope: 2 },
      { market: "Mid", quantity: 0 },
    ],
    lines: [{ from: "Mid", to: "Town", capacity: 30 }],
  });
  expect(verify(market, [2e5]).feasible).toBe(false);
});

describe("no tolerance grows", () => {
  test("with a constraint's other bound", () => {
    const market = inTown([{}], { constraints: [{ min: 60, max: 1e15 }] });
    expect(verify(market, [45])).toMatchObject({ equilibrium: false, feasible: false });
    expect(solve(market).equilibria[0].constraints[0].binding).toBe("min");
  });

  test("with the price in another market", () => {
    const market = inTown([{}], {
      markets: [town, { market: "Peak", intercept: 1e10, slope: 1e10 }],
      lines: [{ from: "Town", to: "Peak", capacity: 0, reverse_capacity: 1 }],
    });
    expect([45, 44].map((output) => verify(market, [output]).equilibrium)).toEqual([true, false]);
  });

  test("with revenue that goes in tax", () => {
    const market = inTown([{ marginal_cost: 0 }], { tax: { rate: 0, share: 0.9998 } });
    expect([50, 49.99].map((output) => verify(market, [output]).equilibrium)).toEqual([true, false]);
  });

  test("with a flow that goes round in a circle, or one that is not finite", () => {
    const lines = [0, 1].map(() => ({ from: "Town", to: "Mid" }));
    const game = gameOf(inTown([{}], { markets: [town, { market: "Mid", quantity: 0 }], lines }));
    const formulation = game.formulations.response();
    const point = formulation.pointOf(formulation.mvi.minimiser(new Budget(10)));
    // The two flows follow the output and the sale.
    const isFaulty = (flows) => game.strategies.violationsAt(point.toSpliced(2, 2, ...flows), 1e-9).length > 0;
    const flows = [
      [5, -5],
      [1e12, 5 - 1e12],
      [Infinity, 0],
    ];
    expect(flows.map(isFaulty)).toEqual([false, true, true]);
  });

  test.each([1e20, 1e160, 1e300])("with a claim of %d, and no figure overflows", (output) => {
    const { equilibrium, maxGain, firms } = verify(inTown([{}, {}]), [output, 30]);
    expect(equilibrium).toBe(false);
    expect([maxGain ?? 0, ...firms.map(({ gain }) => gain)].every(Number.isFinite)).toBe(true);
  });
});

test("the rounding of a very inelastic market's price excuses no real margin elsewhere", () => {
  // The cheaper price-taker alone serves the town's 90 and the 1 that the line carries.
  const market = inTown(
    [10, 10.01].map((marginal_cost) => ({ marginal_cost, conduct: 0, capacity: 200 })),
    {
      markets: [town, { market: "Port", price: 50, quantity: 1, elasticity: 1e-9 }],
      lines: [{ from: "Town", to: "Port", capacity: 10 }],
    },
  );
  expect(verify(market, [45.5, 45.5]).equilibrium).toBe(false);
  for (const { firms } of solve(market).equilibria) expect(firms[1].quantity).toBeCloseTo(0, 3);
});
