/** The role that `calibrate` and observed models need of a kind of market. */

import type { Column } from "../../model/declarations/columns.js";
import type { PairsTable } from "../../model/declarations/format.js";
import type { Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";

export interface Calibrator<Market> {
  /** Of the table of observations. */
  readonly columns: readonly Column[];
  /** The keys of the observations besides that table. One that is itself a table says how to read it. */
  readonly assumptions: Readonly<Record<string, "required" | "optional" | PairsTable>>;
  /** Assumptions that fix the same thing, so that setting one takes the place of the others. */
  readonly alternatives?: readonly string[];
  /** Throws an `InputError` for observations that no such market could produce. */
  fit(observed: object): Fit<Market>;
}

/** A model built from observations, and the decisions that were seen. */
export interface Fit<Market> {
  readonly market: Market;
  readonly point: Point;
  /** For each row, what was seen of it. */
  readonly seen: readonly Partial<Record<"price" | "quantity" | "margin", number>>[];
  readonly warnings: readonly Warning[];
}
