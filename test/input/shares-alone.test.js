/** A table of shares in place of a model: with `calibrate`'s flags, and for `init --from`. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compare } from "../../src/index.js";
import { folderWith, runCommand } from "../support/cli.js";

const FILES = {
  "brands.csv": "firm,price,share,margin\nA,10,40%,0.4\nB,12,35%,\nC,9,25%,\n",
  "one-price.csv": "firm,price,share,margin\nA,10,40%,0.4\nB,10,35%,\nC,10,25%,\n",
  "short.csv": "firm,price,share,margin\nA,10,20%,0.4\nB,10,15%,\nC,10,10%,\n",
  "makers.csv": "Shares in 2024\n\nCompany,Market share\nA,60%\nB,40%\n",
  "no-margin.csv": "firm,price,share\nA,10,20%\nB,11,15%\n",
  "with-costs.csv": "firm,marginal_cost,output\nA,10,7\nB,10,7\n",
  "plants.csv": "owner,plant,fuel,capacity,output\nA,A1,gas,10,5\nB,B1,coal,10,7\n",
  "own-headers.csv": "firm,year,p,units,margin\nA,1,10,40,0.4\nB,1,12,35,\nA,2,10,1,0.4\n",
  "diversions.csv": "product,A,B,C\nA,,0.3,0.3\nB,0.3,,0.3\nC,0.3,0.3,\n",
  "plurals.csv": "market_ids,product_ids,firm_ids,shares,prices,margins\n1,a,1,0.2,2,0.4\n1,b,2,0.3,3,NA\n",
  "one-good.csv": "Producer,Production (kt),Price (€/t)\nA,60,90\nB,40,90\n",
  "list-prices.csv": "firm,List price,share,margin\nA,10,60%,0.4\nB,12,40%,\n",
  "point.csv": "firm,quantity\nA,0.6\nB,0.4\n",
  "model.json": { game: "cournot", firms: "with-costs.csv", demand: { intercept: 100, slope: 1 } },
};
const run = (line, cwd = folderWith(FILES)) => runCommand(line.split(" "), { cwd });
const json = async (line, cwd) => JSON.parse((await run(`${line} --json`, cwd)).stdout);
const MERGE = "--merge A --merge B";

test("compare gives what the model of those observations gives, and says how it read the table", async () => {
  const observed = [
    { firm: "A", price: 10, share: 0.4, margin: 0.4 },
    { firm: "B", price: 12, share: 0.35 },
    { firm: "C", price: 9, share: 0.25 },
  ];
  const model = { game: "bertrand", observed, demand: { type: "logit", outsideShare: 0.3 } };
  const { stdout, stderr } = await run(`compare brands.csv --demand logit --outside-share 0.3 ${MERGE} --json`);
  expect(JSON.parse(stdout)).toMatchObject({
    priceIndex: compare(model, { merge: ["A", "B"] }).priceIndex,
    byDemand: [],
  });
  expect(stderr).toContain("--game bertrand, --demand logit and --outside-share 0.3");
});

test("several forms are set side by side", async () => {
  const { byDemand } = await json(`compare brands.csv --demand logit --demand ces --outside-share 0.3 ${MERGE}`);
  expect(byDemand.map(({ type }) => type)).toEqual(["logit", "ces"]);
});

test("--rest says what the shares leave out", async () => {
  const { merger, after } = await json(
    `compare short.csv --demand logit --outside-share 0.3 --rest small-firms ${MERGE}`,
  );
  expect(merger.deltaHhi).toBeCloseTo(600, 6);
  expect(after.equilibria[0].point[0]).toBeCloseTo(10.41172514, 6);
});

test.each([
  ["solve makers.csv --price 50 --elasticity 1", [0.6, 0.4]],
  ["solve brands.csv --elasticity 1", [10, 12, 9]],
  ["solve plurals.csv --demand logit", [2, 3]],
  ["solve brands.csv --diversions diversions.csv", [10, 12, 9]],
  [
    "solve own-headers.csv --demand logit --outside-share 0.5 --columns price=p --columns quantity=units --where year=1",
    [10, 12],
  ],
  ["solve with-costs.csv --price 40 --quantity 60 --elasticity 1", [35, 35]],
  ["solve with-costs.csv --game cournot --price 40", [7, 7]],
])("%s", async (line, point) => {
  expect((await json(line)).equilibria[0].point).toEqual(point.map((value) => expect.closeTo(value, 6)));
});

test.each(["check makers.csv", "verify makers.csv point.csv", "sweep makers.csv --vary demand.elasticity=1,2"])(
  "%s takes the same flags",
  async (line) => {
    expect(await run(`${line} --price 50 --elasticity 1`)).toMatchObject({ status: 0 });
  },
);

test.each([
  [
    `compare brands.csv ${MERGE}`,
    `oligo compare brands.csv ${MERGE} --game bertrand --demand linear --outside-share NUMBER`,
  ],
  [
    "solve one-price.csv --elasticity 1",
    "oligo solve one-price.csv --elasticity 1 --game cournot --demand linear --price 10",
  ],
  ["solve makers.csv --price 50", "--price 50 --game cournot --demand linear --elasticity NUMBER"],
  ["solve makers.csv --price 50 --quantity 1 --elasticity 1", "table of shares, to which --quantity cannot apply"],
  ["solve brands.csv --price 50 --outside-share 0.3", "No game and form of demand take all"],
  ["solve brands.csv --demand logti", 'Did you mean "logit"?'],
  ["solve short.csv --demand logit --outside-share 0.3", "--rest: "],
  ["solve with-costs.csv --price 40 --elasticity 1", "A firms table alone has no demand curve"],
  ["solve plurals.csv", "This is a table of shares"],
  ["solve own-headers.csv --demand logit --where year=1", "--columns price="],
  ["solve model.json --outside-share 0.3", "--outside-share is for a table of shares"],
])("%s is refused", async (line, words) => {
  expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});

describe("init --from", () => {
  const draft = async (words) => {
    const cwd = folderWith(FILES);
    const { stdout } = await run(`init --from ${words} draft`, cwd);
    return { stdout, model: JSON.parse(readFileSync(join(cwd, "draft", "model.json"), "utf8")) };
  };

  test.each([
    ["brands.csv", "bertrand", ["game", "demand.type", "demand.outsideShare"]],
    ["brands.csv --demand ces --elasticity 1.2", "bertrand", []],
    ["short.csv", "bertrand", ["game", "demand.type", "demand.rest"]],
    ["no-margin.csv --demand logit", "bertrand", ["demand.rest", "columns.margin"]],
    ["makers.csv", "cournot", ["game", "demand.type", "demand.price", "demand.elasticity"]],
  ])("%s is observed, solves, and marks what was assumed", async (words, game, guessed) => {
    const { stdout, model } = await draft(words);
    expect(model).toMatchObject({ game, observed: `../${words.split(" ")[0]}` });
    expect(Object.keys(model.guesses)).toEqual(guessed);
    expect(stdout).toContain("The draft solves.");
  });

  test.each(["plants.csv", "with-costs.csv"])("%s is a firms table, though it gives output", async (file) => {
    expect((await draft(file)).model.firms).toBe(`../${file}`);
  });
});

test.each([
  ["plurals.csv", { game: "bertrand" }],
  ["one-good.csv", { game: "cournot", demand: { price: 90 } }],
  ["list-prices.csv", { game: "bertrand" }],
])("the draft for %s keeps its owners and its prices", async (file, expected) => {
  const cwd = folderWith(FILES);
  await run(`init --from ${file} draft`, cwd);
  const model = JSON.parse(readFileSync(join(cwd, "draft", "model.json"), "utf8"));
  expect(model).toMatchObject(expected);
  expect(model.columns).toEqual({});
});

test.each([
  ["margin", "high"],
  ["margin", 40],
  ["EBITDA margin", 0.1],
  ["Cash cost", 3],
  ["Unit cost ($000)", 3],
])("beside a Cournot elasticity, a %s of %s stops nothing", async (header, cell) => {
  const cwd = folderWith({ "t.csv": `firm,quantity,${header}\nA,60,${cell}\nB,40,\n` });
  const { stdout, stderr } = await run(`compare t.csv --game cournot --price 100 --elasticity 1 ${MERGE}`, cwd);
  expect(stdout).toContain("rises by 20 ");
  expect(stderr).toContain(`columns not used: "${header}"`);
});
