/** The figures beside an equilibrium where two features meet, each against a value worked out by hand. */
import { describe, expect, test } from "vitest";
import { calibrate, compare, solve, verify } from "../../src/index.js";
import { folderWith, runCommand } from "../support/cli.js";
import { codesOf } from "../support/expect.js";
import { cournot } from "../support/markets.js";

const MERGE = { merge: ["A", "B"] };
const near = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));
const lows = (entries) => entries.map(({ perUnit }) => perUnit?.low ?? null);
const messageOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;

/** Each row is `[base demand, marginal cost, more]`. */
const linear = (rows, more) => ({
  version: 2,
  game: "bertrand",
  firms: rows.map(([base_demand, marginal_cost, columns], k) => ({
    firm: "ABC"[k],
    base_demand,
    own_price_slope: 2,
    marginal_cost,
    ...columns,
  })),
  crossPrice: 1,
  ...more,
});

function pricesWithSavings(market) {
  const set = compare(market, MERGE).merger.costSavings.map(
    ({ name, perUnit }) => `${name}.marginal_cost+=${-perUnit.low}`,
  );
  return compare(market, { ...MERGE, set }).after.equilibria[0].point;
}

describe("Bertrand savings and pressure", () => {
  test("a stake in a full partner already counts its whole margin, of which an owner counts a part", () => {
    const market = {
      version: 2,
      game: "bertrand",
      demand: { type: "logit", alpha: 0.2, size: 100 },
      firms: [{ firm: "A", capacity: 10 }, { firm: "B" }].map((row) => ({ ...row, utility: 4, marginal_cost: 10 })),
      stakes: [{ firm: "B", in: "A", weight: 0.5 }],
    };
    const { before, merger } = compare(market, MERGE);
    const [{ point, rows }] = before.equilibria;
    // A logit firm wants one markup, 1 / (α × the share of buyers that it does not serve).
    const markup = 1 / (0.2 * (1 - (rows[0].quantity + rows[1].quantity) / 100));
    expect(lows(merger.costSavings)).toEqual(near([0, markup - (point[1] - 10)]));
    const diversion = 10 / (100 - rows[1].quantity);
    const margin = point[0] - 10;
    expect(lows(merger.pricingPressure)[1]).toBeCloseTo(diversion * (margin - rows[0].shadowPrice - margin / 2), 7);
    expect(pricesWithSavings(market)).toEqual(near(point));
  });

  test("a withdrawn partner takes no buyers, and so adds no pressure and calls for no saving", () => {
    const { merger } = compare(
      linear([
        [60, 10],
        [10, 30],
      ]),
      MERGE,
    );
    expect([...lows(merger.costSavings), ...lows(merger.pricingPressure)]).toEqual(near([0, 0, 0, 0], 10));
    expect(merger.diversions).toEqual([{ from: "A", to: "B", ratio: 0 }]);
    // A sells 65 − 1.5 p, at a price of 80 / 3.
    expect(merger.elasticities).toEqual([{ product: "A", priceOf: "A", elasticity: expect.closeTo(-1.6, 9) }]);
    expect(merger.monopolistTest[1]).toMatchObject({ rise: expect.closeTo(0, 9), withdrawn: "already" });
  });

  test("a partner that was kept out by a limit price calls for the saving that makes that price best", () => {
    // At 50, A sells 75 and loses 1.5 for each unit of price, which is best at a cost of 0.
    expect(
      lows(
        compare(
          linear([
            [100, 10],
            [100, 75],
          ]),
          MERGE,
        ).merger.costSavings,
      ),
    ).toEqual(near([10, 0]));
  });

  test("a withdrawn rival passes its buyers on", () => {
    const market = linear(
      [
        [60, 10],
        [60, 10],
        [10, 90],
      ],
      { crossPrice: 0.5 },
    );
    const { before, merger } = compare(market, MERGE);
    expect(merger.diversions[0].ratio).toBeCloseTo(0.625 / 1.875, 9);
    expect(pricesWithSavings(market)).toEqual(near(before.equilibria[0].point));
  });

  test.each([
    [
      "a floor",
      [
        [60, 10, { min_price: 27 }],
        [60, 10],
      ],
    ],
    [
      "a cap",
      [
        [60, 10, { max_price: 20 }],
        [60, 10],
      ],
    ],
    [
      "rising costs and a capacity",
      [
        [60, 10, { capacity: 25 }],
        [60, 10, { quadratic_cost: 0.2 }],
        [60, 10],
      ],
    ],
    [
      "both taxes",
      [
        [60, 10],
        [50, 5],
        [60, 10],
      ],
      { tax: { rate: 2, share: 0.3 } },
    ],
    [
      "a shared constraint",
      [
        [60, 10],
        [50, 5],
        [60, 10],
      ],
      { constraints: [{ max: 60 }] },
    ],
  ])("the savings hold every price under %s", (_, rows, more) => {
    const market = linear(rows, { crossPrice: 0.5, ...more });
    expect(pricesWithSavings(market)).toEqual(near(solve(market).equilibria[0].point));
  });

  test("a constraint that holds the prices by itself calls for none", () => {
    const market = linear(
      [
        [60, 10],
        [60, 10],
      ],
      { constraints: [{ max: 40 }] },
    );
    expect(lows(compare(market, MERGE).merger.costSavings)).toEqual([0, 0]);
  });

  test("none is given where an outsider's stake would move its price, and every report says why", async () => {
    const market = linear(
      [
        [60, 10],
        [60, 10],
        [60, 10],
      ],
      { crossPrice: 0.5, stakes: [{ firm: "C", in: "A", weight: 0.5 }] },
    );
    const result = compare(market, MERGE);
    expect(lows(result.merger.costSavings)).toEqual([null, null]);
    expect(messageOf(result, "no-saving")).toMatch(/C would still gain/);
    const table = `firm,base_demand,own_price_slope,marginal_cost\nA,60,2,10\nB,60,2,10\nC,60,2,10\n`;
    const cwd = folderWith({ "model.json": JSON.stringify({ ...market, firms: "firms.csv" }), "firms.csv": table });
    const { stdout } = await runCommand(["compare", "model.json", "--merge", "A", "--merge", "B"], { cwd });
    expect(stdout).toContain("No cost saving is given");
    expect(stdout).not.toContain("Saving per unit");
  });
});

describe("the hypothetical monopolist", () => {
  // Left to the formula, it would sell less than nothing of B.
  const crossPrice = [
    [0, 1.8],
    [0.5, 0],
  ];

  test.each([
    ["version 2", {}],
    ["version 1", { version: 1 }],
    ["a shared constraint", { constraints: [{ max: 1000 }] }],
  ])("sells no negative amount under %s", (_, more) => {
    const { before, merger } = compare(
      linear(
        [
          [60, 10],
          [20, 16],
        ],
        { crossPrice, ...more },
      ),
      MERGE,
    );
    const prices = merger.monopolistTest.map(({ rise }, k) => before.equilibria[0].point[k] * (1 + rise));
    // B's choke price is 10 + p / 4, which leaves A a demand of 78 − 1.55 p.
    const best = (78 / 1.55 + 10) / 2;
    expect(prices).toEqual(near([best, 10 + best / 4], 5));
    expect(merger.monopolistTest.map(({ withdrawn }) => withdrawn)).toEqual([undefined, "newly"]);
  });

  test("finds its gain where two of its products mirror each other, and rounding leaves a weight of 1e-17", () => {
    const rows = [
      [2080, 6, { own_price_slope: 40 }],
      [80, 6, { own_price_slope: 50 }],
      [240, 4, { own_price_slope: 50, firm: "A" }],
    ];
    const market = linear(rows, {
      crossPrice: [
        [0, 0, 0],
        [7.5, 0, 15],
        [7.5, 15, 0],
      ],
    });
    const { before, after, merger } = compare(market, MERGE);
    const [{ point }] = before.equilibria;
    expect(merger.monopolistTest.map(({ rise }, k) => point[k] * (1 + rise))).toEqual(near(after.equilibria[0].point));
    const monopoly = { ...market, version: 1, firms: market.firms.map((row) => ({ ...row, firm: "A" })) };
    expect(verify(monopoly, point)).toMatchObject({ equilibrium: false, maxGain: expect.closeTo(23.1772, 4) });
  });

  test("raises the price of a product whose profit is lost in rounding", () => {
    const firms = [4, -60, 4].map((utility, k) => ({ firm: "ABC"[k], utility, marginal_cost: 1 }));
    const { before, merger } = compare(
      { game: "bertrand", demand: { type: "logit", alpha: 1, size: 100 }, firms },
      MERGE,
    );
    // Under logit it wants one markup on all of its products.
    const [{ point }] = before.equilibria;
    expect(merger.monopolistTest.map(({ rise }) => rise)).toEqual(near([0, point[0] / point[1] - 1]));
  });

  test("is held by its own cap, and not by a rival's capacity", () => {
    const market = linear(
      [
        [60, 10, { max_price: 27 }],
        [60, 10],
        [60, 10, { capacity: 20 }],
      ],
      { crossPrice: 0.5 },
    );
    const { before, merger } = compare(market, MERGE);
    const [{ point }] = before.equilibria;
    const prices = merger.monopolistTest.map(({ rise }, k) => point[k] * (1 + rise));
    expect(prices).toEqual(near([27, (60 + 0.5 * (27 + point[2]) + 20 + 0.5 * 17) / 4]));
  });
});

describe("a Cournot saving", () => {
  test("is found below one that would leave no cost", () => {
    const demand = { type: "isoelastic", price: 50, quantity: 40, elasticity: 0.8 };
    const firms = Array.from({ length: 3 }, () => ({ marginal_cost: 10 }));
    // Each margin is 1 / 2.4, so the price is 120 / 7. The merged firm needs twice that margin.
    expect(lows(compare(cournot(firms, { demand }), MERGE).merger.costSavings)).toEqual(near([50 / 7], 5));
  });

  test("is not given where a capacity keeps any from holding the price", () => {
    const firms = [{ capacity: 5 }, { capacity: 20 }, {}].map((row) => ({ ...row, marginal_cost: 10 }));
    const market = cournot(firms, { stakes: [{ firm: "C", in: "A", weight: 0.8 }] });
    const result = compare(market, MERGE);
    expect([lows(result.merger.costSavings), result.merger.firstOrderSaving]).toEqual([[null], null]);
    expect(messageOf(result, "no-saving")).toMatch(/the price can still be/);
  });

  test("is never shown as the least if the search for it was stopped", () => {
    const market = cournot([20, 35, 30].map((marginal_cost) => ({ marginal_cost })));
    const outcomes = new Set();
    for (let allowed = 1; !outcomes.has("least"); allowed++) {
      let steps = 0;
      const result = compare(market, MERGE, { shouldStop: () => ++steps > allowed });
      const [saving] = lows(result.merger.costSavings);
      if (saving === null) continue;
      const isQualified = codesOf(result).includes("saving-not-least");
      expect(isQualified ? Math.min(saving, 11.25) : saving).toBeCloseTo(11.25, 5);
      outcomes.add(isQualified ? "enough" : "least");
    }
    expect([...outcomes]).toEqual(["enough", "least"]);
  });

  test.each([{ forward: 10 }, { conduct: 0.5 }, { capacity: 10 }])("has no first-order estimate with %o", (more) => {
    const market = cournot([more, {}, {}].map((row) => ({ ...row, marginal_cost: 30 })));
    expect(compare(market, MERGE).merger.firstOrderSaving).toBeNull();
  });
});

describe("a fit", () => {
  const rows = [
    { firm: "A", quantity: 50, margin: 0.4 },
    { firm: "B", quantity: 50 },
  ];
  const priced = (observed) => observed.map((row) => ({ price: 10, ...row }));
  const bertrand = (demand, observed = rows) => ({ game: "bertrand", observed: priced(observed), demand });

  test.each([
    bertrand({ type: "logit", outsideShare: 0.3 }),
    bertrand({ type: "linear", outsideShare: 0.3 }),
    { game: "cournot", observed: rows, demand: { price: 10 } },
  ])("gives back a margin under both taxes: %#", (model) => {
    const [{ firms, rows: solved }] = solve({ ...model, tax: { rate: 1, share: 0.2 } }).equilibria;
    expect([firms[0].lerner, solved[0].marginalCost, solved[0].price]).toEqual(near([0.4, 6, 10]));
  });

  test("refuses a margin that the tax does not leave, and warns of a cost below the tax", () => {
    const model = bertrand({ type: "logit", outsideShare: 0.3 });
    expect(() => solve({ ...model, tax: { rate: 0, share: 0.7 } })).toThrow(/The tax leaves 0.3 of the price/);
    expect(codesOf(solve({ ...model, tax: { rate: 7 } }))).toContain("negative-cost");
    expect(() => solve({ ...model, tax: { rate: 0.1, weights: "marginal_cost" } })).toThrow(/is fitted/);
  });

  test("of linear demand meets the elasticity beside every margin, or says what they allow", () => {
    const firms = priced([rows[0], { ...rows[1], margin: 0.2 }]);
    const { market } = calibrate({ game: "bertrand", firms, elasticity: 1.5 });
    const lost = market.firms.map(({ own_price_slope }, j) => own_price_slope - market.crossPrice[1 - j][j]);
    expect((10 * (lost[0] + lost[1])) / 100).toBeCloseTo(1.5, 7);
    expect(() => calibrate({ game: "bertrand", firms, elasticity: 4 })).toThrow(/they allow at most 3.75/);
  });

  test.each([
    [0.2, 0.3, "poor-fit"],
    [0.39, 0.395, "approximate-fit"],
  ])("names the margins that it misses: %d", (margin, fitted, code) => {
    const model = bertrand({ type: "logit", outsideShare: 0.3 }, [rows[0], { ...rows[1], margin }]);
    expect(messageOf(solve(model), code)).toContain(`B (${fitted} for ${margin})`);
  });

  test("meets the margin of a Cournot firm at capacity, which holds a rent", () => {
    const observed = [rows[0], { ...rows[1], capacity: 50, margin: 0.7 }];
    const [{ firms }] = solve({ game: "cournot", observed, demand: { price: 10 } }).equilibria;
    expect(firms.map(({ lerner }) => lerner)).toEqual(near([0.4, 0.7]));
  });

  test("asks what the shares leave over, where the outside share does not account for it", () => {
    const observed = rows.map(({ quantity: _quantity, ...row }) => ({ ...row, share: 0.3 }));
    expect(() => solve(bertrand({ type: "logit", outsideShare: 0.1 }, observed))).toThrow(/demand\.rest.*other 40/);
  });

  test("says first that the observations are no equilibrium, but not of a market that was changed", async () => {
    const model = { game: "cournot", observed: rows, demand: { price: 10 }, cover: 0.5 };
    expect(solve(model).warnings[0].message).toMatch(/^The observed outputs are no equilibrium of the fitted model/);
    const { after } = compare({ ...model, cover: undefined }, MERGE);
    expect(codesOf(after)).not.toContain("observed-not-returned");
    const cwd = folderWith({
      "model.json": JSON.stringify({ ...model, version: 2, observed: "seen.csv" }),
      "seen.csv": "firm,quantity,margin\nA,50,0.4\nB,50,\n",
    });
    expect((await runCommand(["solve", "model.json"], { cwd })).stdout.split("\n")[2]).toMatch(
      /^The observed outputs are no/,
    );
  });
});

test("a range over forms of demand names those that gave no figure", async () => {
  const cwd = folderWith({
    "model.json": JSON.stringify({ version: 2, game: "bertrand", observed: "seen.csv", demand: { outsideShare: 0.3 } }),
    "seen.csv": "firm,price,quantity,margin\nA,10,50,0.4\nB,10,30,\nC,10,20,\n",
  });
  const args = ["compare", "model.json", "--set", "C.capacity=0", "--demand", "logit"];
  expect((await runCommand(args, { cwd })).stdout.replaceAll("\n", " ")).toMatch(
    /\(linear\)\. That leaves out logit, which gave no figure/,
  );
  expect(codesOf(JSON.parse((await runCommand([...args, "--json"], { cwd })).stdout))).toContain("form-left-out");
});
