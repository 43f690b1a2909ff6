import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, runCommand, startOligo } from "../support/cli.js";
import { readCsv, readPage, readSheets, readText, textsOf } from "./read-back.js";

const FILES = {
  "tables/firms.csv": "firm,marginal_cost,capacity\nA,10,100\nB,20,100\nTotal,,200\n",
  "tables/point.csv": "firm,quantity\nA,30\nB,20\nTotal,50\n",
  "model.json": { game: "cournot", firms: "tables/firms.csv", demand: { intercept: 100, slope: 1 } },
};

async function run(line) {
  const cwd = folderWith(FILES);
  return { ...(await runCommand(line.split(" "), { cwd })), path: (name) => join(cwd, name) };
}

test.each([
  ["solve model.json", "firms.csv"],
  ["sweep model.json --vary A.capacity=10,20", "firms.csv"],
  ["compare model.json --merge A --merge B", "firms.csv"],
  ["verify model.json tables/point.csv", "point.csv"],
])("oligo %s notes a skipped total once on standard error, and in every report", async (line, file) => {
  const note = `${file}: skipped row 4 ("Total"), taken as a total.`;
  const { stderr, path } = await run(`${line} --out r.html --out r.md --out r.xlsx`);
  expect(stderr.split(`Note: ${join("tables", note)}`)).toHaveLength(2);
  expect(textsOf(readPage(path("r.html")), "li")).toContain(note);
  expect(readText(path("r.md")).split("## Assumptions")[1]).toContain(`- ${note}`);
  expect((await readSheets(path("r.xlsx"))).Summary.flat()).toContain(note);
});

test.each([
  ["solve model.json --jsno", "Did you mean --json?"],
  ["solve model.json --tolerance 2", "Error: --tolerance: "],
  ["compare model.json --merge A", "Error: --merge: "],
  ["solve model.json --set A.capacity=-3", "row 2, capacity, only after A.capacity=-3: -3 is negative"],
  ["compare model.json --set demand.slope=0", "demand.slope, only after demand.slope=0: 0 is not positive"],
  ["solve model.json --trace r.csv --out ./r.csv", "--trace and --out name one file"],
  ["verify model.json tables/point.csv --out tables/point.csv", "overwrite an input"],
  ["solve", 'a table of firms or shares alone; - reads what is piped in\nRun "oligo solve --help"'],
  ["help slove", 'Did you mean "solve"?'],
])("oligo %s names the mistake", async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("oligo help solve is oligo solve --help", async () => {
  const { stdout } = await run("help solve");
  expect(stdout).toContain("--max-equilibria");
  expect(stdout).toBe((await run("solve --help")).stdout);
});

describe("when the reader of standard output leaves early", () => {
  const firms = `firm,marginal_cost\n${Array.from({ length: 5000 }, (_, k) => `F${k},10\n`).join("")}`;
  const DEMAND = "--intercept 100 --slope 1 --json";
  /** A busy machine may be slow enough for a sweep to show its progress. */
  const PROGRESS_LINE = /^[█░]+ \d+\/\d+ points, .*left.*$/gm;

  async function interrupted(line) {
    const cwd = folderWith({ "many.csv": firms, "one.csv": "firm,marginal_cost\nA,10\n" });
    const child = startOligo(line.split(" "), { cwd });
    let stderr = "";
    child.stderr.on("data", (text) => (stderr += text));
    child.stdout.once("data", () => child.stdout.destroy());
    const [status] = await once(child, "close");
    return { status, stderr, cwd };
  }

  test.each([`solve many.csv ${DEMAND}`, `sweep many.csv ${DEMAND} --vary demand.intercept=100:90000:1`])(
    "oligo %s ends quietly",
    async (line) => {
      const { status, stderr } = await interrupted(line);
      expect({ status, messages: stderr.replaceAll(PROGRESS_LINE, "").trim() }).toEqual({ status: 0, messages: "" });
    },
  );

  test("a sweep still finishes its files", async () => {
    const { status, cwd } = await interrupted(`sweep one.csv ${DEMAND} --vary A.capacity=1:2000:1 --out r.csv`);
    expect([status, readCsv(join(cwd, "r.csv")).length]).toEqual([0, 2000]);
  });
});
