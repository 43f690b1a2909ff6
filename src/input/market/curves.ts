/** The table of cost curves: `firm, [plant,] output, cost`. */
import { type Column, FIRM, PLANT } from "../../model/columns.js";
import type { CostPoint } from "../../model/market.js";
import type { TableSource } from "../options.js";
import type { Reading } from "../reading.js";
import { layoutOf } from "../table/headers.js";
import { type Mapping, matchColumns } from "../table/match-columns.js";
import { readTable } from "../table/read-table.js";
import type { RowReferences } from "./row-references.js";

const POINT_COLUMNS: readonly Column[] = [
  { name: "output", holds: "nonnegative", required: true, synonyms: ["quantity", "q", "mw"] },
  { name: "cost", holds: "any", required: true, synonyms: ["total cost"] },
];

export interface Curves {
  readonly file: string;
  /** By row of the firms table, in order of output. Each point knows its line. */
  readonly points: ReadonlyMap<number, readonly (CostPoint & { readonly line: number })[]>;
}

/** The firm and plant may go by the headers that `mapping` gives them in the firms table. */
export async function readCurves(
  source: TableSource,
  references: RowReferences,
  mapping: Mapping,
  reading: Reading,
): Promise<Curves> {
  const [firm, plant] = [FIRM, PLANT].map((column) => {
    const synonyms = [...(column.synonyms ?? []), mapping[column.name] ?? column.name];
    return { ...column, synonyms };
  });
  const table = await readTable(source, references.within(layoutOf([firm, plant, ...POINT_COLUMNS])), reading);
  const plantLayout = layoutOf([plant]);
  const namesPlants = table.headers.some((header) => plantLayout.isHeader(header));
  const positions = matchColumns(table, [{ ...firm, required: !namesPlants }, plant, ...POINT_COLUMNS]);
  const points = new Map<number, (CostPoint & { line: number })[]>();
  for (const line of table.rows) {
    const row = references.rowOf(table, line, positions.get("firm"), positions.get("plant"));
    const [output = NaN, cost = NaN] = POINT_COLUMNS.map((column) =>
      table.number(line, positions.get(column.name), column),
    );
    if (row === undefined) continue;
    if (!points.has(row)) points.set(row, []);
    points.get(row)?.push({ output, cost, line: line.line });
  }
  for (const curve of points.values()) curve.sort((a, b) => a.output - b.output);
  table.finish();
  return { file: table.file, points };
}
