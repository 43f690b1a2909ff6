/** Bertrand markets with a closed product, or with a capacity beside a cap. */
import { describe, expect, test } from "vitest";
import { solve, verify } from "../../src/index.js";
import { codesOf, expectPoints, pointsOf } from "../support/expect.js";
import { forSteps } from "../support/steps.js";

/** Under each form, two like products sell about 30 each at a price of 2. */
const FORMS = {
  linear: { crossPrice: 10, columns: { base_demand: 70, own_price_slope: 30 } },
  logit: { demand: { type: "logit", alpha: 1, size: 90 }, columns: { utility: 2 } },
  nested: { demand: { type: "nested-logit", alpha: 1, nesting: 0.3, size: 90 }, columns: { utility: 2, nest: "x" } },
  ces: { demand: { type: "ces", sigma: 3, size: 180 }, columns: { utility: Math.log(4) } },
  pcaids: {
    demand: { type: "pcaids", substitution: 2, elasticity: 1, size: 120 },
    columns: { base_price: 2, base_share: 1 },
  },
  "elastic pcaids": {
    demand: { type: "pcaids", substitution: 2, elasticity: 2.5, size: 120 },
    columns: { base_price: 2, base_share: 1 },
  },
  mixed: {
    demand: {
      type: "mixed-logit",
      size: 90,
      consumers: [0.9, 1.1].map((alpha) => ({ weight: 0.5, alpha, utilities: [2, 2] })),
    },
  },
};

function marketOf(form, ...rows) {
  const { columns, ...keys } = FORMS[form];
  const firms = rows.map((row, j) => ({ product: `P${j}`, marginal_cost: 1, ...columns, ...row }));
  return { version: 2, game: "bertrand", firms, ...keys };
}

const solved = (market) => solve(market, forSteps(3000));
const said = ({ warnings }, code) => warnings.find((warning) => warning.code === code).message;

describe.each(Object.keys(FORMS))("a capacity beside a cap: %s", (form) => {
  const trapped = (capacity) => ({ firm: "A", max_price: 1.2, capacity });

  test("is infeasible if the rival's floor leaves it too many buyers", () => {
    const solution = solved(marketOf(form, trapped(20), { firm: "B", min_price: 2 }));
    expect([solution.status, solution.complete]).toEqual(["infeasible", true]);
    expect(said(solution, "infeasible")).toMatch(/The constraint "capacity of P0" cannot be met/);
  });

  test("or the rival's capacity does", () => {
    const solution = solved(marketOf(form, trapped(38), { firm: "B", capacity: 5 }));
    expect(said(solution, "infeasible")).toMatch(/"capacity of P0" and "capacity of P1"/);
  });

  test("has no equilibrium if it fits only while the rival sells below cost", () => {
    const market = marketOf(form, trapped(form === "linear" ? 40 : 25), { firm: "B", marginal_cost: 2 });
    const solution = solved(market);
    expect(verify(market, [1.2, 0.3]).feasible).toBe(true);
    expect(solution.status).toBe("none");
    expect(said(solution, "no-equilibrium")).toMatch(/Even at its max_price, P0 sells at least/);
  });
});

test.each(["linear", "logit", "nested", "ces"])(
  "under %s demand, a capacity that only just fails is proven to",
  (form) => {
    const within = (capacity) => solved(marketOf(form, { firm: "A", max_price: 1.2, capacity }, { firm: "B" }));
    const [{ point, rows }] = within(Infinity).equilibria;
    expectPoints(pointsOf(within(1.0001 * rows[0].quantity)), [point]);
    expect(within(0.9999 * rows[0].quantity).status).toBe("none");
  },
);

test.each(["linear", "logit", "nested"])("under %s demand, rounding proves no shortage of a free product", (form) => {
  const within = (capacity) => solved(marketOf(form, { firm: "A", max_price: 0, capacity }, { firm: "B" }));
  const [{ rows }] = within(Infinity).equilibria;
  expect(within((1 - 1e-14) * rows[0].quantity).status).not.toBe("none");
  expect(within(0.9999 * rows[0].quantity).status).toBe("none");
});

describe("a firm at both its cap and its capacity draws buyers away with its other product", () => {
  const pair = (firm, capacity) => [{ firm, max_price: 2, capacity }, { firm }];

  // With the first price at its cap its weight is 1, so all weights add up to 90 over its capacity.
  test.each([20, 11])("a logit capacity of %d", (capacity) => {
    const solution = solved(marketOf("logit", ...pair("A", capacity)));
    expect(solution.status).toBe("unique");
    expectPoints(pointsOf(solution), [[2, 2 - Math.log(90 / capacity - 2)]]);
  });

  test("a CES capacity", () => {
    const solution = solved(marketOf("ces", ...pair("A", 15)));
    expect(solution.status).toBe("unique");
    expectPoints(pointsOf(solution), [[2, 1]]);
  });

  test("two such firms that tie can share the task, so no equilibrium is called the only one", () => {
    const market = marketOf("logit", ...pair("A", 10), ...pair("B", 10));
    const withWeights = (one, other) => [2, 2 - Math.log(one), 2, 2 - Math.log(other)];
    expect(verify(market, withWeights(3, 3)).equilibrium).toBe(true);
    expect(verify(market, withWeights(2.5, 3.5)).equilibrium).toBe(true);
    expect(solved(market).complete).toBe(false);
  });
});

test.each(["logit", "ces"])(
  "caps beside rising costs leave one equilibrium of %s, unless losses could be heavy",
  (form) => {
    const withCosts = (quadratic_cost) =>
      marketOf(form, { firm: "A", max_price: 1.5, quadratic_cost }, { firm: "A" }, { firm: "B" });
    expect([0.01, 0.3].map((cost) => solved(withCosts(cost)).status)).toEqual(["unique", "found"]);
  },
);

describe("a closed product", () => {
  test("follows its rivals' prices down but not up, so they have a range of equilibria", () => {
    const market = marketOf("linear", { firm: "A", capacity: 0 }, { firm: "B" });
    // B's demand is 280/3 − 80 p / 3. It prices as if the slope were 30, or 80/3, or anything between.
    const withChoke = (price) => [(70 + 10 * price) / 30, price];
    const solution = solved(market);
    expect(solution.status).toBe("found");
    expectPoints(pointsOf(solution), [withChoke(37 / 17)]);
    expect(verify(market, withChoke(9 / 4)).equilibrium).toBe(true);
  });

  test("under PCAIDS costs few steps among many products, and beside a stake", () => {
    const rows = Array.from({ length: 12 }, (_, j) => ({ firm: `F${j % 4}`, base_share: 1 + (j % 5) }));
    const market = marketOf("elastic pcaids", ...rows.with(0, { ...rows[0], capacity: 0 }));
    const solution = solve({ ...market, stakes: [{ firm: "F0", in: "F1", weight: 0.25 }] }, forSteps(1000));
    expect([solution.status, solution.search.stoppedBy]).toEqual(["local", null]);
    expect(solution.equilibria[0].rows[0].quantity).toBe(0);
    expect(codesOf(solution)).toContain("withdrawn");
  });
});

test("a PCAIDS product with nearly all the market is priced in few steps", () => {
  const market = marketOf("pcaids", { firm: "A", base_share: 2000 }, { firm: "B" });
  const [{ point, rows }] = solve(market, forSteps(1500)).equilibria;
  // At a market elasticity of 1, a product's own is 1 + k w⁰ (1 − w⁰) / w.
  const elasticities = rows.map(({ quantity }, j) => 1 + (2 * 2000) / 2001 ** 2 / ((point[j] * quantity) / 120));
  expectPoints([point], [elasticities.map((elasticity) => elasticity / (elasticity - 1))], 1e-6);
});

test("a PCAIDS firm that must sell at a loss is seen to gain by a cut below cost that drives a rival out", () => {
  const rows = [
    { firm: "A", marginal_cost: 3.23, base_price: 5.36, base_share: 0.26 },
    { firm: "A", marginal_cost: 3.56, base_price: 5.42, base_share: 0.65, max_price: 1.78 },
    { firm: "B", marginal_cost: 3.77, base_price: 4.14, base_share: 0.34 },
    { firm: "C", marginal_cost: 2.88, base_price: 5.14, base_share: 0.44 },
  ];
  const demand = { type: "pcaids", substitution: 4.27, elasticity: 2.44, size: 5000 };
  const market = { ...marketOf("pcaids", ...rows), demand };
  const [a] = verify(market, [3, 1.78, 3.77, 2.98]).firms;
  expect(a.bestResponse[0]).toBeLessThan(2.8);
  expect(a.gain).toBeGreaterThan(50);
});
