/** What the code for price competition knows of a form of demand. */

import type { Expression } from "../../../formula/expression.js";
import type { Point } from "../../../mvi/general/field.js";
import { noteWork } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import type { LinearForm } from "../../../numeric/linear/linear-constraint.js";
import type { Vector } from "../../../numeric/vectors.js";

/** A term of rank one in the diversion of buyers. Of what j loses, `from_j × to_k` goes to k. */
export interface DiversionTerm {
  readonly from: LinearForm;
  readonly to: LinearForm;
}

/**
 * Demand at some prices. Its derivatives are `∂q_k/∂p_j = outflow_j × (Σ from_j to_k − [j = k])`, summed over its terms of diversion,
 * which is the split of Morrow and Skerlos (2011). Logit has one such term, so no n-by-n matrix is ever needed.
 */
export interface Sales {
  readonly quantities: Vector;
  /** The sales that a product loses per unit of its price, before any come back. */
  readonly outflows: Vector;
  /** Quantity over outflow: the markup of a firm that wins none of them back. */
  readonly bareMarkups: Vector;
  readonly diversionTerms: readonly DiversionTerm[];
  /** The area under demand; where that has no level, up to a constant. */
  surplus(): number;
  /** The demand for some of the products, with the others' prices held. */
  among(rows: readonly number[]): DemandSystem;
}

/** One firm's choice with constant costs: to maximise `Σ weight × (price − cost) × quantity` between the bounds. */
export interface Pricing {
  readonly costs: Vector;
  /** 1 for its own products. A product in which it has a stake has its price as both bounds. */
  readonly weights: Vector;
  readonly lower: Vector;
  readonly upper: Vector;
}

/** Profit as a formula, in variables from which the prices follow, on a box that holds every best reply. */
export interface ProfitFormula {
  readonly profit: Expression;
  readonly box: Interval[];
  /** Where no such box is known: the most that can be earned outside this one. */
  readonly mostBeyond?: number;
  pricesOf(variables: Point): Point;
}

/** The most that a firm can earn, and prices that may come near to it. */
export interface ProfitBound {
  readonly most: number;
  readonly prices: Point;
}

export interface DemandSystem {
  at(prices: Vector): Sales;
  /** Whether sales reach 0 at a finite price. They then fall about in proportion to the price, and not exponentially. */
  readonly canRunOut?: boolean;
  /**
   * Where they can: the highest prices, none above its offer, at which no demand is negative. An offer may be infinite.
   * Null if there are no such prices, or no highest.
   */
  virtualPrices?(offers: Vector): Float64Array | null;
  /**
   * Only where products may be complements, so that a rise in one price can lower another's sales. Of a system of one
   * product: the least that it sells at a price, however the prices that are held may rise.
   */
  readonly leastSalesOf?: ((price: number) => number) | undefined;
  readonly isLinear?: boolean;
  /** Whether demand has a meaning only at positive prices. */
  readonly needsPositivePrices?: boolean;
  /**
   * Where profit is a ratio N / D: the prices that maximise `N − profit × D` globally. Null if that is not known.
   * They earn more than `profit` unless no prices do (Dinkelbach 1967).
   */
  bestAgainst?(profit: number, pricing: Pricing): Float64Array | null;
  /** Prices that no best reply exceeds. */
  ceilings?(pricing: Pricing): number[];
  /** By a method that is quick, but not always tight. It ends once the bound is down to `enough`. */
  profitBound?(pricing: Pricing, enough: number): ProfitBound | null;
  /** Profit as one price moves alone, where that costs less than working out all the sales. */
  profitsAlong?(pricing: Pricing, prices: Vector): (row: number) => (price: number) => number;
  /** Null if it would be too long to search, or is not proven to bound the profit. */
  profitFormula?(pricing: Pricing): ProfitFormula | null;
}

/** `effects[k][j]` is ∂q_k/∂p_j among the given rows. */
export function effectsAmong({ outflows, diversionTerms }: Sales, rows: readonly number[]): Float64Array[] {
  const places = new Int32Array(outflows.length).fill(-1);
  rows.forEach((row, k) => (places[row] = k));
  const effects = rows.map((row, k) => new Float64Array(rows.length).fill(-outflows[row], k, k + 1));
  for (const { from, to } of diversionTerms) {
    from.indices.forEach((j, a) => {
      if (places[j] < 0) return;
      noteWork(to.indices.length);
      to.indices.forEach((k, b) => {
        if (places[k] >= 0) effects[places[k]][places[j]] += outflows[j] * from.weights[a] * to.weights[b];
      });
    });
  }
  return effects;
}

/** Each product's elasticity in its own price, as a positive number. */
export function ownElasticities({ bareMarkups, diversionTerms }: Sales, prices: Vector): number[] {
  const lost = Array.from(prices, () => 1);
  for (const { from, to } of diversionTerms) {
    const received = new Map(Array.from(to.indices, (row, k) => [row, to.weights[k]]));
    from.indices.forEach((row, k) => (lost[row] -= from.weights[k] * (received.get(row) ?? 0)));
  }
  return lost.map((part, row) => (part * prices[row]) / bareMarkups[row]);
}

export function picked(values: Vector, rows: readonly number[]): Float64Array {
  const some = new Float64Array(rows.length);
  for (let k = 0; k < rows.length; k++) some[k] = values[rows[k]];
  return some;
}
