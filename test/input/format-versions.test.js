import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { folderWith, ROOT, runCommand } from "../support/cli.js";
import { duopoly } from "../support/markets.js";
import { cournotFile, loadFolder, loadScenario, loadTable, refusal, workbook } from "./support.js";

const FIRMS = "firm,marginal_cost\nA,10\nB,20\n";
const WITH_CONDUCT = "firm,marginal_cost,Conduct\nA,10,0\nB,20,1\n";
const PRODUCTS = "firm,base_demand,own_price_slope,marginal_cost\nA,100,2,10\n";
const laterNotes = ({ notes }) => notes.filter(({ code }) => code === "later-column").map(({ text }) => text);

describe("a model is version 2", () => {
  const versionOf = async (file, firms) => (await loadFolder({ "model.json": file, "firms.csv": firms })).model.version;
  const BERTRAND = { game: "bertrand", firms: "firms.csv" };

  test.each([
    ["not by default", cournotFile(), FIRMS, undefined],
    ["not if it says 1", cournotFile({ version: 1 }), FIRMS, undefined],
    ["if it says so", cournotFile({ version: 2 }), FIRMS, 2],
    ["if it has a key that version 1 lacks", { ...BERTRAND, demand: { type: "linear" } }, PRODUCTS, 2],
    ["if it has such a key, whatever it says", { ...BERTRAND, version: 1, demand: {} }, PRODUCTS, 2],
  ])("%s", async (_, file, firms, version) => {
    expect(await versionOf(file, firms)).toBe(version);
  });

  test("if it is a table that a version 2 scenario names", async () => {
    const folder = folderWith({ "firms.csv": FIRMS, "s.json": { version: 2, model: "firms.csv" } });
    expect((await loadScenario(join(folder, "s.json"), { intercept: 100, slope: 1 })).loaded.model.version).toBe(2);
  });

  test("when init writes it", async () => {
    const cwd = folderWith();
    await runCommand(["init", "cournot", "."], { cwd });
    const versions = ["model.json", "scenario.json"].map(
      (name) => JSON.parse(readFileSync(join(cwd, name), "utf8")).version,
    );
    expect(versions).toEqual([2, 2]);
  });

  test("and the library knows no other version", async () => {
    expect(solve(duopoly({ version: 2 })).status).toBe("unique");
    expect(await refusal(() => solve(duopoly({ version: 3 })))).toMatch(/^version: 3 is not 1 or 2/);
  });
});

describe("a column that version 2 gives a meaning", () => {
  test("leaves a version 1 model as it was, with a note that names the line to add", async () => {
    const loaded = await loadFolder({ "model.json": cournotFile(), "firms.csv": WITH_CONDUCT });
    expect(loaded.model).toEqual((await loadTable(FIRMS)).model);
    expect(laterNotes(loaded)).toEqual([
      expect.stringMatching(/^"Conduct" has no effect.*Put "version": 2 in the model file/),
    ]);
  });

  test("names the flag, for a table alone", async () => {
    expect(laterNotes(await loadTable(WITH_CONDUCT))).toEqual([expect.stringContaining("Give --model-version 2")]);
  });

  test("is a further column like any other to a version 1 model that weights by it", async () => {
    const loaded = await loadFolder({
      "model.json": cournotFile({ tax: { rate: 1, weights: "Conduct" } }),
      "firms.csv": WITH_CONDUCT,
    });
    expect([loaded.model.firms[1].extra, laterNotes(loaded)]).toEqual([{ Conduct: 1 }, []]);
  });

  test("is never ignored in version 2, unless the model says that the table has none", async () => {
    expect((await loadTable(WITH_CONDUCT, { modelVersion: 2 })).model.firms[1].conduct).toBe(1);
    expect(await refusal(() => loadTable(WITH_CONDUCT.replace("Conduct", "Market"), { modelVersion: 2 }))).toMatch(
      /row 1, Market: The column market needs a table of "markets"/,
    );
    const without = await loadFolder({
      "model.json": cournotFile({ version: 2, columns: { conduct: null } }),
      "firms.csv": WITH_CONDUCT,
    });
    expect(without.model.firms).toEqual((await loadTable(FIRMS)).model.firms);
  });
});

test("models and tables are read from bytes, with nothing of Node's at hand", async () => {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, "src/input/load-model.ts")],
    alias: { "csv-parse/sync": "csv-parse/browser/esm/sync" },
    bundle: true,
    platform: "browser",
    globalName: "reader",
    write: false,
  });
  const encoded = (text) => new TextEncoder().encode(text);
  const files = {
    "model.json": encoded(JSON.stringify(cournotFile({ firms: "firms.xlsx", costCurves: "curves.csv" }))),
    "firms.xlsx": new Uint8Array(
      workbook({
        Firms: [
          ["firm", "capacity"],
          ["Café", 5],
        ],
      }),
    ),
    "curves.csv": Uint8Array.from("firm;output;cost\nCafé;1,5;20\n", (character) => character.charCodeAt(0)),
  };
  const browser = { TextDecoder, TextEncoder, structuredClone, atob };
  const reader = runInNewContext(`${outputFiles[0].text}; reader`, browser);
  const { model } = await reader.loadModel(
    { read: async (path) => files[path], resolve: (path) => path },
    "model.json",
  );
  expect(model.firms).toEqual([{ firm: "Café", capacity: 5, cost_curve: [{ output: 1.5, cost: 20 }] }]);
});
