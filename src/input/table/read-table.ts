/** The one reader behind every table: it finds the header and the data rows in a file's grid. */
import { InputError } from "../../model/errors/input-error.js";
import type { OpenedFile } from "../files.js";
import { locationOf } from "../grid/grid.js";
import { readGrid } from "../grid/read-grid.js";
import { withOneHeader } from "../headers/header-row.js";
import type { Layout } from "../headers/layout.js";
import type { LoadContext } from "../load-context.js";
import type { ReadOptions, TableSource } from "../read-options.js";
import { dataRows } from "./data-rows.js";
import { liesOnItsSide, upright } from "./sideways.js";
import { Table } from "./table.js";

export async function readTable(source: TableSource, layout: Layout, context: LoadContext): Promise<Table> {
  return parseTable(await context.open(source.file), layout, context, source);
}

/** The table's `own` settings come before those of the whole load. */
export async function parseTable(
  opened: OpenedFile,
  layout: Layout,
  context: LoadContext,
  own: ReadOptions = {},
): Promise<Table> {
  const written = await readGrid(opened, own, layout, context);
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
    ...locationOf(lines[index]),
    cause: "The header has no rows under it.",
    remedy: "Add some.",
  });
}
