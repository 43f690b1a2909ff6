/** A report's tidy table as CSV. */
import { type Options, stringify } from "csv-stringify/sync";
import type { Export } from "../export.js";
import type { Cell, Column, RowGroup } from "../table.js";

/** A spreadsheet would run `=1+1`, but a label such as `-2` is harmless. */
const SIGNED_NUMBER = /^[-+][\d.]+$/;

/** Up to a line break that is not within quotes. */
const RECORD = /[^"\n]*(?:"[^"]*"[^"\n]*)*\n/g;

const OPTIONS: Options = {
  escape_formulas: true,
  // No number holds a carriage return, so only text is searched for one.
  quote_record_delimiter: false,
  cast: {
    boolean: String,
    // The same digits as `String` gives, but V8 keeps those in a cache, which a million distinct numbers only churn.
    number: (value) => (Number.isFinite(value) ? JSON.stringify(value) : String(value)),
    string(value) {
      if (value.includes("\r")) return { value, quoted: true };
      return SIGNED_NUMBER.test(value) ? { value, escape_formulas: false } : value;
    },
  },
};

export function csvLines(rows: (readonly Cell[])[]): string {
  return stringify(rows, OPTIONS);
}

export function csvHeader(columns: readonly Column[]): string {
  return csvLines([columns.map(({ key }) => key)]);
}

/** The cells that a group's rows share are written once and copied, since a long sweep spends most of its time on its CSV. */
export function csvRows({ shared, rows }: RowGroup): string {
  if (shared.length === 0 || rows.some((row) => row.length === 0))
    return csvLines(rows.map((row) => shared.concat(row)));
  const start = csvLines([shared]).replace(/\n$/, ",");
  return csvLines([...rows]).replace(RECORD, (record) => start + record);
}

export function* render({ report, rows }: Export): Generator<string> {
  const { columns, groups } = report.tidy(rows);
  yield csvHeader(columns);
  for (const group of groups) yield csvRows(group);
}
