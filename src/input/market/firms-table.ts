/** The firms table: one row for each plant or product. */
import { tableColumns } from "../../model/declarations/columns.js";
import { UNSETTLED } from "../../model/declarations/draft.js";
import type { Format } from "../../model/declarations/format.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { foldName } from "../../model/names/folding.js";
import { guessStatus } from "../draft/guess-status.js";
import { checkLaterColumns, type VersionInUse } from "../headers/later-columns.js";
import { type Mapping, type Positions, takeBareName } from "../headers/match-columns.js";
import { parseHeader } from "../headers/parse-header.js";
import type { LoadContext } from "../load-context.js";
import { type Rows, type RowsRequest, readRows } from "../rows/read-rows.js";
import type { RowValues } from "../rows/row-values.js";
import { noteUnlimited } from "../rows/unlimited.js";
import type { Table } from "../table/table.js";

interface FirmsRequest extends Pick<RowsRequest, "recipe" | "weights" | "labels" | "keys">, VersionInUse {
  readonly format: Pick<Format, "columns" | "rowName">;
}

export async function readFirms(
  table: Table,
  { format, version, howToUpgrade, ...request }: FirmsRequest,
  context: LoadContext,
): Promise<Rows> {
  const columns = tableColumns(format.columns, version);
  const rowName = format.rowName.name;
  const inspect = (positions: Positions, mapping: Mapping): void => {
    checkLaterColumns(table, format.columns, { positions, mapping }, { version, howToUpgrade });
    if (version > 1 && !positions.has(rowName) && mapping[rowName] === undefined)
      takeBareName(table, positions, rowName);
  };
  const rows = await readRows(table, { ...request, columns, allowsSpareNames: version > 1, inspect }, context);
  const { records, positions } = rows;
  if (positions.has(rowName)) unifyRowNames(records, rowName);
  warnOfStatus(table);
  table.finish();
  noteScaledHeaders(table, positions);
  for (const column of columns) {
    if (column.holds === "ceiling") noteUnlimited(table, column, positions.get(column.name), request.recipe);
  }
  return rows;
}

/** Every row is taken as running, whatever an unused column says of it. */
function warnOfStatus(table: Table): void {
  for (const { header, condition } of guessStatus(table, new Date().getFullYear())) {
    if (condition === UNSETTLED) continue;
    const line = `"where": ${JSON.stringify({ [header]: condition })}`;
    table.note(
      "doubtful-column",
      `${quote(header)} is not used, though it says that some rows are not running. To leave them out, say ${line}.`,
    );
  }
}

/** Spells a firm's "Unit 1" and "UNIT 1" alike, so that validation sees the duplicate. */
function unifyRowNames(records: readonly RowValues[], column: string): void {
  const firstSpellings = new Map<string, string>();
  for (const values of records) {
    const name = values[column];
    if (typeof name !== "string") continue;
    const key = `${String(values.firm)}\0${foldName(name)}`;
    values[column] = firstSpellings.get(key) ?? name;
    if (!firstSpellings.has(key)) firstSpellings.set(key, name);
  }
}

/** Units are never converted, which matters most where a header says that its numbers are thousands. */
function noteScaledHeaders(table: Table, positions: Positions): void {
  const saysScaled = (header: string): boolean => parseHeader(header).units.some(({ scale }) => scale > 1);
  const scaled = [...positions.values()].map((at) => table.headers[at]).filter(saysScaled);
  if (scaled.length > 0)
    table.note("scaled-units", `took the numbers under ${quoteSome(scaled)} as written, unscaled.`);
}
