/** Calibration from few margins, observed models, stakes, capacities and the screens, for every form of demand. */
import { describe, expect, test } from "vitest";
import { calibrate, compare, solve, sweep, verify } from "../../src/index.js";
import { loadFolder, refusal } from "../input/support.js";
import { unfoldedSales } from "../referee/bertrand/rules.js";
import { folderWith, runCommand } from "../support/cli.js";
import { randomMarket } from "../support/demand-forms.js";
import { codesOf } from "../support/expect.js";
import { bertrand, cournot } from "../support/markets.js";
import { forRandom } from "../support/random.js";

const near = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));
const ROWS = [
  { firm: "A", product: "A1", price: 4.2, quantity: 520, margin: 0.38, nest: "x" },
  { firm: "A", product: "A2", price: 5.1, quantity: 210, nest: "y" },
  { firm: "B", price: 4.4, quantity: 380, nest: "x" },
  { firm: "C", price: 5.6, quantity: 140, nest: "y" },
];
const MERGE = { merge: ["A", "B"] };
const observed = (type, more = {}, rows = ROWS) => ({
  game: "bertrand",
  observed: rows,
  demand: { type, outsideShare: 0.3, ...(type === "nested-logit" && { nesting: 0.4 }), ...more },
});
const FITTED = ["linear", "logit", "nested-logit", "ces", "pcaids"];

describe.each(FITTED)("%s", (type) => {
  test("calibrating and then solving returns the observations", () => {
    forRandom(12, ({ between, whole, chance }) => {
      const rows = Array.from({ length: whole(3, 6) }, (_, k) => ({
        firm: "ABC"[k % 3],
        price: between(4, 6),
        quantity: between(100, 300),
        nest: "xy"[k % 2],
        margin: k === 0 ? between(0.15, 0.3) : undefined,
      }));
      const more = chance(0.5) ? { stakes: [{ firm: "A", in: "B", weight: 0.2 }], tax: { rate: 0.1 } } : {};
      const [{ point, rows: solved }] = solve({
        ...observed(type, { outsideShare: between(0.1, 0.6) }, rows),
        ...more,
      }).equilibria;
      expect(point).toEqual(near(rows.map(({ price }) => price)));
      expect(solved.map(({ quantity }) => quantity)).toEqual(
        near(
          rows.map(({ quantity }) => quantity),
          5,
        ),
      );
      expect(1 - solved[0].marginalCost / point[0]).toBeCloseTo(rows[0].margin, 9);
    });
  });

  test("the compensating savings leave every price as it was", () => {
    const { costSavings } = compare(observed(type), MERGE).merger;
    const set = costSavings.map(({ name, perUnit }) => `${name}.marginal_cost+=${-perUnit.low}`);
    expect(compare(observed(type), { ...MERGE, set }).after.equilibria[0].point).toEqual(
      near(ROWS.map(({ price }) => price)),
    );
  });

  test("the hypothetical monopolist's prices are the merged firm's when its rival's is held", () => {
    const { monopolistTest } = compare(observed(type), MERGE).merger;
    const { after } = compare(observed(type), { ...MERGE, set: ["C.min_price=5.6", "C.max_price=5.6"] });
    expect(monopolistTest.map(({ rise }, k) => ROWS[k].price * (1 + rise))).toEqual(
      near(after.equilibria[0].point.slice(0, 3), 6),
    );
  });

  test("a capacity's shadow price is the slope of profit in it, and a sweep finds where it stops binding", () => {
    const at = (capacity, set = []) =>
      compare(observed(type), { set: [`B.capacity=${capacity}`, ...set] }).after.equilibria[0];
    const { point, rows, firms } = at(300);
    const held = [
      ["A1", 0],
      ["A2", 1],
      ["C", 3],
    ].flatMap(([name, row]) => [`${name}.min_price=${point[row]}`, `${name}.max_price=${point[row]}`]);
    expect(rows[2]).toMatchObject({
      quantity: 300,
      limit: "capacity",
      shadowPrice: expect.closeTo((at(300.001, held).firms[1].profit - firms[1].profit) / 0.001, 4),
    });
    expect(sweep(observed(type), { vary: ["B.capacity=300,500"] }).thresholds).toEqual([
      { at: expect.closeTo(380, 3), event: "B's capacity stops binding" },
    ]);
  });

  test("every command and report works, and a calibrated model is read back", async () => {
    const table = `firm,product,price,quantity,margin,nest\n${ROWS.map((row) => [row.firm, row.product, row.price, row.quantity, row.margin, row.nest].join()).join("\n")}`;
    const cwd = folderWith({ "seen.csv": table });
    const run = async (...args) =>
      expect(await runCommand(args, { cwd })).toMatchObject({
        status: 0,
        stdout: expect.not.stringMatching(/NaN|undefined|Infinity/),
      });
    await run(
      "calibrate",
      "bertrand",
      "seen.csv",
      "--demand",
      type,
      "--outside-share",
      "0.3",
      ...(type === "nested-logit" ? ["--nesting", "0.4"] : []),
      "--out",
      ".",
    );
    await run("check", "model.json");
    expect(
      JSON.parse((await runCommand(["verify", "model.json", "seen.csv", "--json"], { cwd })).stdout).maxGain,
    ).toBeLessThan(1e-9);
    await run("compare", "model.json", "--merge", "A", "--merge", "B", "--out", "a.md", "--out", "a.xlsx");
    await run(
      "sweep",
      "model.json",
      "--merge",
      "A",
      "--merge",
      "B",
      "--vary",
      "B.marginal_cost*=0.9,1",
      "--out",
      "a.csv",
    );
  });
});

test("PCAIDS gives the price rises of Epstein and Rubinfeld (2001): 13.8% and 10.8%", () => {
  const rows = [0.2, 0.3, 0.5].map((share, k) => ({
    firm: "ABC"[k],
    price: 1,
    share,
    margin: k === 0 ? 1 / 3 : undefined,
  }));
  const { after } = compare({ game: "bertrand", observed: rows, demand: { type: "pcaids", elasticity: 1 } }, MERGE);
  expect(after.equilibria[0].point.slice(0, 2)).toEqual(near([1.138, 1.108], 3));
});

describe("what is fitted", () => {
  const truth = randomMarket("nested-logit", () => 0.3, 4);
  const market = {
    ...truth,
    firms: truth.firms.map((row, k) => ({ ...row, firm: "ABCA"[k], nest: "xy"[k % 2], utility: 3 + k / 2 })),
  };
  const seenIn = (each) =>
    solve(each).equilibria[0].rows.map(({ firm, price, quantity, marginalCost }, k) => ({
      firm,
      price,
      quantity,
      nest: "xy"[k % 2],
      margin: 1 - marginalCost / price,
    }));
  const outsideOf = (rows) => 1 - rows.reduce((total, { quantity }) => total + quantity, 0) / 1000;

  test("two margins recover the nesting", () => {
    const firms = seenIn(market);
    const { demand } = calibrate({
      game: "bertrand",
      demand: { type: "nested-logit" },
      firms,
      outsideShare: outsideOf(firms),
    }).market;
    expect(demand).toMatchObject({
      alpha: expect.closeTo(truth.demand.alpha, 5),
      nesting: expect.closeTo(truth.demand.nesting, 5),
    });
  });

  test("or the outside share", () => {
    const firms = seenIn({ ...market, demand: { ...market.demand, nesting: 0 } });
    expect(calibrate({ game: "bertrand", demand: { type: "logit" }, firms }).market.demand.size).toBeCloseTo(1000, 2);
  });

  test.each(["logit", "ces", "pcaids"])("%s has the market elasticity that it was given", (type) => {
    const { market: fitted } = calibrate({ game: "bertrand", demand: { type }, firms: ROWS, elasticity: 1.4 });
    const prices = ROWS.map(({ price }) => price);
    const weights = type === "logit" ? prices.map(() => 1) : prices;
    const [low, high] = [1 - 1e-6, 1 + 1e-6].map((factor) =>
      unfoldedSales(
        fitted,
        prices.map((price) => price * factor),
      ).reduce((total, quantity, k) => total + weights[k] * quantity, 0),
    );
    expect(Math.log(low / high) / 2e-6).toBeCloseTo(1.4, 5);
  });

  test("a negative cost names the assumption to doubt", () => {
    const rows = [...ROWS, { firm: "D", price: 0.5, quantity: 50 }];
    expect(solve(observed("logit", {}, rows)).warnings[0].message).toMatch(
      /cost of D is negative. Doubt the outside share/,
    );
  });

  test.each([
    [
      observed("logit", { outsideShare: undefined, elasticity: 9 }),
      /No logit demand gives these margins at a market elasticity of 9/,
    ],
    [observed("logit", { elasticity: 1 }), /each fix the other/],
    [observed("nested-logit", { nesting: undefined }), /One margin cannot fix both/],
    [observed("ces", {}, ROWS.slice(1)), /No margin is given/],
    [observed("mixed-logit"), /No demand that can be calibrated is called "mixed-logit"/],
    [{ ...observed("logit"), constraints: [{ max: 20 }] }, /Shared constraints cannot be combined with logit demand/],
  ])("refused: %#", async (model, message) => expect(await refusal(() => solve(model))).toMatch(message));

  test("with no outside good, a merger of everyone is refused, and any other has a change in surplus", async () => {
    const closed = observed("logit", { outsideShare: 0 });
    expect(await refusal(() => compare(closed, { merge: ["A", "B", "C"] }))).toMatch(
      /only after the merger.*without limit/,
    );
    const { before, changes } = compare(closed, MERGE);
    expect(before.equilibria[0].consumerSurplus).toBeNull();
    expect(changes.find(({ measure }) => measure === "consumerSurplus").low).toBeLessThan(0);
  });
});

describe("an observed model", () => {
  test("is fitted afresh for an assumption or an observation, on both sides, and keeps a change of cost", () => {
    const cost = "B.marginal_cost*=0.9";
    const direct = compare(observed("logit", { outsideShare: 0.5 }, ROWS.with(0, { ...ROWS[0], margin: 0.3 })), {
      ...MERGE,
      set: [cost],
    });
    expect(
      compare(observed("logit"), { ...MERGE, set: [cost, "demand.outsideShare=0.5", "A1.margin=0.3"] }).changes,
    ).toEqual(direct.changes);
    const [point] = sweep(observed("logit"), {
      ...MERGE,
      set: [cost, "A1.margin=0.3"],
      vary: ["demand.outsideShare=0.5"],
    }).points;
    expect(point.comparison.changes).toEqual(direct.changes);
  });

  test("sets the forms side by side", () => {
    const { byDemand } = compare(observed("nested-logit"), { ...MERGE, demand: FITTED });
    expect(byDemand.map(({ type, comparison }) => [type, comparison.priceIndex])).toEqual(
      FITTED.map((type) => [type, compare(observed(type), MERGE).priceIndex]),
    );
  });

  test("in Cournot takes the elasticity from a margin, and gives Froeb and Werden's saving", () => {
    const rows = [0.25, 0.25, 0.5].map((share, k) => ({ firm: "ABC"[k], share, margin: k === 0 ? 0.2 : undefined }));
    const { merger } = compare({ game: "cournot", observed: rows, demand: { price: 100 } }, MERGE);
    expect([merger.firstOrderSaving.low, merger.costSavings[0].fraction.low]).toEqual(near([0.25, 0.25], 6));
  });
});

describe("stakes in Cournot", () => {
  const firms = [
    { firm: "A", marginal_cost: 10 },
    { firm: "B", marginal_cost: 10 },
  ];
  const stakes = [{ firm: "A", in: "B", weight: 0.25 }];

  test("make the holder produce less, and raise the MHHI", () => {
    const {
      status,
      equilibria: [{ point, hhi, mhhi }],
    } = solve(cournot(firms, { stakes }));
    expect([status, ...point, mhhi - hhi]).toEqual(["unique", ...near([270 / 11, 360 / 11, (2500 * 12) / 49])]);
  });

  test("hold under isoelastic demand", () => {
    const demand = { type: "isoelastic", price: 40, quantity: 40, elasticity: 2 };
    const [{ price }] = solve(cournot(firms, { stakes, demand })).equilibria;
    expect(price).toBeCloseTo(10 / (1 - 4 / 7 / 2), 5);
  });

  test("can be set, and follow a merger", () => {
    const market = cournot([...firms, { firm: "C", marginal_cost: 10 }], { stakes });
    const { after } = compare(market, { merge: ["A", "C"], set: ["stakes.C.B=0.25"] });
    expect(after.equilibria[0].firms.map(({ quantity }) => quantity)).toEqual(near([18, 36]));
  });
});

describe("withdrawal under linear demand", () => {
  const market = (cost, version = 2) =>
    bertrand(
      [{ marginal_cost: 10 }, { marginal_cost: cost }].map((row) => ({ base_demand: 100, own_price_slope: 2, ...row })),
      { crossPrice: 1, version },
    );

  test.each([
    [90, "unique", [55, 77.5], ["withdrawn"]],
    [75, "found", [50, 75], ["withdrawn", "limit-price"]],
  ])("at a cost of %d", (cost, status, prices, codes) => {
    const solution = solve(market(cost));
    expect([solution.status, solution.equilibria[0].point]).toEqual([status, near(prices)]);
    expect(codesOf(solution)).toEqual(expect.arrayContaining(codes));
  });

  test("is not done in version 1", () => expect(codesOf(solve(market(90, 1)))).toContain("negative-demand"));

  test("lets verify take any price at which nothing sells, but no offer below cost", () => {
    expect(verify(market(90), [55, 200]).equilibrium).toBe(true);
    expect(verify(market(90), [50, 75]).firms[0].gain).toBeCloseTo(37.5, 6);
  });
});

describe("mixed logit", () => {
  const files = (consumers) => ({
    "model.json": {
      game: "bertrand",
      firms: "firms.csv",
      demand: { type: "mixed-logit", consumers: "consumers.csv", size: 1 },
    },
    "firms.csv": "firm,marginal_cost\nA,1\nB,1\n",
    "consumers.csv": consumers,
  });

  test("can have no equilibrium, with a proof and a reason", async () => {
    const solution = solve((await loadFolder(files("weight,alpha,B,A\n0.85,4,10,10\n0.15,0.5,0,4\n"))).model);
    expect([solution.status, solution.warnings[0].message]).toEqual([
      "none",
      expect.stringMatching(/Buyers differ.*gains/),
    ]);
  });

  test.each([
    ["weight,alpha,A,B\n1,-2,1,1\n", /consumers.csv, row 2, alpha: -2 is not positive/],
    ["weight,alpha,A\n1,2,1\n", /no column for "B"/],
  ])("refuses %j", async (consumers, message) =>
    expect(await refusal(() => loadFolder(files(consumers)))).toMatch(message),
  );

  test("is local, and never called certified, where buyers differ widely and a firm has too many prices to search", async () => {
    const names = ["P", "Q", "R", "S", "T"];
    const cwd = folderWith({
      ...files(`weight,alpha,${names.join()}\n0.5,0.3,1,2,3,2,1\n0.5,2,3,2,1,2,3\n`),
      "firms.csv": `firm,product,mc\n${names.map((name) => `A,${name},1`).join("\n")}`,
    });
    const { status, stdout } = await runCommand(["solve", "model.json"], { cwd });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/A local equilibrium was found.*Not certified/s)]);
    expect(stdout).not.toContain("Certified");
  });
});

describe("limits and stakes at their extremes", () => {
  const logit = (demand, firms) => ({ game: "bertrand", demand: { type: "logit", size: 100, ...demand }, firms });
  const linear = (firms, more) => ({
    version: 2,
    game: "bertrand",
    firms: firms.map((row) => ({ own_price_slope: 2, marginal_cost: 1, ...row })),
    ...more,
  });

  test("a cap too low for the capacity gives no point that breaks it", () => {
    const solution = solve(
      logit({ alpha: 1 }, [
        { firm: "A", marginal_cost: 1, utility: 5, capacity: 10, max_price: 2 },
        { firm: "B", marginal_cost: 1, utility: 0 },
      ]),
    );
    expect([solution.equilibria, codesOf(solution)]).toEqual([[], expect.arrayContaining(["served-demand"])]);
  });

  test.each([
    logit({ alpha: 3, outside: false }, [
      { firm: "A", marginal_cost: 1, utility: 2, quadratic_cost: 0.05 },
      { firm: "B", marginal_cost: 5, utility: 2 },
    ]),
    logit({ type: "ces", sigma: 30 }, [
      { firm: "A", marginal_cost: 0.76, utility: 7.31, quadratic_cost: 0.04 },
      { firm: "B", marginal_cost: 2.83, utility: 4.66 },
    ]),
    logit(
      { alpha: 1, outside: false },
      [1, 0].map((utility) => ({ firm: `F${utility}`, marginal_cost: 1, utility, capacity: 50.1 })),
    ),
  ])("steep demand and tight capacities are solved: %#", (market) => expect(solve(market).status).toBe("unique"));

  test("it may pay to drive out a rival in which one has a stake", () => {
    const market = linear(
      [
        { firm: "A", base_demand: 10 },
        { firm: "B", base_demand: 30, min_price: 21 },
      ],
      { crossPrice: 1, stakes: [{ firm: "A", in: "B", weight: 0.9 }] },
    );
    expect(verify(market, [12.75, 21]).firms[0]).toMatchObject({ bestResponse: near([53 / 6], 5) });
  });

  test("or one whose buyers come back to a product that is sold at a loss", () => {
    const firms = [
      { firm: "A", base_demand: 20 },
      { firm: "A", base_demand: 10, marginal_cost: 12, max_price: 1 },
      { firm: "B", base_demand: 20, capacity: 0 },
    ];
    const price = 6.0652174;
    expect(
      verify(linear(firms, { crossPrice: 0.8 }), [price, 1, 10.4 + 0.4 * price], { tolerance: 1e-6 }).maxGain,
    ).toBeGreaterThan(0.5);
  });

  test("a tiny capacity has a shadow price near the whole margin", () => {
    const [{ rows }] = solve(
      linear(
        [
          { firm: "A", base_demand: 10 },
          { firm: "B", base_demand: 30, capacity: 0.01 },
        ],
        { crossPrice: 1 },
      ),
    ).equilibria;
    expect(rows[1].shadowPrice).toBeCloseTo(rows[1].price - 1 - 0.005, 6);
  });

  test("a product taken off the market leaves no price index", () => {
    expect(compare(observed("logit"), { set: ["A1.capacity=0"] }).priceIndex).toBeNull();
  });
});

test("an observed model takes a tax on the price afterwards, and is fitted afresh when a margin's inputs change", () => {
  expect(compare(observed("logit"), { set: ["tax.share=0.2"] }).priceIndex.low).toBeGreaterThan(0.1);
  const computed = ROWS.with(0, { ...ROWS[0], extra: { cost: 2.604 }, computed: { margin: "1 - cost / price" } });
  const [changed, direct] = [
    compare(observed("logit", {}, computed), { ...MERGE, set: ["A1.cost=2.94"] }),
    compare(observed("logit"), { ...MERGE, set: ["A1.margin=0.3"] }),
  ];
  expect(changed.priceIndex.low).toBeCloseTo(direct.priceIndex.low, 9);
});
