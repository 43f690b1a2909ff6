/** A further table whose rows are records of their own, such as the lines between markets. */
import { CAPACITY } from "../../model/declarations/common-columns.js";
import type { RecordsTable, TableKey } from "../../model/declarations/format.js";
import type { InputProblem } from "../../model/errors/input-error.js";
import type { LoadContext } from "../load-context.js";
import { inTable } from "../locate-problems.js";
import type { TableSource } from "../read-options.js";
import { readRows } from "../rows/read-rows.js";
import { layoutWith, type Recipe } from "../rows/recipe.js";
import type { Values } from "../rows/row-values.js";
import { readTable } from "../table/read-table.js";
import { noteUnlimited } from "./firms-table.js";
import type { RowReferences } from "./row-references.js";

export interface Records {
  readonly records: Values[];
  /** Places a problem with one of them. `undefined` if it is with something else. */
  place(this: void, problem: InputProblem): InputProblem | undefined;
}

/** A record that names a plant or firm which `where` left out is left out too. */
export async function readRecordsTable(
  { columns: mapping, where, ...source }: TableSource & Omit<Recipe, "lookups">,
  { key, columns }: TableKey & RecordsTable,
  references: RowReferences,
  context: LoadContext,
): Promise<Records> {
  const recipe = { columns: mapping, where };
  const table = await readTable(source, { ...layoutWith(columns, recipe), listsFirms: false }, context);
  const { records: all, positions } = await readRows(table, { columns, recipe }, context);
  table.finish();
  for (const column of columns.filter(({ name }) => name === CAPACITY.name))
    noteUnlimited(table, { ...column, looksLike: CAPACITY.looksLike }, positions.get(column.name), recipe, false);
  const naming = columns.find(({ namesRows }) => namesRows)?.name;
  const kept = [...all.keys()].filter((k) => naming === undefined || !references.isDropped(String(all[k][naming])));
  return {
    records: kept.map((k) => {
      const { extra: _extra, labels: _labels, computed: _computed, ...own } = all[k];
      return own;
    }),
    place(problem) {
      const [, list, index, column] = /^(\w+)\[(\d+)\](?:\.(\w+))?$/.exec(problem.column ?? "") ?? [];
      const row = list === key ? kept[Number(index)] : undefined;
      return row === undefined ? undefined : inTable({ ...problem, row, column }, table, positions);
    },
  };
}
