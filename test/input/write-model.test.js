import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writeFolder } from "../../src/cli/files/write-folder.js";
import { modelFiles } from "../../src/report/formats/model-files.js";
import { folderWith, runCommand } from "../support/cli.js";
import { DEMAND, loadModel, refusal } from "./support.js";

async function readBack(market, folder = folderWith()) {
  const [path] = (await writeFolder(folder, modelFiles(market), [])).written;
  const { version, ...model } = (await loadModel(path)).model;
  expect(version).toBe(2);
  return model;
}

test("any products and numbers are read back exactly", async () => {
  const folder = folderWith();
  const number = fc.oneof(fc.constant(1.125), fc.double({ min: 1e-30, max: 1e30, noNaN: true }));
  const awkward = ["=1+1", "-2", "'=x", "Total", "A Total", "a;b|c", 'say "a", b', "東京", "1.000", "#1", "product"];
  const names = fc.uniqueArray(fc.constantFrom(...awkward), { minLength: 1, maxLength: 4 });
  const readsBack = async (firms, value) => {
    const market = {
      game: "bertrand",
      firms: firms.map((firm) => ({ firm, base_demand: -value, own_price_slope: value, marginal_cost: 1.125 })),
      crossPrice: firms.map((_, i) => firms.map((_, j) => (i === j ? 0 : value + i))),
    };
    expect(await readBack(market, folder)).toEqual(market);
  };
  await fc.assert(fc.asyncProperty(names, number, readsBack), { seed: 3, numRuns: 200 });
});

test("curves, formulas, weights and constraints are read back", async () => {
  const market = {
    game: "cournot",
    title: "Everything",
    demand: DEMAND,
    constraints: [{ name: "carbon", weights: "co2", max: 5 }],
    firms: [
      { firm: "A", cost_curve: [{ output: 1, cost: 2 }], extra: { co2: 0.5 } },
      { firm: "A", cost_formula: "-b*q + min(q, 2)", capacity: 3, extra: { b: 2 } },
    ],
  };
  expect(await readBack(market)).toEqual(market);
});

test("nothing is written if a file would replace an input", async () => {
  const folder = folderWith({ "firms.csv": "observed" });
  const market = { game: "cournot", demand: DEMAND, firms: [{ firm: "A", marginal_cost: 1 }] };
  const inputs = [join(folder, "firms.csv")];
  expect(await refusal(() => writeFolder(folder, modelFiles(market), inputs))).toMatch(/overwrite an input/);
  expect(readdirSync(folder)).toEqual(["firms.csv"]);
});

describe("init", () => {
  test.each(["cournot", "bertrand"])("writes a %s model that solves and a scenario that sweeps", async (game) => {
    const cwd = folderWith();
    expect((await runCommand(["init", game, "new/market"], { cwd })).status).toBe(0);
    const run = async (...args) =>
      JSON.parse((await runCommand([...args, "--json"], { cwd: join(cwd, "new/market") })).stdout);
    expect((await run("solve", "model.json")).status).toBe("unique");
    expect((await run("sweep", "scenario.json")).thresholds.length).toBeGreaterThan(0);
  });

  test.each(["model", "scenario"])("points the %s at a schema that exists", async (kind) => {
    const cwd = folderWith();
    await runCommand(["init", "cournot", "."], { cwd });
    const read = (path) => JSON.parse(readFileSync(join(cwd, path), "utf8"));
    expect(read(read(`${kind}.json`).$schema).title).toBe(`Oligo ${kind}`);
  });

  test("writes nothing where a file exists", async () => {
    const cwd = folderWith({ "scenario.json": "mine" });
    const { status, stderr } = await runCommand(["init", "cournot", "."], { cwd });
    expect([status, readdirSync(cwd)]).toEqual([2, ["scenario.json"]]);
    expect(stderr).toMatch(/scenario.json: The file exists/);
  });
});
