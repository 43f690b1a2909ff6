/** What a sweep with draws returns besides its points. */

import type { MarketMeasure } from "../../model/solution.js";

export interface Percentiles {
  readonly mean: number;
  readonly p5: number;
  readonly p25: number;
  readonly p50: number;
  readonly p75: number;
  readonly p95: number;
}

/**
 * One figure over the draws that have it. Where draws have several equilibria, `p5` and `p25` are of each draw's lowest, and
 * `p75` and `p95` of its highest, so that a band holds whichever is played. `mean` and `p50` are then midway between the two.
 */
export interface Spread extends Percentiles {
  readonly count: number;
  readonly lowest: Percentiles;
  readonly highest: Percentiles;
}

/** The levels are those after any merger. */
export type Spreads = Readonly<
  Partial<Record<MarketMeasure | "markup" | "priceIndex" | "consumerSurplusChange" | "welfareChange", Spread>>
>;

/** How the draws ended. Only the first three kinds have figures. */
export interface DrawCounts {
  readonly unique: number;
  readonly multiple: number;
  /** With equilibria, but no proof that they are all, or that each is one. */
  readonly unproven: number;
  readonly none: number;
  readonly infeasible: number;
  readonly undecided: number;
  readonly invalid: number;
  readonly all: number;
}

/** An input's effect on the price or, in a sweep of a merger, on `priceIndex`. */
export interface Driver {
  readonly target: string;
  /** The part of the variance that it explains by itself, from 0 to 1. */
  readonly share: number;
  /** The mean result with the input near the bottom of its range, and near the top. */
  readonly low: number;
  readonly high: number;
}

/** The draws at one value of the axes, or for one case. */
export interface Band {
  readonly label: string;
  readonly values: Readonly<Record<string, number>>;
  readonly spread: Spreads;
  readonly counts: DrawCounts;
}

export interface Uncertainty {
  /** Over all the points. */
  readonly spread: Spreads;
  readonly counts: DrawCounts;
  /** Of the result that the drivers are for: how many draws have their lowest, and their highest, in each range. */
  readonly histogram: readonly {
    readonly from: number;
    readonly to: number;
    readonly lowest: number;
    readonly highest: number;
  }[];
  /** Strongest first. */
  readonly drivers: readonly Driver[];
  /** Empty unless something is varied as well. */
  readonly bands: readonly Band[];
}
