import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { folderWith, oligo, ROOT } from "../support/cli.js";

/** Set CHROMIUM to the browser's path if it is not on the PATH. */
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find((path) => existsSync(path));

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
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
afterAll(() => browser?.close());

/** Runs in the page: for each chart, its data marks that take up room, and any label that leaves the picture. */
function inspectCharts() {
  return [...document.querySelectorAll("figure svg")].map((svg) => {
    const frame = svg.getBoundingClientRect();
    const marks = svg.querySelectorAll('[aria-label="rect"] *, [aria-label="cell"] *, [aria-label="line"] *');
    const isInside = ({ left, right, top, bottom }) =>
      left >= frame.left - 2 && right <= frame.right + 2 && top >= frame.top - 2 && bottom <= frame.bottom + 2;
    return {
      isDrawn: [...marks].some((mark) => mark.getBoundingClientRect().width > 1),
      clipped: [...svg.querySelectorAll("text")]
        .filter((text) => !isInside(text.getBoundingClientRect()))
        .map((text) => text.textContent),
    };
  });
}

test.each([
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
  const address = pathToFileURL(join(cwd, "report.html")).href;
  const page = await browser.newPage({ offline: true });
  const incidents = [];
  page.on("console", (message) => incidents.push(message.text()));
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("request", (request) => request.url() === address || incidents.push(request.url()));
  await page.goto(address);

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
