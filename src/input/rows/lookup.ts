/** Look-ups: tables whose other columns are joined to the rows that share their key, such as fuel prices by fuel. */
import type { InputProblem } from "../../model/errors/input-error.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { closest } from "../../model/errors/suggest.js";
import { LIMITS } from "../../model/size-limits.js";
import { isFilled, type Line, lineName } from "../grid/grid.js";
import { type Layout, layoutOf } from "../headers/layout.js";
import { findHeader, requireHeader } from "../headers/match-columns.js";
import type { LoadContext } from "../load-context.js";
import { readTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { KeyIndex, keyAt, keyColumnsOf } from "./key-index.js";
import { type Lookup, listOf } from "./recipe.js";

/** `positions` are those of the key in the table. Returns a problem for each key that it lacks, up to as many as an error lists. */
export async function joinLookup(
  table: Table,
  lookup: Lookup,
  positions: readonly number[],
  layout: Layout,
  context: LoadContext,
): Promise<InputProblem[]> {
  const keyNames = listOf(lookup.key ?? lookup.on);
  const ownHeaders = positions.map((position) => table.headers[position]);
  const keys = layoutOf([], [...keyNames, ...ownHeaders]);
  const other = await readTable(
    lookup,
    { isHeader: (text) => keys.isHeader(text) || layout.isHeader(text), isLabel: (text) => keys.isHeader(text) },
    context,
  );
  const columns = keyNames.map(
    (name, k) =>
      findHeader(other, name) ??
      findHeader(other, ownHeaders[k] ?? name) ??
      requireHeader(other, name, "the look-up is joined on"),
  );
  other.problems.throwIfAny();
  columns.forEach((column, k) => other.use(column!, `key: ${keyNames[k]}`, false));

  const index = new KeyIndex(keyColumnsOf(other, columns));
  const asking = keyColumnsOf(table, positions);
  const lines = new Map<Line, Line>();
  const lacking = new Map<string, InputProblem>();
  for (const [k, row] of table.rows.entries()) {
    const key = keyAt(asking, k);
    const [first, second] = index.find(asking, k) ?? [];
    if (second !== undefined) {
      other.report(
        { cause: `${quote(key)} is also in ${lineName(other.rows[first])}.`, remedy: "Keep one row for each key." },
        other.rows[second],
        columns[0],
      );
    } else if (first !== undefined) lines.set(row, other.rows[first]);
    else if (positions.some((position) => isFilled(table.cell(row, position))) && !lacking.has(key)) {
      // Each suggestion reads the whole look-up.
      if (lacking.size === LIMITS.problems) continue;
      const meant = closest(key, index.names);
      const remedy = meant
        ? `Did you mean ${quote(meant)}?`
        : `It has ${quoteSome(index.names)}. Add a row there, or leave these rows out with "where".`;
      lacking.set(key, {
        ...table.locationOf(row, positions[0]),
        cause: `${other.file} has no row for ${quote(key)}.`,
        remedy,
      });
    }
  }
  other.problems.throwIfAny();
  table.join(other, lines);
  return [...lacking.values()];
}
