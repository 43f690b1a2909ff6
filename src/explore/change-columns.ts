/** Adds to an equilibrium's tables the change of each main figure from the starting point. */
import type { Side } from "../analysis/compare/side.js";

import { mergedName } from "../games/shared/data/merge.js";
import { groupedBy } from "../model/rows.js";
import { sum } from "../numeric/vectors.js";
import { DIFFERENCE_NOISE } from "../report/shared/spans.js";
import { equilibriumTables } from "../report/solve/equilibrium.js";
import type { Cell, Column, Table } from "../report/table.js";

/** The columns that get their change from the starting point beside them, by table. */
const FOLLOWED: Readonly<Record<string, readonly string[]>> = {
  firms: ["quantity", "profit"],
  plants: ["quantity"],
  products: ["quantity", "price"],
  markets: ["price"],
  lines: ["flow"],
  hubs: ["flow"],
};

/** The tables of the starting point, if it has one equilibrium, with the firms that now merge as one. */
export function tablesAt({ market, solution: { equilibria } }: Side, members: readonly string[]): Table[] {
  if (equilibria.length !== 1) return [];
  const owner = (cell: Cell): Cell => (members.includes(String(cell)) ? mergedName(members) : cell);
  return equilibriumTables(market, equilibria[0]).map((table) =>
    table.columns[0]?.key === "firm" ? { ...table, rows: table.rows.map((row) => row.with(0, owner(row[0]))) } : table,
  );
}

/** What its rows are, without any word of their order. */
function subjectOf({ noun }: Table): string {
  return noun.replace(/,.*/, "");
}

/** Puts a column of changes after that of this key. Rows are matched by their names, and those that now share one are summed. */
function withChangeOf(key: string, table: Table, earlier: Table): Table {
  const column = table.columns.findIndex((each) => each.key === key);
  const earlierColumn = earlier.columns.findIndex((each) => each.key === key);
  if (column < 0 || earlierColumn < 0) return table;
  // A plant is named by its firm too, so the second column may be text.
  const nameColumns = table.columns[1].style ? 1 : 2;
  const nameOf = (row: readonly Cell[]): string => row.slice(0, nameColumns).join("\0");
  const earlierRows = groupedBy(earlier.rows, nameOf);
  const changeIn = (row: readonly Cell[]): Cell => {
    const before = earlierRows.get(nameOf(row));
    return before ? Number(row[column]) - sum(before.map((each) => Number(each[earlierColumn]))) : null;
  };
  const { adds, scale = 0 } = table.columns[column];
  const change: Column = {
    key: `${key} change`,
    header: "Change",
    style: "change",
    adds,
    scale: DIFFERENCE_NOISE * scale,
  };
  return {
    ...table,
    columns: table.columns.toSpliced(column + 1, 0, change),
    rows: table.rows.map((row) => row.toSpliced(column + 1, 0, changeIn(row))),
  };
}

export function withChanges(table: Table, earlierTables: readonly Table[]): Table {
  const earlier = earlierTables.find((each) => subjectOf(each) === subjectOf(table));
  if (!earlier) return table;
  return (FOLLOWED[subjectOf(table)] ?? []).reduce((wider, key) => withChangeOf(key, wider, earlier), table);
}
