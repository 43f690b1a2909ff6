/** A table with any number of points for each row of the firms table, such as cost curves. */
import type { Column } from "../../model/declarations/columns.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import type { PointsTable } from "../../model/declarations/format.js";
import { type Mapping, matchColumns } from "../headers/match-columns.js";
import { layoutOf } from "../headers/spellings.js";
import type { LoadContext } from "../load-context.js";
import type { TableSource } from "../read-options.js";
import { readTable } from "../table/read-table.js";
import type { RowReferences } from "./row-references.js";

export interface Points {
  readonly file: string;
  /** The column of the firms table that they go into. */
  readonly into: string;
  /** In order of the first column. */
  readonly byRow: ReadonlyMap<number, readonly Located[]>;
}

interface Located {
  readonly values: Readonly<Record<string, number>>;
  readonly line: number;
}

/** How rows are named. The firm and the row may go by the headers that `mapping` gives them in the firms table. */
interface Naming {
  readonly references: RowReferences;
  readonly rowName: Column;
  readonly mapping: Mapping;
}

export async function readPoints(
  source: TableSource,
  { columns, into }: PointsTable,
  { references, rowName, mapping }: Naming,
  context: LoadContext,
): Promise<Points> {
  const [firm, name] = [FIRM, rowName].map((column) => {
    const synonyms = [...(column.synonyms ?? []), mapping[column.name] ?? column.name];
    return { ...column, synonyms };
  });
  const table = await readTable(source, references.within(layoutOf([firm, name, ...columns])), context);
  const nameLayout = layoutOf([name]);
  const namesRows = table.headers.some((header) => nameLayout.isHeader(header));
  const positions = matchColumns(table, [{ ...firm, required: !namesRows }, name, ...columns]);
  const byRow = new Map<number, Located[]>();
  for (const line of table.rows) {
    const row = references.rowOf(table, line, positions.get(firm.name), positions.get(name.name));
    const entries = columns.map((column) => [
      column.name,
      table.number(line, positions.get(column.name), column) ?? NaN,
    ]);
    const point = { values: Object.fromEntries(entries), line: line.line };
    if (row !== undefined && !byRow.get(row)?.push(point)) byRow.set(row, [point]);
  }
  const [{ name: first }] = columns;
  for (const points of byRow.values()) points.sort((a, b) => a.values[first] - b.values[first]);
  table.finish();
  return { file: table.file, into, byRow };
}
