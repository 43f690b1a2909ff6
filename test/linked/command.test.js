import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runCommand } from "../support/cli.js";

const FILES = {
  "model.json": {
    game: "cournot",
    firms: "firms.csv",
    where: { status: "open" },
    markets: "markets.csv",
    routes: { file: "routes.csv", columns: { cost: { formula: "km / 100" } } },
  },
  "firms.csv": "firm,marginal_cost,status\nA,10,open\nB,10,open\nC,1,shut\n",
  "markets.csv": "Region;Intercept;Slope\n<b>East;100;0,5\nWest;70;1\n",
  "routes.csv": "plant,market,km,capacity\nC,West,0,\nA,<b>East,0,\nA,West,600,4\nB,west,0,\n",
};

test("tables as they come give a report with a diagram, and CSV by link", async () => {
  const cwd = folderWith(FILES);
  const { stdout } = await runCommand(["solve", "model.json", "--out", "r.html", "--out", "r.csv", "--rows", "links"], {
    cwd,
  });
  expect(stdout.replace(/\s+/g, " ")).toContain("A to West is full, and one more unit of room is worth 18.");
  expect(readFileSync(join(cwd, "r.csv"), "utf8")).toMatch(/,A to West,route,A,West,4,4,true,1[78]/);
  const page = readFileSync(join(cwd, "r.html"), "utf8");
  expect(page).toContain('aria-label="The network"');
  expect(page).not.toContain("<b>");
});

test("a fault in a further table is placed at its own row and header", async () => {
  const cwd = folderWith({ ...FILES, "routes.csv": FILES["routes.csv"].replace("B,west", "B,Wset") });
  const { status, stderr } = await runCommand(["solve", "model.json"], { cwd });
  expect([status, stderr]).toEqual([
    2,
    'Error: routes.csv, row 5, market: No market is named "Wset". Did you mean "West"?\n',
  ]);
});

test("firms' own demand lines get a note that they are not regions", async () => {
  const cwd = folderWith({ "firms.csv": "firm,marginal_cost,demand_intercept,demand_slope\nA,10,100,1\nB,10,70,1\n" });
  expect((await runCommand(["solve", "firms.csv"], { cwd })).stderr).toContain("These are not regions");
});
