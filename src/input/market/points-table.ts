/** A table with any number of points for each row of the firms table, such as cost curves. */
import type { Column } from "../../model/declarations/columns.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import type { PointsTable } from "../../model/declarations/format.js";
import { addToGroup } from "../../model/rows.js";
import { layoutOf } from "../headers/layout.js";
import { type Mapping, matchColumns } from "../headers/match-columns.js";
import type { LoadContext } from "../load-context.js";
import type { TableLocator } from "../locate-problems.js";
import type { TableSource } from "../read-options.js";
import { readTable } from "../table/read-table.js";
import type { RowReferences } from "./row-references.js";

export interface LoadedPoints {
  /** In order of the first column. */
  readonly byRow: ReadonlyMap<number, readonly PointOnLine[]>;
  readonly locate: TableLocator;
}

interface PointOnLine {
  readonly values: Readonly<Record<string, number>>;
  readonly line: number;
}

/** How rows are named. The firm and the row may go by the headers that `mapping` gives them in the firms table. */
export interface RowNaming {
  readonly references: RowReferences;
  readonly rowName: Column;
  readonly mapping: Mapping;
}

export async function readPoints(
  source: TableSource,
  { columns, into }: PointsTable,
  { references, rowName, mapping }: RowNaming,
  context: LoadContext,
): Promise<LoadedPoints> {
  const withMappedHeader = (column: Column): Column => ({
    ...column,
    synonyms: [...(column.synonyms ?? []), mapping[column.name] ?? column.name],
  });
  const firm = withMappedHeader(FIRM);
  const name = withMappedHeader(rowName);
  const table = await readTable(source, references.within(layoutOf([firm, name, ...columns])), context);
  const nameLayout = layoutOf([name]);
  const namesRows = table.headers.some((header) => nameLayout.isHeader(header));
  const positions = matchColumns(table, [{ ...firm, required: !namesRows }, name, ...columns]);
  const byRow = new Map<number, PointOnLine[]>();
  for (const line of table.rows) {
    const row = references.rowOf(table, line, positions.get(firm.name), positions.get(name.name));
    const entries = columns.map((column) => [
      column.name,
      table.number(line, positions.get(column.name), column) ?? NaN,
    ]);
    const point = { values: Object.fromEntries(entries), line: line.line };
    if (row !== undefined) addToGroup(byRow, row, point);
  }
  const [{ name: first }] = columns;
  for (const points of byRow.values()) points.sort((a, b) => a.values[first] - b.values[first]);
  table.finish();
  const { file } = table;
  return {
    byRow,
    locate({ row, column = "", ...rest }) {
      const [, list, index, key] = /^(\w+)\[(\d+)\]\.(\w+)$/.exec(column) ?? [];
      const point = list === into && row !== undefined ? byRow.get(row)?.[Number(index)] : undefined;
      return point && { ...rest, file, line: point.line, column: key };
    },
  };
}
