/** MVIs whose variables meet only through sums. S is the sum of them all. */
import type { Interval } from "../numeric/interval.js";
import type { LinearConstraint } from "../numeric/linear-constraint.js";
import type { Piecewise } from "./pieces/piece.js";

/** `F_j = coupling_j × (S − x_j)` on a box, with g separable and piecewise quadratic. */
export interface AggregativeMvi {
  /** All above 0. */
  readonly coupling: readonly number[];
  term(index: number): Piecewise;
  /** The largest slope that went into a term, in units of S. Rounding errors in S are relative to it. */
  readonly scale: number;
}

/** Variables that act as one: with X their sum, the block adds `coupling × (S − X)` to F and `coupling × X²` to g. */
export interface Block {
  readonly variables: readonly number[];
  readonly coupling: number;
}

/** An aggregative MVI in blocks, under linear constraints. `terms` are the separable rest of g. */
export interface BlockMvi {
  readonly blocks: readonly Block[];
  readonly terms: readonly Piecewise[];
  readonly constraints: readonly LinearConstraint[];
}

/** A falling function P. A block whose variables sum to X earns `X P(S)`, less its terms. */
export interface Level {
  value(total: number): number;
  values(total: Interval): Interval;
  /** `X P(S)`. */
  earnings(own: Interval, total: Interval): Interval;
  /** `P(S) + X P′(S)`, and its derivatives by X and by S. */
  margins(own: Interval, total: Interval): Interval;
  marginsByOwn(total: Interval): Interval;
  marginsByTotal(own: Interval, total: Interval): Interval;
  /** The sum of the margins of so many blocks that make up all of S: `count × P + S P′`. */
  marginSum(count: number, total: Interval): Interval;
}

/** The first-order conditions of blocks that each maximise their earnings, with any smooth P and terms. */
export interface SmoothMvi {
  readonly blocks: readonly { readonly variables: readonly number[]; readonly level: Level }[];
  readonly terms: readonly Piecewise[];
  readonly constraints: readonly LinearConstraint[];
}
