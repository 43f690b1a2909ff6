/** `init --from` writes a model for a table as it is. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT, runCommand } from "../support/cli.js";
import { workbook } from "./support.js";

const DEMAND = ["--intercept", "100", "--slope", "1"];

async function drafted(table, ...flags) {
  const cwd = folderWith({ "list.csv": table });
  const run = (...args) => runCommand(args, { cwd });
  const { stdout, stderr, status } = await run("init", "--from", "list.csv", "out", ...flags);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  const rows = async () => JSON.parse((await run("check", "out/model.json", "--json")).stdout).rows;
  return { cwd, run, stdout, rows, model: JSON.parse(readFileSync(join(cwd, "out/model.json"), "utf8")) };
}

test("a list with fuels and closed plants needs only its fuel prices", async () => {
  const { cwd, run, stdout, model, rows } = await drafted(readFileSync(join(ROOT, "data/plant-list.csv")));
  expect(model).toMatchObject({ firms: "../list.csv", where: { Status: "operating" }, columns: { firm: "Operator" } });
  expect(stdout).toMatch(/Guesses\n.*where\.Status.*Gaps\n.*no fuel prices/s);
  expect((await run("solve", "out/model.json")).stderr).toMatch(/fuels.csv, row 2, fuel_price: The cell is blank/);

  const fuels = join(cwd, "out/fuels.csv");
  writeFileSync(fuels, readFileSync(fuels, "utf8").replace("water,,", "water,0,100").replaceAll(",,", ",29,"));
  expect(await rows()).toHaveLength(11);
  expect((await rows())[2]).toMatchObject({
    plant: "Brinemouth",
    marginal_cost: expect.closeTo(52),
    labels: { Fuel: "gas" },
  });
  expect((await run("solve", "out/model.json")).stderr).toMatch(/the result rests on guesses at .*demand/);
});

test("gaps are listed, and given a cautious meaning", async () => {
  const { model, rows } = await drafted(
    "name,parent,p_nom,srmc\nOne,A,10,5\nTwo,,20,6\nThree,A,,7\nFour,B,40,\n",
    ...DEMAND,
  );
  expect(model.gaps).toHaveLength(3);
  expect(model.guesses).not.toHaveProperty("demand");
  expect((await rows()).map(({ firm, capacity }) => [firm, capacity])).toEqual([
    ["A", 10],
    ["Two", 20],
    ["A", 0],
  ]);
});

test("heat rates in Btu per kWh, and units that share a station's name", async () => {
  const { rows } = await drafted(
    "Utility,Station,Unit ID,Summer MW,Heat rate,Fuel price\nA,S,S1,10,7000,3\nA,S,S2,10,9000,3\n",
  );
  expect(await rows()).toMatchObject([
    { plant: "S1", marginal_cost: 21 },
    { plant: "S2", marginal_cost: 27 },
  ]);
});

test("a workbook keeps its sheet, and products make a Bertrand model", async () => {
  const sheet = (cost) => [
    ["brand", "maker", "base_demand", "own_price_slope", "unit cost"],
    ["X", "A", 100, 2, cost],
  ];
  const { model, rows } = await drafted(workbook({ Old: sheet(1), New: sheet(2) }), "--sheet", "New");
  expect(model).toMatchObject({ game: "bertrand", firms: { sheet: "New" } });
  expect(await rows()).toMatchObject([{ marginal_cost: 2 }]);
});

test("nothing is overwritten", async () => {
  const { cwd, run } = await drafted("firm,mc\nA,1\n");
  writeFileSync(join(cwd, "out/model.json"), "mine");
  expect((await run("init", "--from", "list.csv", "out")).status).toBe(2);
  expect(readFileSync(join(cwd, "out/model.json"), "utf8")).toBe("mine");
  expect(readdirSync(cwd).sort()).toEqual(["list.csv", "out"]);
});

test("a blank keeps its column's default", async () => {
  const { stdout } = await drafted("firm,mc,conduct\nA,10,1\nB,10,\n", ...DEMAND);
  expect(stdout).toMatch(/The draft solves.* 40\b/);
});

test.each([
  ["firm,mc,capacity\nA,1,-5\nB,1,-6\nC,1,7\n", /does not solve: list.csv, row 2, capacity: .*So too in 1 more row/],
  ["firm,mc,capacity,min_output\nA,1,5,9\nB,1,6,0\n", /does not solve: list.csv, row 2/],
])("a draft that does not solve says why: %j", async (table, why) => {
  const { model } = await drafted(table, ...DEMAND);
  expect(model.gaps.join("\n")).toMatch(why);
});

test.each([
  ["my plants", "'my plants/model.json'"],
  ["$HOME*[1]", "'$HOME*[1]/model.json'"],
  ["Ann's", "'Ann'\\''s/model.json'"],
  ["./-out", "./-out/model.json"],
  ["=out", "'=out/model.json'"],
])("the command for the folder %s can be pasted", async (folder, pasted) => {
  const cwd = folderWith({ "list.csv": "firm,mc\nA,1\n" });
  const { stdout } = await runCommand(["init", "--from", "list.csv", folder], { cwd });
  expect(stdout).toContain(`  oligo solve ${pasted}\n`);
});
