/** MVIs whose variables meet only through sums. S is the sum of them all. */

import type { Interval } from "../numeric/interval.js";
import type { LinearConstraint } from "../numeric/linear/linear-constraint.js";
import type { Piecewise } from "./pieces/piece.js";
import { isQuadratic, plusQuadratic } from "./pieces/piece.js";

/** `F_j = coupling_j × (S − conduct_j × x_j)` on a box, with g separable and piecewise quadratic. */
export interface RankOneMvi {
  /** All above 0. */
  readonly coupling: readonly number[];
  readonly conduct: readonly number[];
  term(index: number): Piecewise;
  /** The largest slope that went into a term, in units of S. Rounding errors in S are relative to it. */
  readonly scale: number;
}

/**
 * Variables that act as one: with X their sum, the block adds `coupling × S − ownCoupling × X` to F and
 * `ownCoupling × X²` to g.
 */
export interface Block {
  readonly variables: readonly number[];
  readonly coupling: number;
  readonly ownCoupling: number;
  /** Of its price line. That is already part of its terms, and only tells which blocks see the same price. */
  readonly intercept: number;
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

/** From X, a block judges a sum Y by `keep × P(S + conduct × (Y − X)) × (Y − forward)`. */
export interface Perception {
  readonly keep: number;
  readonly conduct: number;
  readonly forward: number;
}

/** A falling function P of S. A block whose variables sum to X earns `X P(S)`, less its terms. */
export interface PriceFunction {
  /** Null unless P is straight. */
  readonly line: PriceLine | null;
  /** Set if P is proportional to `S^−flexibility`. */
  readonly flexibility?: number;
  /** Set where a block sees P otherwise than as it is. */
  readonly perception?: Perception & { readonly of: PriceFunction };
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
  /** Solutions with a lower S are left out. */
  readonly leastTotal?: number;
  /** Set if the prices hold wherever a move can take S, and are not one stretch of a longer curve. */
  readonly isSmoothThroughout?: boolean;
}

/** The general form, of which the others here are the cases that a search can take. */
export interface AggregativeMvi {
  readonly structure: "aggregative";
  readonly terms: readonly Piecewise[];
  /** For each variable, the same within a block. */
  readonly prices: readonly PriceFunction[];
  /** The variables of each block. They are listed only if asked for, since the largest problems have no need. */
  readonly blocks: () => number[][];
  readonly blockCount: number;
  readonly constraints: readonly LinearConstraint[];
}

export function asSmooth({ terms, prices, blocks, constraints }: AggregativeMvi): SmoothMvi {
  const priced = blocks().map((variables) => ({ variables, price: prices[variables[0]] }));
  return { blocks: priced, terms, constraints, isSmoothThroughout: true };
}

/** Each variable's price line, if every price is straight and every piece quadratic. Otherwise null. */
export function linesIfQuadratic({ prices, terms }: AggregativeMvi): PriceLine[] | null {
  const lines = prices.map(({ line }) => line);
  return lines.every((line) => line !== null) && terms.every(isQuadratic) ? lines : null;
}

/** For straight prices, and blocks of one variable. */
export function asRankOne({ terms, prices }: AggregativeMvi, lines: readonly PriceLine[]): RankOneMvi {
  const conduct = prices.map(conductIn);
  return {
    conduct,
    coupling: lines.map(({ slope }) => slope),
    term: (j) => plusQuadratic(terms[j], 0, -lines[j].intercept, conduct[j] * lines[j].slope),
    scale: lines.reduce((most, { intercept, slope }) => Math.max(most, intercept / slope), 0),
  };
}

/** For straight prices. */
export function asBlocks(
  { terms, prices, blocks, constraints }: AggregativeMvi,
  lines: readonly PriceLine[],
): BlockMvi {
  return {
    blocks: blocks().map((variables) => {
      const { intercept, slope: coupling } = lines[variables[0]];
      return { variables, intercept, coupling, ownCoupling: conductIn(prices[variables[0]]) * coupling };
    }),
    terms: terms.map((term, j) => plusQuadratic(term, 0, -lines[j].intercept, 0)),
    constraints,
  };
}

/** The line that a block would see if the price ran straight on from S. For a price that is straight or isoelastic. */
export function tangentOf(price: PriceFunction, total: number): PriceLine {
  if (price.line) return price.line;
  const { of, conduct, forward } = price.perception ?? { of: price, conduct: 1, forward: 0 };
  const slope = (of.flexibility! * price.value(total)) / total;
  return { intercept: price.value(total) + slope * (total + conduct * forward), slope };
}

function conductIn({ perception }: PriceFunction): number {
  return perception?.conduct ?? 1;
}
