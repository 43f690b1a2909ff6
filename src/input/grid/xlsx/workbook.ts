/**
 * XLSX workbooks: the list of sheets and what their cells share. The XML is read here because the usual
 * readers give a blank for `#DIV/0!` and for a formula never calculated, and a blank means a default.
 */
import { InputError } from "../../../model/errors/input-error.js";
import { quote, quoteSome } from "../../../model/errors/problems.js";
import { suggestion } from "../../../model/errors/suggest.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { uncapitalised } from "../../../words/phrases.js";
import type { OpenedFile } from "../../files.js";
import { CONVINCING, findHeaderRow } from "../../headers/header-row.js";
import type { Layout } from "../../headers/layout.js";
import type { LoadContext } from "../../load-context.js";
import { liesOnItsSide } from "../../table/sideways.js";
import type { Grid } from "../grid.js";
import { Archive } from "./archive.js";
import { type Display, displayOfFormat } from "./number-formats.js";
import { RichText, readSheet, type SharedParts } from "./sheet.js";

interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

interface Workbook {
  readonly file: string;
  readonly sheets: readonly Sheet[];
  read(this: void, sheet: Sheet): Grid;
}

const CHOOSE = 'Choose it with --sheet, or with "sheet" beside the table\'s "file".';

export function readWorkbook(
  opened: OpenedFile,
  wanted: string | undefined,
  layout: Layout,
  context: LoadContext,
): Grid {
  const { file } = opened;
  const archive = new Archive(opened);
  const { sheets, shared } = readSheetList(archive);
  const read = ({ name, path }: Sheet): Grid =>
    readSheet(archive, path, shared, sheets.length > 1 ? `${file} [${name}]` : file);
  if (wanted !== undefined) return read(sheetCalled(wanted, sheets, file));
  return onlyFittingSheet({ file, sheets, read }, layout, context);
}

/** The one visible sheet that has any cells, or else the one that holds such a table. */
function onlyFittingSheet({ file, sheets, read }: Workbook, layout: Layout, context: LoadContext): Grid {
  // Without a choice every sheet is read, so one that is no concern of the model's can fail the load.
  const readAny = (sheet: Sheet): Sheet & { grid: Grid } => {
    try {
      return { ...sheet, grid: read(sheet) };
    } catch (error) {
      if (!(error instanceof InputError) || sheets.length === 1) throw error;
      throw new InputError(
        error.problems.map((each) => ({
          ...each,
          remedy: `${each.remedy} If the table is on another sheet: ${uncapitalised(CHOOSE)}`,
        })),
      );
    }
  };
  const fits = ({ grid: { lines } }: { grid: Grid }): boolean =>
    findHeaderRow(lines, layout).rank >= CONVINCING || (lines.length > 0 && liesOnItsSide(lines, layout));
  const filled = sheets
    .filter(({ isHidden }) => !isHidden)
    .map(readAny)
    .filter(({ grid }) => grid.lines.length > 0);
  const fitting = filled.filter(fits);
  const hidden = fitting.length > 0 ? undefined : sheets.find((sheet) => sheet.isHidden && fits(readAny(sheet)));
  if (hidden) {
    const cause = `The only such table is on the hidden sheet ${quote(hidden.name)}.`;
    throw new InputError({ file, cause, remedy: `If that is the one: ${uncapitalised(CHOOSE)}` });
  }
  if (filled.length <= 1) return filled.at(0)?.grid ?? { file, lines: [] };
  if (fitting.length === 1) {
    context.note("chosen-sheet", file, `read the sheet ${quote(fitting[0].name)}, the only one with such a table.`);
    return fitting[0].grid;
  }
  const names = (fitting.length > 0 ? fitting : filled).map(({ name }) => name);
  throw new InputError({ file, cause: `The table could be on any of the sheets ${quoteSome(names)}.`, remedy: CHOOSE });
}

function sheetCalled(wanted: string, sheets: readonly Sheet[], file: string): Sheet {
  const names = sheets.map(({ name }) => name);
  const sheet = sheets[new NameIndex(names).find(wanted)?.[0] ?? Number(wanted) - 1];
  if (sheet) return sheet;
  throw new InputError({ file, cause: `There is no sheet ${quote(wanted)}.`, remedy: suggestion(wanted, names) });
}

/** The parts that one part refers to. The package itself is the part with no name. */
function relationsOf(archive: Archive, from: string): { id?: string; kind: string; path: string }[] {
  const parts: ReturnType<typeof relationsOf> = [];
  archive.visit(from.replace(/[^/]*$/, "_rels/$&.rels"), {
    open: (_, { Id, Type = "", Target = "" }) =>
      parts.push({ id: Id, kind: Type.slice(Type.lastIndexOf("/") + 1), path: partAt(Target, from) }),
  });
  return parts;
}

function readSheetList(archive: Archive): { sheets: Sheet[]; shared: SharedParts } {
  const main = relationsOf(archive, "").find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  if (!/\.xml$/i.test(main)) throw archive.damaged();
  const parts = relationsOf(archive, main);
  const worksheets = new Map(parts.filter(({ kind }) => kind === "worksheet").map(({ id, path }) => [id, path]));
  const pathOf = (kind: string): string => parts.find((part) => part.kind === kind)?.path ?? `xl/${kind}.xml`;
  const sheets: Sheet[] = [];
  let epoch = Date.UTC(1899, 11, 30);
  let wantsCalculating = false;
  archive.visit(main, {
    open(element, { name = "", state = "visible", date1904 = "", fullCalcOnLoad = "", ...others }) {
      wantsCalculating ||= /^(1|true)$/.test(fullCalcOnLoad);
      if (/^(1|true)$/.test(date1904)) epoch = Date.UTC(1904, 0, 1);
      const path = worksheets.get(Object.entries(others).find(([key]) => key.endsWith(":id"))?.[1]);
      if (element === "sheet" && path) sheets.push({ name, path, isHidden: state !== "visible" });
    },
  });
  if (sheets.length === 0) throw archive.damaged();
  const strings = readStrings(archive, pathOf("sharedStrings"));
  return { sheets, shared: { strings, displays: readDisplays(archive, pathOf("styles")), epoch, wantsCalculating } };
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

function readDisplays(archive: Archive, path: string): Display[] {
  const formats = new Map<string, string>();
  const displays: Display[] = [];
  let isInCellStyles = false;
  archive.visit(path, {
    open(name, { numFmtId = "", formatCode = "" }) {
      if (name === "numFmt") formats.set(numFmtId, formatCode);
      if (name === "cellXfs") isInCellStyles = true;
      if (name === "xf" && isInCellStyles) displays.push(displayOfFormat(numFmtId, formats.get(numFmtId)));
    },
    close(name) {
      if (name === "cellXfs") isInCellStyles = false;
    },
  });
  return displays;
}
