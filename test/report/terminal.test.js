import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { check } from "../../src/analysis/check.js";
import { solve } from "../../src/analysis/solve.js";
import { verify } from "../../src/analysis/verify.js";
import { renderTerminal } from "../../src/report/formats/terminal/render.js";
import { cournot } from "../support/markets.js";
import { AWKWARD, BERTRAND, DUOPOLY, INFEASIBLE, manyFirms, PLANTS, solved, THREE_EQUILIBRIA } from "./markets.js";

const shown = (subject, width = 120) => renderTerminal(subject, { width });
const prose = (subject) => shown(subject).replace(/\s+/g, " ");
const cellsOf = (text, name) =>
  text
    .split("\n")
    .find((line) => line.startsWith(`${name}  `))
    .split(/ {2,}/);

describe("the verdict", () => {
  const unfinished = (status, stoppedBy, equilibria) => {
    const { result, ...subject } = solved(DUOPOLY);
    const changed = { status, complete: false, priceRange: [40, 50], search: { ...result.search, stoppedBy } };
    return { ...subject, result: { ...result, ...changed, equilibria: result.equilibria.slice(0, equilibria) } };
  };

  test.each([
    ["unique", () => solved(DUOPOLY), "The equilibrium is unique. The price is 43.33 and total output is 56.67."],
    [
      "several",
      () => solved(THREE_EQUILIBRIA),
      "There are exactly 3 equilibria. Across them the price runs from 33.33 to 50.",
    ],
    [
      "a list cut short",
      () => solved(THREE_EQUILIBRIA, { maxEquilibria: 2 }),
      "There are at least 2 equilibria; the list may be incomplete, since the list reached its limit",
    ],
    ["infeasible", () => solved(INFEASIBLE), "The constraints cannot be met"],
    [
      "variational",
      () => solved({ ...DUOPOLY, constraints: [{ name: "quota", max: 40 }] }),
      "The variational equilibrium is unique.",
    ],
    ["an average price", () => solved(BERTRAND), "The average price is 40"],
    [
      "found",
      () => unfinished("found", "interrupted", 1),
      "One equilibrium was found; others are not ruled out, since the search was interrupted.",
    ],
    [
      "undecided",
      () => unfinished("undecided", "time-limit", 0),
      "Undecided: no equilibrium was found, but none is ruled out, since the search reached its time limit",
    ],
    ["an outer bound", () => unfinished("found", "time-limit", 1), "listed or not, has its price within 40 to 50."],
  ])("%s", (_, subject, sentence) => {
    expect(prose(subject())).toContain(sentence);
  });
});

describe("a solution", () => {
  test("shows each firm's outcome, the limit that binds and what relaxing it is worth", () => {
    const text = shown(solved(cournot([{ firm: "A", marginal_cost: 10, capacity: 20 }, DUOPOLY.firms[1]])));
    expect(cellsOf(text, "A")).toEqual(["A", "20", "40.0%", "50", "200", "800", "80.0%", "capacity", "20"]);
    expect(cellsOf(text, "Consumer surplus")).toEqual(["Consumer surplus", "1,250"]);
    expect(cellsOf(text, "HHI")).toEqual(["HHI", "5,200"]);
  });

  test("lists plants, with units", () => {
    expect(prose(solved(PLANTS))).toMatch(/A New 10(\.0+)? 5 capacity/);
    expect(prose(solved(PLANTS))).toMatch(/Welfare [\d,.]+ \$ /);
  });

  test("aligns names in wide characters", () => {
    const text = shown(
      solved(
        cournot([
          { firm: "東京電力", marginal_cost: 10 },
          { firm: "Osaka", marginal_cost: 20 },
        ]),
      ),
    );
    const rows = text.split("\n").filter((line) => /^(東京電力|Osaka) {2}/.test(line));
    expect(rows.map(stringWidth)).toEqual([stringWidth(rows[0]), stringWidth(rows[0])]);
  });

  test("sums up all but the largest of many firms", () => {
    const text = shown(solved(manyFirms(900)));
    expect(text).toContain("880 others");
    expect(text.split("\n").length).toBeLessThan(50);
  });

  test("lets no control character in a name reach the terminal", () => {
    const subject = solved(DUOPOLY);
    expect(shown({ ...subject, model: { ...DUOPOLY, title: "a\u001b[2Jb" } })).toContain("a [2Jb");
  });

  test.each([40, 60, 80])("fits %d columns without losing a number", (width) => {
    const text = shown(solved(AWKWARD), width);
    expect(Math.max(...text.split("\n").map(stringWidth))).toBeLessThanOrEqual(width);
    expect(text).toContain("-676");
    expect(text).toContain("64.3%");
  });
});

test("a bare MVI shows its variables", () => {
  const model = { game: "mvi", lower: [0, 0], upper: [4, 4], F: ["x1 - 1", "x2 - 3"] };
  const text = shown({ kind: "mvi", model, result: solve(model) });
  expect(Number(cellsOf(text, "x2")[1])).toBeCloseTo(3, 2);
});

test("check shows the columns, the matrices and the lemma's conditions", () => {
  const columns = [
    { file: "/data/firms.csv", header: "MC", readAs: "marginal_cost" },
    { file: "/data/firms.csv", header: "Notes", readAs: null },
  ];
  const text = prose({ kind: "check", model: DUOPOLY, result: check(DUOPOLY), columns });
  expect(text).toContain("firms.csv MC marginal_cost firms.csv Notes (not used)");
  expect(text).toMatch(/P x1 x2 ─+ ─+ ─+ x1 0 1 x2 1 0/);
  expect(text).toMatch(/Lemma 10 .* A yes no/);
});

test.each([
  [[100 / 3, 70 / 3], "The point is a Nash equilibrium."],
  [[20, 30], "The point is not a Nash equilibrium: A gains 100 by deviating."],
  [[200, 30], "it breaks a bound or a constraint"],
])("verify judges %j", (point, sentence) => {
  expect(prose({ kind: "verify", model: DUOPOLY, point, result: verify(DUOPOLY, point) })).toContain(sentence);
});

test("every panel of a narrow table names the plant as well as its owner", () => {
  const headers = shown(solved(PLANTS), 40)
    .split("\n")
    .filter((line) => /^Firm .*(Limit|Shadow|Marginal)/.test(line));
  expect(headers.length).toBeGreaterThan(1);
  for (const header of headers) expect(header).toMatch(/^Firm +Plant /);
});
