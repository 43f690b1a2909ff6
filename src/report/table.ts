/** Tables as data: how they are built from fields, how their cells are written, and how a long one is abridged. */
import { sum } from "../numeric/vectors.js";
import type { Notation, NumberStyle } from "../words/numbers.js";
import { formatCount, notationFor, writeNumber } from "../words/numbers.js";
import { evenlySpaced } from "./selection.js";

export type Cell = string | number | boolean | null;

export interface Column {
  /** Its name in CSV, which programs rely on. */
  readonly key: string;
  readonly header: string;
  /** Absent for text. */
  readonly style?: NumberStyle;
  readonly unit?: string;
  /** The size of the numbers that its values were computed from, which tells what is rounding noise. */
  readonly scale?: number;
  /** Whether the sum of its values means something. */
  readonly adds?: boolean;
}

/** A column, and how to read its value from an item. */
export interface Field<Item> extends Column {
  readonly read: (item: Item) => Cell;
}

/** A table to be read by a person. */
export interface Table {
  readonly type: "table";
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  /** What its rows are, in the plural. */
  readonly noun: string;
  /** Which rows stand for a long table: those largest in the column of this key, the first, or an even spread. */
  readonly keep: { readonly largest: string } | "first" | "spread";
}

/** Rows that start with the same cells. */
export interface RowGroup {
  readonly shared: readonly Cell[];
  readonly rows: readonly (readonly Cell[])[];
}

/** A complete table, to be read by a program or a spreadsheet. Its rows are made as they are needed. */
export interface Dataset {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly groups: Iterable<RowGroup>;
}

export function cellsOf<Item>(item: Item, fields: readonly Field<Item>[]): Cell[] {
  return fields.map((field) => field.read(item));
}

/** Fields of a part, read from the whole. */
export function fieldsOf<Whole, Part>(
  fields: readonly Field<Part>[],
  part: (whole: Whole) => Part | undefined,
): Field<Whole>[] {
  return fields.map((field) => ({
    ...field,
    read: (whole) => {
      const item = part(whole);
      return item === undefined ? null : field.read(item);
    },
  }));
}

/** Leaves out any column that is blank throughout. */
export function tabulate<Item>(
  noun: string,
  items: readonly Item[],
  fields: readonly Field<Item>[],
  keep: Table["keep"] = "first",
): Table {
  const columns = fields.filter((field) => items.some((item) => field.read(item) !== null));
  return { type: "table", noun, keep, columns, rows: items.map((item) => cellsOf(item, columns)) };
}

export function datasetOf<Item>(name: string, items: readonly Item[], fields: readonly Field<Item>[]): Dataset {
  return { name, columns: fields, groups: [{ shared: [], rows: items.map((item) => cellsOf(item, fields)) }] };
}

export function headerWithUnit({ header, unit }: Pick<Column, "header" | "unit">): string {
  return unit ? `${header} (${unit})` : header;
}

function numbersIn(rows: Table["rows"], column: number): number[] {
  return rows.map((row) => row[column]).filter((cell) => typeof cell === "number");
}

export function notationsOf({ columns, rows }: Pick<Table, "columns" | "rows">): Notation[] {
  return columns.map(({ style = "figure", scale }, index) => notationFor(numbersIn(rows, index), style, scale));
}

/** Every cell as it should be shown, with the same decimals down a column. */
export function displayRows(table: Pick<Table, "columns" | "rows">): string[][] {
  const notations = notationsOf(table);
  return table.rows.map((row) =>
    row.map((cell, index) => {
      if (typeof cell === "number") return writeNumber(cell, notations[index]);
      if (typeof cell === "boolean") return cell ? "yes" : "no";
      return cell ?? "";
    }),
  );
}

/** A table of more rows than this is abridged. */
export const LONGEST_WHOLE = 50;
const ABRIDGED_LENGTH = 20;

interface Abridged {
  readonly table: Table;
  /** If rows were left out, a sentence that says which are shown. */
  readonly omission?: string;
}

/** A table short enough to take in at once . */
export function abridge(table: Table): Abridged {
  const { rows, keep, noun } = table;
  if (rows.length <= LONGEST_WHOLE) return { table };
  const all = `${formatCount(rows.length)} ${noun}`;
  const showing = (kept: Table["rows"], omission: string): Abridged => ({
    table: { ...table, rows: kept },
    omission,
  });
  if (keep === "first") return showing(rows.slice(0, ABRIDGED_LENGTH), `The first ${ABRIDGED_LENGTH} of ${all}.`);
  if (keep === "spread") {
    return showing(evenlySpaced(rows, ABRIDGED_LENGTH), `${ABRIDGED_LENGTH} of ${all}, evenly spaced.`);
  }
  const rank = table.columns.findIndex(({ key }) => key === keep.largest);
  const sizeOf = (row: readonly Cell[]): number => Math.abs(Number(row[rank] ?? 0));
  const ranked = rows.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const kept = [...ranked.slice(0, ABRIDGED_LENGTH), ...remainder(table.columns, ranked.slice(ABRIDGED_LENGTH))];
  return showing(kept, `The ${ABRIDGED_LENGTH} largest of ${all}.`);
}

/** One row for all those left out, if they add up to anything. */
function remainder(columns: readonly Column[], rows: Table["rows"]): Cell[][] {
  if (!columns.some(({ adds }) => adds)) return [];
  const totals = columns.map(({ adds }, index) => (adds ? sum(numbersIn(rows, index)) : null));
  return [[`${formatCount(rows.length)} others`, ...totals.slice(1)]];
}

export function without<Item>(fields: readonly Field<Item>[], ...keys: readonly string[]): Field<Item>[] {
  return fields.filter(({ key }) => !keys.includes(key));
}
