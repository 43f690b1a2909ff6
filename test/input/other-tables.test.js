import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/model/errors/input-error.js";
import { folderWith } from "../support/cli.js";
import {
  codesOf,
  cournotFile,
  isScenarioFile,
  loadObserved,
  loadPoint,
  loadScenario,
  refusal,
  utf16,
  workbook,
} from "./support.js";

const fileWith = (content, others = {}) => join(folderWith({ "table.csv": content, ...others }), "table.csv");

describe("a scenario", () => {
  const MODEL = { "model.json": cournotFile(), "firms.csv": "firm,mc,capacity\nBig Coal,10,20\nB,20,30" };
  const load = (more, cases = "") => {
    const folder = folderWith({ ...MODEL, "scenario.json": { model: "model.json", ...more }, "cases.csv": cases });
    return loadScenario(join(folder, "scenario.json"));
  };
  const withCases = (cases) => load({ cases: "cases.csv" }, cases);

  test("is told from a model and a table by its content", async () => {
    const folder = folderWith({ ...MODEL, scenario: utf16('\uFEFF{"model": "model.json"}') });
    const names = ["scenario", "model.json", "firms.csv"];
    expect(await Promise.all(names.map((name) => isScenarioFile(join(folder, name))))).toEqual([true, false, false]);
  });

  test("has cases whose headers are targets, and whose blanks change nothing", async () => {
    const scenario = await withCases(
      "Hours\nLabel;Big Coal.capacity*=;demand.intercept ($)\nSt. Anne;0,5;90\nDay;;1.200",
    );
    const intercept = (value) => ({ target: "demand.intercept", operator: "=", value });
    expect(scenario.cases).toEqual([
      { label: "St. Anne", changes: [{ target: "Big Coal.capacity", operator: "*=", value: 0.5 }, intercept(90)] },
      { label: "Day", changes: [intercept(1200)] },
    ]);
    expect([codesOf(scenario), scenario.files.length]).toEqual([["blank-cells"], 4]);
  });

  test.each([
    ["one column of decimal commas", "demand.slope\n1,5", { changes: [{ value: 1.5 }] }],
    ["a new owner", "B.firm\nBig Coal", { changes: [{ value: "Big Coal" }] }],
    [
      "a workbook's times",
      workbook({
        One: [
          ["label", "demand.slope"],
          [{ xml: ' s="1"><v>42887.0208333333</v>' }, 2],
        ],
      }),
      { label: "2017-06-01 00:30:00" },
    ],
  ])("reads %s", async (_, cases, first) => {
    expect((await withCases(cases)).cases).toMatchObject([first]);
  });

  test.each([
    [{ vray: [] }, "", /scenario.json, line 1, vray: .*Did you mean "vary"/],
    [{ set: ["B.capcity=1"], vary: ["B.capacity=1:2"] }, "", /set\[0\].*"capacity".*\n.*vary\[0\].*not a range/],
    [{ cases: "cases.csv" }, "label,Big Cole.capacity\na,1", /cases.csv, row 1, Big Cole.capacity: .*"Big Coal"/],
    [{ cases: "cases.csv" }, "capacity,B.mc\n1,1", /row 1, capacity: The target does not say whose/],
    [{ cases: "cases.csv" }, "B.mc,B.mc\n1,1", /Two columns have this header/],
    [{ cases: "cases.csv" }, "label,B.mc\na,N/A", /row 2, B.mc: "N\/A" is not a number/],
  ])("is refused: %j %j", async (more, cases, message) => {
    expect(await refusal(() => load(more, cases))).toMatch(message);
  });
});

describe("a point", () => {
  const market = (game, ...firms) => ({ game, firms });
  const PLANTS = market("cournot", { firm: "A", plant: "North" }, { firm: "A", plant: "South" }, { firm: "Total" });

  test.each([
    ["by plant", "plant,quantity\nTotal,3\nsouth,2\nNorth,1", PLANTS],
    ["by firm and plant", "Firm;Plant;Output (MW)\nA;South;2\nA;North;1,0\nTotal;;3", PLANTS],
    [
      "by order, for unnamed plants",
      "firm,quantity\nA,1\nA,2\nB,3",
      market("cournot", { firm: "A" }, { firm: "A" }, { firm: "B" }),
    ],
    ["by firm", "firm,price\nC,$3\nA,$1\nB,$2", market("bertrand", { firm: "A" }, { firm: "B" }, { firm: "C" })],
    ["by variable", "variable,value\nx2,2\nx1,1\nx3,3", { game: "mvi", lower: [0, 0, 0] }],
  ])("is put in row order %s", async (_, content, model) => {
    expect((await loadPoint(fileWith(content), model)).point).toEqual([1, 2, 3]);
  });

  test.each([
    ["plant,quantity\nNorth,1\nSouth,2", /no quantity for "Total"/],
    ["plant,quantity\nNorth,1\nNorth,2", /row 3: "North" is listed twice/],
    ["firm,quantity\nA,3\nTotal,3", /row 2, firm: "A" could mean any of 2 rows/],
    ["plant,price\nNorth,1", /no column quantity/],
    ["who,quantity\nNorth,1", /Add a column firm or plant/],
  ])("is refused: %j", async (content, message) => {
    expect(await refusal(() => loadPoint(fileWith(content), PLANTS))).toMatch(message);
  });
});

describe("observations", () => {
  test("of a Cournot market leave out the total, and place later problems", async () => {
    const { rows, locate } = await loadObserved(
      "cournot",
      fileWith("Company,Output,capacity\nA,30,inf\nB,20,25\nTotal,50,"),
    );
    expect(rows).toEqual([
      { firm: "A", quantity: 30 },
      { firm: "B", quantity: 20, capacity: 25 },
    ]);
    const error = new InputError({ row: 1, column: "quantity", cause: "No.", remedy: "Fix." });
    expect(locate(error).problems).toMatchObject([{ line: 3, column: "Output" }]);
  });

  test.each([
    ["margin", "0.4"],
    ["margin", "40%"],
    ["Margin (%)", "40"],
    ["Margin (%)", "40%"],
    ["Margin (%)", "0.4"],
  ])("under %s, %s is a margin of 0.4", async (header, cell) => {
    const { rows } = await loadObserved("bertrand", fileWith(`firm,price,quantity,${header}\nA,2,10,${cell}`));
    expect(rows).toEqual([{ firm: "A", price: 2, quantity: 10, margin: 0.4 }]);
  });

  test.each(["from,B,A,outside\nB,-1,30%,70%\nA,20%,-1,80%", "from,to,diversion\nA,B,0.2\nB,A,0.3"])(
    "diversions run from row to column: %j",
    async (content) => {
      const observed = fileWith("firm,price,quantity,margin\nA,2,10,0.4\nB,2,10,0.4");
      const { diversions } = await loadObserved("bertrand", observed, { diversions: fileWith(content) });
      expect(diversions).toEqual([
        [0, 0.2],
        [0.3, 0],
      ]);
    },
  );
});
