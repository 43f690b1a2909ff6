import { stringify } from "csv-stringify/sync";
import type { Export } from "../document.js";
import type { Cell, Column, RowGroup } from "../table.js";

const REMEMBERED_TEXTS = 50_000;
const encodedTexts = new Map<string, string>();

/** Names recur on every equilibrium and point, and quoting them is most of the work, so each is quoted once. */
function encodeText(cell: string): string {
  let encoded = encodedTexts.get(cell);
  if (encoded === undefined) {
    // A spreadsheet would run `=1+1`, but a label such as `-2` is harmless.
    encoded = stringify([[cell]], { eof: false, escape_formulas: !/^[-+]?[\d.]+$/.test(cell), quoted_match: /\r/ });
    if (encodedTexts.size === REMEMBERED_TEXTS) encodedTexts.clear();
    encodedTexts.set(cell, encoded);
  }
  return encoded;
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

export function* render({ report, plants }: Export): Generator<string> {
  const { columns, groups } = report.tidy(plants);
  yield csvHeader(columns);
  for (const group of groups) yield csvRows(group);
}
