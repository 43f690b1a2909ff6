import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { inspectCharts, launch, visit } from "../support/browser.js";
import { folderWith, oligo, ROOT } from "../support/cli.js";

const table = (header, rows) => `${header}\n${rows.join("\n")}\n`;
const FILES = {
  "two.csv": table("firm,marginal_cost,capacity", ["A,10,100", "B,20,100"]),
  "awkward.csv": table("firm,marginal_cost", [
    "<script>alert(1)</script>,10",
    "<img src=https://example.invalid/x>,12",
    "</svg>,14",
  ]),
  "many.csv": table(
    "firm,marginal_cost,capacity",
    Array.from({ length: 900 }, (_, k) => `Firm ${k},${5 + k / 20},${0.1 + (k % 7) / 20}`),
  ),
  "hours.csv": table(
    "label,demand.quantity",
    Array.from({ length: 1440 }, (_, k) => `half-hour ${k + 1},${Math.round(3400 + 700 * Math.sin(k / 7.64))}`),
  ),
  "month.json": { model: join(ROOT, "models/power.json"), cases: "hours.csv" },
};
const DEMAND = ["--intercept", "100", "--slope", "1"];

let browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());

test.each([
  ["a grid of lines", ["solve", join(ROOT, "models/grid.json")], 3],
  [
    "draws",
    ["sweep", "two.csv", ...DEMAND, "--draw", "A.marginal_cost=normal(10,2)", "--draw", "demand.slope=uniform(1,2)"],
    2,
  ],
  [
    "a fan",
    [
      "sweep",
      "two.csv",
      ...DEMAND,
      "--draw",
      "A.marginal_cost=normal(10,2)",
      "--vary",
      "tax.rate=0:20:5",
      "--draws",
      "50",
    ],
    3,
  ],
  ["a duopoly", ["solve", "two.csv", ...DEMAND], 3],
  ["several equilibria", ["solve", "two.csv", ...DEMAND, "--set", "*.marginal_cost=0", "--set", "*.fixed_cost=800"], 3],
  ["names that look like markup", ["solve", "awkward.csv", ...DEMAND], 3],
  ["900 firms", ["solve", "many.csv", ...DEMAND], 3],
  ["a Bertrand market", ["solve", join(ROOT, "models/sodas.json")], 3],
  ["a merger", ["compare", join(ROOT, "models/sodas.json"), "--merge", "Fizz", "--merge", "Spark"], 3],
  ["a sweep of one axis", ["sweep", join(ROOT, "scenarios/carbon-tax.json")], 5],
  ["a grid", ["sweep", join(ROOT, "scenarios/capacity-grid.json")], 3],
  ["1,440 cases", ["sweep", "month.json"], 6],
])("the report on %s draws its charts, with no error and no request", async (_, args, chartCount) => {
  const cwd = folderWith(FILES);
  expect(oligo([...args, "--out", "report.html"], { cwd }).status).toBe(0);
  const { page, incidents } = await visit(browser, join(cwd, "report.html"));

  expect(await page.evaluate(inspectCharts)).toEqual(
    Array.from({ length: chartCount }, () => ({ isDrawn: true, clipped: [] })),
  );
  // The width of an A4 page inside its margins.
  await page.setViewportSize({ width: 688, height: 1000 });
  await page.emulateMedia({ media: "print" });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(688);
  expect(incidents).toEqual([]);
  await page.close();
});
