/** The command destroys no work, leaves no litter, and survives odd surroundings. */
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, openSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { ENTRY, folderWith, PATIENTLY, runCommand, startOligo } from "../support/cli.js";

const TABLE = "firm,mc\nA,10\nB,10\n";
const SOLVE = ["solve", "firms.csv", "--intercept", "100", "--slope", "1"];
const ENDLESS = {
  game: "mvi",
  lower: Array(8).fill(0),
  upper: Array(8).fill(1),
  F: Array.from({ length: 8 }, (_, k) => `x${((k + 1) % 8) + 1} - 0.37 * x${k + 1} - 0.3`),
};
const SLOW = ["solve", "slow.json", "--no-polish", "--tolerance", "1e-12", "--time-limit", "3600"];

const textAt = (...path) => readFileSync(join(...path), "utf8");
const node = (args, options) => spawnSync(process.execPath, args, { encoding: "utf8", ...options });

describe("calibrate", () => {
  const calibrate = (cwd, ...flags) =>
    runCommand(["calibrate", "cournot", "seen.csv", "--price", "10", "--elasticity", "2", "--out", "out", ...flags], {
      cwd,
    });

  test("keeps an edited model beside the new one, and says so", async () => {
    const cwd = folderWith({ "seen.csv": "firm,quantity\nA,1\nB,3\n" });
    await calibrate(cwd);
    expect((await calibrate(cwd)).stderr).toBe("");
    for (const suffix of ["bak", "bak2"]) {
      writeFileSync(join(cwd, "out/model.json"), suffix);
      expect((await calibrate(cwd)).stderr).toContain(`model.json.${suffix} and`);
    }
    expect(["bak", "bak2"].map((suffix) => textAt(cwd, `out/model.json.${suffix}`))).toEqual(["bak", "bak2"]);
    expect(textAt(cwd, "out/firms.csv.bak")).toBe(textAt(cwd, "out/firms.csv"));
  });

  test("takes the table's own headers, formulas and a filter", async () => {
    const cwd = folderWith({ "seen.csv": "Group,Year,Revenue\nA,2020,10\nB,2020,30\nA,2019,99\n" });
    const { stdout } = await calibrate(
      cwd,
      "--columns",
      "firm=Group",
      "--columns",
      "quantity==Revenue/10",
      "--where",
      "Year=2020",
      "--json",
    );
    expect(JSON.parse(stdout).market.firms).toMatchObject([
      { firm: "A", marginal_cost: 8.75 },
      { firm: "B", marginal_cost: 6.25 },
    ]);
  });
});

test("a path through a link is written where the system would write it", async () => {
  const cwd = folderWith({ "firms.csv": TABLE, "elsewhere/deep/keep": "" });
  symlinkSync(join(cwd, "elsewhere/deep"), join(cwd, "link"));
  expect((await runCommand([...SOLVE, "--out", "link/../firms.csv"], { cwd })).status).toBe(0);
  expect(textAt(cwd, "firms.csv")).toBe(TABLE);
  expect(textAt(cwd, "elsewhere/firms.csv")).toContain("profit");
});

test("a write-protected report is not replaced", async () => {
  const cwd = folderWith({ "firms.csv": TABLE, "final.md": "signed" });
  chmodSync(join(cwd, "final.md"), 0o444);
  expect(await runCommand([...SOLVE, "--out", "final.md"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("write-protected"),
  });
  expect(textAt(cwd, "final.md")).toBe("signed");
});

test.each(["--out", "--trace"])("a path for %s that cannot be written is found before the search", async (flag) => {
  const cwd = folderWith({ "slow.json": ENDLESS });
  const { status, stderr } = await runCommand([...SLOW, flag, `${"x".repeat(248)}.csv`], {
    cwd,
  });
  expect({ status, stderr }).toMatchObject({ status: 2, stderr: expect.stringContaining("name is too long") });
});

describe.each(["SIGTERM", "SIGHUP"])("%s leaves no draft", (signal) => {
  test.each([
    ["a trace", [...SLOW, "--trace", "out.csv"]],
    ["a sweep", ["sweep", ...SOLVE.slice(1), "--vary", "A.marginal_cost=1:99999:1", "--jobs", "1", "--out", "out.csv"]],
  ])("of %s", async (_, args) => {
    const cwd = folderWith({ "firms.csv": TABLE, "slow.json": ENDLESS });
    const drafts = () => readdirSync(cwd).filter((name) => name.endsWith(".part"));
    const child = startOligo(args, { cwd, stdio: "ignore" });
    await vi.waitFor(() => expect(textAt(cwd, drafts()[0])).not.toBe(""), PATIENTLY);
    child.kill(signal);
    await once(child, "exit");
    expect(drafts()).toEqual([]);
  });
});

test.skipIf(!existsSync("/dev/full"))("standard output on a full disk is an error, not a crash", () => {
  const cwd = folderWith({ "firms.csv": TABLE });
  const { status, stderr } = node([ENTRY, ...SOLVE], { cwd, stdio: ["ignore", openSync("/dev/full", "w"), "pipe"] });
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: "Error: Standard output cannot be written: the disk is full. What it holds is incomplete.\n",
  });
});

test.each(["-", "/dev/stdin"])("a table piped in is read as %s", (name) => {
  const { stdout } = node([ENTRY, ...SOLVE.with(1, name), "--json"], { input: TABLE });
  expect(JSON.parse(stdout).equilibria[0].price).toBe(40);
});

test("a user whom the system cannot name can run it", () => {
  const nameless =
    'for (const name of ["userInfo", "homedir"]) require("node:os")[name] = () => { throw new Error("ENOENT"); };';
  const cwd = folderWith({ "firms.csv": TABLE, "nameless.cjs": nameless });
  expect(node(["--require", "./nameless.cjs", ENTRY, ...SOLVE, "--out", "a.xlsx"], { cwd, env: {} }).status).toBe(0);
});

describe("text", () => {
  const model = (name) => ({
    game: "cournot",
    title: name,
    units: { price: name },
    firms: "firms.csv",
    demand: { intercept: 100, slope: 1 },
    constraints: [{ name, max: 10 }],
  });

  test("control characters reach neither the terminal nor a report", async () => {
    const name = "a\u001b[2J\u009b\u0007b";
    const cwd = folderWith({
      "model.json": model(name),
      "firms.csv": `firm,mc,${name}\n${name},10,1\n`,
      "bad.json": { ...model(""), [name]: 1 },
    });
    const reports = ["out.md", "out.html", "out.csv"];
    const runs = [
      ["solve", "model.json", ...reports.flatMap((path) => ["--out", path])],
      ["check", "model.json"],
      ["solve", "bad.json"],
      ["compare", "model.json", "--set", `*.firm=x${name}`],
    ];
    const texts = [];
    for (const args of runs) {
      const { stdout, stderr } = await runCommand(args, { cwd });
      texts.push(stdout, stderr);
    }
    texts.push(...reports.map((path) => textAt(cwd, path)));
    expect(texts.filter((text) => /[^\P{Cc}\r\n]/u.test(text))).toEqual([]);
  });

  test("a name that looks like a workbook's escape is escaped", async () => {
    const cwd = folderWith({ "firms.csv": "firm,mc\nA_x0020_B,10\n" });
    await runCommand([...SOLVE, "--out", "out.xlsx"], { cwd });
    expect(strFromU8(unzipSync(readFileSync(join(cwd, "out.xlsx")))["xl/sharedStrings.xml"])).toContain(
      ">A_x005F_x0020_B<",
    );
  });
});
