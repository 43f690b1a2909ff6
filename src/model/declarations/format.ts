/** What a kind of market declares about its data. Files, validation and changes are driven by this alone. */

import type { Change } from "../changes/change.js";
import type { Problems } from "../errors/problems.js";
import type { FormatVersion, MarketBase } from "../market.js";
import type { RowFinder } from "../names/row-finder.js";
import type { TableNote } from "../notes.js";
import { valueAt } from "./by-name.js";
import type { Column } from "./columns.js";

/** A number for each ordered pair of rows, as a square table or a long one. */
export interface PairsTable {
  readonly shape: "pairs";
  /** Of the long form: one row, the other row, and the number. */
  readonly columns: readonly [Column, Column, Column];
  /** What may stand on the diagonal. */
  readonly diagonal: readonly number[];
}

/** Any number of points for each row, in order of the first column. They go into the row, not the market. */
export interface PointsTable {
  readonly shape: "points";
  readonly columns: readonly Column[];
  /** The column of the firms table that holds them. */
  readonly into: string;
}

/** Records with some columns of their own, and perhaps then a number for each row of the market. It is a key of `demand`. */
export interface WideTable {
  readonly shape: "wide";
  readonly columns: readonly Column[];
  /** The key of a record that lists its numbers, in the order of the rows. */
  readonly into?: string;
}

/** Records that stand by themselves, such as the lines between markets. The model's key then holds their list. */
export interface RecordsTable {
  readonly shape: "records";
  readonly columns: readonly Column[];
  /** The most that there may be. */
  readonly most: number;
}

/** A key of the model that names a further table. In place of a table of pairs it may give one number for all. */
export type TableKey = (PairsTable | PointsTable | WideTable | RecordsTable) & {
  readonly key: string;
  readonly meaning: string;
  /** Heads the table in a report. */
  readonly title: string;
  /** Under which it is written out. */
  readonly fileName: string;
};

/** The targets that start with one word, such as `demand.slope` and `demand.intercept`. */
export interface Setting<Market extends MarketBase = MarketBase> {
  readonly section: string;
  /** The words that may end a target. Without them, what follows the section names rows. */
  readonly keys?: readonly string[];
  /** Whether a name stands between the section and the key. */
  readonly isNamed?: boolean;
  /** `path` is the target's parts after the section. */
  changed(market: Market, change: Change, path: readonly string[], rows: () => RowFinder): Market;
}

export interface Format<Market extends MarketBase = MarketBase> {
  readonly game: Market["game"];
  /** The `type` of the model's `demand`, what else that holds, and the version from which it may be given. */
  readonly demand: {
    readonly type: string;
    readonly keys: Readonly<Record<string, string>>;
    /** The keys that are true or false. */
    readonly switches?: Readonly<Record<string, string>>;
    readonly since?: FormatVersion;
  };
  /** Further numbers of the model, with their meanings. */
  readonly keys?: Readonly<Record<string, string>>;
  /** Further keys that take one of a few words. */
  readonly choices?: Readonly<Record<string, { readonly meaning: string; readonly values: readonly string[] }>>;
  /** A model of this game is of this kind if it has this key, whatever its demand. */
  readonly marker?: string;
  /** The firms table's own columns, in the order in which they are written. */
  readonly columns: readonly Column<Market>[];
  /** The one of them that names a row. */
  readonly rowName: Column;
  readonly tables: readonly TableKey[];
  readonly settings: readonly Setting<Market>[];
  /** Brings the tables that name firms or rows into line, once rows have changed hands. The rows keep their order. */
  reowned?(this: void, before: Market, after: Market): Market;
  /** Whether a market makes sense. Its rows are known to be well formed. */
  validate(problems: Problems, market: Market): void;
  /** What a user might not expect of how the market was read. `lineOf` gives a row's line in its file. */
  notes?(market: Market, lineOf: (row: number) => number): TableNote[];
}

/** The object that has a table's key: the model itself, or its `demand`. */
export function holderOf(model: object, { shape }: TableKey): object {
  return shape === "wide" ? (valueAt(model, "demand") ?? {}) : model;
}
