import { stringify } from "csv-stringify/sync";
import type { Export } from "../document.js";
import type { Cell, Column, RowGroup } from "../table.js";

/** Most text needs no quoting, and telling so is a hundred times as quick as asking the library. */
const PLAIN_TEXT = /^[a-z\d*][^",\r\n]*$/i;

function encodeText(cell: string): string {
  if (PLAIN_TEXT.test(cell)) return cell;
  // A spreadsheet would run `=1+1`, but a label such as `-2` is harmless.
  return stringify([[cell]], { eof: false, escape_formulas: !/^[-+]?[\d.]+$/.test(cell), quoted_match: /\r/ });
}

function encodeCells(cells: readonly Cell[]): string {
  let line = "";
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (i > 0) line += ",";
    if (cell !== null) line += typeof cell === "string" ? encodeText(cell) : cell;
  }
  return line;
}

export function csvHeader(columns: readonly Column[]): string {
  return `${encodeCells(columns.map(({ key }) => key))}\n`;
}

export function csvRows({ shared, rows }: RowGroup): string {
  const start = shared.length > 0 ? `${encodeCells(shared)},` : "";
  return rows.map((row) => `${start}${encodeCells(row)}\n`).join("");
}

export function* render({ report, rows }: Export): Generator<string> {
  const { columns, groups } = report.tidy(rows);
  yield csvHeader(columns);
  for (const group of groups) yield csvRows(group);
}
