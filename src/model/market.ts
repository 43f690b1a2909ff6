/** Models as plain data. A row's keys are the firms table's column names; a missing key means the default. */

/** What the rows of every kind of market have in common. */
export interface RowBase {
  /** The owner. Rows with the same `firm` are run for their joint profit. */
  readonly firm: string;
  /** m in the cost `m q + k q²`. */
  readonly marginal_cost?: number;
  /** k in the cost `m q + k q²`; below 0 it gives economies of scale. Default 0. */
  readonly quadratic_cost?: number;
  /** Further columns, for `weights` and formulas. */
  readonly extra?: Readonly<Record<string, number>>;
  /** Further columns of text, by which a target such as `[fuel=gas].fuel_price` picks rows. */
  readonly labels?: Readonly<Record<string, string>>;
  /**
   * The formulas that some of this row's numbers came from, each after those that it names. After a change to a column
   * that one names, its number is worked out again.
   */
  readonly computed?: Readonly<Record<string, string>>;
}

/** Bounds the sum of the firms' outputs or prices, whichever they choose, a weighted sum, or a formula. */
export interface Constraint {
  /** Default `constraint 1`, `constraint 2` and so on. */
  readonly name?: string;
  /** The column that weights each row. */
  readonly weights?: string;
  /** In `x1 … xn`, by row order. */
  readonly formula?: string;
  readonly min?: number;
  readonly max?: number;
}

/** Adds `rate`, times the `weights` column if given, to each row's marginal cost. */
export interface Tax {
  readonly rate: number;
  /** The tax also takes this fraction, times the weights, of the price that buyers pay. In a file it may stand alone. */
  readonly share?: number;
  readonly weights?: string;
}

/** `firm` maximises its own profit plus `weight` times that of the firm it has the stake `in`. */
export interface Stake {
  readonly firm: string;
  readonly in: string;
  /** From 0 to 1. */
  readonly weight: number;
}

/** Of the model and scenario formats. Version 1 ignores the columns that version 2 gave a meaning. */
export type FormatVersion = 1 | 2;

export const LATEST_VERSION = 2;

export interface Described {
  /** Default 1. */
  readonly version?: FormatVersion;
  readonly title?: string;
  readonly description?: string;
}

export interface MarketBase extends Described {
  readonly game: string;
  readonly firms: readonly RowBase[];
  readonly units?: { readonly price?: string; readonly quantity?: string };
  readonly constraints?: readonly Constraint[];
  readonly tax?: Tax;
  readonly stakes?: readonly Stake[];
  /** The firm that stands for many small ones. It adds nothing to the HHI, and cannot merge. */
  readonly smallFirms?: string;
  /** Set on a market that was calibrated from an observed model, so that a change to an observation can do so again. */
  readonly fittedTo?: object;
}
