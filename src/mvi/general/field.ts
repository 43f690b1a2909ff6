/** Scalar fields: functions of all the variables, with the gradients and enclosures that global methods need. */

import { partials } from "../../formula/differentiate.js";
import { encloser, jointEncloser } from "../../formula/enclose.js";
import { evaluator } from "../../formula/evaluate.js";
import type { Expression } from "../../formula/expression.js";
import { add, exactly, type Interval, scale } from "../../numeric/interval.js";
import { DIFFERENCE_STEP, SOLVED } from "../../numeric/tolerances.js";
import { clamp, dot, sum, zeros } from "../../numeric/vectors.js";

export type Point = readonly number[];
export type Box = readonly Interval[];
export type Increasing = (x: readonly number[]) => number;

export interface SecondDerivative {
  /** i ≥ j. */
  readonly i: number;
  readonly j: number;
  readonly range: Interval;
}

export interface Field {
  value(y: Point): number;
  gradient(y: Point): number[];
  /** Holds every value on a box. */
  range(box: Box): Interval;
  /** Those that are not 0 on a box. A black box has none to give. */
  readonly hessian?: (box: Box) => SecondDerivative[];
}

export interface FieldConstraint {
  readonly field: Field;
  readonly min: number;
  readonly max: number;
}

/**
 * How much a function would change if each coordinate in turn moved by its own size, at the slopes that it has there.
 * Tolerances are fractions of this. It rests on the point alone: on a wide box, a steep formula's range says nothing.
 */
export function sensitivity(f: (x: Point) => number, x: Point): number {
  const value = f(x);
  return sum(
    x
      .map((part, i) => Math.abs(f(x.with(i, part * (1 - DIFFERENCE_STEP))) - value) / DIFFERENCE_STEP)
      .filter(Number.isFinite),
  );
}

/**
 * `tolerance` is a fraction of the size of the bound that is passed and of the constraint's terms, but never of the
 * excess.
 */
export function isMet({ field, min, max }: FieldConstraint, y: Point, tolerance = SOLVED): boolean {
  const value = field.value(y);
  if (!Number.isFinite(value)) return false;
  const nearest = clamp(value, min, max);
  if (value === nearest) return true;
  const size = Math.abs(nearest) + sensitivity((at) => field.value(at), y);
  return Number.isFinite(size) && Math.abs(value - nearest) <= tolerance * size;
}

/** A formula in the first `size` variables. Any later ones are parameters, given to the function returned. */
export function formulaField(expression: Expression, size: number): (parameters?: Point) => Field {
  const value = evaluator(expression);
  const range = encloser(expression);
  const first = [...partials(expression)].filter(([i]) => i < size);
  const slopes = first.map(([i, slope]) => ({ i, at: evaluator(slope) }));
  const second = first.flatMap(([i, slope]) =>
    [...partials(slope)].filter(([j]) => j <= i).map(([j, entry]) => ({ i, j, entry })),
  );
  const curvatures = jointEncloser(second.map(({ entry }) => entry));
  return (parameters = []) => {
    const fixed = parameters.map(exactly);
    return {
      value: (y) => value(y.concat(parameters)),
      range: (box) => range(box.concat(fixed)),
      gradient: (y) => {
        const all = y.concat(parameters);
        const gradient = zeros(size);
        for (const { i, at } of slopes) gradient[i] = at(all);
        return gradient;
      },
      hessian: (box) => {
        const ranges = curvatures(box.concat(fixed));
        return second.map(({ i, j }, k) => ({ i, j, range: ranges[k] }));
      },
    };
  };
}

export function plusLinear(field: Field, weights: Point): Field {
  return {
    value: (y) => field.value(y) + dot(weights, y),
    gradient: (y) => field.gradient(y).map((slope, i) => slope + weights[i]),
    range: (box) => box.reduce((total, range, i) => add(total, scale(range, weights[i])), field.range(box)),
    hessian: field.hessian,
  };
}

/** `rising − falling`, for black boxes that both increase: their values at a box's two corners enclose it. */
export function monotonicField(domain: Box, rising: Increasing, falling: Increasing = () => 0): Field {
  const value = (y: Point): number => rising(y) - falling(y);
  return {
    value,
    range: (box) => {
      const p = box.map(({ lo }) => lo);
      const q = box.map(({ hi }) => hi);
      return { lo: rising(p) - falling(q), hi: rising(q) - falling(p) };
    },
    gradient: (y) =>
      domain.map(({ lo, hi }, i) => {
        const from = Math.max(lo, y[i] - DIFFERENCE_STEP * (hi - lo));
        const to = Math.min(hi, y[i] + DIFFERENCE_STEP * (hi - lo));
        return (value(y.with(i, to)) - value(y.with(i, from))) / (to - from) || 0;
      }),
  };
}

export function boxOf(lower: ArrayLike<number>, upper: ArrayLike<number>): Interval[] {
  return Array.from(lower, (lo, i) => ({ lo, hi: upper[i] }));
}
