/** A model says how its table is to be understood: `where`, `lookups` and `columns`. */
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyChanges } from "../../src/games/kinds.js";
import { solve, sweep } from "../../src/index.js";
import { parseChange } from "../../src/model/changes/parse.js";
import { folderWith } from "../support/cli.js";
import { codesOf, cournotFile, loadFolder, loadScenario, loadTable, refusal } from "./support.js";

const PLANTS = `owner,plant,status,fuel,zone,mw,efficiency
A,A1,open,Gas,north,30,0.5
A,A2,closed,peat,north,lots,
B,B1,Open,coal,south,40,0.4
B,B2,open,gas,south,,0.25
`;
const FUELS = "fuel,fuel_price\ngas,10\ncoal,6\n";
const RECIPE = {
  where: { status: "open" },
  lookups: [{ file: "fuels.csv", on: "fuel" }],
  columns: { marginal_cost: { formula: "fuel_price / efficiency + 1" }, capacity: { header: "mw", blank: 0 } },
};

function load({ columns, ...keys } = {}, files = {}, options = {}) {
  const model = cournotFile({ ...RECIPE, ...keys, columns: { ...RECIPE.columns, ...columns } });
  return loadFolder({ "model.json": model, "firms.csv": PLANTS, "fuels.csv": FUELS, ...files }, options);
}

const column = ({ firms }, name) => firms.map((row) => row[name]);

test("closed plants are left out before they are validated, and the rest are computed", async () => {
  const loaded = await load();
  expect(loaded.model.firms).toMatchObject([
    { plant: "A1", marginal_cost: 21, capacity: 30 },
    { plant: "B1", marginal_cost: 16, capacity: 40 },
    { plant: "B2", marginal_cost: 41, capacity: 0 },
  ]);
  expect(loaded.notes[0].text).toBe("kept 3 of 4 rows, where status is open.");
  expect(solve(loaded.model).equilibria[0].price).toBeCloseTo((100 + 21 + 16) / 3, 9);
});

test.each([
  [{ fuel: ["coal", "gas"] }, ["A1", "B1", "B2"]],
  [{ status: "open", zone: "south" }, ["B1", "B2"]],
  [{ status: { not: "closed" }, efficiency: { min: 0.3, max: 0.45 } }, ["B1"]],
  [{ status: "open", mw: { not: "" } }, ["A1", "B1"]],
  [{ efficiency: 0.25 }, ["B2"]],
  [{ status: "open", fuel_price: { max: 8 } }, ["B1"]],
])("where %j", async (where, plants) => {
  expect(column((await load({ where })).model, "plant")).toEqual(plants);
});

describe("look-ups", () => {
  test("on two columns, under other headers", async () => {
    const lookups = [{ file: "fuels.csv", on: ["fuel", "zone"], key: ["carrier", "area"] }];
    const files = { "fuels.csv": "carrier,area,fuel_price\ngas,north,10\ngas,south,20\ncoal,south,6\n" };
    expect(column((await load({ lookups }, files)).model, "marginal_cost")).toEqual([21, 16, 81]);
  });

  test("fill the blanks of a column that the table has", async () => {
    const files = { "fuels.csv": "fuel,fuel_price,mw\ngas,10,7\ncoal,6,8\n" };
    expect(column((await load({}, files)).model, "capacity")).toEqual([30, 40, 7]);
  });
});

test.each([
  ["a constant", { quadratic_cost: { value: 0.5 } }, "quadratic_cost", [0.5, 0.5, 0.5]],
  [
    "a formula for the blanks",
    { capacity: { header: "mw", blank: { formula: "100 * efficiency" } } },
    "capacity",
    [30, 40, 25],
  ],
  ["unlimited for the blanks", { capacity: { header: "mw", blank: "unlimited" } }, "capacity", [30, 40, undefined]],
  [
    "a chain of formulas",
    { fixed_cost: { formula: "2 * base" }, base: { formula: "capacity + marginal_cost" } },
    "fixed_cost",
    [102, 112, 82],
  ],
  [
    "one cost formula for all",
    { cost_formula: { value: "efficiency * q" } },
    "cost_formula",
    Array(3).fill("efficiency * q"),
  ],
])("a column from %s", async (_, columns, name, values) => {
  expect(column((await load({ columns })).model, name)).toEqual(values);
});

test("in its own formula, a column's name means what the table holds", async () => {
  const model = cournotFile({ columns: { capacity: { formula: "capacity * available" } } });
  const loaded = await loadFolder({ "model.json": model, "firms.csv": "firm,mc,capacity,available\nA,1,50,0.9\n" });
  expect(column(loaded.model, "capacity")).toEqual([45]);
});

test.each([
  ["a filter that matches nothing", { where: { status: "opne" } }, {}, /where\.status.*Did you mean "open"/],
  ["a slip in a list", { where: { fuel: ["gas", "caol"] } }, {}, /Did you mean "coal"/],
  ["conditions that exclude each other", { where: { fuel: "coal", zone: "north" } }, {}, /all the conditions at once/],
  ["a filter on no column", { where: { staus: "open" } }, {}, /no column "staus". Did you mean "status"/],
  [
    "a key that the look-up lacks",
    {},
    { "fuels.csv": "fuel,fuel_price\ngas,10\ncoals,6\n" },
    /row 4, fuel: .*no row for "coal". Did you mean "coals"/,
  ],
  ["a key given twice", {}, { "fuels.csv": `${FUELS}GAS,11\n` }, /fuels.csv, row 4.*also in row 2/],
  ["a word in the look-up", {}, { "fuels.csv": "fuel,fuel_price\ngas,dear\ncoal,6\n" }, /fuels.csv, row 2, fuel_price/],
  ["a name with no column", { columns: { marginal_cost: { formula: "fuel_prize" } } }, {}, /Did you mean "fuel_price"/],
  [
    "a circle",
    { columns: { marginal_cost: { formula: "x" }, x: { formula: "marginal_cost" } } },
    {},
    /computed from itself/,
  ],
  [
    "a division by zero",
    {},
    { "firms.csv": PLANTS.replace("0.4", "0") },
    /row 4.*no finite value where .*efficiency is 0/,
  ],
  ["a blank input", {}, { "firms.csv": PLANTS.replace("0.4", "") }, /row 4, efficiency: The cell is blank/],
])("refused: %s", async (_, keys, files, message) => {
  expect(await refusal(() => load(keys, files))).toMatch(message);
});

describe("changes", () => {
  async function after(...changes) {
    const { model } = await load({}, {}, { targets: changes });
    return applyChanges(model, changes.map(parseChange));
  }

  test.each([
    [["[fuel=gas].fuel_price*=1.5"], [31, 16, 61]],
    [["[Fuel=GAS|coal][zone=south].fuel_price=4"], [21, 11, 17]],
    [
      ["A.marginal_cost+=5", "*.fuel_price*=2"],
      [46, 31, 81],
    ],
    [
      ["A.marginal_cost=5", "*.fuel_price*=2"],
      [5, 31, 81],
    ],
    [["[firm=B].efficiency=0.5"], [21, 13, 21]],
  ])("%j", async (changes, costs) => {
    expect(column(await after(...changes), "marginal_cost")).toEqual(costs);
  });

  test.each([
    ["[fuel=gaz].fuel_price=1", /No row's fuel is "gaz". Use one of "Gas", "coal"\./],
    ["[fule=gas].fuel_price=1", /no column "fule"/],
    ["[fuel=coal][zone=north].fuel_price=1", /all these tests/],
  ])("refused: %s", async (change, message) => {
    expect(await refusal(() => after(change))).toMatch(message);
  });

  test("a sweep of the gas price is one axis", async () => {
    const { points } = sweep((await load()).model, { vary: ["[fuel=gas].fuel_price*=1,1.5"] });
    expect(points.map(({ result }) => 3 * result.equilibria[0].price)).toEqual([
      expect.closeTo(137),
      expect.closeTo(147),
    ]);
  });
});

describe("capacities", () => {
  test.each(["p_nom", "max_power", "MW"])("%s is one in version 2, and noted in version 1", async (header) => {
    const table = `firm,mc,${header}\nA,10,5\n`;
    expect(column((await loadTable(table, { modelVersion: 2 })).model, "capacity")).toEqual([5]);
    const earlier = await loadTable(table);
    expect(column(earlier.model, "capacity")).toEqual([undefined]);
    expect(codesOf(earlier)).toEqual(expect.arrayContaining(["later-column", "all-unlimited"]));
  });

  test("blanks taken as unlimited are named", async () => {
    const { notes } = await loadTable("firm,mc,capacity\nA,10,5\nB,1,\n");
    expect(notes.map(({ text }) => text).join()).toMatch(/blank capacity was taken as unlimited, in row 3 \("B"\)/);
  });
});

test.each(["operator", "parent"])("in version 2, %s comes before name", async (header) => {
  const table = `name,${header},mc\nOne,A,1\nTwo,A,2\n`;
  expect(column((await loadTable(table)).model, "firm")).toEqual(["One", "Two"]);
  expect((await loadTable(table, { modelVersion: 2 })).model.firms).toMatchObject([
    { firm: "A", plant: "One" },
    { firm: "A", plant: "Two" },
  ]);
});

test.each([
  ["firm,A,B\nmc,10,20\ncapacity,5,6\n"],
  [",A,B\nMarginal cost,10,20\nCapacity (MW),5,6\n"],
  ["Our firms\n\nItem;A;B\nmc;10;20\ncapacity;5;6\n"],
])("firms in columns: %j", async (table) => {
  expect((await loadTable(table)).model.firms).toEqual([
    { firm: "A", marginal_cost: 10, capacity: 5 },
    { firm: "B", marginal_cost: 20, capacity: 6 },
  ]);
});

test("a fault in a table on its side is placed in the file as it is", async () => {
  expect(await refusal(() => loadTable("firm,A,B\nmc,10,20\ncapacity,5,many\n"))).toMatch(
    /row 3, capacity in column 3/,
  );
});

test("a scenario maps its cases table's own headers", async () => {
  const scenario = {
    model: "model.json",
    cases: "hours.csv",
    where: { day: "Mon" },
    columns: {
      label: ["day", "hour"],
      "demand.intercept": "load",
      "[fuel=gas].fuel_price*=": { formula: "index / 100" },
    },
  };
  const folder = folderWith({
    "model.json": cournotFile(RECIPE),
    "firms.csv": PLANTS,
    "fuels.csv": FUELS,
    "hours.csv": "day,hour,load,index,weather\nMon,1,90,150,wet\nSun,1,x,x,dry\n",
    "scenario.json": scenario,
  });
  const loaded = await loadScenario(join(folder, "scenario.json"));
  expect(loaded.cases).toEqual([
    {
      label: "Mon 1",
      changes: [
        { target: "demand.intercept", operator: "=", value: 90 },
        { target: "[fuel=gas].fuel_price", operator: "*=", value: 1.5 },
      ],
    },
  ]);
});
