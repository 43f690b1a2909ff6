/** What may stand for a quantity or a margin, what shares that fall short leave out, and the warnings of a fit. */
import { describe, expect, test } from "vitest";
import { calibrate, check, compare, InputError, solve, sweep, verify } from "../../src/index.js";
import { modelFiles } from "../../src/report/formats/model-files.js";
import { folderWith, runCommand } from "../support/cli.js";
import { codesOf, expectPoints } from "../support/expect.js";

const FORMS = ["linear", "logit", "nested-logit", "ces", "pcaids"];
const MERGER = { merge: ["A", "B"] };
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** From a list for each column. The firms are A, B, C and so on, unless they are given. */
function rowsOf(columns) {
  return Object.values(columns)[0].map((_, row) => ({
    firm: "ABCD"[row],
    ...Object.fromEntries(
      Object.entries(columns).flatMap(([name, values]) => (values[row] === undefined ? [] : [[name, values[row]]])),
    ),
  }));
}

function bertrand(type, columns, demand = { outsideShare: 0.3 }, more = {}) {
  const isNested = type === "nested-logit";
  return {
    game: "bertrand",
    observed: rowsOf({ ...columns, ...(isNested && { nest: ["x", "x", "y", "y"] }) }),
    demand: { type, ...(isNested && { nesting: 0.3 }), ...demand },
    ...more,
  };
}

const cournot = (columns, demand) => ({ game: "cournot", observed: rowsOf(columns), demand: { price: 50, ...demand } });
const riseIn = (model, set = []) => compare(model, { ...MERGER, set }).priceIndex.low;
const rowsAt = (model) => solve(model).equilibria[0].rows;

function refusalOf(model) {
  try {
    solve(model);
  } catch (error) {
    if (error instanceof InputError) return error.problems[0];
    throw error;
  }
  throw new Error("It was not refused.");
}

/** The prices after A and B merge under logit, by the textbook's iteration. `shares` are of all who might buy, and A's margin is given. */
function logitMerger(prices, shares, margin) {
  const alpha = 1 / (margin * prices[0] * (1 - shares[0]));
  const costs = prices.map((price, k) => price - 1 / (alpha * (1 - shares[k])));
  let after = prices;
  for (let step = 0; step < 200; step++) {
    const weights = shares.map((share, k) => share * Math.exp(-alpha * (after[k] - prices[k])));
    const [a, b, c] = weights.map((weight) => weight / (1 - total(shares) + total(weights)));
    after = [a + b, a + b, c].map((share, k) => (after[k] + costs[k] + 1 / (alpha * (1 - share))) / 2);
  }
  return after;
}

const pricesAfter = (model) => compare(model, MERGER).after.equilibria[0].point;

describe("sales in money", () => {
  const price = [4, 5, 1];
  const quantity = [6.25, 5, 50];
  const margin = [0.1];

  test.each([
    { revenue: [25, 25, 50] },
    { revenue_share: [0.25, 0.25, 0.5] },
    { quantity: [6.25], revenue: [undefined, 25, 50] },
  ])("%j is divided by the prices", (sales) => {
    const shares = quantity.map((sold) => (0.7 * sold) / 61.25);
    expectPoints(
      [pricesAfter(bertrand("logit", { price, ...sales, margin: [0.4] }))],
      [logitMerger(price, shares, 0.4)],
    );
  });

  test.each(["ces", "pcaids"])("%s needs no prices", (type) => {
    const bare = bertrand(type, { revenue_share: [0.25, 0.25, 0.5], margin }, { elasticity: 1.5 });
    expect(riseIn(bare)).toBeCloseTo(riseIn(bertrand(type, { price, quantity, margin }, { elasticity: 1.5 })), 9);
    expect(solve(bare).warnings.map(({ message }) => message)).toContainEqual(expect.stringMatching(/No prices/));
  });

  test.each([
    ["logit", { revenue: [25, 25, 50], margin }, "price"],
    ["ces", { share: [0.25, 0.25, 0.5], margin }, "price"],
    ["ces", { revenue: [25, 25, 50], marginal_cost: [0.5] }, "price"],
    ["logit", { price, share: [0.25], revenue_share: [undefined, 0.25, 0.5], margin }, "share"],
    [
      "logit",
      { price, quantity: [6250], revenue: [25, 25, 50].with(1, undefined), share: [undefined, 1], margin },
      "quantity",
    ],
    ["logit", { price, quantity: [6250, 5000], revenue: [25, undefined, 50], margin }, "revenue"],
    ["logit", { price, revenue: [25, 25, 50], capacity: [6], margin }, "revenue"],
  ])("%s refuses %j", (type, columns, column) => {
    expect(refusalOf(bertrand(type, columns)).column).toBe(column);
  });

  test("a revenue beside a quantity may have its own unit, but not other proportions", () => {
    const warned = (revenue) => codesOf(solve(bertrand("logit", { price, quantity, revenue, margin })));
    expect(warned([0.025, 0.025, 0.05])).toEqual([]);
    expect(warned([25, 40, 50])).toEqual(["conflicting-observations"]);
  });

  test("Cournot divides by the market's price, and sees a capacity that is just met", () => {
    const model = cournot({ revenue: [0.33, 5.5], capacity: [0.3] }, { price: 1.1, elasticity: 1 });
    expect(rowsAt(model).map((row) => row.quantity)).toEqual([expect.closeTo(0.3, 9), expect.closeTo(5, 9)]);
    expect(codesOf(solve(model))).toContain("cost-bounded");
  });
});

describe("in place of a margin", () => {
  const sales = { price: [10, 10, 10], share: [0.2, 0.3, 0.5] };
  const byCost = bertrand("logit", { ...sales, marginal_cost: [6] });

  test("a marginal cost", () => {
    expectPoints([pricesAfter(byCost)], [logitMerger(sales.price, [0.14, 0.21, 0.35], 0.4)]);
  });

  test("a marginal cost includes the tax, as a margin does", () => {
    const taxed = { ...byCost, tax: { rate: 1, share: 0.2 } };
    expect(check(taxed).rows[0].marginal_cost).toBeCloseTo(6 - 1 - 2, 9);
    expect(codesOf(check(taxed))).toEqual(["cost-includes-tax"]);
  });

  test("a change to an observed cost is a saving, and one to its margin is a fresh fit", () => {
    const byMargin = (margin) => bertrand("logit", { ...sales, margin: [margin] });
    expect(riseIn(byCost, ["A.marginal_cost*=0.9"])).toBeCloseTo(riseIn(byMargin(0.4), ["A.marginal_cost*=0.9"]), 9);
    expect(riseIn(byCost, ["A.margin*=0.5"])).toBeCloseTo(riseIn(byMargin(0.2)), 9);
  });

  test("a change to a revenue or an own elasticity is a fresh fit", () => {
    const model = (revenue, own) =>
      bertrand("logit", { price: [4, 5, 6], revenue: [revenue, 2, 3], elasticity: [own] });
    expect(riseIn(model(1, -3), ["A.revenue*=2", "*.elasticity*=2"])).toBeCloseTo(riseIn(model(2, -6)), 9);
  });

  test("a cost beside a margin is only compared, and the warnings say so", () => {
    const both = bertrand("logit", { ...sales, margin: [0.4], marginal_cost: [5, 9] });
    expect(riseIn(both)).toBeCloseTo(riseIn(byCost), 9);
    expect(codesOf(solve(both))).toEqual(["poor-fit", "conflicting-observations", "unused-assumption"]);
  });

  test.each(FORMS.flatMap((type) => [{ outsideShare: 0.3 }, { elasticity: 1.2 }].map((demand) => [type, demand])))(
    "%s demand under %j returns an own elasticity, of a firm with two products and a stake",
    (type, demand) => {
      const columns = { firm: ["A", "A", "B", "C"], price: [10, 12, 9, 11], quantity: [2, 3, 4, 1], elasticity: [-4] };
      const model = bertrand(type, columns, demand, { stakes: [{ firm: "A", in: "C", weight: 0.3 }] });
      const soldAt = (price) => {
        const held = columns.price.with(0, price).flatMap((each, row) => {
          const name = ["A 1", "A 2", "B", "C"][row];
          return [`${name}.min_price=${each}`, `${name}.max_price=${each}`];
        });
        return compare(model, { set: held }).after.equilibria[0].rows[0].quantity;
      };
      expect(Math.log(soldAt(10.001) / 2) / Math.log(1.0001)).toBeCloseTo(-4, 2);
      // What is won back makes the margin wider than a quarter.
      expect(rowsAt(model)[0].marginalCost).toBeLessThan(7.2);
    },
  );

  test("two own elasticities fix logit's outside share too", () => {
    // At α = 0.5 and an outside share of 0.4, each is α × price × (1 − share).
    const { market } = calibrate({
      game: "bertrand",
      firms: rowsOf({ ...sales, elasticity: [4.4, 4.1] }),
      demand: { type: "logit" },
    });
    expect([market.demand.alpha, market.demand.size]).toEqual([expect.closeTo(0.5, 5), expect.closeTo(1 / 0.6, 4)]);
  });

  test("own elasticities that no demand meets are a poor fit", () => {
    expect(codesOf(solve(bertrand("logit", { ...sales, elasticity: [2, 8] })))).toEqual(["poor-fit"]);
  });

  test.each([
    [bertrand("logit", { ...sales, marginal_cost: [11] }), "marginal_cost", /raise the price/],
    [bertrand("logit", { ...sales, elasticity: [-0.8] }), "elasticity", /negative marginal cost/],
    [cournot({ quantity: [1, 2], elasticity: [3] }, { elasticity: 1 }), "elasticity", /no price of its own/],
  ])("what no market could produce is refused: %#", (model, column, cause) => {
    expect(refusalOf(model)).toMatchObject({ row: 0, column, cause: expect.stringMatching(cause) });
  });

  test("in Cournot a cost fixes the elasticity, and an idle firm keeps its own", () => {
    // A's margin of 0.6 is its share over an elasticity of 1.
    const { rows, warnings } = check(cournot({ quantity: [30, 20, 0], marginal_cost: [20, undefined, 70] }));
    expect(rows.map((row) => row.marginal_cost)).toEqual([20, 30, 70].map((cost) => expect.closeTo(cost, 9)));
    expect(warnings).toEqual([]);
  });
});

describe("shares that fall short", () => {
  const columns = { price: [10, 10, 10], share: [0.2, 0.15, 0.1], margin: [0.4] };
  const short = (demand, type = "logit") => bertrand(type, columns, demand);

  test.each([
    short({ outsideShare: 0.3 }),
    short({ elasticity: 1 }),
    cournot({ share: columns.share }, { elasticity: 1 }),
  ])("are refused, with the sum and the choices, where the rest is unclear: %#", (model) => {
    const { column, cause, remedy } = refusalOf(model);
    expect([column, cause, remedy]).toEqual([
      "demand.rest",
      expect.stringMatching(/45/),
      expect.stringMatching(/small-firms.*outside.*nothing/),
    ]);
  });

  test.each([
    [{ outsideShare: 0.3, rest: "small-firms" }, 0.7],
    [{ outsideShare: 0.3, rest: "nothing" }, 0.7 / 0.45],
    [{ rest: "outside" }, 1],
    [{ outsideShare: 0.55 }, 1],
    [{}, 1],
  ])("%j makes them this multiple of all who might buy: %d", (demand, factor) => {
    const shares = columns.share.map((share) => share * factor);
    expectPoints([pricesAfter(short(demand)).slice(0, 3)], [logitMerger(columns.price, shares, 0.4)]);
  });

  test.each([{ outsideShare: 0.3, rest: "outside" }, { elasticity: 1, rest: "outside" }, { rest: "small" }])(
    "%j is refused",
    (demand) => expect(refusalOf(short(demand)).column).toBe("demand.rest"),
  );

  test.each(FORMS)("under %s demand small firms keep their price, gain sales, and add nothing to the HHI", (type) => {
    const { before, after, merger } = compare(short({ outsideShare: 0.3, rest: "small-firms" }, type), MERGER);
    const [was, is] = [before, after].map(({ equilibria }) => equilibria[0]);
    expect([was.hhi, merger.deltaHhi]).toEqual([expect.closeTo(725, 4), expect.closeTo(600, 4)]);
    expect(is.rows[3].price).toBe(10);
    expect(is.rows[3].quantity).toBeGreaterThan(0.55);
    expect(after.status).toBe(type === "pcaids" ? "found" : "unique");
  });

  test("in Cournot they keep their output", () => {
    // The price is 100 − 50 Q, and the costs 40, 42.5 and 45. A + B and C then share what 0.55 leaves: (72.5 + 40 + 45) / 3.
    const { after, merger } = compare(
      cournot({ share: columns.share }, { elasticity: 1, rest: "small-firms" }),
      MERGER,
    );
    expect([after.equilibria[0].price, merger.deltaHhi]).toEqual([expect.closeTo(52.5, 7), expect.closeTo(600, 4)]);
  });

  test("in Cournot they join no cartel, and are not the largest firm", async () => {
    const cwd = folderWith({
      "firms.csv": "firm,share\nA,20%\nB,15%\nC,10%\n",
      "model.json": JSON.stringify({
        game: "cournot",
        observed: "firms.csv",
        demand: { price: 50, elasticity: 1, rest: "small-firms" },
      }),
    });
    const { stdout } = await runCommand(["solve", "model.json", "--benchmarks"], { cwd });
    expect(stdout).toMatch(/A is the largest firm/);
    // The cartel faces 72.5 − 50 Q at A's cost of 40.
    expect(stdout).toMatch(/Cartel +unique +56.25/);
  });

  test("small firms cannot merge, and the rest can be set", () => {
    const model = short({ outsideShare: 0.3, rest: "small-firms" });
    expect(() => compare(model, { merge: ["A", "Small firms"] })).toThrow(/stands for many/);
    expect(riseIn(model, ["demand.rest=nothing"])).toBe(riseIn(short({ outsideShare: 0.3, rest: "nothing" })));
  });

  test("a model that is written out keeps its small firms", async () => {
    const firms = rowsOf(columns);
    const { market } = calibrate({ game: "bertrand", firms, demand: { type: "logit" }, rest: "small-firms" });
    const cwd = folderWith(modelFiles(market));
    const { stdout } = await runCommand(["solve", "model.json", "--json"], { cwd });
    expect(JSON.parse(stdout).equilibria[0].hhi).toBeCloseTo(725, 4);
  });
});

describe("the warnings of a fit", () => {
  const columns = { price: [10, 10, 10], share: [0.2, 0.3, 0.5], margin: [0.6, 0.55, 0.15], nest: ["x", "x", "y"] };
  const model = bertrand("logit", columns);

  test.each([
    ["solve", () => solve(model)],
    ["compare", () => compare(model, MERGER)],
    ["compare under other forms", () => compare(bertrand("linear", columns), { ...MERGER, demand: ["ces"] })],
    ["sweep", () => sweep(model, { vary: ["demand.outsideShare=0.2,0.3"] })],
    ["draws", () => sweep(model, { draw: ["A.margin=uniform(0.5,0.6)"], draws: 2 })],
    ["verify", () => verify(model, [10, 10, 10])],
    ["check", () => check(model)],
    [
      "calibrate",
      () => calibrate({ game: "bertrand", firms: model.observed, demand: { type: "logit" }, outsideShare: 0.3 }),
    ],
  ])("are given by %s", (_, run) => {
    expect(codesOf(run())).toEqual(expect.arrayContaining(["poor-fit", "unused-nest"]));
  });

  test("Cournot compares the margins of a file with what its elasticity implies", async () => {
    const cwd = folderWith({
      "firms.csv": "firm,quantity,margin\nA,30,0.2\nB,20,\n",
      "model.json": JSON.stringify({ game: "cournot", observed: "firms.csv", demand: { price: 50, elasticity: 1 } }),
    });
    expect((await runCommand(["check", "model.json"], { cwd })).stderr).toMatch(/A \(0.6 for 0.2\)/);
  });

  const isFlagged = (firm) =>
    codesOf(check(cournot({ firm: ["A", firm], quantity: [1, 1] }, { elasticity: 1 }))).includes("counted-as-one-firm");

  test("a name that stands for many sellers is pointed out, and a firm's own is not", () => {
    const many = [
      "All others",
      "OTHER",
      "Others (<1% each)",
      "Rest of the market",
      "Fringe",
      "Private label",
      "12 other brands",
    ];
    expect(many.filter(isFlagged)).toEqual(many);
    expect(["Other Half Brewing", "Restwell", "Brothers", "Small & Sons"].filter(isFlagged)).toEqual([]);
  });
});
