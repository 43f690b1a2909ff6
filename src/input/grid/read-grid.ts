/** Bytes to a grid, by what the file is: CSV, XLSX, or something that is refused by name. */
import { InputError } from "../../model/errors/input-error.js";
import { decodeText, rawText } from "../encoding.js";
import type { OpenedFile } from "../files.js";
import type { Layout } from "../headers/layout.js";
import type { LoadContext } from "../load-context.js";
import type { ReadOptions } from "../read-options.js";
import { parseCsv } from "./csv.js";
import type { Grid } from "./grid.js";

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

/** The table's `own` settings come before those of the whole load. */
export async function readGrid(
  opened: OpenedFile,
  own: ReadOptions,
  layout: Layout,
  context: LoadContext,
): Promise<Grid> {
  const { file, bytes } = opened;
  const start = rawText(bytes.subarray(0, 16));
  if (start.startsWith("PK\x03\x04")) {
    const { readWorkbook } = await import("./xlsx/workbook.js");
    return readWorkbook(opened, own.sheet ?? context.options.sheet, layout, context);
  }
  const other = OTHER_FORMATS.find((format) => start.startsWith(format.start));
  if (other) throw new InputError({ file, cause: other.cause, remedy: other.remedy });
  return parseCsv(file, decodeText(opened, context, own.encoding), layout);
}
