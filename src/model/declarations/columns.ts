/** A column is declared once. Reading, validation, changes, the schema and the report's inputs all follow from that. */
import type { Change } from "../changes/change.js";
import type { InputProblem } from "../errors/input-error.js";
import { type FormatVersion, LATEST_VERSION, type MarketBase, type RowBase } from "../market.js";
import { foldKey } from "../names/folding.js";
import { valueAt } from "./by-name.js";
import type { Adjustment, Likeness } from "./likeness.js";

/** The numbers allowed. A `ceiling` is an upper bound: not negative, and possibly unlimited. */
export type Range = "any" | "positive" | "nonnegative" | "ceiling";

export type RowOf<Market extends MarketBase> = Market["firms"][number];

export interface Column<Market extends MarketBase = MarketBase> {
  readonly name: string;
  /** `points` are no cell of the firms table: they come from a table of their own. */
  readonly holds: "name" | "formula" | "points" | Range;
  /** For the schema, from which an editor explains it. */
  readonly meaning?: string;
  readonly required?: boolean;
  /** A table must have this column unless it has one of these, or its model has one as a key. */
  readonly requiredUnless?: readonly string[];
  /** It is often known for a few rows only, so a formula for it leaves the others blank. */
  readonly isSparse?: boolean;
  /** It is read only if the table has no such column, and no such assumption is given. */
  readonly inPlaceOf?: string;
  /** Other headers that can mean nothing else. Case, spacing and punctuation are ignored. */
  readonly synonyms?: readonly string[];
  /** Those that came with version 2. They count only if no other header does, and then the first that is there. */
  readonly laterSynonyms?: readonly string[];
  /** The words, units and values of other headers that may mean it. */
  readonly looksLike?: Likeness;
  /** The further columns that get a warning if they are left unused beside it. */
  readonly adjustedBy?: readonly Adjustment[];
  /** The format version that gave the column its meaning. Default 1. */
  readonly since?: FormatVersion;
  /** It has a meaning only in a model with this key, and is refused rather than ignored in any other. */
  readonly needsKey?: string;
  /** Of a further table: it names a firm or one of its rows. */
  readonly namesRows?: boolean;
  /** Of a formula: its variable, and the columns that it may take as parameters, which then count for nothing else. */
  readonly formula?: { readonly variable: string; readonly absorbs: readonly string[] };
  /** A firm's value is the sum of its rows', so setting one number for several rows is ambiguous. */
  readonly addsUp?: boolean;
  /** It describes the buyers, so in a sweep of a merger a change to it holds on both sides. */
  readonly ofDemand?: boolean;
  /** It is a quantity that is often stated as a share. This is the remedy where it is written in percent. */
  readonly ifPercent?: string;
  /** Its names put rows into groups, so the spellings of one name are joined. */
  readonly groupsRows?: boolean;
  /** Words that may stand for numbers. */
  readonly words?: Readonly<Record<string, number>>;
  /** The value is the firm's: one that its rows agree on wherever they give it, or their sum. */
  readonly ofFirm?: "agrees" | "sums";
  /** Where a firm has one such sum in each group of connected markets: each row's group. */
  sumsWithin?(market: Market): readonly number[];
  /** The value that a change starts from. By default the row's own, or else 0, or no limit for a ceiling. */
  inForce?(row: RowOf<Market>, market: Market): number;
  /** The row after a change. By default the column takes the changed number. */
  changed?(row: RowOf<Market>, change: Change): RowBase;
  /** Brings the rest of a row into line, once all changes to this column are made. */
  reconciled?(row: RowOf<Market>): RowBase;
}

/** The column that has this name or synonym. */
export function columnCalled(word: string, columns: readonly Column[]): Column | undefined {
  const exact = columns.find(({ name }) => name === word);
  if (exact) return exact;
  const key = foldKey(word);
  return columns.find(({ name, synonyms = [] }) => [name, ...synonyms].some((each) => foldKey(each) === key));
}

/** The number for a word, whatever its case and punctuation. */
export function numberFor(word: unknown, { words = {} }: Pick<Column, "words">): number | undefined {
  return Object.entries(words).find(([each]) => foldKey(each) === foldKey(String(word)))?.[1];
}

/** A row's number in a column, which may be written as one of the column's words. */
export function numberIn(row: object, column: Column): number | undefined {
  const value = valueAt(row, column.name);
  return value === undefined || typeof value === "number" ? value : numberFor(value, column);
}

/** The first that a firm's rows give. */
export function valueOfFirm(rows: readonly RowBase[], column: Column): number | undefined {
  return rows.map((row) => numberIn(row, column)).find((value) => value !== undefined);
}

export function isNumeric(column: Column): column is Column & { holds: Range } {
  return column.holds !== "name" && column.holds !== "formula" && column.holds !== "points";
}

/** Those that a firms table of this version can have. */
export function tableColumns(columns: readonly Column[], version: FormatVersion = LATEST_VERSION): Column[] {
  return columns
    .filter(({ holds, since = 1 }) => holds !== "points" && since <= version)
    .map((column) => (version > 1 ? column : { ...column, laterSynonyms: undefined }));
}

/** Why a reserved column cannot be used. */
export function reservedProblem({ name, needsKey }: Column): InputProblem {
  return {
    cause: `The column ${name} needs a table of "${needsKey}", and the model has none.`,
    remedy: `Give it one. Or, for a single market, pick its rows with "where", or say "columns": {"${name}": null}.`,
  };
}
