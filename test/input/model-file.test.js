import { readFileSync, truncateSync } from "node:fs";
import { basename, join } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/model/errors/input-error.js";
import { LIMITS } from "../../src/model/size-limits.js";
import { folderWith, ROOT } from "../support/cli.js";
import { codesOf, cournotFile, DEMAND, loadFolder, loadModel, loadTable, refusal, utf16 } from "./support.js";

const FIRMS = "firm,mc,CO2 (t/MWh),capacity\nA,10,0.5,20\nB,20,,30\n";
const TEXT = JSON.stringify(cournotFile({ title: "Café" }), null, 2);
const load = (model, firms = FIRMS, more = {}) => loadFolder({ "model.json": model, "firms.csv": firms, ...more });

describe("a model file", () => {
  test.each([
    ["with a byte-order mark", `\uFEFF${TEXT}`],
    ["in UTF-16", utf16(`\uFEFF${TEXT}`)],
    ["in Windows-1252", Buffer.from(TEXT, "latin1")],
    ["with a comment and a trailing comma", `// mine\n${TEXT.replace('"Café"', '"Café",')}`],
    ["with a Windows path", TEXT.replace("firms.csv", ".\\\\firms.csv")],
    ["with a schema and a version", cournotFile({ title: "Café", $schema: "anything", version: 1 })],
  ])("is read %s", async (_, content) => {
    const { firms, ...rest } = (await load(content)).model;
    expect([firms.length, rest]).toEqual([2, { game: "cournot", title: "Café", demand: DEMAND }]);
  });

  test.each([
    ["a missing comma", TEXT.replace('.csv",', '.csv"'), /model.json, line 4: This is not valid JSON: comma expected/],
    ["single quotes", TEXT.replace('"Café"', "'Café'"), /line 8.*straight double quotes/],
    ["a bare backslash", TEXT.replace("firms.csv", "data\\my.csv"), /line 3.*path with \//],
    ["a repeated key", TEXT.replace('"slope": 1', '"slope": 1, "slope": 2'), /line 6: The key "slope" is given twice/],
    ["endless brackets", "[".repeat(100_000), /nest too deeply/],
    ["a list", "[]", /no JSON object/],
    ["a mistyped key", TEXT.replace("slope", "slpoe"), /line 6, demand.slpoe: .*Did you mean "slope"/],
    ["a key of the other game", cournotFile({ crossPrice: 1 }), /"crossPrice" is unknown/],
    ["a mistyped game", cournotFile({ game: "Cornot" }), /game: .*Did you mean "cournot"/],
    ["no game", { firms: "firms.csv" }, /game: The key is missing/],
    ["a number in quotes", TEXT.replace("100", '"100"'), /line 5, demand.intercept: .*a number without quotes/],
    [
      "several faults",
      cournotFile({ stakes: [{ firm: "A", in: "B" }], titel: "" }),
      /titel.*\n.*weight: The key is missing/,
    ],
    ["a tax of nothing", cournotFile({ tax: {} }), /tax.rate: The value is missing/],
    ["a later version", cournotFile({ version: 3, novelty: 1 }), /^[^\n]*format version 3[^\n]*Update[^\n]*$/],
    ["a senseless value", TEXT.replace('"slope": 1', '"slope": -1'), /line 6, demand.slope: -1 is not positive/],
    ["a mistyped path", cournotFile({ firms: "frims.csv" }), /no such file. Did you mean "firms.csv"/],
    ["a folder for a table", cournotFile({ firms: "." }), /This is a folder/],
    ["an unknown encoding", cournotFile({ firms: { file: "firms.csv", encoding: "x" } }), /encoding "x" is unknown/],
    ["a scenario", { model: "other.json" }, /oligo sweep/],
    ["a mapped header that is absent", cournotFile({ columns: { firm: "Frim" } }), /no column "Frim".*mean "firm"/],
    ["a mistyped mapping", cournotFile({ columns: { capcity: "capacity" } }), /model.json, line 1, columns.capcity/],
    ["weights that are absent", cournotFile({ tax: { rate: 1, weights: "nox" } }), /no column "nox"/],
  ])("with %s is refused", async (_, content, message) => {
    expect(await refusal(() => load(content))).toMatch(message);
  });

  test("takes no demand flags", async () => {
    expect(await refusal(() => loadFolder({ "model.json": TEXT }, { slope: 2 }))).toMatch(/--set demand/);
  });

  test("says what it read, and where a later problem lies", async () => {
    const { files, columns, locate } = await load(TEXT);
    expect(files.map((file) => basename(file))).toEqual(["model.json", "firms.csv"]);
    expect(columns.map(({ readAs }) => readAs)).toEqual(["firm", "marginal_cost", null, "capacity"]);
    const why = { cause: "No.", remedy: "Fix." };
    const error = new InputError([
      { row: 1, column: "marginal_cost", ...why },
      { column: "demand.slope", ...why },
    ]);
    expect(locate(error).problems).toMatchObject([
      { file: files[1], line: 3, column: "mc" },
      { file: files[0], line: 6, column: "demand.slope" },
    ]);
  });
});

describe("columns", () => {
  test("a mapping names headers, and null clears a near miss", async () => {
    const model = cournotFile({ columns: { firm: "group", marginal_cost: "Var_2016", capacity: null } });
    const loaded = await load(model, "Group,firm,Var_2016,capacity factor\nA,x,10,0.5");
    expect(loaded.model.firms).toEqual([{ firm: "A", marginal_cost: 10 }]);
  });

  test.each([
    ["by header", { tax: { rate: 1, weights: "co2" } }, "co2"],
    ["by mapping", { columns: { e: "CO2 (t/MWh)" }, constraints: [{ weights: "e", max: 1 }] }, "e"],
  ])("weights are found %s, and a blank is left out", async (_, more, name) => {
    const { firms } = (await load(cournotFile(more))).model;
    expect(firms.map(({ extra }) => extra)).toEqual([{ [name]: 0.5 }, undefined]);
  });

  test("weights that are one of the table's own columns follow that column", async () => {
    expect((await load(cournotFile({ tax: { rate: 1, weights: "mc" } }))).model.tax.weights).toBe("marginal_cost");
  });

  test("junk among the weights is an error", async () => {
    const model = cournotFile({ tax: { rate: 1, weights: "co2" } });
    expect(await refusal(() => load(model, "firm,mc,co2\nA,1,N/A"))).toMatch(/row 2, co2: "N\/A" is not a number/);
  });

  test("a formula's columns are read only on the rows that use them", async () => {
    const { model } = await loadTable("firm,a,A,cost_formula\nX,1,2,a*q + A\nY,N/A,3,A*q");
    expect(model.firms.map(({ extra }) => extra)).toEqual([{ a: 1, A: 2 }, { A: 3 }]);
  });

  test.each(["mc", "marginal_cost"])("%s in a formula is not counted twice", async (name) => {
    const { model } = await loadTable(`firm,${name},cost_formula\nA,10,${name}*q + q^2\nB,20,`);
    expect(model.firms).toEqual([
      { firm: "A", cost_formula: `${name}*q + q^2`, extra: { [name]: 10 } },
      { firm: "B", marginal_cost: 20 },
    ]);
  });

  test.each([
    ["firm,b,cost_formula\nA,,b*q", /row 2, b: The cell is blank/],
    ["firm,Cost function\nA,b*q", /row 2, Cost function: .*unknown name "b"/],
    ["firm,cost_formula\nA,2 q", /row 2, cost_formula: .*character 3/],
  ])("a faulty formula is placed: %j", async (content, message) => {
    expect(await refusal(() => loadTable(content))).toMatch(message);
  });
});

describe("cost curves", () => {
  const PLANTS = "firm,plant,mc\nAcme,North,\nAcme,South,5\n";
  const withCurves = (rows) =>
    load(cournotFile({ costCurves: "curves.csv" }), PLANTS, { "curves.csv": `firm,plant,output,cost\n${rows}` });

  test("are matched by name and put in order of output", async () => {
    const { model } = await withCurves("ACME,north,20,300\nAcme,North,10,100");
    const curve = [
      { output: 10, cost: 100 },
      { output: 20, cost: 300 },
    ];
    expect(model.firms.map(({ cost_curve }) => cost_curve)).toEqual([curve, undefined]);
  });

  test("may name plants alone", async () => {
    const files = { "curves.csv": "plant,output,cost\nNorth,1,2" };
    const { model } = await load(cournotFile({ costCurves: "curves.csv" }), PLANTS, files);
    expect(model.firms[0].cost_curve).toEqual([{ output: 1, cost: 2 }]);
  });

  test("are added to a marginal cost, with a note", async () => {
    expect(codesOf(await withCurves("Acme,North,1,1\nAcme,South,1,1"))).toEqual(["added-costs"]);
  });

  test.each([
    ["Acne,North,1,1", /curves.csv, row 2, firm: .*Did you mean "Acme"/],
    ["Acme,Nroth,1,1", /curves.csv, row 2, plant: .*Did you mean "North"/],
    ["Acme,,1,1", /could mean any of 2 rows/],
    ["Acme,North,1,1\nAcme,North,1,2", /curves.csv, row 3, output: Output 1 follows output 1/],
    ["Acme,North,1,1\nAcme,North,-1,2", /curves.csv, row 3, output: -1 is negative/],
    ["Acme,South,1,1", /firms.csv, row 2, mc: The row has no cost/],
  ])("are refused: %j", async (rows, message) => {
    expect(await refusal(() => withCurves(rows))).toMatch(message);
  });
});

describe("cross effects", () => {
  const products = (a, b) => `firm,base_demand,own_price_slope,mc\n${a},10,2,1\n${b},10,2,1\n`;
  const withCross = (cross, firms = products("Acme", "Bolt")) =>
    load({ game: "bertrand", firms: "firms.csv", crossPrice: "cross.csv" }, firms, { "cross.csv": cross });

  test.each([
    ["square", "product,Acme,Bolt\nAcme,,0.5\nBolt,-0.25,0"],
    ["square in another order, with no corner", ",bolt,ACME\nAcme,0.5,-\nBolt,,-0.25"],
    ["square with a title, remarks and totals", "Effects\n;Acme;Bolt;Why;Total\nAcme;;0,5;a;0,5\nBolt;-0,25;;b;-0,25"],
    ["long", "rival,product,effect\nBolt,Acme,0.5\nAcme,Bolt,-0.25"],
    ["named by numbers", ",1,2\n1,0,0.5\n2,-0.25,0", products(1, 2)],
    [
      "named with their firms",
      ",A/Cola,B/Cola\nA/Cola,,0.5\nB/Cola,-0.25,",
      "firm,product,base_demand,own_price_slope,mc\nA,Cola,10,2,1\nB,Cola,10,2,1",
    ],
  ])("%s", async (_, cross, firms) => {
    expect((await withCross(cross, firms)).model.crossPrice).toEqual([
      [0, 0.5],
      [-0.25, 0],
    ]);
  });

  test.each([
    [",Acme,Blot\nAcme,,1\nBolt,1,", /cross.csv, row 1, Blot: .*Did you mean "Bolt"/],
    [",Acme,Bolt\nAcme,,1", /no row for "Bolt"/],
    [",Acme,Bolt\nAcme,,1\nAcme,,1\nBolt,1,", /"Acme" has more than one row/],
    [",Acme,Bolt\nAcme,-2,1\nBolt,1,", /row 2, Acme: The diagonal holds -2/],
    ["product,rival,effect\nAcme,Bolt,1\nAcme,Bolt,2", /row 3: Row 2 already gives this pair/],
    ["product,rival,effect\nAcme,Bolt,", /row 2, effect: The cell is blank/],
  ])("are refused: %j", async (cross, message) => {
    expect(await refusal(() => withCross(cross))).toMatch(message);
  });

  test("a table alone tells its game, and which flags it needs", async () => {
    const alone = (flags) => loadTable(products("A", "B"), { intercept: undefined, slope: undefined, ...flags });
    expect((await alone({ crossPrice: "-0.5" })).model).toMatchObject({ game: "bertrand", crossPrice: -0.5 });
    expect(await refusal(() => alone({}))).toMatch(/--cross-price/);
    expect(await refusal(() => loadTable(FIRMS, { slope: undefined }))).toMatch(/both --intercept and --slope/);
  });
});

test("a file past the size limit is refused unread", async () => {
  const path = join(folderWith({ "firms.csv": "" }), "firms.csv");
  truncateSync(path, LIMITS.tableBytes + 1);
  expect(await refusal(() => loadModel(path, DEMAND))).toMatch(/134,217,729 bytes, and the limit/);
});

describe("the schemas", () => {
  const schemaOf = (kind, folder = "") =>
    JSON.parse(readFileSync(join(ROOT, "schemas", folder, `${kind}.schema.json`), "utf8"));
  const compile = (kind) => new Ajv({ allowUnionTypes: true }).compile(schemaOf(kind));

  test("are valid, and judge a whole file as an editor would", () => {
    expect([cournotFile(), cournotFile({ crossPrice: 1 })].map((file) => compile("model")(file))).toEqual([
      true,
      false,
    ]);
    expect([{ model: "m.json" }, {}].map((file) => compile("scenario")(file))).toEqual([true, false]);
  });

  test.each(["cournot", "bertrand"])("offer and explain every %s column that the release did", (game) => {
    const columnsIn = (schema) => schema.definitions[game].properties.columns.properties;
    const explained = Object.entries(columnsIn(schemaOf("model"))).flatMap(([name, { description }]) =>
      description ? name : [],
    );
    expect(explained).toEqual(expect.arrayContaining(Object.keys(columnsIn(schemaOf("model", "version-1")))));
  });
});
