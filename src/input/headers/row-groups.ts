/** How columns of labels divide a table's rows. That is the evidence for what such a column means. */
import { foldPunctuation } from "../../model/names/folding.js";
import type { Table } from "../table/table.js";

/** For each row, a key that is equal where the rows agree in all these columns. */
export function keysOf(table: Table, positions: readonly number[]): string[] {
  return table.rows.map((row) => positions.map((at) => foldPunctuation(String(table.cell(row, at)))).join("\0"));
}

export function countGroups(table: Table, positions: readonly number[]): number {
  return new Set(keysOf(table, positions)).size;
}

/** Whether no two rows agree in all these columns. */
export function tellApart(table: Table, positions: readonly number[]): boolean {
  return countGroups(table, positions) === table.rows.length;
}

/** Whether two columns put the same rows together. */
export function groupAlike(table: Table, first: number, second: number): boolean {
  const together = countGroups(table, [first, second]);
  return together === countGroups(table, [first]) && together === countGroups(table, [second]);
}

/** Whether the first column, with no blanks, puts the rows in fewer groups than the second. */
export function isCoarser(table: Table, first: number, second: number): boolean {
  return countGroups(table, [first]) < countGroups(table, [second]) && !table.knownTexts(first).includes("");
}
