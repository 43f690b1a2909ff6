import { describe, expect, test } from "vitest";
import { parseHeader } from "../../src/input/headers/parse-header.js";
import { IN_FLAGS } from "../../src/input/headers/remedies.js";
import { loadObserved } from "../../src/input/load-observed.js";
import { dimensionOf, sizeOf } from "../../src/model/declarations/likeness.js";
import { cournotFile, loadFolder, refusal } from "./support.js";

const read = (table, recipe) =>
  loadObserved(
    { read: async () => Buffer.from(table.replaceAll("|", "\n")) },
    "t.csv",
    { game: "bertrand", demand: { type: "logit" } },
    { recipe },
  );
const withSales = (header) => `firm,price,${header},margin|A,4,40,0.4|B,5,60,`;
const withMargin = (header, cell = 0.4) => `firm,price,quantity,${header}|A,4,40,${cell}|B,5,60,NA`;
const warningsOf = ({ notes }) => notes.filter(({ code }) => code === "doubtful-column").map(({ text }) => text);

test.each([
  ["netSales2023 (£m)", "net sale", "money", 1e6],
  ["heat_rate_gj_mwh", "heat rate", "energy/energy", 1 / 3.6],
  ["Price (€/100 kg)", "price", "money/mass", 10],
  ["$ Sales ('000)", "sale", "money", 1000],
])("%s has words and a unit", (text, words, dimension, size) => {
  const header = parseHeader(text);
  expect([header.words.join(" "), dimensionOf(header.units[0])]).toEqual([words, dimension]);
  expect(sizeOf(header.units[0])).toBeCloseTo(size, 9);
});

describe("a table of observations", () => {
  test.each([
    [withSales("Sales (£m)"), { revenue: 40 }],
    [withSales("Volume (£m)"), { revenue: 40 }],
    [withSales("Sales (units)"), { quantity: 40 }],
    [withSales("Market share (% of revenue)"), { revenue_share: 40 }],
    [withSales("Volume share"), { share: 40 }],
    [withMargin("Marginal cost ($)", 3), { marginal_cost: 3 }],
    [withMargin("own_elas", -2), { elasticity: -2 }],
    [withMargin("Margin (per unit)", 3), { margin: 0.75 }],
    [withMargin("Margin....", 40), { margin: 0.4 }],
    [withMargin("Contribution margin per unit", 1), { margin: 0.25 }],
    ["firm,price,Share (%),margin|A,10,14,0.4|B,10,21,", { share: 0.14 }],
    ["firm_ids,prices,shares,margins|A,10,0.2,0.4|B,10,0.8,NA", { price: 10, share: 0.2, margin: 0.4 }],
    ["Name,ownerPost,Pre-merger Owner,price,quantity,margin|W,B,A,4,2,0.4|X,B,B,5,3,", { product: "W" }],
    ["firm,price,Market share,Revenue,margin|A,4,25%,50,0.4|B,9,75%,150,", { revenue_share: 0.25 }],
    ["firm,Preis (EUR),Dollar Share of Category,margin|A,4,40,0.4|B,5,60,", { price: 4, revenue_share: 40 }],
    ["firm,Realised price,qu,mc|A,4,40,3|B,5,60,", { price: 4, quantity: 40, marginal_cost: 3 }],
    ["firm,Price ($),quantity,Cost ($)|A,400,40,1|B,500,60,", { marginal_cost: 1 }],
  ])("%s is read", async (table, row) => {
    expect((await read(table)).observed.firms[0]).toMatchObject({ firm: "A", ...row });
  });

  test.each([
    [withSales("Sales"), "--columns quantity=Sales, or --columns revenue=Sales"],
    ["firm,price,Share 2022,Share 2023|A,4,0.4,0.5|B,5,0.6,0.5", "could each be share"],
    ["firm,List price,share|A,4,0.4|B,5,0.6", 'what is meant by "list"'],
    ["firm,$ Sales,Units|A,100,25|B,90,30", "price==revenue / quantity"],
    [withMargin("Margin", 3), "in percent or in money"],
    [withMargin("Variable costs (€m)", 3), "is in another unit"],
    ["firm,Price (öre el dyl),quantity,Unit cost|A,180,4,1.6|B,182,5,", "under a hundredth of the price"],
    ["firm,Price per case,quantity,Cost per bottle|A,24,4,1.5|B,25,5,", "is in another unit"],
    ["firm,2023,2022,price,margin|A,40,45,4,0.4|B,60,55,5,", "--columns revenue_share=2023"],
  ])("%s is a question", async (table, words) => {
    expect(await refusal(() => read(table))).toContain(words);
  });

  test.each([
    [
      "firm,Price (cpl),quantity,Cost ($/L)|A,180,4,1.5|B,182,5,",
      { stated_cost: "Cost ($/L)", marginal_cost: { formula: "100 * stated_cost" } },
      { marginal_cost: 150 },
    ],
    [
      "firm,price,Sales ($m),COGS ($000)|A,50,40,30000|B,40,36,",
      { total_cost: "COGS ($000)", margin: { formula: "1 - 0.001 * total_cost / revenue" } },
      { margin: 0.25 },
    ],
  ])("%s is converted by the line that is advised", async (table, columns, row) => {
    expect(await refusal(() => read(table))).toContain(IN_FLAGS.columns(columns));
    expect((await read(table, { columns })).observed.firms[0]).toMatchObject(row);
  });

  test.each([
    ...["Share (post-merger)", "Sales growth", "Capacity share", "Dollar sales year ago"].map(withSales),
    ...["Margin (net)", "EBITDA margin", "Average cost", "Cross elasticity"].map((each) => withMargin(each)),
  ])("%s is refused, and no mapping is offered", async (table) => {
    const message = await refusal(() => read(table));
    expect(message).toContain("since it says");
    expect(message).not.toContain("--columns");
  });

  test.each(["market_ids", "Year", "City"])("rows that %s sets apart are pooled only on request", async (header) => {
    const table = `firm,${header},price,quantity,margin|A,1,4,5,0.4|B,1,4,5,|A,2,4,5,|B,2,4,5,`;
    expect(await refusal(() => read(table))).toContain(`set apart by "${header}"`);
    expect((await read(table, { where: { [header]: "1" } })).observed.firms).toHaveLength(2);
    expect((await read(table, { columns: { market: null } })).observed.firms).toHaveLength(4);
  });

  test("prices may be computed as the error advises", async () => {
    const columns = { quantity: "Units", revenue: "$ Sales", price: { formula: "revenue / quantity" } };
    const { observed } = await read("firm,$ Sales,Units|A,100,25|B,90,30", { columns });
    expect(observed.firms.map(({ price }) => price)).toEqual([4, 3]);
  });

  test("a mapping holds, but is questioned where the header says otherwise", async () => {
    const loaded = await read(withMargin("Net margin"), { columns: { margin: "Net margin" } });
    expect(warningsOf(loaded)).toEqual(['"Net margin" is read as margin, though it says "net".']);
  });
});

test.each([
  ["Availability (%)", [50, 100], { capacity: 10 }],
  ["Freight ($/t)", [2, 3], { marginal_cost: 12 }],
  ["Status", ["Retired", "Operating"], { firm: "B" }],
  ["Parent group", ["P", "P"], { firm: "P" }],
])("an unused %s gets a warning, whose line uses it", async (header, [first, second], row) => {
  const table = `firm,mc,capacity,Built,${header}\nA,10,20,1990,${first}\nB,12,20,2001,${second}`;
  const load = (more) => loadFolder({ "firms.csv": table, "model.json": cournotFile({ version: 2, ...more }) });
  const warnings = warningsOf(await load());
  expect(warnings).toHaveLength(1);
  const mended = await load(JSON.parse(`{${/"(columns|where)".*\}/.exec(warnings[0])[0]}}`));
  expect(mended.model.firms[0]).toMatchObject(row);
  expect(warningsOf(mended)).toEqual([]);
});
