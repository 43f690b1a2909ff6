import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test, vi } from "vitest";
import { folderWith, oligo, PATIENTLY, ROOT, runCommand, startOligo } from "../support/cli.js";

const model = (rest) => ({ game: "cournot", firms: "firms.csv", demand: { intercept: 100, slope: 1 }, ...rest });

const files = () => ({
  "firms.csv": "firm,marginal_cost,capacity\nA,10,100\nB,20,100\n",
  "unbounded.csv": "firm,marginal_cost,quadratic_cost\nA,20,0\nB,10,-2\n",
  "many.csv": `firm,marginal_cost,fixed_cost\n${Array.from({ length: 60 }, (_, i) => `F${i},10,90\n`).join("")}`,
  "point.csv": "firm,quantity\nA,30\nB,30\n",
  "model.json": model(),
  "many.json": model({ firms: "many.csv" }),
  "infeasible.json": model({ constraints: [{ name: "supply", min: 250 }] }),
});

test.each([
  ["solve model.json", 0, /unique/, /^$/],
  ["solve firms.csv --intercept 100 --slope 1 --set A.capacity=20 --json", 0, /"point":\s*\[\s*20,\s*30/, /^$/],
  ["check model.json", 0, /g_min +-3,625/, /^$/],
  ["compare model.json --merge A --merge B", 0, /A \+ B/, /^$/],
  ["solve infeasible.json", 3, /\w/, /"supply" cannot be met/],
  ["verify model.json point.csv", 3, /not/, /^$/],
  ["solve many.json --time-limit 1e-9", 4, /\w/, /avoidable/],
  ["solve unbounded.csv --intercept 100 --slope 1", 2, /^$/, /unbounded\.csv, row 3, capacity: .*Give it a capacity/],
  ["solve model.json --set C.capacity=1", 2, /^$/, /"C/],
  ["solve model.json --time-limit soon", 2, /^$/, /"soon" is not a number/],
  ["solve model.json --colour", 2, /^$/, /--colour/],
  ["solve", 2, /^$/, /model/],
  ["solve model.json --trace firms.csv", 2, /^$/, /overwrite an input/],
  ["calibrate cournot point.csv --out fit", 2, /^$/, /--price and --elasticity/],
  ["calibrate cournot point.csv --price 50 --elasticity 0.2 --out fit", 2, /^$/, /point\.csv, row 2, quantity/],
])("oligo %s exits with %d", async (line, status, stdout, stderr) => {
  const result = await runCommand(line.split(" "), { cwd: folderWith(files()) });
  expect(result).toMatchObject({
    status,
    stdout: expect.stringMatching(stdout),
    stderr: expect.stringMatching(stderr),
  });
  expect(result.stderr).not.toMatch(/\n\s+at /);
});

test.each([
  ["solve model.json", 0],
  ["solve model.json --colour", 2],
  ["solve infeasible.json", 3],
  ["solve many.json --time-limit 1e-9", 4],
])("the process of oligo %s ends with %d", (line, status) => {
  expect(oligo(line.split(" "), { cwd: folderWith(files()) }).status).toBe(status);
});

test.each(["response", "monotonic"])("--trace writes a row for each box of the %s method", async (method) => {
  const cwd = folderWith(files());
  const { search } = JSON.parse(
    (await runCommand(["solve", "model.json", "--method", method, "--trace", "trace.csv", "--json"], { cwd })).stdout,
  );
  const rows = parse(readFileSync(join(cwd, "trace.csv")), { columns: true });
  expect(rows).toHaveLength(search.boxes);
  expect(Object.keys(rows[0])).toEqual(["box", "fate", "bound", "lower_1", "lower_2", "upper_1", "upper_2"]);
});

test("a calibrated model solves to the observations", async () => {
  const cwd = folderWith(files());
  expect(
    (await runCommand("calibrate cournot point.csv --price 50 --elasticity -1 --out fit".split(" "), { cwd })).status,
  ).toBe(0);
  const { equilibria } = JSON.parse((await runCommand(["solve", "fit/model.json", "--json"], { cwd })).stdout);
  expect(equilibria).toMatchObject([
    { price: expect.closeTo(50, 9), point: [expect.closeTo(30, 9), expect.closeTo(30, 9)] },
  ]);
});

test("Ctrl-C returns what was found, marked incomplete", async () => {
  const cwd = folderWith(files());
  const args = ["solve", "many.json", "--max-equilibria", "100000000", "--trace", "trace.csv", "--out", "result.json"];
  const child = startOligo(args, { cwd, stdio: "ignore" });
  const hasDraft = () =>
    readdirSync(cwd).some((name) => name.endsWith(".part") && readFileSync(join(cwd, name), "utf8").includes("solved"));
  await vi.waitUntil(hasDraft, PATIENTLY);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(existsSync(join(cwd, "trace.csv"))).toBe(true);
  expect(JSON.parse(readFileSync(join(cwd, "result.json"), "utf8"))).toMatchObject({
    complete: false,
    search: { stoppedBy: "interrupted" },
  });
});

test.each(readdirSync(join(ROOT, "models")))("the example %s solves", async (name) => {
  expect((await runCommand(["solve", join("models", name)])).status).toBe(0);
});
