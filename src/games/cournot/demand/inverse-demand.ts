/** The price as a function of total output: what the search, the certificate and the accounts ask of any demand. */

import type { Expression } from "../../../formula/expression.js";
import type { PriceFunction } from "../../../mvi/aggregative.js";
import type { Piece, Piecewise } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";

/** At an output y, a firm counts the revenue `keep × P(rest + conduct × y) × (y + offset)`. */
export interface Conjecture {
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
  lessRevenue(cost: Piecewise, conjecture: Conjecture): Piece[];
  /**
   * At most `−(y P)″`, for every output y from 0 to `most` of a firm that now makes `own` of the total. `slope` is P′ there.
   * NaN if its revenue may not be concave.
   */
  leastConcavity?(total: number, slope: number, own: number, most: number): number;
  /** Set if there is no price at zero output: the rival that a firm with none is given, in a market of this total. */
  vanishingRival?(total: number): number;
  consumerSurplus(total: number): number | null;
  /** Why `consumerSurplus` is null, if it is. */
  readonly whyNoSurplus: string | null;
  /** Why so many firms that are free to cut output can have no equilibrium, if they cannot. */
  whyNoEquilibrium(firms: number): string | null;
  /** An output of the market's size. It is a scale, and bounds nothing. */
  readonly marketSize: number;
}

export interface SmoothDemand extends InverseDemand, PriceFunction {
  formula(total: Expression): Expression;
}

/** A range of total output between two kinks. */
export interface DemandStretch extends Interval {
  readonly price: SmoothDemand;
}

/** For a caller that has ruled out kinks. */
export function asSmooth(demand: InverseDemand): SmoothDemand {
  return demand as SmoothDemand;
}

export function stretchesOfDemand(demand: InverseDemand): readonly DemandStretch[] {
  return demand.stretches ?? [{ lo: -Infinity, hi: Infinity, price: asSmooth(demand) }];
}
