/** The package as a user gets it: packed from unbuilt sources, and installed outside the checkout. */
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { folderWith, ROOT } from "../support/cli.js";
import { testPage } from "../support/explore.js";

const scratch = mkdtempSync(join(tmpdir(), "oligo-package-"));
const project = join(scratch, "project");

const PACKAGE = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const QUICKLY = ["--prefer-offline", "--no-audit", "--no-fund"];
const INSTALL_MILLISECONDS = 600_000;

/** How each kind of report starts. */
const REPORTS = { csv: /firm/, json: /^\{/, md: /^# /, html: /^<!doctype html>/i, xlsx: /^PK/ };

function run(command, args, cwd = project) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

const installedIn = (folder) => join(folder, "node_modules", ".bin", "oligo");
const oligo = (...args) => run(installedIn(project), args);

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

function commit() {
  const repository = unbuiltCopy("repository");
  const git = (...args) => run("git", ["-c", "user.name=Oligo", "-c", "user.email=", ...args], repository);
  git("init");
  git("add", "--all");
  git("commit", "--message", "Sources");
  return `git+${pathToFileURL(repository).href}`;
}

/** Each way of installing returns the path of the command. */
function installInto(folder, source) {
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run("npm", ["install", ...QUICKLY, source], folder);
  return installedIn(folder);
}

function installGlobally(source) {
  const prefix = mkdtempSync(join(scratch, "global-"));
  run("npm", ["install", "--global", "--prefix", prefix, ...QUICKLY, source]);
  return join(prefix, "bin", "oligo");
}

function linkClone() {
  const clone = unbuiltCopy("clone");
  const prefix = mkdtempSync(join(scratch, "global-"));
  run("npm", ["ci", ...QUICKLY], clone);
  run("env", [`npm_config_prefix=${prefix}`, "npm", "link", ...QUICKLY], clone);
  return join(prefix, "bin", "oligo");
}

let tarball;
let gitUrl;

beforeAll(() => {
  tarball = pack();
  gitUrl = commit();
  mkdirSync(project);
  installInto(project, tarball);
  for (const game of ["cournot", "bertrand"]) oligo("init", game, game);
}, INSTALL_MILLISECONDS);

afterAll(() => rmSync(scratch, { recursive: true, force: true }), INSTALL_MILLISECONDS);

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
  testPage((args, cwd) => run(installedIn(project), args, cwd));
});

test("the examples ship with their data", () => {
  const model = join("node_modules", "oligo-equilibrium", "models", "refiners.json");
  expect(JSON.parse(oligo("solve", model, "--json")).complete).toBe(true);
});

/** Loaded into every thread. Each worker notes the results that it sends back to the pool, a line for each. */
const THREAD_WATCH = `
  const { appendFileSync } = require("node:fs");
  const { isMainThread, MessagePort } = require("node:worker_threads");
  const { postMessage } = MessagePort.prototype;
  if (!isMainThread)
    MessagePort.prototype.postMessage = function (message, ...rest) {
      if (Array.isArray(message?.result)) appendFileSync("by-workers.txt", "result\\n".repeat(message.result.length));
      return postMessage.call(this, message, ...rest);
    };`;

describe.each([
  ["a tarball, into a project", () => installedIn(project)],
  ["a tarball, globally", () => installGlobally(tarball)],
  ["a git URL, into a project", () => installInto(mkdtempSync(join(scratch, "project-")), gitUrl)],
  ["a git URL, globally", () => installGlobally(gitUrl)],
  ["a clone, by npm link", linkClone],
])("installed from %s", (_, install) => {
  let installed;
  beforeAll(() => {
    installed = install();
  }, INSTALL_MILLISECONDS);

  test("the package has every dependency that it declares", () => {
    const { resolve } = createRequire(realpathSync(installed));
    for (const name of Object.keys(PACKAGE.dependencies)) expect(resolve(name)).toContain(basename(scratch));
  });

  test("a long sweep runs on threads", () => {
    const cwd = folderWith({ "watch.cjs": THREAD_WATCH, "by-workers.txt": "" });
    const points = 20_000;
    const sweep = ["sweep", join(project, "cournot", "model.json"), "--vary", `North.capacity=1:${points}:1`];
    run(process.execPath, ["--require", "./watch.cjs", installed, ...sweep, "--jobs", "2", "--out", "long.csv"], cwd);
    const linesOf = (name) => readFileSync(join(cwd, name), "utf8").split("\n").slice(0, -1);
    expect(linesOf("long.csv")).toHaveLength(1 + points * 3);
    expect(linesOf("by-workers.txt").length).toBeGreaterThan(0);
  });

  test("the command starts by its name", () => {
    expect(JSON.parse(run(installed, ["solve", "cournot/model.json", "--json"])).status).toBe("unique");
  });
});

test("the source maps ship, and nothing built tells where it was built", () => {
  const dist = join(project, "node_modules", PACKAGE.name, "dist");
  const read = (name) => readFileSync(join(dist, name), "utf8");
  for (const bundle of ["index.js", "main.cjs", "worker.js"]) {
    const { sources } = JSON.parse(read(`${bundle}.map`));
    expect(sources).toContain("../src/analysis/solve.ts");
    expect(sources.filter((source) => /^(\/|\.\.\/\.\.|\w:)/.test(source))).toEqual([]);
  }
  const built = readdirSync(dist).filter((name) => /\.(c?js|map|html|txt)$/.test(name));
  const places = [join(ROOT, "node_modules"), basename(scratch)];
  expect(built.filter((name) => places.some((place) => read(name).includes(place)))).toEqual([]);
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
