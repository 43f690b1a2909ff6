/** Bertrand markets at the edges of what a proof assumes. */
import { describe, expect, test } from "vitest";
import { check, compare, solve, verify } from "../../src/index.js";
import { codesOf, expectPoints, pointsOf } from "../support/expect.js";

const named = (rows) => rows.map((row, j) => ({ product: `P${j}`, ...row }));
const linear = (rows, crossPrice, more) => ({ version: 2, game: "bertrand", firms: named(rows), crossPrice, ...more });
const product = (firm, base_demand, marginal_cost, more) => ({
  firm,
  base_demand,
  own_price_slope: 2,
  marginal_cost,
  ...more,
});
const choice = (demand, rows, more) => ({
  game: "bertrand",
  demand: { size: 100, ...demand },
  firms: named(rows),
  ...more,
});
const mutualStakes = (weight) => ["AB", "BA"].map(([firm, other]) => ({ firm, in: other, weight }));

describe("a floor leaves the choice to sell at it or to withdraw", () => {
  const withFloor = (min_price) => linear([product("A", 100, 10), product("A", 100, 10, { min_price })], 1);

  // Alone, the first product has the demand 150 − 1.5 p, and earns 3,037.5 at 55. The pair earns 4,050 − 1.5 (floor − 55)².
  test.each([
    [80, [67.5, 80]],
    [82, [55, 77.5]],
  ])("at %d the owner takes the better", (floor, point) => {
    expectPoints(pointsOf(solve(withFloor(floor))), [point]);
  });

  test("verify gives the gain from leaving the local best", () => {
    const { equilibrium, firms } = verify(withFloor(82), [68.5, 82]);
    expect(equilibrium).toBe(false);
    expect(firms[0].gain).toBeCloseTo(3037.5 - 2956.5, 7);
  });

  test.each([
    [5.8, "min_price"],
    [5.9, "off"],
  ])("under PCAIDS too, at %d, and no move sells below the floor", (min_price, limit) => {
    const rows = [
      { firm: "A", marginal_cost: 3.5, base_price: 4.4, base_share: 0.65, min_price },
      { firm: "B", marginal_cost: 4, base_price: 5.6, base_share: 1, min_price: 5.8, max_price: 5.8 },
      { firm: "A", marginal_cost: 2.5, base_price: 4.4, base_share: 0.5 },
    ];
    const { equilibria } = solve(choice({ type: "pcaids", substitution: 5, elasticity: 1 }, rows));
    expect(equilibria.map((each) => each.rows[0].limit)).toEqual([limit]);
  });
});

describe("an equilibrium in which everything sells does not show that nothing is ever dropped", () => {
  const market = linear(
    [product("A", 100, 0), product("A", 34, 0), product("B", 100, 0)],
    [
      [0, 1, 1.5],
      [0, 0, 0.25],
      [0, 1, 0],
    ],
  );

  test("so the list is not complete", () => {
    const { complete, equilibria } = solve(market);
    expect(complete).toBe(false);
    expect(equilibria[0].rows[1].quantity).toBeGreaterThan(0);
  });

  test("and the point with the product dropped is certified", () => {
    expect(verify(market, [41.925, 20.9, 31.2]).equilibrium).toBe(true);
  });

  test("the monotonic method and check still take the market", () => {
    expectPoints(pointsOf(solve(market, { method: "monotonic" })), pointsOf(solve(market)), 1e-4);
    expect(check(market).mvi.gMin).toBeCloseTo(check({ ...market, version: 1 }).mvi.gMin, 5);
  });

  test.each([4, 10, 40])("%d products with strong, uneven cross effects are proven to sell", (count) => {
    const rows = Array.from({ length: count }, (_, j) => product(`F${j >> 1}`, 80 + 9 * (j % 5), 5 + 3 * (j % 4)));
    const effects = rows.map((_, i) =>
      rows.map((__, j) => (i === j ? 0 : (0.8 * (1 + ((3 * i + j) % 3))) / (count - 1))),
    );
    expect(solve(linear(rows, effects)).status).toBe("unique");
  });
});

test("a deviation is judged by folded demand, even where every product sells at the equilibrium", () => {
  // Below 50, A drives B out, whose price then counts as 5 + p / 2. So A's demand is 105 − 1.5 p, and not 130 − 2 p.
  const { firms } = verify(linear([product("A", 100, 0), product("B", 10, 0)], 1), [60, 30]);
  expect(firms[0].bestResponse).toEqual([expect.closeTo(35, 7)]);
});

test("a product whose only price is its floor hides no gain on its owner's others", () => {
  const { firms } = verify(linear([product("A", 100, 10), product("A", 6, 10, { min_price: 3 })], 0), [40, 3]);
  expect(firms[0].gain).toBeCloseTo(800 - 600, 7);
});

test("a product of capacity 0 beside its owner's others leaves one equilibrium", () => {
  const rows = [product("A", 60, 10), product("A", 60, 10, { capacity: 0 }), product("B", 60, 10)];
  expectPoints(pointsOf(solve(linear(rows, 0.5))), [[5410 / 181, 8110 / 181, 5310 / 181]]);
});

describe("prices that run away", () => {
  const FORMS = [
    { type: "logit", alpha: 1 },
    { type: "nested-logit", alpha: 1, nesting: 0.3 },
    { type: "ces", sigma: 3 },
  ];
  const rows = (more) => ["A", "B"].map((firm) => ({ firm, utility: 1, marginal_cost: 1, ...more }));
  const market = (demand, more) =>
    choice({ ...demand, outside: false }, rows({ ...(demand.nesting && { nest: "x" }), ...more }), {
      stakes: mutualStakes(1),
    });

  test.each(FORMS)("are refused where stakes make a monopoly: $type", (demand) => {
    expect(() => solve(market(demand))).toThrow(/by their stakes the sellers act as one/);
  });

  test.each(FORMS)("are never certified: $type", (demand) => {
    const capped = market(demand, { max_price: 1e30 });
    expect(solve(capped).equilibria).toEqual([]);
    expect([1e3, 1e6, 1e9, 1e12, 1e18].filter((price) => verify(capped, [price, price]).equilibrium)).toEqual([]);
  });

  test.each(FORMS)("stop at a cap: $type", (demand) => {
    expectPoints(pointsOf(solve(market(demand, { max_price: 50 }))), [[50, 50]]);
  });

  test("are not found where capacities push them up without end", () => {
    const pushing = linear([product("A", 100, 10, { capacity: 50 }), product("B", 100, 10, { capacity: 50 })], 2);
    expect(solve(pushing).equilibria).toEqual([]);
  });
});

describe("a product with nearly all the market", () => {
  test.each(["logit", "nested-logit"])("gets its observed price back under %s demand", (type) => {
    const observed = [
      { firm: "A", price: 13.1, quantity: 1, margin: 0.29, nest: "y" },
      { firm: "B", price: 7.2, quantity: 1, nest: "y" },
      { firm: "A", price: 11.6, quantity: 10_000, nest: "x" },
    ];
    const demand = { type, elasticity: 0.8, ...(type === "nested-logit" && { nesting: 0.2 }) };
    const solution = solve({ game: "bertrand", observed, demand });
    expect(solution.status).toBe("unique");
    expectPoints(pointsOf(solution), [[13.1, 7.2, 11.6]], 1e-6);
  });

  test("has its whole gain shown, from thousands of markups away", () => {
    const market = choice({ type: "logit", alpha: 1 }, [{ firm: "A", utility: 5001, marginal_cost: 0 }]);
    const [{ bestResponse }] = verify(market, [1]).firms;
    // A monopolist's markup m solves m − 1 = exp(utility − m).
    expect(bestResponse[0] + Math.log(bestResponse[0] - 1)).toBeCloseTo(5001, 5);
  });
});

describe("a product that is not sold makes no second equilibrium", () => {
  const mixed = (utility, first) =>
    choice(
      {
        type: "mixed-logit",
        consumers: [
          { weight: 0.5, alpha: 1, utilities: [utility, 7, 7] },
          { weight: 0.5, alpha: 2, utilities: [utility + 1, 12, 12] },
        ],
      },
      [{ marginal_cost: 1, ...first }, ...["B", "C"].map((firm) => ({ firm, marginal_cost: 5 }))],
    );

  test.each(["A", "B"])("with a capacity of 0, in the hands of %s", (firm) => {
    const solution = solve(mixed(3, { firm, capacity: 0 }));
    expect([solution.status, codesOf(solution)]).toEqual(["unique", ["withdrawn"]]);
    expect(solution.equilibria[0].price).toBeCloseTo(6.084, 3);
  });

  test.each([-60, -800])("with a utility of %d", (utility) => {
    expect(solve(mixed(utility, { firm: "B" })).equilibria.map(({ price }) => price)).toEqual([
      expect.closeTo(6.084, 3),
    ]);
  });
});

describe("one vast figure loosens no test of the others", () => {
  test.each([1e6, 1e9, 1e12, 1e15])("an idle product's cost of %d", (cost) => {
    const market = linear([product("A", 20, 2), product("A", 20, cost)], 0);
    expect([3, 6.1].map((price) => verify(market, [price, 10]).equilibrium)).toEqual([false, false]);
    expect(verify(market, [6, 10]).equilibrium).toBe(cost < 1e12);
  });

  test("a rival's price", () => {
    const rows = [
      { firm: "A", utility: 5, marginal_cost: 1, max_price: 2 },
      { firm: "B", utility: 0, marginal_cost: 1e12 },
    ];
    expect(verify(choice({ type: "logit", alpha: 1 }, rows), [2.01, 1e12 + 1]).feasible).toBe(false);
  });

  test("a monopolist's price that is lost in rounding is not given", () => {
    const rows = ["A", "B"].map((firm) => ({ firm, utility: 40, marginal_cost: 1 }));
    const comparison = compare(choice({ type: "ces", sigma: 1.1 }, rows), { merge: ["A", "B"] }, { timeLimit: 1 });
    expect(comparison.merger.monopolistTest).toEqual([]);
    expect(codesOf(comparison)).toContain("no-monopolist-test");
  });
});

test("a slack capacity beside a cap costs no proof", () => {
  const rows = [
    product("A", 20, 2, { max_price: 2, capacity: 1e9 }),
    product("B", 10, 5),
    product("A", 10, 0, { max_price: 0.5, own_price_slope: 4 }),
  ];
  const effects = [
    [0, 0.5, 0.5],
    [0, 0, 1],
    [2, 0.5, 0],
  ];
  expect(solve(linear(rows, effects)).status).toBe("unique");
});

test("under PCAIDS a dominant firm's reply is proven, though its choke price is far off", () => {
  const rows = [0.1, 0.9].map((base_share, k) => ({ firm: "AB"[k], marginal_cost: 1, base_price: 2, base_share }));
  expect(solve(choice({ type: "pcaids", substitution: 0.5, elasticity: 1 }, rows)).status).toBe("found");
});
