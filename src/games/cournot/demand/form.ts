/** What a form of Cournot demand provides. Each has a folder here, and a line in the list of kinds. */

import type { Expression } from "../../../formula/expression.js";
import type { Owner } from "../../../model/rows.js";
import type { PriceFunction } from "../../../mvi/aggregative.js";
import type { Piece, Piecewise } from "../../../mvi/pieces/piece.js";
import type { Kind } from "../../kind.js";
import type { CournotMarket, Demand } from "../market.js";

/** The price that a firm gets at each total output. */
export interface InverseDemand extends PriceFunction {
  /** P′. */
  slope(total: number): number;
  /** A firm's marginal revenue at this output is at most this, whatever its rivals do. It falls with output. */
  mostMarginalRevenue(output: number): number;
  /** A cost, less the revenue earned against the rivals' output. The firm also counts the revenue on `held` of that. */
  lessRevenue(cost: Piecewise, rivals: number, held?: number): Piece[];
  revenueFormula(own: Expression, rivals: Expression): Expression;
  consumerSurplus(total: number): number | null;
  /** Why `consumerSurplus` is null, if it is. */
  readonly whyNoSurplus: string | null;
  /** Why so many firms that are free to cut output can have no equilibrium, if they cannot. */
  whyNoEquilibrium(firms: number): string | null;
  /** An output of the market's size. */
  readonly reach: number;
}

export interface DemandForm
  extends Pick<
    Kind<CournotMarket>,
    "columns" | "validate" | "surplusChange" | "calibrator" | "starter" | "draft" | "alone"
  > {
  readonly type: string;
  /** Each owner's demand. Owners that face the same demand share one object. */
  demandsOf(market: CournotMarket, owners: readonly Owner[]): InverseDemand[];
  /** The same demand, in terms that include the given key if any do. */
  inTermsOf(demand: Demand, key: string): Demand;
  describe(market: CournotMarket): string;
  hasOwnPrices(this: void, market: CournotMarket): boolean;
}
