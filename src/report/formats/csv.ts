/** A report's tidy table as CSV. */
import { type Options, stringify } from "csv-stringify/sync";
import type { Export } from "../export.js";
import type { Cell, Column, RowGroup } from "../table.js";

/** A spreadsheet would run `=1+1`, but a label such as `-2` is harmless. */
const SIGNED_NUMBER = /^[-+][\d.]+$/;

const OPTIONS: Options = {
  escape_formulas: true,
  cast: {
    boolean: String,
    string: (value) => (SIGNED_NUMBER.test(value) ? { value, escape_formulas: false } : value),
  },
};

export function csvLines(rows: (readonly Cell[])[]): string {
  return stringify(rows, OPTIONS);
}

export function csvHeader(columns: readonly Column[]): string {
  return csvLines([columns.map(({ key }) => key)]);
}

export function csvRows({ shared, rows }: RowGroup): string {
  return csvLines(rows.map((row) => shared.concat(row)));
}

export function* render({ report, rows }: Export): Generator<string> {
  const { columns, groups } = report.tidy(rows);
  yield csvHeader(columns);
  for (const group of groups) yield csvRows(group);
}
