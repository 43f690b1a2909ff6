/** One thing written in two ways is one thing, and two things that look alike stay two. */
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyChanges } from "../../src/games/kinds.js";
import { compare, solve, sweep } from "../../src/index.js";
import { parseChange } from "../../src/model/changes/parse.js";
import { modelFiles } from "../../src/report/formats/model-files.js";
import { folderWith } from "../support/cli.js";
import { codesOf, cournotFile, loadFolder, loadScenario, refusal } from "./support.js";

const lines = (...rows) => `${rows.join("\n")}\n`;
const column = ({ model }, name) => model.firms.map((row) => row[name]);
const load = (firms, keys = {}, files = {}, options = {}) =>
  loadFolder({ "model.json": cournotFile({ version: 2, ...keys }), "firms.csv": firms, ...files }, options);

describe("a look-up", () => {
  const lookUp = (asked, known) =>
    load(
      lines("firm;id", ...asked.map((key, k) => `F${k};${key}`)),
      { lookups: [{ file: "costs.csv", on: "id" }] },
      { "costs.csv": lines("id;marginal_cost", ...known.map((key, k) => `${key};${10 * (k + 1)}`)) },
    );

  test.each([
    { asked: ["1.0", "2.00"], known: ["1", "2"], costs: [10, 20] },
    { asked: ["1", "20"], known: ["20,0", "1,00"], costs: [20, 10] },
    { asked: ["2,50", "0,125"], known: ["2.5", "0.1250"], costs: [10, 20] },
    { asked: ["1.10", "1.1"], known: ["1.1", "1.10"], costs: [20, 10] },
    { asked: ["007", "7.0"], known: ["7", "007"], costs: [20, 10] },
    { asked: ["1.0", "1"], known: ["1", "1.0"], costs: [20, 10] },
    { asked: ["Y", "N"], known: ["no", "yes"], costs: [20, 10] },
  ])("finds $asked among $known", async ({ asked, known, costs }) => {
    expect(column(await lookUp(asked, known), "marginal_cost")).toEqual(costs);
  });

  test.each([
    { asked: ["007"], known: ["7"] },
    { asked: ["1e3"], known: ["1000"] },
    { asked: ["1.000"], known: ["1"] },
    { asked: ["10"], known: ["1.0"] },
    { asked: ["1.10", "1.1"], known: ["1.1"] },
    { asked: ["1.1000"], known: ["1.1", "1.10"] },
    { asked: ["no"], known: ["N", "S"] },
  ])("does not find $asked among $known", async ({ asked, known }) => {
    expect(await refusal(() => lookUp(asked, known))).toContain(`has no row for "${asked[0]}"`);
  });

  test("takes each part of a key by itself", async () => {
    const loaded = await load(
      lines("firm,zone,year", "A,1.0,2020.0", "B,2.0,2020.0"),
      { lookups: [{ file: "costs.csv", on: ["zone", "year"] }] },
      { "costs.csv": lines("zone,year,marginal_cost", "1,2020,10", "2,2020,20", "2,2021,30") },
    );
    expect(solve(loaded.model).equilibria[0].price).toBeCloseTo(130 / 3, 9);
  });

  test("that matches nothing is refused with its first keys", async () => {
    const keys = (word) => Array.from({ length: 200 }, (_, k) => `${word}${k}`);
    expect(await refusal(() => lookUp(keys("unit"), keys("site")))).toContain("stopped after 20 problems");
  });
});

describe("names that are numbers", () => {
  const FIRMS = lines("firm,marginal_cost,zone,open", "1.0,10,1.0,Y", "2.0,20,2.50,yes", "3.0,30,1,N");

  test("one owner in two spellings is joined with a note, and codes are not", async () => {
    const loaded = await load(lines("firm,plant,marginal_cost", "1,a,1", "1.0,b,1", "01,c,1", "1.1,d,1", "1.10,e,1"));
    expect(column(loaded, "firm")).toEqual(["1", "1", "01", "1.1", "1.10"]);
    expect(codesOf(loaded)).toEqual(["merged-names"]);
  });

  test("so is a nest", async () => {
    const demand = { type: "nested-logit", alpha: 1, nesting: 0.5, size: 100 };
    const firms = lines("firm,utility,marginal_cost,nest", "A,3,1,1", "B,3,1,1.0", "C,3,1,2");
    const loaded = await load(firms, { game: "bertrand", demand });
    expect(column(loaded, "nest")).toEqual(["1", "1", "2"]);
    expect(codesOf(loaded)).toEqual(["merged-names"]);
  });

  test.each([
    ["zone", "1", ["1.0", "3.0"]],
    ["zone", "2.5", ["2.0"]],
    ["open", true, ["1.0", "2.0"]],
    ["open", "no", ["3.0"]],
  ])("where and a selector agree that %s is %s", async (header, value, firms) => {
    expect(column(await load(FIRMS, { where: { [header]: value } }), "firm")).toEqual(firms);
    const change = `[${header}=${value}].capacity=5`;
    const { model } = await load(FIRMS, {}, {}, { targets: [change] });
    const changed = applyChanges(model, [parseChange(change)]).firms.filter(({ capacity }) => capacity === 5);
    expect(changed.map(({ firm }) => firm)).toEqual(firms);
  });

  test("stakes, mergers and sweeps find them", async () => {
    const { model } = await load(FIRMS, { stakes: [{ firm: "1", in: "3.00", weight: 0.1 }] });
    expect(model.stakes).toEqual([{ firm: "1.0", in: "3.0", weight: 0.1 }]);
    expect(compare(model, { merge: ["1", "2"] }).merger.members).toEqual(["1.0", "2.0"]);
    const { points } = sweep(model, { merge: ["1", "2"], vary: ["3.marginal_cost=30"] });
    expect(points[0].comparison.merger.members).toEqual(["1.0", "2.0"]);
  });

  test("so does a table of pairs", async () => {
    const firms = lines("firm,base_demand,own_price_slope,marginal_cost", "1,10,2,1", "2,10,2,1");
    const keys = { game: "bertrand", demand: undefined, crossPrice: "cross.csv" };
    const { model } = await load(firms, keys, { "cross.csv": lines("product,1.0,2.0", "1.0,,0.5", "2.0,0.25,") });
    expect(model.crossPrice.flat()).toEqual([0, 0.5, 0.25, 0]);
  });

  test("a cost curve does not take in the points of a like code", async () => {
    const curves = lines("firm,output,cost", "1.1,0,0", "1.1,10,100", "1.10,20,300");
    const message = await refusal(() => load(lines("firm", "1.1"), { costCurves: "c.csv" }, { "c.csv": curves }));
    expect(message).toContain('both "1.1" and "1.10"');
  });
});

test("a long list of values that no row has ends in one note", async () => {
  const not = Array.from({ length: 100 }, (_, k) => `other${k}`);
  const { notes } = await load(lines("firm,marginal_cost", "A,10"), { where: { firm: { not } } });
  expect(notes.filter(({ code }) => code === "unmatched-value").at(-1).text).toContain("and 68 more");
});

test("Y and N say who leads", async () => {
  expect(column(await load(lines("firm,marginal_cost,leader", "A,10,Y", "B,10,N")), "leader")).toEqual([1, 0]);
});

test.each([
  ["forward", "50%"],
  ["Forward (%)", "50"],
])("%s of %s points to cover", async (header, cell) => {
  expect(await refusal(() => load(lines(`firm,marginal_cost,${header}`, `A,10,${cell}`)))).toContain('"cover"');
});

describe("a product that is called as a column is", () => {
  const withConsumers = (product, ...rows) =>
    load(
      lines("firm,product,marginal_cost", `A,${product},1`, "B,Beta,1"),
      { game: "bertrand", demand: { type: "mixed-logit", consumers: "consumers.csv", size: 1 } },
      { "consumers.csv": lines(...rows) },
    );

  test.each([
    ["Alpha", "weight,alpha,Alpha,Beta", "1,2,3,4"],
    ["Alpha", "Alpha,Beta,weight,ALPHA", "3,4,1,2"],
    ["Weight", "weights,alpha,Weight,Beta", "1,2,3,4"],
    ["alpha", "weight,alpha,A/alpha,Beta", "1,2,3,4"],
  ])("%s under %s is read, and written to be read again", async (...given) => {
    const { model } = await withConsumers(...given);
    expect(model.demand.consumers).toEqual([{ weight: 1, alpha: 2, utilities: [3, 4] }]);
    expect((await loadFolder(modelFiles(model))).model.demand).toEqual(model.demand);
  });

  test("is asked about where both headers are the same", async () => {
    expect(await refusal(() => withConsumers("Alpha", "Weight,Alpha,Alpha,Beta", "1,2,3,4"))).toContain("FIRM/PRODUCT");
  });
});

describe("headers that are numbers", () => {
  const casesWith = async (columns, where) => {
    const folder = folderWith({
      "model.json": cournotFile({ demand: { price: 40, quantity: 60, elasticity: 1 } }),
      "firms.csv": lines("firm,marginal_cost", "A,10", "B,20"),
      "load.csv": lines("hour,1,2,Region", "0,20,30,N", "1,25,35,S"),
      "scenario.json": { model: "model.json", cases: "load.csv", columns: { label: "hour", ...columns }, where },
    });
    const { cases } = await loadScenario(join(folder, "scenario.json"));
    return cases.map(({ changes }) => changes.map(({ value }) => value));
  };
  const demandOf = (formula) => ({ "demand.quantity": { formula } });

  test("a scenario names them, for formulas and for where", async () => {
    const names = { north: "1", south: "2" };
    expect(await casesWith({ ...names, ...demandOf("north + south") })).toEqual([[50], [60]]);
    const stepwise = { ...names, zone: "Region", all: { formula: "north + south" }, ...demandOf("1 + 2 * all") };
    expect(await casesWith(stepwise, { zone: "S" })).toEqual([[121]]);
  });

  test.each(["1+2", "(1 + 2) / 1000", "2", "(1 + 2) * hour"])("%s is questioned in a scenario", async (formula) => {
    expect(await refusal(() => casesWith(demandOf(formula)))).toContain("are constants");
  });

  test("and in a model, unless no header is such a number", async () => {
    const keys = { columns: { capacity: { formula: "1+2+3" } } };
    expect(await refusal(() => load(lines("firm,mc,1,2,3", "A,10,5,5,5"), keys))).toContain('headers "1", "2", "3"');
    const costs = { columns: { marginal_cost: { formula: "1+2+3" } } };
    expect(await refusal(() => load(lines("firm,1,2,3", "A,5,5,5"), costs))).toContain("are constants");
    expect(column(await load(lines("firm,mc,4", "A,10,5"), keys), "capacity")).toEqual([6]);
  });
});
