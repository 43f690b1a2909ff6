/** What checking, sweeping, comparing and calibrating return. These are the JSON outputs too. */
import type { Market, Row } from "./market.js";
import type { Solution, Warning } from "./solution.js";

/** One of the paper's assumptions, and whether it is proven on the whole box. */
export interface Assumption {
  readonly name: string;
  readonly proven: boolean;
  /** The evidence, or what is done about it. */
  readonly detail: string;
}

export interface Check {
  readonly game: "cournot" | "bertrand" | "mvi";
  readonly mvi: {
    /** F(x) = P x and the quadratic part of g, by rows. Null above 50 firms, or where F is not linear. */
    readonly P: readonly (readonly number[])[] | null;
    readonly Q: readonly (readonly number[])[] | null;
    /** The least value of g on the box, and the constant added to make g non-negative. */
    readonly gMin: number | null;
    readonly shift: number | null;
    /** k, where `⟨k, x⟩` is added to p and w to make both increase. Null if `monotonic` cannot take the model. */
    readonly tilt: readonly number[] | null;
    /** The box searched, with any unlimited bound replaced by one that cannot bind. */
    readonly lower: readonly number[];
    readonly upper: readonly number[];
  };
  readonly assumptions: readonly Assumption[];
  readonly lemma10?: readonly { firm: string; costIncreasing: boolean; gIncreasing: boolean }[];
  /** One entry for each product. `second` is null without a `max_price`. */
  readonly lemma11?: readonly { firm: string; product: string; first: number; second: number | null; holds: boolean }[];
  readonly warnings: readonly Warning[];
}

export interface SweepPoint {
  readonly label: string;
  /** The value given to each target. */
  readonly values: Readonly<Record<string, number>>;
  /** A point whose market is invalid is `undecided`, with a warning `invalid` that says why. */
  readonly result: Solution;
}

export interface Threshold {
  readonly at: number;
  /** Such as "A's capacity stops binding", read in the direction of rising values. */
  readonly event: string;
}

export interface Sweep {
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
  readonly measure:
    | "price"
    | "totalOutput"
    | "consumerSurplus"
    | "producerSurplus"
    | "taxRevenue"
    | "welfare"
    | "hhi"
    | "quantity"
    | "profit";
  /** Null for the whole market. Merging firms are summed under the merged name. */
  readonly firm: string | null;
  /** Set for one Bertrand product's price or quantity. */
  readonly product: string | null;
  readonly low: number;
  readonly high: number;
}

/** The least and greatest value over the equilibria before the merger. */
export interface Span {
  readonly low: number;
  readonly high: number;
}

export interface MergerScreen {
  readonly firm: string;
  readonly members: readonly string[];
  /** The cut in marginal cost that keeps prices from rising: one entry for Cournot, one a product for Bertrand. */
  readonly costSavings: readonly { name: string; perUnit: Span | null; fraction: Span | null }[];
  /** Bertrand: the share of the sales that `from` loses by a price rise which go to `to`. */
  readonly diversions: readonly { from: string; to: string; ratio: number }[];
  /** Bertrand: the value of the sales diverted to the other members, per unit and as a fraction of price. */
  readonly pricingPressure: readonly { product: string; perUnit: Span; fraction: Span | null }[];
}

export interface Comparison {
  readonly before: Solution;
  readonly after: Solution;
  readonly changes: readonly MeasureChange[];
  readonly merger: MergerScreen | null;
  readonly warnings: readonly Warning[];
}

export interface Calibration {
  readonly market: Market;
  /** The market's firms table. */
  readonly rows: readonly Row[];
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
