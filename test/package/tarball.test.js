/** The package as a user gets it: packed from unbuilt sources, and installed outside the checkout. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { testPage } from "../support/explore.js";

const scratch = mkdtempSync(join(tmpdir(), "oligo-package-"));
const project = join(scratch, "project");

/** How each kind of report starts. */
const REPORTS = { csv: /firm/, json: /^\{/, md: /^# /, html: /^<!doctype html>/i, xlsx: /^PK/ };

function run(command, args, cwd = project) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

const oligo = (...args) => run(join(project, "node_modules", ".bin", "oligo"), args);

/** Packing builds, so it is done in a copy: other tests may be running the checkout's own build. */
function unbuiltCopy(name) {
  const copy = join(scratch, name);
  const filter = (path) => !["node_modules", "dist", ".git"].includes(relative(ROOT, path));
  cpSync(ROOT, copy, { recursive: true, filter });
  return copy;
}

function pack() {
  const copy = unbuiltCopy("source");
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  return join(copy, run("npm", ["pack", "--silent"], copy).trim().split("\n").at(-1));
}

beforeAll(() => {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", pack()]);
  for (const game of ["cournot", "bertrand"]) oligo("init", game, game);
}, 600_000);

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test.each([
  ["solve", "cournot/model.json"],
  ["solve", "bertrand/model.json"],
  ["sweep", "cournot/scenario.json"],
  ["sweep", "bertrand/scenario.json"],
])("%s %s writes every report", (command, input) => {
  const pathOf = (format) => `${input}.${command}.${format}`;
  oligo(command, input, ...Object.keys(REPORTS).flatMap((format) => ["--out", pathOf(format)]));
  for (const [format, start] of Object.entries(REPORTS)) {
    expect(readFileSync(join(project, pathOf(format)), "utf8")).toMatch(start);
  }
});

describe("the page of the installed command", () => {
  testPage((args, cwd) => run(join(project, "node_modules", ".bin", "oligo"), args, cwd));
});

test("the examples ship with their data", () => {
  const model = join("node_modules", "oligo-equilibrium", "models", "refiners.json");
  expect(JSON.parse(oligo("solve", model, "--json")).complete).toBe(true);
});

test("the command installs globally from a git URL", { timeout: 600_000 }, () => {
  const [repository, prefix] = [unbuiltCopy("repository"), join(scratch, "global")];
  const git = (...args) => run("git", ["-c", "user.name=Oligo", "-c", "user.email=", ...args], repository);
  git("init");
  git("add", "--all");
  git("commit", "--message", "Sources");
  mkdirSync(prefix);
  run("npm", ["install", "--global", "--prefix", prefix, "--prefer-offline", `git+${pathToFileURL(repository).href}`]);
  expect(JSON.parse(run(join(prefix, "bin", "oligo"), ["solve", "cournot/model.json", "--json"])).status).toBe(
    "unique",
  );
});

test("a sweep finds its workers", () => {
  const args = ["cournot/model.json", "--vary", "North.capacity=1:2000:1", "--jobs", "2", "--out", "long.csv"];
  oligo("sweep", ...args);
  expect(readFileSync(join(project, "long.csv"), "utf8").trim().split("\n")).toHaveLength(1 + 2000 * 3);
});

test("a workbook is read without the development dependencies", async () => {
  const { workbook } = await import("../input/support.js");
  writeFileSync(
    join(project, "firms.xlsx"),
    workbook({
      Firms: [
        ["firm", "mc"],
        ["A", 10],
      ],
    }),
  );
  const { equilibria } = JSON.parse(oligo("solve", "firms.xlsx", "--intercept", "100", "--slope", "1", "--json"));
  expect(equilibria[0].point).toEqual([45]);
});

test("the library imports with its types", () => {
  const source = `
    import { type CournotMarket, solve } from "oligo-equilibrium";
    const market: CournotMarket = {
      game: "cournot",
      demand: { intercept: 100, slope: 1 },
      firms: [{ firm: "A", marginal_cost: 10 }, { firm: "B", marginal_cost: 10 }],
    };
    // @ts-expect-error A misspelt column must not compile.
    export const misspelt: CournotMarket = { ...market, firms: [{ firm: "A", capcity: 1 }] };
    const price: number = solve(market).equilibria[0].price;
    console.log(price);`;
  writeFileSync(join(project, "main.ts"), source);
  run(join(ROOT, "node_modules", ".bin", "tsc"), ["--strict", "--module", "nodenext", "--target", "es2022", "main.ts"]);
  expect(Number(run(process.execPath, ["main.js"]))).toBeCloseTo(40, 10);
});
