/** What checking, sweeping, comparing and calibrating return. These are the JSON outputs too. */

import type { BasicMarket, Market, Model } from "../games/kinds.js";
import type { Assumption, Lemma } from "../games/roles/formulations.js";
import type { RowOf } from "../model/declarations/columns.js";
import type { MergerScreen } from "../model/merger-screen.js";
import type { MarketMeasure, Solution, Warning } from "../model/solution.js";
import type { Span } from "../model/span.js";
import type { Uncertainty } from "./draws/uncertainty.js";

export interface Check extends Pick<Lemma, "lemma10" | "lemma11"> {
  readonly game: Model["game"];
  readonly mvi: {
    /** F(x) = P x and the quadratic part of g, by rows. Null above 50 firms, or where F is not linear. */
    readonly P: readonly (readonly number[])[] | null;
    readonly Q: readonly (readonly number[])[] | null;
    /** Why a market's P and Q are null, and what the `monotonic` method runs on then. */
    readonly note?: string;
    /** The least value of g on the box. */
    readonly gMin: number | null;
    /** The constant added to make g non-negative. Without `gMin`, none is. */
    readonly shift: number | null;
    /** k, where `⟨k, x⟩` is added to p and w to make both increase. Null if `monotonic` cannot take the model. */
    readonly tilt: readonly number[] | null;
    /** The box searched, with any unlimited bound replaced by one that cannot bind. */
    readonly lower: readonly number[];
    readonly upper: readonly number[];
  };
  readonly assumptions: readonly Assumption[];
  /** A market's rows as they were understood: those kept, with the values computed. */
  readonly rows?: Market["firms"];

  readonly warnings: readonly Warning[];
}

export interface SweepPoint {
  readonly label: string;
  /** The value given to each target. */
  readonly values: Readonly<Record<string, number>>;
  /** A point whose market is invalid is `undecided`, with a warning `invalid` that says why. */
  readonly result: Solution;
  /** In a sweep of a merger, whose `result` is the market after it. Null if the point is invalid. */
  readonly comparison?: Comparison | null;
}

export interface Threshold {
  readonly at: number;
  /** Such as "A's capacity stops binding", read in the direction of rising values. */
  readonly event: string;
}

/** With draws, it also has the fields of `Uncertainty`, and no thresholds. */
export interface Sweep extends Partial<Uncertainty> {
  readonly points: readonly SweepPoint[];
  /** On a single axis only. Changes that cancel between two points can be missed. */
  readonly thresholds: readonly Threshold[];
  /** True if the sweep was stopped early, so that points or thresholds are missing. */
  readonly partial: boolean;
  /** Where the search for thresholds fell short. Each point has its own warnings. */
  readonly warnings: readonly Warning[];
}

/** After minus before. `low` and `high` differ only when a side has several equilibria. */
export interface MeasureChange {
  readonly measure: MarketMeasure | "quantity" | "profit";
  /** Null for the whole market. Merging firms are summed under the merged name. */
  readonly firm: string | null;
  /** Set for one Bertrand product's price or quantity. */
  readonly product: string | null;
  /** Set for the price, quantity or consumer surplus of one among linked markets. */
  readonly market?: string;
  readonly low: number;
  readonly high: number;
}

export interface Comparison {
  readonly before: Solution;
  readonly after: Solution;
  /** The change in the cost of the quantities bought before, as a fraction. Null if nothing was bought, or less. */
  readonly priceIndex: Span | null;
  readonly changes: readonly MeasureChange[];
  readonly merger: MergerScreen | null;
  /** The same comparison under each form of demand that was asked for. */
  readonly byDemand: readonly { readonly type: string; readonly comparison: Comparison }[];
  readonly warnings: readonly Warning[];
}

export interface Calibration<Fitted extends Market = BasicMarket> {
  readonly market: Fitted;
  /** The market's firms table. */
  readonly rows: readonly RowOf<Fitted>[];
  readonly baseline: Solution;
  /** Observed beside fitted, for each row. */
  readonly fit: readonly {
    firm: string;
    name: string;
    measure: "price" | "quantity" | "margin";
    observed: number;
    fitted: number | null;
  }[];
  readonly warnings: readonly Warning[];
}
