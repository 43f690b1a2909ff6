/** What real tables and workbooks hold that could be misread, lost or refused. */
import { join } from "node:path";
import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/cli.js";
import {
  codesOf,
  cournotFile,
  loadFolder,
  loadObserved,
  loadScenario,
  loadTable,
  refusal,
  sheetXml,
  utf16,
  workbook,
} from "./support.js";

const HEADER = "firm,mc,capacity\n";
const ROWS = [
  ["firm", "mc", "capacity"],
  ["A", 10, 30],
];
const FIRM_A = { firm: "A", marginal_cost: 10, capacity: 30 };

const firmsOf = ({ model }) => model.firms.map(({ firm }) => firm);
const styled = (...formats) => ({
  "xl/styles.xml": `<styleSheet><numFmts>${formats.map((code) => (typeof code === "string" ? `<numFmt numFmtId="170" formatCode="${code}"/>` : "")).join("")}</numFmts>
    <cellXfs><xf numFmtId="0"/>${formats.map((code) => `<xf numFmtId="${typeof code === "string" ? 170 : code}"/>`).join("")}</cellXfs></styleSheet>`,
});
const inStyle = (number) => ({ xml: ` s="1"><v>${number}</v>` });
const mainPart = (sheets, after = "") => ({
  "xl/workbook.xml": `<workbook><sheets>${sheets}</sheets>${after}</workbook>`,
});
const repacked = (book, edit, options) => Buffer.from(zipSync(edit(unzipSync(book)), options));

async function casesIn(table) {
  const files = {
    "model.json": cournotFile(),
    "firms.csv": `${HEADER}A,10,30\n`,
    cases: table,
    "scenario.json": { model: "model.json", cases: "cases" },
  };
  return (await loadScenario(join(folderWith(files), "scenario.json"))).cases;
}

describe("margins in money", () => {
  const marginIn = async (table) =>
    (await loadObserved("bertrand", join(folderWith({ table }), "table"), {})).rows[0].margin;

  test.each([
    ["a sign in the cell", "firm,price,quantity,margin\nA,$2.00,5,$0.50\n"],
    ["a currency in the header", "firm,price,quantity,margin (EUR)\nA,2,5,0.5\n"],
    [
      "a currency format",
      workbook(
        {
          S: [
            ["firm", "price", "quantity", "margin"],
            ["A", 2, 5, inStyle(0.5)],
          ],
        },
        styled("&quot;$&quot;0.00"),
      ),
    ],
  ])("%s", async (_, table) => expect(await marginIn(table)).toBe(0.25));

  test("a price in money leaves a bare margin a fraction", async () => {
    expect(await marginIn("firm,price,quantity,margin\nA,$2.00,5,0.5\n")).toBe(0.5);
  });
});

test("owners that differ only in punctuation are one", async () => {
  const loaded = await loadTable(`${HEADER}"Acme, Inc.",1,2\nACME Inc,3,4\nA-1,5,6\nB,7,9\n`);
  expect(firmsOf(loaded)).toEqual(["Acme, Inc.", "Acme, Inc.", "A-1", "B"]);
  expect(codesOf(loaded)).toContain("merged-names");
});

test.each([
  ["a sum under another name", "A,10,31\nB,20,47\nIndustry,15,78\n", ["A", "B"], "skipped-total"],
  ["a firm that happens to add up", "A,10,31\nB,20,47\nC,5,3\nZenith,15,81\n", ["A", "B", "C", "Zenith"], "kept-total"],
  ["Total SA, whose capacity adds up", "A,10,30\nB,20,40\nTotal SA,15,70\n", ["A", "B", "Total SA"], "kept-total"],
  ["parameters", "A,10,30\nB,20,40\nDemand intercept,100\nslope,1\n", ["A", "B"], "skipped-parameters"],
  ["parameters after a gap", "A,10,30\nB,20,40\n\nElasticity,0.4\nHours,8760\n", ["A", "B"], "skipped-parameters"],
])("at the foot of a table: %s", async (_, rows, firms, code) => {
  const loaded = await loadTable(HEADER + rows);
  expect(firmsOf(loaded)).toEqual(firms);
  expect(codesOf(loaded)).toContain(code);
});

test("a last case whose cells are all blank is the model itself", async () => {
  expect((await casesIn("label,A.capacity\nsmall,5\nbase,\n")).at(-1)).toEqual({ label: "base", changes: [] });
});

describe("encodings", () => {
  test("--encoding leaves a valid UTF-8 table as it is", async () => {
    const loaded = await loadTable(`${HEADER}Électricité,1,2\n`, { encoding: "windows-1251" });
    expect([firmsOf(loaded), codesOf(loaded)]).toEqual([["Électricité"], ["kept-utf-8"]]);
  });

  test("a model in a legacy encoding is named as the cause", async () => {
    const model = Buffer.from(
      JSON.stringify(cournotFile({ columns: { capacity: "Moc zainstalowana \xb3" } })),
      "latin1",
    );
    const files = { "model.json": model, "firms.csv": "firm,mc,Moc zainstalowana ł\nA,1,2\n" };
    expect(await refusal(() => loadFolder(files))).toMatch(/model.json: The file is not UTF-8/);
  });
});

test("a backslash in a path is named as the cause", async () => {
  const files = { "model.json": '{"game":"cournot","firms":"data\\firms.csv","demand":{"intercept":9,"slope":1}}' };
  expect(await refusal(() => loadFolder(files))).toMatch(/backslash/);
});

describe("workbooks that are read", () => {
  const plain = workbook({ S: ROWS });
  const renamed = ({ "xl/workbook.xml": main, "xl/_rels/workbook.xml.rels": relations, ...others }) => ({
    ...others,
    "xl/book2.xml": main,
    "xl/_rels/book2.xml.rels": relations,
    "_rels/.rels": strToU8(
      '<Relationships><Relationship Type="x/officeDocument" Target="xl/book2.xml"/></Relationships>',
    ),
  });
  const inUtf16 = (parts) =>
    Object.fromEntries(
      Object.entries(parts).map(([name, xml]) => [name, utf16(`\ufeff${Buffer.from(xml).toString()}`)]),
    );
  const twoRows = [["firm", "Marginal", "Capacity"], [null, "cost", "MW"], ROWS[1]];
  const computed = [ROWS[0], ["A", { xml: "><f>5*2</f><v>10</v>" }, 30]];

  test.each([
    ["another main part", repacked(plain, renamed)],
    ["UTF-16 parts", repacked(plain, inUtf16)],
    ["a header over two rows", workbook({ S: sheetXml(twoRows, '<mergeCells><mergeCell ref="A1:A2"/></mergeCells>') })],
    ["a unit in the format", workbook({ S: [ROWS[0], ["A", 10, inStyle(30)]] }, styled("0 MWh"))],
    [
      "formulas with results",
      workbook({ S: computed }, mainPart('<sheet name="S" r:id="r0"/>', '<calcPr fullCalcOnLoad="1"/>')),
    ],
  ])("%s", async (_, book) => expect((await loadTable(book)).model.firms).toEqual([FIRM_A]));

  test("times of day label cases", async () => {
    const rows = [
      ["label", "A.capacity"],
      [inStyle(0.125), 1],
      [inStyle(1), 2],
    ];
    expect((await casesIn(workbook({ S: rows }, styled(20)))).map(({ label }) => label)).toEqual(["03:00", "24:00"]);
  });
});

describe("workbooks that are refused", () => {
  test.each([27, 31, 36, 50, 58])("built-in format %i is a date", async (format) => {
    const book = workbook({ S: [ROWS[0], ["A", inStyle(45_413), 30]] }, styled(format));
    expect(await refusal(() => loadTable(book))).toMatch(/2024-05-01/);
  });

  const stored = repacked(workbook({ S: ROWS }), (parts) => parts, { level: 0 });
  const uncomputed = [ROWS[0], ["A", { xml: "><f>5*2</f><v>0</v>" }, 30]];
  const hidden = mainPart('<sheet name="Cover" r:id="r0"/><sheet name="Data" state="hidden" r:id="r1"/>');
  const oversized = '<worksheet><sheetData><row r="1"><c r="ZZZ1"><v>1</v></c></row></sheetData></worksheet>';

  test.each([
    [
      "a formula never computed",
      workbook({ S: uncomputed }, mainPart('<sheet name="S" r:id="r0"/>', '<calcPr fullCalcOnLoad="1"/>')),
      /row 2, mc: .*formula/,
    ],
    [
      "a number merged across columns",
      workbook({ S: sheetXml([ROWS[0], ["A", 10]], '<mergeCells><mergeCell ref="B2:C2"/></mergeCells>') }),
      /capacity: The cell is merged/,
    ],
    ["a changed digit", Buffer.from(stored.toString("latin1").replace("<v>30<", "<v>80<"), "latin1"), /checksum/],
    ["ODS", Buffer.from(zipSync({ "content.xml": strToU8("<a/>") })), /OpenDocument file \(ODS\)/],
    ["XLSB", Buffer.from(zipSync({ "xl/workbook.bin": strToU8("a") })), /binary workbook \(XLSB\)/],
    ["a hidden sheet", workbook({ Cover: [["Hello"]], Data: ROWS }, hidden), /hidden sheet "Data"/],
    ["one oversized sheet", workbook({ S: ROWS, Log: oversized }), /Log.*another sheet/],
  ])("%s", async (_, book, message) => expect(await refusal(() => loadTable(book))).toMatch(message));
});
