/**
 * The few parts of SpreadsheetML (ECMA-376) that a report needs. Rows are compressed as they come: a month of
 * half-hours has millions of cells, and a writer that holds them all takes half a minute and gigabytes.
 */
import { Zip, ZipDeflate } from "fflate";
import { sum } from "../../numeric/vectors.js";
import { printable } from "../../words/phrases.js";

const HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CHUNK_LENGTH = 1 << 18;
const LONGEST_TEXT = 32_767;
const ROW_POINTS = { perLine: 15, most: 409 };
/** Lower numbers name the built-in formats. */
const FIRST_FORMAT_ID = 164;

const wrapped = (horizontal: string): string => `<alignment horizontal="${horizontal}" vertical="top" wrapText="1"/>`;
/** Keeps text clear of the number to its left. */
const INDENTED = '<alignment horizontal="left" vertical="top" indent="1"/>';

/** Indices into the lists of `stylesXml`. */
const FONT = { regular: 0, bold: 1, large: 2 };
const FILL = { none: 0, shaded: 2 };

interface Look {
  readonly font: number;
  readonly fill: number;
  readonly alignment: string;
}

/** How each kind of text looks. */
const LOOKS = {
  plain: { font: FONT.regular, fill: FILL.none, alignment: "" },
  cell: { font: FONT.regular, fill: FILL.none, alignment: INDENTED },
  title: { font: FONT.large, fill: FILL.none, alignment: "" },
  heading: { font: FONT.bold, fill: FILL.none, alignment: "" },
  prose: { font: FONT.regular, fill: FILL.none, alignment: wrapped("left") },
  header: { font: FONT.bold, fill: FILL.shaded, alignment: INDENTED },
  numberHeader: { font: FONT.bold, fill: FILL.shaded, alignment: wrapped("right") },
} satisfies Record<string, Look>;
const LOOK_NAMES = Object.keys(LOOKS);

export type SheetCell =
  | { readonly text: string; readonly look: keyof typeof LOOKS }
  | { readonly number: number; readonly format: string }
  | boolean
  | null;

export interface SheetRow {
  readonly cells: readonly SheetCell[];
  /** Spreads the first cell over every column, and makes the row this many lines high. */
  readonly lines?: number;
}

export interface Sheet {
  readonly name: string;
  /** In characters. */
  readonly widths: readonly number[];
  readonly hasHeader: boolean;
  readonly rows: Iterable<SheetRow>;
}

/** Numbers each distinct text in the order of its first use. */
class Catalogue extends Map<string, number> {
  indexOf(entry: string): number {
    if (!this.has(entry)) this.set(entry, this.size);
    return this.get(entry)!;
  }
}

/** A workbook reads `_x0020_` as a space, unless its first underscore is written in that same way. */
function escaped(words: string): string {
  return printable(words)
    .replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function columnName(index: number): string {
  return (index < 26 ? "" : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function cellXml(cell: SheetCell, address: string, texts: Catalogue, formats: Catalogue): string {
  if (cell === null) return "";
  if (typeof cell === "boolean") return `<c r="${address}" t="b"><v>${cell ? 1 : 0}</v></c>`;
  if ("number" in cell)
    return `<c r="${address}" s="${LOOK_NAMES.length + formats.indexOf(cell.format)}"><v>${cell.number}</v></c>`;
  return `<c r="${address}" s="${LOOK_NAMES.indexOf(cell.look)}" t="s"><v>${texts.indexOf(cell.text)}</v></c>`;
}

function* sheetXml({ widths, hasHeader, rows }: Sheet, texts: Catalogue, formats: Catalogue): Generator<string> {
  const letters = widths.map((_, index) => columnName(index));
  const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const columns = widths.map(
    (width, index) => `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`,
  );
  yield `<worksheet ${MAIN}><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews>`;
  yield `<sheetView workbookViewId="0" showGridLines="${hasHeader ? 1 : 0}">${hasHeader ? frozen : ""}</sheetView>`;
  yield `</sheetViews><cols>${columns.join("")}</cols><sheetData>`;
  const merges: string[] = [];
  let row = 0;
  for (const { cells, lines } of rows) {
    row++;
    const height = lines ? ` ht="${Math.min(ROW_POINTS.most, ROW_POINTS.perLine * lines)}" customHeight="1"` : "";
    let xml = `<row r="${row}"${height}>`;
    for (let index = 0; index < cells.length; index++)
      xml += cellXml(cells[index], letters[index] + row, texts, formats);
    if (lines) merges.push(`<mergeCell ref="A${row}:${letters.at(-1)}${row}"/>`);
    yield `${xml}</row>`;
  }
  yield `</sheetData>${hasHeader ? `<autoFilter ref="A1:${letters.at(-1)}${row}"/>` : ""}`;
  if (merges.length > 0) yield `<mergeCells>${merges.join("")}</mergeCells>`;
  yield '<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>';
}

function* textsXml(texts: Catalogue): Generator<string> {
  yield `<sst ${MAIN}>`;
  for (const words of texts.keys())
    yield `<si><t xml:space="preserve">${escaped(words.slice(0, LONGEST_TEXT))}</t></si>`;
  yield "</sst>";
}

function stylesXml(formats: Catalogue): string[] {
  const font = (weight: string, size: number): string =>
    `<font>${weight}<sz val="${size}"/><name val="Calibri"/></font>`;
  const fill = (pattern: string, colour = ""): string =>
    `<fill><patternFill patternType="${pattern}">${colour}</patternFill></fill>`;
  const style = (format: number, look: Look): string =>
    `<xf numFmtId="${format}" fontId="${look.font}" fillId="${look.fill}" borderId="0" xfId="0" applyNumberFormat="1" ` +
    `applyFont="1" applyFill="1" applyAlignment="1">${look.alignment}</xf>`;
  const codes = Array.from(
    formats,
    ([code, index]) => `<numFmt numFmtId="${FIRST_FORMAT_ID + index}" formatCode="${code}"/>`,
  );
  return [
    `<styleSheet ${MAIN}><numFmts>${codes.join("")}</numFmts>`,
    `<fonts>${font("", 11)}${font("<b/>", 11)}${font("<b/>", 15)}</fonts>`,
    `<fills>${fill("none")}${fill("gray125")}${fill("solid", '<fgColor rgb="FFE3EAF3"/>')}</fills>`,
    '<borders><border/></borders><cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs>',
    ...Object.values(LOOKS).map((look) => style(0, look)),
    ...codes.map((_, index) => style(FIRST_FORMAT_ID + index, LOOKS.plain)),
    '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
  ];
}

type Part = readonly [path: string, kind: string];

function relationsXml(parts: readonly Part[]): string[] {
  const relations = parts.map(
    ([path, kind], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return [`<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`, ...relations, "</Relationships>"];
}

function typesXml(parts: readonly Part[]): string[] {
  const office = "application/vnd.openxmlformats";
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${office}-package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...parts.map(
      ([path, kind]) =>
        `<Override PartName="/xl/${path}" ContentType="${office}-officedocument.spreadsheetml.${kind}+xml"/>`,
    ),
    "</Types>",
  ];
}

function addFile(zip: Zip, path: string, pieces: Iterable<string>): void {
  const file = new ZipDeflate(path, { level: 2 });
  zip.add(file);
  let chunk = HEAD;
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    file.push(new TextEncoder().encode(chunk));
    chunk = "";
  }
  file.push(new TextEncoder().encode(chunk), true);
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(sum(chunks.map(({ length }) => length)));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** Each sheet is written out before the next is asked for. */
export function workbookOf(sheets: Iterable<Sheet>): Uint8Array {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  const texts = new Catalogue();
  const formats = new Catalogue();
  const parts: Part[] = [];
  const entries: string[] = [];
  const addPart = (path: string, kind: string, pieces: Iterable<string>): void => {
    addFile(zip, `xl/${path}`, pieces);
    parts.push([path, kind]);
  };
  for (const sheet of sheets) {
    const id = parts.length + 1;
    addPart(`worksheets/sheet${id}.xml`, "worksheet", sheetXml(sheet, texts, formats));
    entries.push(`<sheet name="${escaped(sheet.name)}" sheetId="${id}" r:id="rId${id}"/>`);
  }
  addPart("sharedStrings.xml", "sharedStrings", textsXml(texts));
  addPart("styles.xml", "styles", stylesXml(formats));
  const book = `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>`;
  addFile(zip, "xl/workbook.xml", [book, ...entries, "</sheets></workbook>"]);
  addFile(zip, "xl/_rels/workbook.xml.rels", relationsXml(parts));
  addFile(zip, "_rels/.rels", relationsXml([["xl/workbook.xml", "officeDocument"]]));
  addFile(zip, "[Content_Types].xml", typesXml([["workbook.xml", "sheet.main"], ...parts]));
  zip.end();
  return joined(chunks);
}
