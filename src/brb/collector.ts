/** How a search that looks for every solution talks to whoever wants them. */

import type { Interval } from "../numeric/interval.js";
import type { Corners } from "./loop.js";

/** A part of the search space. */
export interface Region {
  /** The range of the sum of the variables, where the search tracks it. */
  readonly total: Interval | null;
  readonly corners: () => Corners;
}

/** A `solution` solves the problem but for rounding. A `candidate` meets necessary conditions only. */
export type Standing = "solution" | "candidate";

/** `kept`: the point is a solution, or one that the collector has no more use for. `refuted`: it is provably none. */
export type Judgement = "kept" | "refuted" | "unknown";

export interface Collector {
  /** Tests a point apart from the search. Only a gap that exceeds the tolerance by `leeway` refutes it. */
  judge(point: number[], leeway?: number): Judgement;
  /** Whether two points count as one. */
  areSame(one: readonly number[], other: readonly number[]): boolean;
  /** Takes note of a convex set of points that all have one standing, by its extreme points. */
  noteFamily(vertices: number[][], standing: Standing): void;
  /**
   * Once it has enough solutions, a collector may have no use for a region, or want a `narrower` range of its total.
   */
  interest(region: Region): "all" | "narrower" | "none";
}
