import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sweep } from "../../src/analysis/sweep/sweep.js";
import { DUOPOLY } from "../report/markets.js";
import { columnOf, readCsv, readPage, readSheets, readText, textsOf } from "../report/read-back.js";
import { folderWith, oligo, ROOT, runCommand, startOligo } from "../support/cli.js";

const FILES = {
  "firms.csv": "firm,marginal_cost,capacity\nA,10,100\nB,20,100\n",
  "model.json": { game: "cournot", firms: "firms.csv", demand: { intercept: 100, slope: 1 } },
};
const CAPACITY = ["--vary", "A.capacity=0:50:10"];

async function run(args, { files } = {}) {
  const cwd = folderWith({ ...FILES, ...files });
  return { ...(await runCommand(["sweep", ...args], { cwd })), path: (name) => join(cwd, name) };
}

describe("the terminal", () => {
  test("shows the finding, the table, the thresholds and plots that fit", () => {
    const { status, stdout } = oligo(["sweep", "model.json", ...CAPACITY], {
      cwd: folderWith(FILES),
      env: { COLUMNS: "72" },
    });
    const prose = stdout.replace(/\s+/g, " ");
    expect(status).toBe(0);
    expect(prose).toContain("As A.capacity goes from 0 to 50, the price falls from 60 to 43.33.");
    expect(prose).toContain("A's capacity stops binding at 33.33");
    expect(prose).toContain("Changes that cancel between two grid points can be missed.");
    expect(stdout).toMatch(/^60 ┤•/m);
    expect(stdout).toContain("▲");
    expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(72);
  });

  test("shows several equilibria as several", async () => {
    const { stdout } = await run(["model.json", "--set", "*.marginal_cost=0", "--vary", "*.fixed_cost=400:1200:400"]);
    expect(stdout.match(/^ *800 +3 equilibria +\d/gm)).toHaveLength(3);
    expect(stdout).toContain("░");
  });

  test.each([
    ["one point", "A.capacity=20", "The one point has a unique equilibrium."],
    ["a price that never moves", "A.sunk_cost=0:3:1", "The price is 43.33 throughout."],
    ["no valid point", "A.capacity=-2,-1", "No point has a known equilibrium."],
    ["an unlimited value", "A.capacity=10,20,inf", "from 10 to unlimited"],
  ])("and every report cope with %s", async (_, axis, sentence) => {
    const { status, stdout, path } = await run([
      "model.json",
      "--vary",
      axis,
      "--out",
      "r.html",
      "--out",
      "r.xlsx",
      "--out",
      "r.md",
    ]);
    expect(status).toBe(0);
    expect(stdout).toContain(sentence);
    expect(stdout + readText(path("r.html")) + readText(path("r.md"))).not.toMatch(/NaN|undefined|Infinity/);
  });
});

test("every format holds the sweep that the library gives", async () => {
  const outs = ["csv", "json", "md", "html", "xlsx"].flatMap((extension) => ["--out", `r.${extension}`]);
  const { stdout, path } = await run(["model.json", ...CAPACITY, "--json", ...outs]);
  const expected = JSON.parse(JSON.stringify(sweep(DUOPOLY, { vary: [CAPACITY[1]] })));
  const rows = expected.points.flatMap(({ values, result }, index) =>
    result.equilibria[0].firms.map(({ firm, profit }) => ({
      point: index + 1,
      ...values,
      status: "unique",
      firm,
      profit,
    })),
  );
  expect(JSON.parse(stdout)).toEqual(expected);
  expect(readText(path("r.json"))).toBe(stdout);
  expect(readCsv(path("r.csv"))).toMatchObject(rows);
  const sheets = await readSheets(path("r.xlsx"));
  expect(columnOf(sheets.Firms, "Profit")).toEqual(rows.map(({ profit }) => profit));
  expect(columnOf(sheets.Thresholds, "At")).toEqual([expected.thresholds[0].at]);
  expect(textsOf(readPage(path("r.html")), "figure h3")).toEqual([
    "Price",
    "Output by firm",
    "Total output",
    "Profit by firm",
    "Welfare",
  ]);
  expect(readText(path("r.md"))).toMatch(/\| +33\.3333 \| A's capacity stops binding \|/);
});

describe("a scenario file", () => {
  const files = {
    "hours.csv": "label,demand.intercept,A.capacity*=\nnight,70,1\npeak,130,0.2\n",
    "hours.json": { title: "A day", model: "model.json", set: ["B.marginal_cost=10"], cases: "hours.csv" },
    "axis.json": { model: "model.json", vary: ["A.capacity=0,10", "B.capacity=5,15"] },
  };
  const pointsOf = async (args) => JSON.parse((await run([...args, "--json"], { files })).stdout).points;

  test("gives a table of cases", async () => {
    expect(
      (await pointsOf(["hours.json"])).map(({ label, result }) => [label, Math.round(result.equilibria[0].price)]),
    ).toEqual([
      ["night", 30],
      ["peak", 60],
    ]);
  });

  test("has its changes overridden by --set, and an axis replaced by --vary", async () => {
    expect((await pointsOf(["hours.json", "--set", "B.marginal_cost=40"]))[0].result.equilibria[0].price).toBeCloseTo(
      40,
    );
    expect((await pointsOf(["axis.json", "--vary", "A.capacity=7"])).map(({ label }) => label)).toEqual([
      "A.capacity=7, B.capacity=5",
      "A.capacity=7, B.capacity=15",
    ]);
  });

  test.each([
    ["nothing to vary", ["model.json"], "nothing to vary"],
    ["an unknown firm", ["model.json", "--vary", "Z.capacity=1,2", "--out", "r.csv"], '"Z"'],
    [
      "a method that the market cannot take",
      ["model.json", ...CAPACITY, "--set", "B.fixed_cost=5", "--method", "monotonic", "--out", "r.csv"],
      "firms.csv, row 3, fixed_cost, only after B.fixed_cost=5: This row's cost jumps",
    ],
    ["a change that spoils every point", ["model.json", ...CAPACITY, "--set", "B.capacity=-1"], "-1 is negative"],
    ["an output over its table of cases", ["hours.json", "--out", "hours.csv"], "overwrite an input"],
  ])("or flags with %s give exit 2 and no file", async (_, args, message) => {
    const { status, stdout, stderr, path } = await run(args, { files });
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
    expect(readdirSync(path("."))).toHaveLength(5);
  });
});

test.each(readdirSync(join(ROOT, "scenarios")))(
  "the example %s has a proven equilibrium at every point",
  async (name) => {
    const { points } = JSON.parse((await runCommand(["sweep", `scenarios/${name}`, "--jobs", "1", "--json"])).stdout);
    expect(points.filter(({ result }) => !result.complete || result.equilibria.length === 0)).toEqual([]);
  },
);

describe("a long sweep", () => {
  /** Any 20 or so of these 60 near-identical firms can be the ones that enter, so a full list takes for ever. */
  const crowd = `firm,marginal_cost,fixed_cost\n${Array.from({ length: 60 }, (_, k) => `F${k},${10 + k / 1000},0\n`).join("")}`;
  const endless = ["--max-equilibria", "100000000", "--time-limit", "600"];

  test("gives the same bytes on one thread as on three", async () => {
    const sweptOn = async (jobs) => {
      const cwd = folderWith(FILES);
      // Far more than the main thread does before it calls in others, or than may wait to be written.
      const args = ["sweep", "model.json", "--vary", "demand.intercept=5:400:0.25", "--jobs", jobs, "--out", "r.csv"];
      // A new process is slow enough at first to want other threads.
      const { stdout } = await (jobs === "1" ? runCommand : oligo)(args, { cwd });
      return { stdout, csv: readText(join(cwd, "r.csv")) };
    };
    const one = await sweptOn("1");
    const three = await sweptOn("3");
    expect(one.stdout).toContain("B's capacity starts binding");
    expect(three.stdout).toBe(one.stdout);
    expect(three.csv === one.csv).toBe(true);
  });

  test.skipIf(process.platform === "win32")(
    "keeps the finished points on Ctrl-C, on both sides of a slow one",
    async () => {
      const cwd = folderWith({ ...FILES, "firms.csv": crowd });
      const args = [
        "sweep",
        "model.json",
        "--vary",
        "*.fixed_cost=0,20,0,0",
        ...endless,
        "--jobs",
        "2",
        "--json",
        "--out",
        "r.csv",
        "--out",
        "r.md",
      ];
      // A terminal is shown progress several seconds sooner than a log.
      const asTerminal = "Object.assign(process.stderr,{isTTY:true,getWindowSize:()=>[80,24]})";
      const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${asTerminal}` };
      const child = startOligo(args, { cwd, env });
      let [stdout, stderr] = ["", ""];
      child.stdout.on("data", (text) => (stdout += text));
      child.stderr.on(
        "data",
        (text) => (stderr += text).includes("3/4 points") && !child.killed && child.kill("SIGINT"),
      );
      expect(await once(child, "close")).toEqual([0, null]);
      const { partial, points } = JSON.parse(stdout);
      expect([partial, points.length]).toEqual([true, 3]);
      const rows = readCsv(join(cwd, "r.csv"));
      expect([...new Set(rows.map(({ point }) => point))]).toEqual([1, 3, 4, ""]);
      expect(rows.at(-1).status).toBe("partial");
      expect(readText(join(cwd, "r.md"))).toContain("Partial result: the sweep was stopped after 3 of its 4 points.");
    },
  );
});
