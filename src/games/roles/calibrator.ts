/** The role that `calibrate` and observed models need of a kind of market. */

import type { Column } from "../../model/declarations/columns.js";
import type { PairsTable } from "../../model/declarations/format.js";
import type { MarketBase } from "../../model/market.js";
import type { Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";

export interface Calibrator<Market> {
  /** Of the table of observations. */
  readonly columns: readonly Column[];
  /** The keys of the observations besides that table. One that is itself a table says how to read it. */
  readonly assumptions: Readonly<Record<string, "required" | "optional" | PairsTable>>;
  /** Assumptions that fix the same thing, so that setting one takes the place of the others. */
  readonly alternatives?: readonly string[];
  /** Throws an `InputError` for observations that are malformed. */
  check(observed: object): void;
  /** Throws an `InputError` for evidence that no such market could produce. */
  fit(evidence: Evidence): Fit<Market>;
}

/** A row of observations in the terms that every calibrator works in, whichever columns it was given by. */
export interface Sale {
  readonly firm: string;
  readonly product?: string;
  readonly nest?: string;
  readonly capacity?: number;
  readonly price: number;
  readonly quantity: number;
  /** As if there were no tax on the price. */
  readonly margin?: number;
  /** Its own, as a positive number. A row that is fitted has this or a margin, and never both. */
  readonly elasticity?: number;
}

/** Checked observations. What their shares left over is in the outside share, or in a last row of `smallFirms`. */
export interface Evidence extends Pick<MarketBase, "stakes" | "smallFirms"> {
  readonly firms: readonly Sale[];
  readonly demand?: { readonly type?: string };
  readonly diversions?: readonly (readonly number[])[];
  readonly outsideShare?: number;
  readonly elasticity?: number;
  readonly nesting?: number;
}

/** A model built from observations, and the decisions that were seen. */
export interface Fit<Market> {
  readonly market: Market;
  readonly point: Point;
  /** Each product's own elasticity there, as a positive number. */
  readonly elasticities?: Point;
  readonly warnings: readonly Warning[];
}
