/** What a form of Cournot demand provides. Each has a folder here, and a line in the list of kinds. */

import type { Expression } from "../../../formula/expression.js";
import type { Change } from "../../../model/changes/change.js";
import type { TableKey } from "../../../model/declarations/format.js";
import type { Owner } from "../../../model/rows.js";
import type { PriceFunction } from "../../../mvi/aggregative.js";
import type { Piece, Piecewise } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import type { Comparing } from "../../roles/comparing.js";
import type { Kind } from "../../roles/kind.js";
import type { AnyCournotMarket, AnyDemand } from "../data/market.js";
import type { DemandStretch } from "./kinked.js";

/** At an output y, a firm counts the revenue `keep × P(rest + conduct × y) × (y + offset)`. */
export interface Outlook {
  readonly keep: number;
  readonly conduct: number;
  readonly rest: number;
  /** Its stakes' part of rivals' output, less what it has sold forward. */
  readonly offset: number;
}

/** The price at each total output. It never rises. */
export interface InverseDemand extends Pick<PriceFunction, "line" | "flexibility" | "value" | "values"> {
  /** Set if it has kinks. Each stretch is then a `SmoothDemand`; if not, this is. */
  readonly stretches?: readonly DemandStretch[];
  /** P′: on a kink, above it, or below for a `side` of −1. */
  slope(total: number, side?: number): number;
  /** Where the price is this. Null if it never is. */
  quantitiesAt(price: number): Interval | null;
  /** A cost, less the revenue that the firm counts, up to a constant. */
  lessRevenue(cost: Piecewise, outlook: Outlook): Piece[];
  /**
   * At most `−(y P)″`, for every output y from 0 to `most` of a firm that now makes `own` of the total. `slope` is P′ there.
   * NaN if its revenue may not be concave.
   */
  leastBend?(total: number, slope: number, own: number, most: number): number;
  /** Set if there is no price at zero output: the rival that a firm with none is given, in a market of this total. */
  vanishingRival?(total: number): number;
  consumerSurplus(total: number): number | null;
  /** Why `consumerSurplus` is null, if it is. */
  readonly whyNoSurplus: string | null;
  /** Why so many firms that are free to cut output can have no equilibrium, if they cannot. */
  whyNoEquilibrium(firms: number): string | null;
  /** An output of the market's size. */
  readonly reach: number;
}

export interface SmoothDemand extends InverseDemand, PriceFunction {
  formula(total: Expression): Expression;
}

export interface DemandForm
  extends Pick<Kind<AnyCournotMarket>, "columns" | "validate" | "calibrator" | "firstModel">,
    Pick<Comparing<AnyCournotMarket>, "surplusChange"> {
  readonly tables?: readonly TableKey[];
  readonly type: string;
  /** Each owner's demand. Owners that face the same demand share one object. */
  demandsOf(market: AnyCournotMarket, owners: readonly Owner[]): InverseDemand[];
  /** After a change to one of its keys, other than the cap. */
  changed(demand: AnyDemand, change: Change, key: string): AnyDemand;
  describe(market: AnyCournotMarket): string;
  hasOwnPrices(this: void, market: AnyCournotMarket): boolean;
}
