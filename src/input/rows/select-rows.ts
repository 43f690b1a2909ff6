/** Applies a recipe's `where` and `lookups` to a table, in the order that lets each use the other. */
import type { Column } from "../../model/declarations/columns.js";
import { InputError, type InputProblem } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";
import { suggestion } from "../../model/errors/suggest.js";
import { formatCount } from "../../words/numbers.js";
import { allOf, counted } from "../../words/phrases.js";
import type { Line } from "../grid/grid.js";
import { findNamed, type Positions } from "../headers/match-columns.js";
import type { LoadContext } from "../load-context.js";
import type { Table } from "../table/table.js";
import { joinLookup } from "./lookup.js";
import { headersIn, layoutWith, listOf, type Recipe } from "./recipe.js";
import { conditionInWords, rowsMeeting } from "./where.js";

export interface Selection {
  /** The columns that rows were picked or joined by. They are not yet declared as used, since they may be read too. */
  readonly keys: Positions;
  readonly dropped: readonly Line[];
}

/** Each condition goes as early as it can, so that a closed plant needs no row in a look-up. */
export async function selectRows(
  table: Table,
  recipe: Recipe,
  columns: readonly Column[],
  context: LoadContext,
): Promise<Selection> {
  const { where = {}, lookups = [] } = recipe;
  const all = table.rows;
  const keys: Positions = new Map();
  const mapping = headersIn(recipe);
  const find = (name: string): number | undefined => findNamed(table, name, columns, mapping);
  const reportMissing = (name: string, column: string): void => {
    const remedy = suggestion(name, table.headers.filter(Boolean));
    table.problems.add({ column, cause: `${table.file} has no column ${quote(name)}.`, remedy });
  };
  const waiting = new Map(Object.entries(where));
  // Applies the conditions whose columns the table has by now.
  const applyConditions = (): void => {
    let kept = table.rows;
    for (const [name, condition] of waiting) {
      const position = find(name);
      if (position === undefined) continue;
      waiting.delete(name);
      keys.set(name, position);
      kept = rowsMeeting(table, kept, { name, position }, condition);
    }
    table.problems.throwIfAny();
    if (kept.length === 0)
      throw new InputError({
        column: "where",
        cause: `No row of ${table.file} meets all the conditions at once.`,
        remedy: "Loosen one.",
      });
    table.rows = kept;
  };

  const lacking: InputProblem[] = [];
  applyConditions();
  for (const [k, lookup] of lookups.entries()) {
    const positions: number[] = [];
    for (const name of listOf(lookup.on)) {
      const position = find(name);
      if (position === undefined) reportMissing(name, `lookups[${k}].on`);
      else {
        positions.push(position);
        keys.set(name, position);
      }
    }
    table.problems.throwIfAny();
    lacking.push(...(await joinLookup(table, lookup, positions, layoutWith(columns, recipe), context)));
    if (lacking.length === 0) applyConditions();
  }
  // A misspelt condition comes first, since it may be why rows are left that a look-up does not know.
  for (const name of waiting.keys()) if (find(name) === undefined) reportMissing(name, `where.${name}`);
  for (const problem of lacking) table.problems.add(problem);
  table.problems.throwIfAny();

  const conditions = Object.entries(where).map(([name, condition]) => conditionInWords(name, condition));
  if (conditions.length > 0)
    table.note(
      "rows-kept",
      `kept ${formatCount(table.rows.length)} of ${counted(all.length, "row")}, where ${allOf(conditions)}.`,
    );
  const kept = new Set(table.rows.length < all.length ? table.rows : []);
  return { keys, dropped: kept.size > 0 ? all.filter((row) => !kept.has(row)) : [] };
}
