/** MVIs whose variables meet only through sums. S is the sum of them all. */
import type { Interval } from "../numeric/interval.js";
import type { LinearConstraint } from "../numeric/linear-constraint.js";
import type { Piecewise } from "./pieces/piece.js";
import { plusQuadratic } from "./pieces/piece.js";

/** `F_j = coupling_j × (S − x_j)` on a box, with g separable and piecewise quadratic. */
export interface RankOneMvi {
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

/** `P = intercept − slope × S`. */
export interface PriceLine {
  readonly intercept: number;
  readonly slope: number;
}

/** A falling function P of S. A block whose variables sum to X earns `X P(S)`, less its terms. */
export interface PriceFunction {
  /** Null unless P is straight. */
  readonly line: PriceLine | null;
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
  readonly blocks: readonly { readonly variables: readonly number[]; readonly price: PriceFunction }[];
  readonly terms: readonly Piecewise[];
  readonly constraints: readonly LinearConstraint[];
}

/** The general form, of which the others here are the cases that a search can take. */
export interface AggregativeMvi {
  readonly structure: "aggregative";
  readonly terms: readonly Piecewise[];
  /** For each variable, the same within a block. */
  readonly prices: readonly PriceFunction[];
  /** The variables of each block. They are listed only if asked for, since the largest problems have no need. */
  readonly blocks: () => number[][];
  readonly constraints: readonly LinearConstraint[];
}

export function asSmooth({ terms, prices, blocks, constraints }: AggregativeMvi): SmoothMvi {
  return { blocks: blocks().map((variables) => ({ variables, price: prices[variables[0]] })), terms, constraints };
}

/** For straight prices, and blocks of one variable. */
export function asRankOne({ terms }: AggregativeMvi, lines: readonly PriceLine[]): RankOneMvi {
  return {
    coupling: lines.map(({ slope }) => slope),
    term: (j) => plusQuadratic(terms[j], 0, -lines[j].intercept, lines[j].slope),
    scale: lines.reduce((most, { intercept, slope }) => Math.max(most, intercept / slope), 0),
  };
}

/** For straight prices. */
export function asBlocks({ terms, blocks, constraints }: AggregativeMvi, lines: readonly PriceLine[]): BlockMvi {
  return {
    blocks: blocks().map((variables) => ({ variables, coupling: lines[variables[0]].slope })),
    terms: terms.map((term, j) => plusQuadratic(term, 0, -lines[j].intercept, 0)),
    constraints,
  };
}
