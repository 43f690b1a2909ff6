import { describe, expect, test } from "vitest";
import { codesOf, loadTable, refusal, utf16 } from "./support.js";

const FIRMS = [
  { firm: "Müller", marginal_cost: 10, capacity: 20.5 },
  { firm: "B", marginal_cost: 20, capacity: 1000 },
];
const HEADER = "firm,marginal_cost,capacity\n";
const ROWS = "Müller,10,20.5\nB,20,1000\n";
const CLEAN = HEADER + ROWS;
const latin1 = (text) => Buffer.from(text, "latin1");

describe("an ordinary file reads as the clean one", () => {
  test.each([
    ["clean", CLEAN],
    ["UTF-8 with a mark", `\uFEFF${CLEAN}`],
    ["UTF-16 LE", utf16(`\uFEFF${CLEAN}`)],
    ["UTF-16 BE", utf16(`\uFEFF${CLEAN}`).swap16()],
    ["UTF-16 without a mark", utf16(CLEAN)],
    ["Windows-1252 with a euro sign", latin1(CLEAN.replace(",10,", ",10 \x80,")), ["guessed-encoding"]],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["no last line end", CLEAN.trimEnd()],
    ["semicolons", CLEAN.replaceAll(",", ";")],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["a Markdown table", "|firm|mc|capacity|\n|---|--:|--:|\n|Müller|10|20.5|\n|B|20|1000|", ["skipped-rows"]],
    ["a sep= line", `sep=:\n${CLEAN.replaceAll(",", ":")}`],
    ["quotes and spaces", 'firm , "marginal_cost", capacity\n "Müller" , "10", 20.5\nB,20,"1000" '],
    ["tabs, quotes and a blank column", 'firm\t\tmc\tcapacity\n"Müller"\t\t10\t20.5\nB\t\t20\t1000'],
    ["a title", `Plant data 2026\n\n${CLEAN}`],
    ["a title with commas over semicolons", `Plants, costs, sizes\nNorth, South, West\n${CLEAN.replaceAll(",", ";")}`],
    ["a caption that is also a header", `Company,Acme,\n${CLEAN}`],
    ["blank rows and columns", ",,,,\n,firm,,mc,capacity\n,Müller,,10,20.5\n,,,,\n,B,,20,1000\n"],
    ["delimiters at the line ends", `${HEADER}Müller,10,20.5,\nB,20,1000,,\n`],
    ["an index column", ",firm,mc,capacity\n0,Müller,10,20.5\n1,B,20,1000", ["unused-columns"]],
    [
      "Average in a column of words",
      "firm,quality,mc,capacity\nMüller,Good,10,20.5\nB,Average,20,1000",
      ["unused-columns"],
    ],
    ["a row of units", `${HEADER},$/MWh,MW\n${ROWS}`, ["skipped-rows"]],
    ["a repeated header", `${HEADER}Müller,10,20.5\n${HEADER}B,20,1000`, ["skipped-rows"]],
    ["a comment", `${HEADER}# checked\n${ROWS}`, ["skipped-rows"]],
    ["a source line", `${CLEAN}Source: annual reports, 2025, 2026\n`, ["skipped-rows"]],
    ["notes in prose", `${CLEAN}All figures are estimates,,\nExported on 5 May, 2026`, ["skipped-rows"]],
    ["a word set off below", `${CLEAN}\nConfidential,,\n`, ["skipped-rows"]],
    ["a total", `${CLEAN}Total,,1020.5\n`, ["skipped-total"]],
    ["a total of every column", `${CLEAN}TOTAL:,30,1020.5\n`, ["skipped-total"]],
    ["a rounded total with an average", `${CLEAN}Grand total,15,1021\n`, ["skipped-total"]],
    ["a total with a longer label", `${CLEAN}Total (all owners),15,1020.5\n`, ["skipped-total"]],
    ["a stale subtotal", `${HEADER}Müller,10,20.5\nSubtotal,9,19\nB,20,1000`, ["skipped-total"]],
    ["a stale total", `${CLEAN}Sum,,900\n`, ["skipped-total"]],
    ["a total on top", `${HEADER}Total,,1020.5\n${ROWS}`, ["skipped-total"]],
    ["subtotals", `${HEADER}Müller,10,20.5\nMüller Total,,20.5\nB,20,1000\nB Total,,1000`, ["skipped-total"]],
    ["headers in words", `FIRM, Marginal  Cost ,capacity\n${ROWS}`],
    ["headers with units", `Firm,Marginal cost ($/MWh),Capacity [MW]\n${ROWS}`],
    ["units after an underscore", `firm,MC_USDperMWh,Capacity_MW\n${ROWS}`],
    ["a header over two lines", `firm,"Marginal\ncost",capacity\n${ROWS}`],
    ["synonyms", `Company,mc,max output\n${ROWS}`],
    ["name for the firm", `Name,mc,capacity\n${ROWS}`],
    ["N/A in an unused column", "firm,mc,capacity,built\nMüller,10,20.5,N/A\nB,20,1000,#REF!", ["unused-columns"]],
    ["decimal commas", "firm;mc;capacity\nMüller;10;20,5\nB;20;1.000"],
    ["quoted decimal commas", 'firm,mc,capacity\nMüller,10,"20,5"\nB,20,1.000'],
    ["thousands settled by another cell", `${HEADER}Müller,10,20.5\nB,20,"1,000"`],
    ["currency signs", `${HEADER}Müller,$10.00 ,20.5\nB,$ 20,1e3`],
  ])("%s", async (_, content, notes = []) => {
    const loaded = await loadTable(content);
    expect(loaded.model.firms).toEqual(FIRMS);
    expect(codesOf(loaded)).toEqual(notes);
  });
});

describe("names", () => {
  const firmsOf = async (rows, options) => (await loadTable(rows, options)).model.firms.map(({ firm }) => firm);

  test("spellings of one owner are joined, with a note", async () => {
    const loaded = await loadTable("firm,mc\nBig Coal,1\nBIG COAL,2\nbig\u00A0 coal,3\nBigCoal,4");
    expect(loaded.model.firms.map(({ firm }) => firm)).toEqual(Array(4).fill("Big Coal"));
    expect(codesOf(loaded)).toEqual(["merged-names"]);
  });

  test("a file that mixes UTF-8 and Windows-1252 keeps one owner", async () => {
    const bytes = Buffer.concat([Buffer.from("firm,mc\nMüller,1\n"), latin1("Müller,2\n")]);
    expect(await firmsOf(bytes)).toEqual(["Müller", "Müller"]);
  });

  test("another encoding is asked for, and read when named", async () => {
    const bytes = latin1("firm,mc\n\xCB\xF3\xEA\xEE\xE9\xEB,1");
    expect(await refusal(() => loadTable(bytes))).toMatch(/row 2.*--encoding/);
    expect(await firmsOf(bytes, { encoding: "windows-1251" })).toEqual(["Лукойл"]);
  });

  test.each([
    ["Total among the firms", "Shell,10,100\nTotal,12,100\nBP,11,90", ["Shell", "Total", "BP"]],
    ["Total with several plants", "Shell,10,100\nTotal,12,80\nTotal,14,70", ["Shell", "Total", "Total"]],
    ["Total with its neighbour's cost", "BP,11,90\nTotal,11,\nShell,10,100", ["BP", "Total", "Shell"]],
    ["a marked Total", "Shell,10,100\nBP,11,90\n'Total,21,190", ["Shell", "BP", "Total"]],
    ["Total Energies", "Shell,10,100\nBP,11,90\nTotal Energies,12,80", ["Shell", "BP", "Total Energies"]],
    [
      "names like notes",
      "#1 Oil,1,2\nSource,1,2\n\nthe last small firm,1,2",
      ["#1 Oil", "Source", "the last small firm"],
    ],
    ["names like numbers", "007,1,2\n1.10,1,2\n1.1,1,2", ["007", "1.10", "1.1"]],
    ["quotes and commas", '"Acme, Inc.",1,2\n5" Pipe,1,2\n"The ""A"" Co",1,2', ["Acme, Inc.", '5" Pipe', 'The "A" Co']],
  ])("%s stays a firm", async (_, rows, names) => {
    expect(await firmsOf(HEADER + rows)).toEqual(names);
  });
});

describe("a doubtful file is refused, with the place and the cause", () => {
  test.each([
    ["an empty file", "", /firms.csv: It is empty/],
    ["a header alone", HEADER, /row 1: The header has no rows/],
    ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /old \.xls.*save it as XLSX or CSV/],
    ["a binary file", Buffer.from([137, 80, 78, 71, 0, 0, 0, 13]), /not plain text/],
    ["a near miss", "firm,mc,capcity\nA,1,2", /row 1, capcity: This looks like capacity/],
    ["a longer header", "firm,mc,Net capacity\nA,1,2", /Net capacity: This looks like capacity/],
    ["a header cut short", "firm,mc,fixed\nA,1,2", /looks like fixed_cost/],
    ["a missing column", "firm,price\nA,1", /no column marginal_cost among "firm", "price"/],
    ["a repeated column", "firm,mc,capacity (MW),Capacity (GW)\nA,1,2,3", /could each be capacity/],
    ["two synonyms", "company,owner,mc\nA,B,1", /"company", "owner" could each be firm/],
    ["a blank firm", `${HEADER}A,1,2\n,1,2`, /row 3, firm: The cell is blank/],
    ["a last firm with no figures", `${CLEAN}Big Coal,,`, /row 4, marginal_cost: The cell is blank/],
    ["a last firm with placeholders", `${CLEAN}\nthe other firm,N/A,N/A`, /row 5, marginal_cost: "N\/A" is not/],
    ["N/A in an optional cell", `${HEADER}A,1,N/A`, /row 2, capacity: "N\/A" is not a number/],
    ["a spreadsheet error", `${HEADER}A,#DIV/0!,2`, /holds the error #DIV\/0!/],
    ["an error for a name", `${HEADER}#N/A,1,2`, /row 2, firm: The cell holds the error #N\/A/],
    ["a unit in a cell", `${HEADER}A,1,2 GW`, /any unit in the header/],
    ["an unlimited cost", `${HEADER}A,inf,2`, /Only an upper bound/],
    ["two currencies", `${HEADER}A,$1,2\nB,€1,2`, /row 3.*one currency/],
    ["1,000 alone", `${HEADER}A,1,"1,000"`, /row 2, capacity: "1,000" is ambiguous.*--decimal/],
    ["1.000 between semicolons", "firm;mc\nA;1.000", /"1.000" is ambiguous/],
    ["two conventions", "firm;mc;capacity\nA;1,5;2\nB;2;2.5", /row 3, capacity: "2.5" does not fit.*row 2 has "1,5"/],
    ["an unquoted separator", `${HEADER}A,1,1,000`, /row 2: The row has 4 cells, and the header 3/],
    ["an unquoted separator before a blank", `${HEADER}A,1,2\nB,1,000,`, /row 3: The row has 4 cells/],
    ["N/A for an owner", `${HEADER}N/A,1,2`, /row 2, firm: "N\/A" is not a name/],
    ["an open quote", `${HEADER}A,1,2\n"B,1,2\nC,1,2`, /row 3: A quote is not closed/],
    ["a quote that runs into the next", `${HEADER}"A,1,2\n"B",1,2`, /row 2: A quote is not closed/],
    ["a last Total that is no sum", `${CLEAN}Total,12,80`, /row 4: "Total" could be a total or a name/],
    ["a duplicate plant", "firm,plant,mc\nA,Unit 1,1\nA,UNIT 1,2", /row 3, plant: "A" already has a plant named/],
    ["a fault after a title and a long cell", 'Title\n\nfirm,mc,why\nA,1,"a\nb"\nB,x,c', /row 6, mc: "x"/],
    ["a fault after blank lines, and no last line end", `\n${HEADER}\n \n,,\nA,1,2\n\nB,x,2`, /row 8, marginal_cost/],
    ["a fault in a row of several lines", 'firm,mc,why\nA,1,\nB,x,"a\n\nb\n"\nC,1,', /row 3, mc: "x"/],
    ["a bound, under the file's header", "Owner,mc,Capacity (MW)\nA,1,-2", /row 2, Capacity \(MW\): -2 is negative/],
    ["several faults", `${HEADER}A,x,2\nB,1,y`, /row 2, marginal_cost.*\n.*row 3, capacity/],
    ["a fault on every row", HEADER + "A,x,2\n".repeat(500), /row 21.*\nChecking stopped after 20 problems/],
    ["too many rows", HEADER + "\n".repeat(2 ** 20), /rows or more, and the limit is 1,048,576/],
    ["too many columns", `firm,mc${",x".repeat(20_000)}\nA,1`, /columns or more, and the limit/],
  ])("%s", async (_, content, message) => {
    expect(await refusal(() => loadTable(content))).toMatch(message);
  });
});

test("missing cells at the end of a row are blank, with a note", async () => {
  const loaded = await loadTable(`${HEADER}A,1,2\nB,3`);
  expect(loaded.model.firms[1]).toEqual({ firm: "B", marginal_cost: 3 });
  expect(codesOf(loaded)).toEqual(["short-rows", "blank-unlimited"]);
});

test("a header in thousands is noted, since nothing is converted", async () => {
  expect(codesOf(await loadTable("firm,mc,Fixed cost ($000)\nA,1,2"))).toEqual(["scaled-units"]);
});
