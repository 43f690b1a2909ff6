/** The roles that tell which points the firms can choose, and when two of them are one equilibrium. */

import type { Point } from "../../mvi/general/field.js";
import { Budget } from "../../numeric/budget.js";

export interface Strategies {
  /** The nearest point within each row's own bounds. A decision that is at a limit but for rounding goes to it. */
  nearestAllowed(point: Point): number[];
  /** What a point within those bounds still breaks, in words. */
  violationsAt?(point: Point, tolerance: number): string[];
  /** The decisions as buyers act on them, if that can differ from what was decided. */
  actedOn?(point: Point): Point;
  /** Where a point holds more than the rows' decisions, such as flows and fees: the rest of it. */
  completed?(decisions: Point, tolerance: number, budget: Budget): Completion;
  /** The names of limits that cannot be met together, where it has more than its `constraints`. Null if that is not decided. */
  conflict?(budget: Budget): string[] | null;
}

/** A whole point for some claimed decisions, or why there is none. Null if that could not be decided. */
export type Completion = { readonly point: Point } | { readonly violations: readonly string[] } | null;

/** For a game in which different points can be the same equilibrium, as when an owner's plants tie in cost. */
export interface Equivalence {
  /** Two equilibria are the same if these numbers are. */
  identity(point: Point): Point;
  /** Of the points that count as the same equilibrium, the one to report. */
  representative?(point: Point): Point;
  /** Points far from this one, if any, that count as the same equilibrium but differ in tax, a constraint or profits. */
  tiedWith?(point: Point, budget: Budget): Ties;
}

export interface Ties {
  readonly points: readonly Point[];
  /** Whether it is proven that there are none beyond these. */
  readonly isComplete: boolean;
}
