/** A table's rows as objects keyed by our column names, read but not yet validated. */
import { setValueAt } from "../../model/declarations/by-name.js";
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import { firstFew, quote } from "../../model/errors/problems.js";
import type { RowBase } from "../../model/market.js";
import { foldPunctuation } from "../../model/names/folding.js";
import type { Positions } from "../headers/match-columns.js";
import type { Table } from "../table/table.js";

export interface RowValues extends Pick<RowBase, FurtherPart> {
  [column: string]: unknown;
}

/** The parts of a row that hold what is in none of its own columns. */
type FurtherPart = "extra" | "labels" | "computed";

export function addTo(record: RowValues, part: FurtherPart, name: string, value: unknown): void {
  setValueAt(record, part, { ...record[part], [name]: value });
}

export function ownColumnsOf({ extra: _extra, labels: _labels, computed: _computed, ...own }: RowValues): RowValues {
  return own;
}

/** A model put together from such rows, given the type that validation will then hold it to. */
export function unvalidated<Model extends object>(read: object): Model {
  return read as Model;
}

/** A blank cell, and a bound given as unlimited, leave their key out. */
export function readRecords(table: Table, columns: readonly Column[], positions: Positions): RowValues[] {
  const present = columns.flatMap((column) => {
    const position = positions.get(column.name);
    return position === undefined ? [] : [{ ...column, position, isNumber: isNumeric(column) }];
  });
  return table.rows.map((row) => {
    const values: RowValues = {};
    for (const column of present) {
      const { name, required, position, isNumber } = column;
      const value = isNumber ? table.number(row, position, column) : table.text(row, position, required);
      if (value !== undefined && value !== Infinity) values[name] = value;
    }
    return values;
  });
}

/** "Acme Inc." and "ACME Inc" are one owner, and 1 and 1.0 one nest, spelled as each first was. */
export function unifyNames(table: Table, records: readonly RowValues[], column: string): void {
  const firstSpellings = new Map<string, string>();
  const respelled = new Map<string, string>();
  for (const values of records) {
    const name = values[column];
    if (typeof name !== "string") continue;
    const key = foldPunctuation(name);
    const first = firstSpellings.get(key);
    if (first === undefined) firstSpellings.set(key, name);
    else if (first !== name) {
      respelled.set(name, first);
      values[column] = first;
    }
  }
  if (respelled.size === 0) return;
  const pairs = firstFew([...respelled], 5, ([name, first]) => `${quote(name)} as ${quote(first)}`);
  table.note(
    "merged-names",
    `took ${pairs}, which differ only in case, spacing, punctuation or zero decimals. If they are different ${column}s, rename one.`,
  );
}
