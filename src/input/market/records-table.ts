/** A further table whose rows are records of their own, such as the lines between markets. */
import { CAPACITY } from "../../model/declarations/common-columns.js";
import type { RecordsTable, TableKey } from "../../model/declarations/format.js";
import type { LoadContext } from "../load-context.js";
import { inTable, type TableLocator } from "../locate-problems.js";
import type { TableSource } from "../read-options.js";
import { readRows } from "../rows/read-rows.js";
import { layoutWith, type Recipe } from "../rows/recipe.js";
import { ownColumnsOf, type RowValues } from "../rows/row-values.js";
import { noteUnlimited } from "../rows/unlimited.js";
import { readTable } from "../table/read-table.js";
import type { RowReferences } from "./row-references.js";

export interface LoadedRecords {
  readonly records: RowValues[];
  readonly locate: TableLocator;
}

/** A record that names a plant or firm which `where` left out is left out too. */
export async function readRecordsTable(
  { columns: mapping, where, ...source }: TableSource & Omit<Recipe, "lookups">,
  { key, columns }: TableKey & RecordsTable,
  references: RowReferences,
  context: LoadContext,
): Promise<LoadedRecords> {
  const recipe = { columns: mapping, where };
  const table = await readTable(source, { ...layoutWith(columns, recipe), listsFirms: false }, context);
  const { records: all, positions } = await readRows(table, { columns, recipe }, context);
  table.finish();
  for (const column of columns.filter(({ name }) => name === CAPACITY.name))
    noteUnlimited(table, { ...column, looksLike: CAPACITY.looksLike }, positions.get(column.name), recipe, {
      notesBlanks: false,
    });
  const naming = columns.find(({ namesRows }) => namesRows)?.name;
  const kept = [...all.keys()].filter((k) => naming === undefined || !references.isDropped(String(all[k][naming])));
  return {
    records: kept.map((k) => ownColumnsOf(all[k])),
    locate(problem) {
      const [, list, index, column] = /^(\w+)\[(\d+)\](?:\.(\w+))?$/.exec(problem.column ?? "") ?? [];
      const row = list === key && problem.row === undefined ? kept[Number(index)] : undefined;
      return row === undefined ? undefined : inTable({ ...problem, row, column }, table, positions);
    },
  };
}
