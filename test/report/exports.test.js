import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { check } from "../../src/analysis/check.js";
import { solve } from "../../src/analysis/solve.js";
import { verify } from "../../src/analysis/verify.js";
import {
  AWKWARD,
  AWKWARD_NAMES,
  BERTRAND,
  DUOPOLY,
  INFEASIBLE,
  manyFirms,
  PLANTS,
  solved,
  THREE_EQUILIBRIA,
} from "./markets.js";
import { columnOf, exported, PROVENANCE, readCsv, readPage, readSheets, readText, textsOf } from "./read-back.js";

const MVI = { game: "mvi", lower: [0], upper: [4], F: ["x1 - 1"] };

describe.each([
  ["a duopoly", () => solved(DUOPOLY), "unique"],
  ["several equilibria", () => solved(THREE_EQUILIBRIA), "exactly 3"],
  ["an infeasible market", () => solved(INFEASIBLE), "cannot be met"],
  ["a Bertrand market", () => solved(BERTRAND), "unique"],
  ["a bare MVI", () => ({ kind: "mvi", model: MVI, result: solve(MVI) }), "solution"],
  ["a check", () => ({ kind: "check", model: BERTRAND, result: check(BERTRAND), columns: [] }), "is valid"],
  [
    "a verification",
    () => ({ kind: "verify", model: PLANTS, point: [1, 2, 3], result: verify(PLANTS, [1, 2, 3]) }),
    "is not a Nash",
  ],
])("%s", (_, make, verdict) => {
  test("is exactly its result in JSON, and has rows in CSV", async () => {
    const subject = make();
    expect(JSON.parse(readText(await exported(subject, "json")))).toEqual(JSON.parse(JSON.stringify(subject.result)));
    expect(readCsv(await exported(subject, "csv")).length).toBeGreaterThan(0);
  });

  test("opens with the verdict and ends with the command in every format for people", async () => {
    const subject = make();
    const page = readPage(await exported(subject, "html"));
    const texts = [
      textsOf(page, "p, pre"),
      readText(await exported(subject, "md"))
        .split("\n")
        .filter((line) => /^\w/.test(line)),
      (await readSheets(await exported(subject, "xlsx"))).Summary.slice(1).flatMap(([first]) => first ?? []),
    ];
    for (const parts of texts) {
      expect(parts[0]).toContain(verdict);
      expect(parts.slice(-2)).toEqual([expect.stringContaining(PROVENANCE.version), PROVENANCE.command]);
      expect(parts.join(" ")).not.toMatch(/NaN|undefined|null/);
    }
  });
});

describe("CSV", () => {
  test("has one row for each equilibrium and firm, at full precision", async () => {
    const subject = solved(THREE_EQUILIBRIA);
    const rows = readCsv(await exported(subject, "csv"));
    const expected = subject.result.equilibria.flatMap(({ price, firms }, index) =>
      firms.map(({ firm, quantity, profit }) => ({
        status: "multiple",
        equilibrium: index + 1,
        market_price: price,
        firm,
        quantity,
        profit,
      })),
    );
    expect(rows).toMatchObject(expected);
  });

  test("has plant rows on request", async () => {
    const rows = readCsv(await exported(solved(PLANTS), "csv", { rows: "plants" }));
    expect(rows.map(({ firm, plant, limit }) => [firm, plant, limit])).toEqual([
      ["A", "Old", ""],
      ["A", "New", "capacity"],
      ["B", "Only", ""],
    ]);
  });

  test("still gives the status where there is no equilibrium", async () => {
    expect(readCsv(await exported(solved(INFEASIBLE), "csv"))).toMatchObject([{ status: "infeasible", firm: "" }]);
  });
});

describe("XLSX", () => {
  test.each([
    [PLANTS, ["Summary", "Equilibria", "Firms", "Plants", "Inputs"]],
    [
      {
        ...BERTRAND,
        crossPrice: [
          [0, 1],
          [1, 0],
        ],
      },
      ["Summary", "Equilibria", "Firms", "Products", "Inputs", "Cross effects"],
    ],
  ])("has a sheet for each table %#", async (market, names) => {
    expect(Object.keys(await readSheets(await exported(solved(market), "xlsx")))).toEqual(names);
  });

  test("holds every firm's real number, formatted, under a frozen header", async () => {
    const subject = solved(manyFirms(900));
    const path = await exported(subject, "xlsx");
    const { Firms, Inputs } = await readSheets(path);
    expect(columnOf(Firms, "Profit")).toEqual(subject.result.equilibria[0].firms.map(({ profit }) => profit));
    expect(columnOf(Inputs, "capacity")).toEqual(subject.model.firms.map(({ capacity }) => capacity));
    const parts = unzipSync(readFileSync(path));
    expect(strFromU8(parts["xl/worksheets/sheet3.xml"])).toContain('state="frozen"');
    expect(strFromU8(parts["xl/styles.xml"])).toContain('formatCode="#,##0.0%"');
  });
});

describe("HTML", () => {
  test.each([
    ["a duopoly", DUOPOLY, ["Best responses", "Output against capacity", "Profit by firm"]],
    ["plants", PLANTS, ["Best responses", "Output against capacity", "Profit by firm", "Merit order"]],
    ["prices", BERTRAND, ["Best responses", "Price against marginal cost", "Output by firm", "Profit by firm"]],
  ])("charts %s", async (_, market, titles) => {
    expect(textsOf(readPage(await exported(solved(market), "html")), "figure h3")).toEqual(titles);
  });

  test("marks every equilibrium on the best-response curves", async () => {
    const page = readPage(await exported(solved(THREE_EQUILIBRIA), "html"));
    expect(textsOf(page.querySelector("svg"), "circle")).toEqual(["1", "2", "3"]);
  });

  test("summarises many firms, and folds all of them away", async () => {
    const page = readPage(await exported(solved(manyFirms(900)), "html"));
    expect(page.querySelector("tbody").children.length).toBe(21);
    expect(page.querySelector("details tbody").children.length).toBe(900);
  });

  test("carries the warnings", async () => {
    const subject = solved(THREE_EQUILIBRIA);
    expect(textsOf(readPage(await exported(subject, "html")), "li")).toContain(subject.result.warnings[0].message);
  });
});

describe("a name stays text and a loss stays a number", () => {
  test("in CSV", async () => {
    const rows = readCsv(await exported(solved(AWKWARD), "csv"));
    expect(rows.map(({ firm }) => firm)).toEqual(["'=1+1", ...AWKWARD_NAMES.slice(1)]);
    expect(rows[0].profit).toBeCloseTo(-676, 8);
  });

  test("in XLSX", async () => {
    const { Firms } = await readSheets(await exported(solved(AWKWARD), "xlsx"));
    expect(columnOf(Firms, "Firm")).toEqual(AWKWARD_NAMES);
    expect(columnOf(Firms, "Profit")[0]).toBeCloseTo(-676, 8);
  });

  test("in HTML, charts included", async () => {
    const page = readPage(await exported(solved(AWKWARD), "html"));
    expect(page.querySelectorAll("script, b").length).toBe(0);
    const policy = page.querySelector('meta[http-equiv="Content-Security-Policy"]');
    expect(policy.getAttribute("content")).toContain("default-src 'none'");
    expect(textsOf(page.querySelector("tbody"), "td:first-child")).toEqual(AWKWARD_NAMES);
    expect(textsOf(page, "svg text")).toEqual(expect.arrayContaining(AWKWARD_NAMES));
  });

  test("in Markdown", async () => {
    const text = readText(await exported(solved(AWKWARD), "md"));
    const row = text.split("\n").find((line) => line.startsWith("| a\\|b"));
    expect(
      row
        .split(/(?<!\\)\|/)
        .slice(1, 3)
        .map((cell) => cell.trim()),
    ).toEqual(["a\\|b", "18"]);
    expect(text).not.toMatch(/<script|<b>/);
    expect(text).toContain(" -676 ");
  });
});
