/** The firms table. */
import { type Column, tableColumns } from "../../model/declarations/columns.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import type { Format } from "../../model/declarations/format.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { foldName, foldPunctuation } from "../../model/names/folding.js";
import { isFilled, type Line } from "../grid/grid.js";
import { checkLaterColumns, type Gate } from "../headers/later-columns.js";
import { lookalikeOf, type Mapping, type Positions } from "../headers/match-columns.js";
import { headerKey } from "../headers/spellings.js";
import type { LoadContext } from "../load-context.js";
import { type Rows, type RowsRequest, readRows } from "../rows/read-rows.js";
import { isRule, type Recipe } from "../rows/recipe.js";
import type { Values } from "../rows/row-values.js";
import { rowList } from "../table/data-rows.js";
import type { Table } from "../table/table.js";

interface FirmsRequest extends Pick<RowsRequest, "recipe" | "weights" | "labels" | "keys"> {
  readonly format: Pick<Format, "columns" | "rowName">;
  readonly gate: Gate;
}

export async function readFirms(
  table: Table,
  { format, gate, ...request }: FirmsRequest,
  context: LoadContext,
): Promise<Rows> {
  const columns = tableColumns(format.columns, gate.version);
  const rowName = format.rowName.name;
  const inspect = (positions: Positions, mapping: Mapping): void => {
    checkLaterColumns(table, format.columns, { positions, mapping }, gate);
    if (gate.version > 1 && !positions.has(rowName) && mapping[rowName] === undefined)
      takeBareName(table, positions, rowName);
  };
  const rows = await readRows(table, { ...request, columns, allowsSpareNames: gate.version > 1, inspect }, context);
  const { records, positions } = rows;
  if (positions.has(rowName)) unifyRowNames(records, rowName);
  table.finish();
  noteScaledHeaders(table, positions);
  for (const column of columns) {
    if (column.holds === "ceiling") noteUnlimited(table, column, positions.get(column.name), request.recipe);
  }
  return rows;
}

/** Where another column gives the owner, `name` is the row's own, provided that it tells an owner's rows apart. */
function takeBareName(table: Table, positions: Positions, rowName: string): void {
  const position = table.unused().find((at) => headerKey(table.headers[at]) === "name");
  if (position === undefined) return;
  const keyOf = (row: Line): string =>
    [positions.get(FIRM.name) ?? position, position]
      .map((at) => foldPunctuation(String(table.cell(row, at))))
      .join("\0");
  if (new Set(table.rows.map(keyOf)).size < table.rows.length) return;
  positions.set(rowName, position);
  table.use(position, rowName, false);
}

/** Spells a firm's "Unit 1" and "UNIT 1" alike, so that validation sees the duplicate. */
function unifyRowNames(records: readonly Values[], column: string): void {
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
  const scale = /[([].{0,30}(000|thousand|million|billion|\b(mn|bn)\b|\b[km]\p{Sc}|\p{Sc}[km]\b)/iu;
  const scaled = [...positions.values()].map((at) => table.headers[at]).filter((header) => scale.test(header));
  if (scaled.length > 0)
    table.note("scaled-units", `took the numbers under ${quoteSome(scaled)} as written, unscaled.`);
}

/** No limit is the default, and one cheap plant without a limit sets the price for the whole market. */
export function noteUnlimited(
  table: Table,
  column: Column,
  position: number | undefined,
  { columns = {} }: Recipe,
  mindsBlanks = true,
): void {
  const { name } = column;
  const entry = columns[name];
  if (entry === null || (isRule(entry) && (entry.blank ?? entry.formula ?? entry.value) !== undefined)) return;
  const blanks = position === undefined ? table.rows : table.rows.filter((row) => !isFilled(table.cell(row, position)));
  if (blanks.length === table.rows.length) {
    const alike = lookalikeOf(table, column);
    if (alike === undefined) return;
    const header = quote(table.headers[alike]);
    table.note(
      "all-unlimited",
      `every ${name} is unlimited, though ${header} looks like one. If it is, say "columns": {"${name}": ${header}} in a model file.`,
    );
  } else if (blanks.length > 0 && mindsBlanks) {
    const remedy = `To mean something else, say "columns": {"${name}": {"blank": 0}} in a model file`;
    table.note("blank-unlimited", `a blank ${name} was taken as unlimited, in ${rowList(blanks)}. ${remedy}.`);
  }
}
