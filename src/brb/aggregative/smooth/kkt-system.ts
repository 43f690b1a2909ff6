/**
 * The unknowns and linear equations of a smooth aggregative MVI's Karush-Kuhn-Tucker conditions, and the first box for
 * them.
 */

import type { PriceFunction, SmoothMvi } from "../../../mvi/aggregative.js";
import { cornersOf } from "../../../mvi/pieces/arcs.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { rangeOf, slopesAround, valueIn } from "../../../mvi/pieces/piece.js";
import { add, ENTIRE, exactly, type Interval, scale, widen } from "../../../numeric/interval.js";
import { type LinearConstraint, sumEquation } from "../../../numeric/linear/linear-constraint.js";
import { FEW_OPERATIONS, ROUNDING } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { Box, State } from "./box.js";

/** A block of the MVI, with the index of the unknown that holds its sum. */
export interface SummedBlock {
  readonly variables: readonly number[];
  readonly price: PriceFunction;
  /** That is the variable itself, if it is alone. */
  readonly own: number;
}

/** A smooth MVI with its unknowns numbered. */
export class KktSystem {
  readonly mvi: SmoothMvi;
  readonly size: number;
  /** The index of S. */
  readonly total: number;
  readonly firstMultiplier: number;
  readonly greatestTotal: number;
  readonly blocks: SummedBlock[];
  /** Each variable's weight in the constraints, by the index of their multipliers. */
  readonly charges: { index: number; weight: number }[][];
  private readonly sums: LinearConstraint[];

  constructor(mvi: SmoothMvi) {
    this.mvi = mvi;
    this.size = mvi.terms.length;
    this.total = mvi.terms.length;
    this.greatestTotal = sum(mvi.terms.map((term) => rangeOf(term).hi));
    this.sums = [];
    this.blocks = mvi.blocks.map((block) => {
      if (block.variables.length === 1) return { ...block, own: block.variables[0] };
      const own = this.total + 1 + this.sums.length;
      this.sums.push(sumEquation(block.variables, own));
      return { ...block, own };
    });
    this.sums.push(
      sumEquation(
        this.blocks.map(({ own }) => own),
        this.total,
      ),
    );
    this.firstMultiplier = this.size + this.sums.length;
    this.charges = mvi.terms.map(() => []);
    mvi.constraints.forEach(({ indices, weights }, k) => {
      indices.forEach((j, e) => this.charges[j].push({ index: this.firstMultiplier + k, weight: weights[e] }));
    });
  }

  firstBox(): Box {
    const { terms, constraints } = this.mvi;
    const ends = (end: "lo" | "hi", multiplier: number): Float64Array => {
      const values = terms.map((term) => rangeOf(term)[end]);
      const rounding = end === "lo" ? 1 - ROUNDING : 1 + ROUNDING;
      for (const { indices } of this.sums)
        values[indices[indices.length - 1]] = rounding * sum(indices.slice(0, -1).map((j) => values[j]));
      return new Float64Array([...values, ...constraints.map(() => multiplier)]);
    };
    const states = terms.map((term, j): State[] => {
      const corners = cornersOf(term).map(({ x0, t0, t1, value }) => {
        const size = Math.max(0, ...[t0, t1].filter(Number.isFinite).map(Math.abs));
        return { lo: x0, hi: x0, piece: null, slopes: widen({ lo: t0, hi: t1 }, FEW_OPERATIONS * size), value };
      });
      const stretches = term.filter(({ lo, hi }) => lo < hi).map((piece) => ({ lo: piece.lo, hi: piece.hi, piece }));
      const held = this.charges[j].length > 0 ? cliffsOf(term) : [];
      return [...corners, ...held, ...stretches].sort((a, b) => a.lo - b.lo || a.hi - b.hi);
    });
    const lower = ends("lo", -Infinity);
    lower[this.total] = Math.max(lower[this.total], this.mvi.leastTotal ?? 0);
    return { lower, upper: ends("hi", Infinity), states, sides: constraints.map(() => null), trimmedFrom: -Infinity };
  }

  /** The sums, and the constraints with each binding one as an equation. */
  linearConditions({ sides }: Box): LinearConstraint[] {
    const constraints = this.mvi.constraints.map((constraint, k) => {
      const side = sides[k];
      return side === "min" || side === "max"
        ? { ...constraint, min: constraint[side], max: constraint[side] }
        : constraint;
    });
    return [...this.sums, ...constraints];
  }

  /** Those of the linear conditions that are equations, once every side is decided. */
  linearEquations(box: Box): LinearConstraint[] {
    const { length } = this.sums;
    return this.linearConditions(box).filter((_, k) => k < length || box.sides[k - length] !== "slack");
  }

  /** What the multipliers add to a variable's slope. */
  charge(j: number, rangeAt: (index: number) => Interval): Interval {
    return this.charges[j].reduce((total, { index, weight }) => add(total, scale(rangeAt(index), weight)), exactly(0));
  }
}

/**
 * The ends of pieces from which a term falls with infinite slope. No multiplier can hold a variable there, but a
 * constraint that leaves it no room does. The variable is then a constant, and has no condition to meet.
 */
function cliffsOf(term: Piecewise): State[] {
  return [...new Set(term.flatMap(({ lo, hi }) => [lo, hi]))].flatMap((x) => {
    const { left, right } = slopesAround(term, x);
    const isCliff = !(right > -Infinity) || !(left < Infinity);
    return isCliff ? { lo: x, hi: x, piece: null, slopes: ENTIRE, value: valueIn(term, x) } : [];
  });
}
