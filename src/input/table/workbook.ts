/**
 * XLSX workbooks: the list of sheets and what their cells share. The XML is read here because the usual
 * readers give a blank for `#DIV/0!` and for a formula never calculated, and a blank means a default.
 */

import { InputError } from "../../model/input-error.js";
import { NameIndex } from "../../model/names.js";
import { quote, quoteSome } from "../../model/problems.js";
import { suggestion } from "../../model/suggest.js";
import type { OpenedFile, Reading } from "../reading.js";
import { Archive } from "./archive.js";
import type { Grid, Layout } from "./grid.js";
import { CONVINCING, findHeaderRow } from "./header-row.js";
import { RichText, readSheet, type SharedParts } from "./sheet.js";

interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

export function readWorkbook(opened: OpenedFile, wanted: string | undefined, layout: Layout, reading: Reading): Grid {
  const { file } = opened;
  const archive = new Archive(opened);
  const { sheets, shared } = readContents(archive);
  const read = ({ name, path }: Sheet): Grid =>
    readSheet(archive, path, shared, sheets.length > 1 ? `${file} [${name}]` : file);
  if (wanted !== undefined) return read(sheetCalled(wanted, sheets, file));

  const visible = sheets.filter(({ isHidden }) => !isHidden).map((sheet) => ({ ...sheet, grid: read(sheet) }));
  const filled = visible.filter(({ grid }) => grid.lines.length > 0);
  if (filled.length <= 1) return filled.at(0)?.grid ?? { file, lines: [] };
  const fitting = filled.filter(({ grid }) => findHeaderRow(grid.lines, layout).rank >= CONVINCING);
  if (fitting.length === 1) {
    reading.note("chosen-sheet", file, `read the sheet ${quote(fitting[0].name)}, the only one with such a table.`);
    return fitting[0].grid;
  }
  const names = (fitting.length > 0 ? fitting : filled).map(({ name }) => name);
  const remedy = 'Choose with --sheet, or with "sheet" beside the table\'s "file".';
  throw new InputError({ file, cause: `The table could be on any of the sheets ${quoteSome(names)}.`, remedy });
}

function sheetCalled(wanted: string, sheets: readonly Sheet[], file: string): Sheet {
  const names = sheets.map(({ name }) => name);
  const sheet = sheets[new NameIndex(names).find(wanted)?.[0] ?? Number(wanted) - 1];
  if (sheet) return sheet;
  throw new InputError({ file, cause: `There is no sheet ${quote(wanted)}.`, remedy: suggestion(wanted, names) });
}

function readContents(archive: Archive): { sheets: Sheet[]; shared: SharedParts } {
  const parts: { id?: string; kind: string; path: string }[] = [];
  archive.visit("xl/_rels/workbook.xml.rels", {
    open: (_, { Id, Type = "", Target = "" }) =>
      parts.push({ id: Id, kind: Type.slice(Type.lastIndexOf("/") + 1), path: partAt(Target, "xl/workbook.xml") }),
  });
  const worksheets = new Map(parts.filter(({ kind }) => kind === "worksheet").map(({ id, path }) => [id, path]));
  const pathOf = (kind: string): string => parts.find((part) => part.kind === kind)?.path ?? `xl/${kind}.xml`;
  const sheets: Sheet[] = [];
  let epoch = Date.UTC(1899, 11, 30);
  archive.visit("xl/workbook.xml", {
    open(element, { name = "", state = "visible", date1904, ...others }) {
      if (date1904 === "1" || date1904 === "true") epoch = Date.UTC(1904, 0, 1);
      const path = worksheets.get(Object.entries(others).find(([key]) => key.endsWith(":id"))?.[1]);
      if (element === "sheet" && path) sheets.push({ name, path, isHidden: state !== "visible" });
    },
  });
  if (sheets.length === 0) throw archive.damaged();
  const strings = readStrings(archive, pathOf("sharedStrings"));
  return { sheets, shared: { strings, isDateStyle: readDateStyles(archive, pathOf("styles")), epoch } };
}

/** One part names another as a link would. */
function partAt(target: string, from: string): string {
  const steps = target.startsWith("/") ? [] : from.split("/").slice(0, -1);
  for (const step of target.split("/")) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/");
}

function readStrings(archive: Archive, path: string): string[] {
  const strings: string[] = [];
  const rich = new RichText();
  archive.visit(path, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === "si" ? strings.push(rich.take()) : rich.close(name, text)),
  });
  return strings;
}

/** A date is a number whose format shows days or hours. Excel turns a typed 1.5 into one in some languages. */
function readDateStyles(archive: Archive, path: string): boolean[] {
  const formats = new Map<string | undefined, string>();
  const isDateStyle: boolean[] = [];
  let isInCellStyles = false;
  archive.visit(path, {
    open(name, { numFmtId, formatCode = "" }) {
      if (name === "numFmt") formats.set(numFmtId, formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
      if (name === "cellXfs") isInCellStyles = true;
      if (name !== "xf" || !isInCellStyles) return;
      const code = formats.get(numFmtId);
      const isBuiltInDate = /^(1[4-9]|2[0-2]|4[5-7])$/.test(numFmtId ?? "");
      isDateStyle.push(code === undefined ? isBuiltInDate : /[dmyh]/i.test(code) && !code.includes("#"));
    },
    close: (name) => (isInCellStyles &&= name !== "cellXfs"),
  });
  return isDateStyle;
}
