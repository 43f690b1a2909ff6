/** Tables of shares as filings, scanner data and estimation packages lay them out. */
import { expect, test } from "vitest";
import { loadObserved } from "../../src/input/load-observed.js";
import { folderWith, runCommand } from "../support/cli.js";
import { refusal } from "./support.js";

const linesOf = (table) => table.replaceAll("|", "\n");
const read = (table, columns, settings = { game: "bertrand", demand: { type: "logit" } }) =>
  loadObserved({ read: async () => Buffer.from(linesOf(table)) }, "t.csv", settings, { recipe: { columns } });
const rowsOf = async (...given) => (await read(...given)).observed.firms;
const run = async (table, line) => {
  const { stdout, stderr } = await runCommand(line.split(" "), { cwd: folderWith({ "t.csv": linesOf(table) }) });
  return stdout + stderr;
};
const HEAD = "firm,price,quantity,margin";

test.each([
  `${HEAD}|A,4,40,0.4|B,5,30,|Combined,4.4,70,|C,6,20,|Total market,4.8,90,`,
  `${HEAD}|A,4,40,0.4|B,5,30,|A + B,,70,|C,6,20,`,
  `${HEAD}|Top 2,4.4,70,|A,4,40,0.4|B,5,30,|C,6,30,`,
  `Rank,${HEAD}|1,A,4,40,0.4|2,B,5,30,|3,C,6,20,|,Top 3,4.8,90,`,
  `Country,${HEAD}|UK,A,4,40,0.4|UK,B,5,30,|UK,A + B,,70,|UK,C,6,20,`,
  `${HEAD},share|A,4,50,0.4,50%|B,5,30,,30%|C,6,20,,20%|Number of banks: 3,,100,,100%`,
])("only the firms of %s are read", async (table) => {
  expect((await rowsOf(table)).map(({ firm }) => firm)).toEqual(["A", "B", "C"]);
});

test.each([
  ["firm,price,share,margin|A,4,0.2,0.4|B,5,0.1,|Merged entity,4.4,0.3,|C,6,0.4,", "kept row 4"],
  ["firm,price,share,margin|A,4,0.2,0.4|B,5,0.1,|Combined,9,0.25,|C,6,0.45,", "kept row 4"],
  [`${HEAD}|A,4,40,0.4|B,5,30,|A + B,4.4,70,|C,6,20,`, "It is kept as a firm"],
])("one figure that adds up does not take a firm out of %s", async (table, text) => {
  const { observed, notes } = await read(table);
  expect(observed.firms).toHaveLength(4);
  expect(notes.map((note) => note.text).join()).toContain(text);
});

test.each([
  ["A,10,50|B,20,40|Combined,30,60|D,25,35", /price is 37 .*Warning: t.csv: kept row 4/s],
  ["A,10,50|B,20,40|A + B,30,90|D,25,35", /price is 37 .*Warning: t.csv: kept row 4/s],
  ["A,10,50|B,20,40|Combined,30,60", /Warning: t.csv: row 4 .* may be a firm/],
])("the list of firms %s loses none unawares", async (rows, said) => {
  expect(await run(`firm,marginal_cost,capacity|${rows}`, "solve t.csv --intercept 100 --slope 1")).toMatch(said);
});

test("a share in proportion to a bare Sales stays one of quantity, with a warning", async () => {
  const { observed, notes } = await read("firm,price,Sales,share,margin|A,2,400,0.4,0.4|B,8,600,0.6,");
  expect(observed.firms[0]).toEqual({ firm: "A", price: 2, share: 0.4, margin: 0.4 });
  expect(notes.map(({ text }) => text).join()).toContain("--columns revenue_share=share");
});

test("revenues show which of two prices was paid", async () => {
  const [row] = await rowsOf("firm,Base price,Avg price,Units,Turnover,margin|A,6,4,40,160,0.4|B,5.5,5,60,300,");
  expect(row.price).toBe(4);
});

test("a joined name is a firm's unless it names the rows that it adds up", async () => {
  expect(await rowsOf(`${HEAD}|A,4,40,0.4|B,5,30,|C + D,6,70,|E,6,5,`)).toHaveLength(4);
});

test.each([
  ["Margins (p-c)/p", 0.4, 0.4],
  ["Margin (P - MC)", 1, 0.25],
])("%s is read by its definition", async (header, cell, margin) => {
  expect((await rowsOf(`firm,Price ($/unit),quantity,${header}|A,4,40,${cell}|B,5,60,`))[0].margin).toBe(margin);
});

test("a product's horsepower is no capacity, nor its destination a nest", async () => {
  const [row] = await rowsOf("firm,price,qu,margin,horsepower,Dest|A,4,40,0.4,55,ORD|B,5,60,,70,ORD");
  expect(row).toEqual({ firm: "A", price: 4, quantity: 40, margin: 0.4 });
});

test.each([
  ["firm,PRICE,MOVE,QTY,margin|A,4,40,1,0.4|B,10,60,2,", '"QTY", "MOVE" could each be quantity'],
  ["firm,Price per EQ,Units,EQ Volume,margin|A,4,10,40,0.4|B,5,90,60,", '"Units", "EQ Volume" could each be quantity'],
  ["firm,Avg price,Pocket price,Units,margin|A,5,4,40,0.4|B,6,4.4,60,", "could each be price"],
  ["firm,price,Units,Gross margin,Economic margin|A,4,40,0.4,0.3|B,5,60,,", "could each be margin"],
  ["firm,Avg price,Sales,Market share,margin|A,2,400,0.4,0.4|B,8,600,0.6,", "in units or in money"],
  ["firm,price,Units,margin|A,4,40,0.4|B,5,30,|Combined,4.4,70,|C,6,20,", "could be a firm, or the sum"],
  ["firm,price,share,margin|A,4,30%,0.4|B,5,21%,|Combined,4.4,51%,|C,6,25%,", "could be a firm, or the sum"],
  ["firm,price,Qty,margin|A,4,1,0.4|B,5,1,", "It is 1 in every row"],
  ["firm,p,s,margin|A,4,0.4,0.4|B,5,0.6,", "--columns share=s"],
  ["Route,Carrier,price,quantity,margin|X,A,4,40,0.4|Y,B,5,60,", "names the owner: --columns firm=Carrier."],
  ["Route,firm,Fare,Passengers,margin|X,A,4,4,0.4|X,B,5,6,|Y,A,4,4,|Y,C,5,6,", "--where Route=X"],
  [`${HEAD}|A,4,40,0.4|B,5,30,|Outside good,1,30,`, "those who buy nothing"],
  [`${HEAD}|A,4,40,0.4|B,5,30,|Total market,4.5,100,`, "do not add up to it"],
  ["firm,price,quantity,Markup (%)|A,4,40,25|B,5,60,", "margin==markup / (100 + markup)"],
  ["firm,brand,type,price,qu,margin|A,VW,golf,4,40,0.4|A,VW,polo,3,9,|B,Opel,astra,5,60,", "--columns product=type"],
  ["firm,price,margin,Tonnage 2023,Tonnage 2022|A,4,0.4,40,45|B,5,,60,50", "could each be quantity"],
])("%s is a question", async (table, text) => {
  expect(await refusal(() => read(table))).toContain(text);
});

test.each([
  ["PROFIT", 40, "profit / 100"],
  ["Unit profit ($)", 1.6, "profit / price"],
  ["Gross profit ($000)", 0.064, "1000 * profit / price / quantity"],
])("%s is offered as a margin, by a formula that gives it", async (header, cell, formula) => {
  const table = `firm,price,quantity,${header}|A,4,40,${cell}|B,5,60,`;
  expect(await refusal(() => read(table))).toContain(`margin==${formula}'`);
  expect((await rowsOf(table, { profit: header, margin: { formula } }))[0].margin).toBeCloseTo(0.4, 12);
});

test("in Cournot a market share of revenue does not pass over the share of shipments", async () => {
  const table = "Company,Revenue,Market share,Shipments share|A,700,70%,60%|B,300,30%,40%";
  const solve = "solve t.csv --price 3 --elasticity 1";
  expect(await run(table, solve)).toContain("could each be share");
  expect(await run(table.replace("60%", "70%").replace("40%", "30%"), solve)).toContain("The price is 3 ");
});

test("the price of a bundle gets a warning, whose line divides it", async () => {
  const table = "firm,PRICE,MOVE,QTY,margin|A,4,40,1,0.4|B,10,60,2,";
  const { notes } = await read(table, { quantity: "MOVE" });
  expect(notes.map(({ text }) => text).join()).toContain("price==bundle_price / bundle");
  const advised = { bundle: "QTY", bundle_price: "PRICE", price: { formula: "bundle_price / bundle" } };
  expect((await rowsOf(table, { quantity: "MOVE", ...advised }))[1].price).toBe(5);
});

test.each([
  ["firm,price,quantity,Markup|A,4,40,0.4|B,5,60,", '"Markup" is not margin'],
  ["firm,price,MOVE,PROFIT|A,4,40,35|B,5,60,", '"PROFIT" implies one'],
  ["firm,Net Sales,COGS,Units|A,160,96,40|B,300,,60", 'No margin is read from "COGS"'],
  ["firm,price,Net Sales,COGS|A,4,160,96|B,5,300,", "COGS: This is above the prices"],
  ["firm,price,share,Retailer margin,Maker margin|A,4,0.4,0.2,0.4|B,5,0.6,,", "could each be margin"],
  ["firm,price,qu,horsepower,M_lerner|A,4,40,55,0.4|B,5,60,70,", "could be read as margin"],
  ["Product name,Network,price,share,margin|X,A,4,0.4,0.4|Y,A,5,0.3,|Z,B,5,0.3,", '"firm": "Network"'],
  ["firm,plant,output,Ex-works price,mc|A,N,40,9,6|B,S,30,9,|C,E,30,9,", "This is a table of shares"],
])("the draft for %s says what is open, and makes up no margin", async (table, text) => {
  const said = (await run(table, "init --from t.csv draft")).replaceAll(/\s+/g, " ");
  expect(said).toContain(text);
  expect(said).not.toContain("columns.margin");
});

test("in Cournot a rest that is outside is said to leave the listed firms all the sales", async () => {
  const said = await run("firm,share|A,0.3|B,0.2", "solve t.csv --price 10 --elasticity 1 --rest outside");
  expect(said.replaceAll(/\s+/g, " ")).toContain('is the same as "nothing"');
});
