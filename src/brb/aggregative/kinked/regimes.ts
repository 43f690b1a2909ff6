/** A kinked price, cut into the ranges of S within which the first-order conditions have one form. */

import type { PriceFunction, PriceLine } from "../../../mvi/aggregative.js";
import type { KinkedPrice } from "../../../mvi/kinked.js";
import type { Interval } from "../../../numeric/interval.js";
import { exactly, intersect } from "../../../numeric/interval.js";

export interface Slope {
  readonly shape: "slope";
  readonly range: Interval;
  readonly line: PriceLine;
}

/** One price, and how fast it falls on each side: at a kink, or along a flat stretch. */
export interface Level {
  readonly shape: "level";
  readonly range: Interval;
  readonly price: number;
  readonly fallBelow: number;
  readonly fallAbove: number;
}

export interface Curve {
  readonly shape: "curve";
  readonly range: Interval;
  readonly price: PriceFunction;
}

export type Regime = Slope | Level | Curve;

/** Each stretch that S can reach, and the kink at its end. */
export function regimesOf(whole: KinkedPrice, reach: Interval): Regime[] {
  return whole.stretches.flatMap((stretch, k): Regime[] => {
    const { price, hi: end } = stretch;
    const range = intersect(stretch, reach);
    if (!range) return [];
    const next = whole.stretches[k + 1];
    if (!next || end > range.hi) return [inside(price, range)];
    const falls = { fallBelow: -price.slope(end), fallAbove: -next.price.slope(end) };
    const level = price.line?.slope === 0 ? price.line.intercept : whole.value(end);
    return [inside(price, range), { shape: "level", range: exactly(end), price: level, ...falls }];
  });
}

function inside(price: PriceFunction, range: Interval): Regime {
  const { line } = price;
  if (!line) return { shape: "curve", range, price };
  if (line.slope !== 0) return { shape: "slope", range, line };
  return { shape: "level", range, price: line.intercept, fallBelow: 0, fallAbove: 0 };
}
