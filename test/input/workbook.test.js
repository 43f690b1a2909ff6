import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { LIMITS } from "../../src/model/size-limits.js";
import { codesOf, cournotFile, loadFolder, loadTable, refusal, sheetXml, workbook } from "./support.js";

const HEADER = ["firm", "mc", "capacity"];
const TABLE = [HEADER, ["A", 1.125, 20]];
const FIRMS = [{ firm: "A", marginal_cost: 1.125, capacity: 20 }];
const OTHER = [HEADER, ["B", 2, 30]];
const withCapacity = (xml) => workbook({ One: [["Plants"], [], HEADER, ["A", 1, { xml }]] });

test("a workbook from another program is read, with its title, text numbers and total", async () => {
  const rows = [["Plants"], [], HEADER, ["A & B", 1.125, "20,5"], [7, 2, 30], ["Total", null, 50.5]];
  const loaded = await loadTable(await writeWorkbook(rows).toBuffer());
  expect(loaded.model.firms).toEqual([
    { firm: "A & B", marginal_cost: 1.125, capacity: 20.5 },
    { firm: "7", marginal_cost: 2, capacity: 30 },
  ]);
});

test.each([
  ["the only one with a table", { Notes: [["Read me"]], Plants: TABLE }, {}, ["chosen-sheet"]],
  ["the only one not empty", { Blank: [], Plants: TABLE }, {}, []],
  ["by name", { Old: OTHER, Plants: TABLE }, { sheet: "plants" }, []],
  ["by position", { Old: OTHER, Plants: TABLE }, { sheet: "2" }, []],
])("the sheet is %s", async (_, sheets, options, notes) => {
  const loaded = await loadTable(workbook(sheets), options);
  expect([loaded.model.firms, codesOf(loaded)]).toEqual([FIRMS, notes]);
});

test("a table's own sheet comes before the flag", async () => {
  const model = cournotFile({ firms: { file: "book.xlsx", sheet: "New" } });
  const files = { "model.json": model, "book.xlsx": workbook({ Old: OTHER, New: TABLE }) };
  expect((await loadFolder(files, { sheet: "Old" })).model.firms).toEqual(FIRMS);
});

test("shared strings lose their formatting and reading aids, and formulas give their results", async () => {
  const strings = "<sst><si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウ</t></rPh></si></sst>";
  const rows = [
    HEADER,
    [{ xml: ' t="s"><v>0</v>' }, { xml: "><f>1+1</f><v>2</v>" }, { xml: ' t="str"><f>""</f><v/>' }],
  ];
  const loaded = await loadTable(workbook({ One: rows }, { "xl/sharedStrings.xml": strings }));
  expect(loaded.model.firms).toEqual([{ firm: "東京", marginal_cost: 2 }]);
});

test("an owner merged over its plants owns each, but a merged number is refused", async () => {
  const merged = (ranges) => {
    const cells = ranges.map((range) => `<mergeCell ref="${range}"/>`).join("");
    return workbook({ One: sheetXml([...TABLE, [null, 2, null]], `<mergeCells>${cells}</mergeCells>`) });
  };
  expect((await loadTable(merged(["A2:A3"]))).model.firms[1]).toEqual({ firm: "A", marginal_cost: 2 });
  expect(await refusal(() => loadTable(merged(["A2:A3", "C2:C3"])))).toMatch(/row 3, capacity: The cell is merged/);
});

/** The directory at the end of a zip file declares each part's unpacked size, 24 bytes into its entry. */
function declaring(size) {
  const bytes = workbook({ One: TABLE });
  bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

const farCells = Array.from({ length: 2000 }, (_, i) => `<row><c r="XFD${i + 1}"><v>1</v></c></row>`).join("");

test.each([
  ["an error", withCapacity(' t="e"><v>#DIV/0!</v>'), /row 4, capacity: The cell holds the error #DIV\/0!/],
  ["a formula never calculated", withCapacity("><f>B4*2</f>"), /no saved result/],
  ["a date", withCapacity(' s="1"><v>46143</v>'), /"2026-05-01" is not a number/],
  ["a truth value", withCapacity(' t="b"><v>1</v>'), /"TRUE" is not a number/],
  ["two likely sheets", workbook({ Old: OTHER, New: TABLE }), /sheets "Old", "New". Choose it with --sheet/],
  ["half a file", workbook({ One: TABLE }).subarray(0, 300), /damaged/],
  ["a sheet larger than it declares", declaring(200), /damaged/],
  ["cells scattered far apart", workbook({ One: `<worksheet>${farCells}</worksheet>` }), /cells or more/],
])("refused: %s", async (_, bytes, message) => {
  expect(await refusal(() => loadTable(bytes))).toMatch(message);
});

test("a small workbook that unpacks to something huge is refused", async () => {
  const bytes = workbook({ One: " ".repeat(LIMITS.tableBytes + 1) });
  expect(await refusal(() => loadTable(bytes))).toMatch(/bytes once unpacked, and the limit/);
});

test("a mistyped sheet gets a suggestion", async () => {
  expect(await refusal(() => loadTable(workbook({ Plants: TABLE }), { sheet: "Plant" }))).toMatch(/mean "Plants"/);
});
