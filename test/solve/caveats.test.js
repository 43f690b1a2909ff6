/** Results that are right, but would mislead without a word beside them. */
import { describe, expect, test } from "vitest";
import { compare, solve } from "../../src/index.js";
import { renderTerminal } from "../../src/report/formats/terminal/render.js";
import { reportOn } from "../../src/report/report-on.js";
import { figure, figuresApart, formatBounds } from "../../src/words/numbers.js";
import { refusal } from "../input/support.js";
import { folderWith, runCommand } from "../support/cli.js";
import { codesOf } from "../support/expect.js";
import { bertrand, cournot, duopoly } from "../support/markets.js";

const plant = (marginal_cost, co2, more) => ({ firm: "A", marginal_cost, capacity: 60, extra: { co2 }, ...more });
const RIVAL = { firm: "B", marginal_cost: 20, capacity: 60 };
const taxed = (firms, rate = 10) => cournot([...firms, RIVAL], { tax: { rate, weights: "co2" } });
const range = (measure, of, low, high) => ({ measure, of, low: expect.closeTo(low, 4), high: expect.closeTo(high, 4) });
const tiedIn = (market) => solve(market).equilibria[0].tied;
const messageOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code).message;
const findingOf = (subject) => reportOn(subject).finding.join(" ");

describe("plants that tie", () => {
  // A makes 80/3 in all, from either plant.
  test("leave emissions, tax revenue and welfare open, and the warning gives the ranges", () => {
    const solution = solve(taxed([plant(10, 1), plant(20, 0)]));
    expect(solution.equilibria[0].tied).toEqual([
      range("weightedSum", "co2", 0, 80 / 3),
      range("taxRevenue", null, 0, 800 / 3),
      range("welfare", null, 25600 / 9, 28000 / 9),
    ]);
    expect(messageOf(solution, "tied")).toContain("tax revenue from 0 to 266.7 and welfare from 2,844 to 3,111");
  });

  test("leave only emissions open if those are not taxed", () => {
    expect(tiedIn(taxed([plant(20, 1), plant(20, 0)], 0))).toEqual([range("weightedSum", "co2", 0, 80 / 3)]);
  });

  test("are found when only one of them can run", () => {
    const firms = [plant(10, 1, { fixed_cost: 50 }), plant(20, 0, { fixed_cost: 50 })];
    expect(tiedIn(taxed(firms))).toContainEqual(range("taxRevenue", null, 0, 800 / 3));
  });

  test("are found beside a large plant whose cost bends", () => {
    const large = plant(5, 0, { capacity: 3000, quadratic_cost: 1e-4, fixed_cost: 1 });
    const firms = [large, plant(29, 1, { capacity: 2 }), plant(39, 0, { capacity: 1000 })];
    const market = cournot(firms, { demand: { intercept: 100, slope: 0.01 }, tax: { rate: 10, weights: "co2" } });
    expect(tiedIn(market)).toContainEqual(range("taxRevenue", null, 0, 20));
  });

  test("are found beside a rival's far larger weight", () => {
    const bent = plant(1, 0, { capacity: 5, quadratic_cost: 0.01, fixed_cost: 1 });
    const firms = [plant(10, 1), plant(20, 0), bent, plant(20, 1000, { firm: "C", capacity: 1 })];
    expect(tiedIn(taxed(firms))).toContainEqual(range("taxRevenue", null, 0, 650 / 3));
  });

  test("are found where a formula is infinitely steep at 0", () => {
    const steep = { cost_formula: "10*sqrt(q)" };
    expect(tiedIn(taxed([plant(10, 1, steep), plant(20, 0, steep)]))[0]).toMatchObject({ of: "co2", low: 0 });
  });

  test("are said to be unknown under a constraint that is not linear", () => {
    const market = { ...taxed([plant(10, 1), plant(20, 0)]), constraints: [{ formula: "x1^2", max: 1e4 }] };
    expect(codesOf(solve(market))).toContain("ties-unknown");
  });

  test("are held to the room that a constraint leaves", () => {
    const market = cournot([plant(20, 1), plant(20, 0), RIVAL], { constraints: [{ weights: "co2", max: 5 }] });
    expect(tiedIn(market)).toEqual([range("weightedSum", "co2", 0, 5)]);
  });

  test("leave profits open where a binding cap ties the plants of two firms", () => {
    const firms = ["A", "B"].flatMap((firm) => [plant(10, 1, { firm }), plant(20, 0, { firm })]);
    expect(tiedIn(cournot(firms, { constraints: [{ weights: "co2", max: 20 }] }))).toEqual(
      ["A", "B"].map((firm) => range("profit", firm, 6400 / 9, 6400 / 9 + 200)),
    );
  });

  test.each([
    ["their costs differ at all", [plant(10, 1), plant(20.001, 0)]],
    ["their weights are the same", [plant(10, 1), plant(10, 1)]],
    ["both are full", [plant(10, 1, { capacity: 5 }), plant(20, 0, { capacity: 5 })]],
    [
      "their costs bend",
      [plant(10, 1, { quadratic_cost: 0.01 }), plant(20, 0, { quadratic_cost: 0.01, fixed_cost: 1 })],
    ],
  ])("leave nothing open if %s", (_, firms) => {
    expect(codesOf(solve(taxed(firms)))).not.toContain("tied");
  });

  test("widen the changes of a comparison", () => {
    const { changes } = compare(taxed([plant(10, 1), plant(20, 0)], 0), { set: ["tax.rate=10"] });
    expect(changes.find(({ measure }) => measure === "taxRevenue")).toMatchObject({
      low: 0,
      high: expect.closeTo(800 / 3),
    });
  });
});

describe("a merger that sends buyers to a cheap product", () => {
  const dear = { base_demand: 223, own_price_slope: 25, marginal_cost: 6, max_price: 100 };
  const crossPrice = [
    [0, 7.5, 26],
    [7.5, 0, 26],
    [12.5, 12.5, 0],
  ];
  const market = bertrand(
    [dear, dear, { base_demand: 3150, own_price_slope: 1300, marginal_cost: 1.4, max_price: 100 }],
    { crossPrice },
  );
  const result = compare(market, { merge: ["A", "B"] });
  const [[before], [after]] = [result.before.equilibria, result.after.equilibria];
  const finding = findingOf({ kind: "compare", before: market, after: market, changes: [], result });

  test("is headed by the cost of what was bought before, with the mean paid apart", () => {
    const costAt = ({ rows }) => rows.reduce((total, { price }, i) => total + price * before.rows[i].quantity, 0);
    expect(after.price).toBeLessThan(before.price);
    expect(result.priceIndex.low).toBeCloseTo(costAt(after) / costAt(before) - 1, 12);
    expect(finding).toMatch(/^Prices rise by 5\.0%.*The mean paid.* was 3\.625 and becomes 3\.569/);
  });

  test("gives the change in HHI from the shares before", () => {
    expect(result.merger.deltaHhi).toBeCloseTo(2e4 * before.firms[0].share * before.firms[1].share, 9);
    expect(finding).toContain("the merger adds 204 to the HHI");
  });

  test("does not say that surplus is left out while giving its change", () => {
    expect(finding).toContain("Consumer surplus falls by");
    expect(messageOf(result, "surplus-undefined")).toMatch(
      /^Consumer surplus and welfare have no level here.*Their changes are measured/,
    );
  });
});

describe("negative sales", () => {
  const sound = bertrand([{}, { marginal_cost: 30 }]);
  const files = {
    "firms.csv": "firm,base_demand,own_price_slope,marginal_cost\nA,100,2,10\nB,100,2,30\n",
    "point.csv": "firm,price\nA,40\nB,90\n",
  };

  test.each([
    "solve firms.csv --set B.marginal_cost=90",
    "verify firms.csv point.csv",
    "compare firms.csv --set B.marginal_cost=90",
    "sweep firms.csv --vary B.marginal_cost=30,90",
  ])("void the figures in the first sentence of oligo %s", async (line) => {
    const { stdout } = await runCommand([...line.split(" "), "--cross-price", "1"], { cwd: folderWith(files) });
    expect(stdout.split("\n\n")[1].replaceAll("\n", " ")).toMatch(
      /^([^:]*: )?These figures cannot be used: B would sell/,
    );
    expect(stdout).not.toContain("Certified");
  });

  test("give a plain mean, which is never subtracted from a weighted one", () => {
    const { changes } = compare(sound, { set: ["B.marginal_cost=90"] });
    expect(changes.filter(({ measure, product }) => measure === "price" && product === null)).toEqual([]);
  });
});

describe("none says why", () => {
  const reasonFor = (market) => messageOf(solve(market), "no-equilibrium");

  test("for a lone seller facing inelastic demand", () => {
    const demand = { type: "isoelastic", price: 50, quantity: 40, elasticity: 0.5 };
    expect(reasonFor(cournot([{ marginal_cost: 10 }], { demand }))).toMatch(/elasticity of only 0\.5.*cutting output/);
  });

  test("for fixed costs under a constraint, beside the verdict", () => {
    const firms = [1, -1].map((lead) => ({ marginal_cost: 10, fixed_cost: 1000, capacity: 60, extra: { lead } }));
    const model = cournot(firms, { constraints: [{ weights: "lead", min: -5, max: 5 }] });
    const result = solve(model);
    expect(result.status).toBe("none");
    expect(findingOf({ kind: "solve", model, result })).toMatch(
      /exists\. Concave profits would guarantee one, but A and B have fixed costs.*At a price of/,
    );
  });
});

describe("a refusal", () => {
  const lines = [100, 120].map((demand_intercept) => ({ marginal_cost: 10, demand_intercept }));

  test("that only a merger causes says so", async () => {
    expect(await refusal(() => compare(cournot(lines), { merge: ["A", "B"] }))).toContain(
      "only after the merger of A and B",
    );
  });

  test("blames the merger, and not a change that only names the same column", async () => {
    const crossPrice = [
      [0, 3, 0],
      [3, 0, 0],
      [0, 0, 0],
    ];
    const market = {
      game: "bertrand",
      crossPrice,
      firms: ["A", "B", "C"].map((firm) => ({ firm, base_demand: 100, own_price_slope: 2, marginal_cost: 10 })),
    };
    expect(await refusal(() => compare(market, { merge: ["A", "B"], set: ["C.max_price=500"] }))).toContain(
      "only after the merger of A and B:",
    );
  });

  test("that a change to another column causes says so", async () => {
    const cwd = folderWith({ "firms.csv": "firm,base_demand,own_price_slope,marginal_cost\nA,100,2,10\nB,100,2,10\n" });
    const { stderr } = await runCommand(["solve", "firms.csv", "--cross-price", "1", "--set", "crossPrice=5"], { cwd });
    expect(stderr).toContain("max_price, only after crossPrice=5: This row has no max_price");
  });

  test("that the model has in any case blames no change", async () => {
    const market = bertrand([{}, {}], { crossPrice: 5 });
    expect(await refusal(() => compare(market, { set: ["A.marginal_cost=5"] }))).not.toContain("after");
  });
});

describe("numbers in sentences and on cards", () => {
  test("have four digits, where tables keep six", () => {
    const text = renderTerminal({ kind: "solve", model: duopoly(), result: solve(duopoly()) }, { width: 100 });
    expect(text).toMatch(/The price is 43\.33 .* 43\.3333 .*\nWelfare +3,261\n/s);
    expect([1234567, 0.000123456].map((value) => figure(value))).toEqual(["1,235,000", "0.0001235"]);
  });

  test("take more if two would look alike, and a bound is rounded outward", () => {
    expect(figuresApart(100.0004, 100)).toEqual(["100.0004", "100"]);
    expect(formatBounds(32.5678, 45.5012)).toBe("32.56 to 45.51");
  });
});

describe("inelastic demand of constant elasticity", () => {
  const demand = { type: "isoelastic", price: 40, quantity: 40, elasticity: 0.8 };
  const plants = (firm, ...costs) => costs.map((marginal_cost) => ({ firm, marginal_cost }));

  test("is solved with proof where every firm has several plants", () => {
    const { status, equilibria } = solve(cournot([...plants("A", 10, 20), ...plants("B", 20, 30)], { demand }));
    expect([status, equilibria[0].price]).toEqual(["unique", expect.closeTo(30 / (2 - 1 / 0.8), 6)]);
    expect(solve(cournot(plants("A", 10, 20), { demand })).status).toBe("none");
  });

  test("is blamed for a lone seller, however many closed firms there are", () => {
    const firms = [
      { firm: "A", marginal_cost: 10, fixed_cost: 10 },
      { firm: "B", marginal_cost: 20, capacity: 0 },
    ];
    expect(messageOf(solve(cournot(firms, { demand })), "no-equilibrium")).toContain(
      "the one firm always gains by cutting output",
    );
  });
});

test("a sweep's range of average prices leaves out points with negative sales", async () => {
  const cwd = folderWith({
    "firms.csv": "firm,base_demand,own_price_slope,marginal_cost\nA,100,2,10\nB,100,2,10\nC,20,2,12\n",
  });
  const { stdout } = await runCommand(
    ["sweep", "firms.csv", "--cross-price", "0.3", "--vary", "C.marginal_cost=10:40:10"],
    {
      cwd,
    },
  );
  expect(stdout.replaceAll("\n", " ")).toContain("from 31.86 (C.marginal_cost=10) to 34.03 (C.marginal_cost=20)");
});
