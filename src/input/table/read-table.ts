/** The one reader behind every table. */
import { InputError } from "../../model/errors/input-error.js";
import { decodeText, rawText } from "../encoding.js";
import type { OpenedFile } from "../files.js";
import { parseDelimited } from "../grid/csv.js";
import { type Grid, type Layout, placeOf } from "../grid/grid.js";
import type { LoadContext } from "../load-context.js";
import type { ReadOptions, TableSource } from "../read-options.js";
import { dataRows } from "./data-rows.js";
import { withOneHeader } from "./header-row.js";
import { liesOnItsSide, upright } from "./sideways.js";
import { Table } from "./table.js";

const SAVE_AS = "Open it in a spreadsheet program, and save it as XLSX or CSV.";

/** Files told by their first bytes, whatever their extension. */
const OTHER_FORMATS = [
  { start: "\xD0\xCF\x11\xE0", cause: "This is an old .xls workbook, or one with a password.", remedy: SAVE_AS },
  { start: "\x1F\x8B", cause: "This file is compressed with gzip.", remedy: "Unpack it first." },
  { start: "%PDF", cause: "This is a PDF.", remedy: "Copy the table into a spreadsheet, and save it as XLSX or CSV." },
  { start: "<?xml", cause: "This is XML, not a table.", remedy: SAVE_AS },
  { start: "<html", cause: "This is a web page, not a table.", remedy: SAVE_AS },
  { start: "<!DOCTYPE", cause: "This is a web page, not a table.", remedy: SAVE_AS },
];

export async function readTable(source: TableSource, layout: Layout, context: LoadContext): Promise<Table> {
  return parseTable(await context.open(source.file), layout, context, source);
}

/** The table's `own` settings come before those of the whole reading. */
export async function parseTable(
  opened: OpenedFile,
  layout: Layout,
  context: LoadContext,
  own: ReadOptions = {},
): Promise<Table> {
  const written = await parseGrid(opened, own, layout, context);
  const { file } = written;
  if (written.lines.length === 0)
    throw new InputError({ file, cause: "It is empty.", remedy: "Give a header and some rows." });
  const turned = liesOnItsSide(written.lines, layout) ? upright(written, layout) : undefined;
  if (turned) context.note("on-its-side", file, "read with a column for each firm, and the headers down the side.");
  const { lines, index } = turned ? { lines: turned.grid.lines, index: 0 } : withOneHeader(written.lines, layout);
  const grid = { ...written, lines };
  const rows = dataRows(grid, index, layout, context);
  const decimal = own.decimal ?? context.options.decimal;
  if (rows.length > 0)
    return new Table(grid, { header: lines[index], rows, decimal, linesOfColumns: turned?.linesOfColumns }, context);
  throw new InputError({
    file,
    ...placeOf(lines[index]),
    cause: "The header has no rows under it.",
    remedy: "Add some.",
  });
}

async function parseGrid(opened: OpenedFile, own: ReadOptions, layout: Layout, context: LoadContext): Promise<Grid> {
  const { file, bytes } = opened;
  const start = rawText(bytes.subarray(0, 16));
  if (start.startsWith("PK\x03\x04")) {
    const { readWorkbook } = await import("../grid/xlsx/workbook.js");
    return readWorkbook(opened, own.sheet ?? context.options.sheet, layout, context);
  }
  const other = OTHER_FORMATS.find((format) => start.startsWith(format.start));
  if (other) throw new InputError({ file, cause: other.cause, remedy: other.remedy });
  return parseDelimited(file, decodeText(opened, context, own.encoding), layout);
}
