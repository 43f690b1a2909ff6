/** Notes on an upper bound that was taken as unlimited, because its column is missing or a cell is blank. */
import type { Column } from "../../model/declarations/columns.js";
import { quote } from "../../model/errors/problems.js";
import { isFilled, rowList } from "../grid/grid.js";
import { bestCandidate } from "../headers/candidates.js";
import type { Table } from "../table/table.js";
import { isRule, type Recipe } from "./recipe.js";

/** No limit is the default, and one cheap plant without a limit sets the price for the whole market. */
export function noteUnlimited(
  table: Table,
  column: Column,
  position: number | undefined,
  { columns = {} }: Recipe,
  { notesBlanks = true } = {},
): void {
  const { name } = column;
  const entry = columns[name];
  if (entry === null || (isRule(entry) && (entry.blank ?? entry.formula ?? entry.value) !== undefined)) return;
  const blanks = position === undefined ? table.rows : table.rows.filter((row) => !isFilled(table.cell(row, position)));
  if (blanks.length === table.rows.length) {
    const alike = bestCandidate(table, column)?.position;
    if (alike === undefined) return;
    const header = quote(table.headers[alike]);
    table.note(
      "all-unlimited",
      `every ${name} is unlimited, though ${header} looks like one. If it is, say "columns": {"${name}": ${header}} in a model file.`,
    );
  } else if (blanks.length > 0 && notesBlanks) {
    const remedy = `To mean something else, say "columns": {"${name}": {"blank": 0}} in a model file`;
    table.note("blank-unlimited", `a blank ${name} was taken as unlimited, in ${rowList(blanks)}. ${remedy}.`);
  }
}
