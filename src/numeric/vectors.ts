/** Sums, products and extremes of lists of numbers. */

import { ROUNDING } from "./tolerances.js";

export type Vector = ArrayLike<number>;

export function sum(values: Vector): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: Vector, b: Vector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/**
 * For large vectors. Seeing one kind of array, and with two sums in flight, it runs several times faster than `dot`.
 */
export function denseDot(a: Float64Array, b: Float64Array): number {
  let even = 0;
  let odd = a.length % 2 === 1 ? a[a.length - 1] * b[a.length - 1] : 0;
  for (let i = 1; i < a.length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd;
}

/** Unlike `Math.min(...values)`, this takes a list of any length. */
export function least(values: Vector): number {
  let found = Infinity;
  for (let i = 0; i < values.length; i++) found = Math.min(found, values[i]);
  return found;
}

export function greatest(values: Vector): number {
  let found = -Infinity;
  for (let i = 0; i < values.length; i++) found = Math.max(found, values[i]);
  return found;
}

export function maxNorm(values: Vector): number {
  return Math.max(0, greatest(values), -least(values));
}

export function clamp(value: number, lo: number, hi: number): number {
  const raised = value < lo ? lo : value;
  return raised > hi ? hi : raised;
}

export function zeros(length: number): number[] {
  return Array<number>(length).fill(0);
}

/** 1 at the given index, and 0 elsewhere. */
export function unitVector(length: number, index: number): number[] {
  return zeros(length).with(index, 1);
}

/** The point a given fraction of the way from a to b. */
export function between(a: readonly number[], b: readonly number[], fraction: number): number[] {
  return a.map((from, i) => from + fraction * (b[i] - from));
}

/** A sum in which terms that cancel but for rounding give exactly 0, so that ties survive a change of units. */
export function cancellingSum(a: number, b: number): number {
  const total = a + b;
  return Math.abs(total) < ROUNDING * Math.abs(a) ? 0 : total;
}

/** The k-th of a series of weights from 1 to 2, of which no simple combination cancels. */
export function unevenWeight(k: number): number {
  // On fractions the operator % is a call, and slow in a loop over every row.
  return 1 + k * Math.SQRT2 - Math.floor(k * Math.SQRT2);
}
