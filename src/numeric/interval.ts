/** Interval arithmetic, rounded outward. An end may be infinite; an exact zero stays exact. */
import { ONE_OPERATION } from "./tolerances.js";

export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

export const ENTIRE: Interval = { lo: -Infinity, hi: Infinity };

/** The interval between two computed ends, widened for their rounding. An undefined end becomes infinite. */
export function outward(lo: number, hi: number): Interval {
  return {
    lo: Number.isNaN(lo) ? -Infinity : lo * (lo > 0 ? 1 - ONE_OPERATION : 1 + ONE_OPERATION),
    hi: Number.isNaN(hi) ? Infinity : hi * (hi > 0 ? 1 + ONE_OPERATION : 1 - ONE_OPERATION),
  };
}

export function exactly(value: number): Interval {
  return { lo: value, hi: value };
}

export function add(a: Interval, b: Interval): Interval {
  return outward(a.lo + b.lo, a.hi + b.hi);
}

export function subtract(a: Interval, b: Interval): Interval {
  return outward(a.lo - b.hi, a.hi - b.lo);
}

export function negate(a: Interval): Interval {
  return { lo: -a.hi, hi: -a.lo };
}

/** A product in which 0 × ∞ is 0, as it is for the ends of intervals. */
function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

export function scale(a: Interval, factor: number): Interval {
  const fromLo = times(a.lo, factor);
  const fromHi = times(a.hi, factor);
  return factor < 0 ? outward(fromHi, fromLo) : outward(fromLo, fromHi);
}

export function multiply(a: Interval, b: Interval): Interval {
  const p = times(a.lo, b.lo);
  const q = times(a.lo, b.hi);
  const r = times(a.hi, b.lo);
  const s = times(a.hi, b.hi);
  return outward(Math.min(p, q, r, s), Math.max(p, q, r, s));
}

export function divide(a: Interval, b: Interval): Interval {
  if ((b.lo < 0 && b.hi > 0) || (b.lo === 0 && b.hi === 0)) return ENTIRE;
  return multiply(a, outward(b.hi === 0 ? -Infinity : 1 / b.hi, b.lo === 0 ? Infinity : 1 / b.lo));
}

export function hull(a: Interval, b: Interval): Interval {
  return { lo: Math.min(a.lo, b.lo), hi: Math.max(a.hi, b.hi) };
}

export function intersect(a: Interval, b: Interval): Interval | null {
  const lo = Math.max(a.lo, b.lo);
  const hi = Math.min(a.hi, b.hi);
  return lo <= hi ? { lo, hi } : null;
}

export function widen(a: Interval, slack: number): Interval {
  return { lo: a.lo - slack, hi: a.hi + slack };
}

export function contains(a: Interval, value: number): boolean {
  return a.lo <= value && value <= a.hi;
}

export function width(a: Interval): number {
  return a.hi - a.lo;
}

export function midpoint(a: Interval): number {
  return a.lo + (a.hi - a.lo) / 2;
}

/** The largest absolute value in the interval. */
export function magnitude(a: Interval): number {
  return Math.max(-a.lo, a.hi);
}

/** A double has no more significant digits than this. */
const ALL_DIGITS = 17;

/** The number in the interval with the fewest digits, such as 0.0625 for a narrow one around 1/16. */
export function simplestIn(a: Interval): number {
  if (contains(a, 0)) return 0;
  for (let digits = 1; digits < ALL_DIGITS; digits++) {
    const candidate = Number(midpoint(a).toPrecision(digits));
    if (contains(a, candidate)) return candidate;
  }
  return midpoint(a);
}
