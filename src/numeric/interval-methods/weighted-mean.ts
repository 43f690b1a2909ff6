/** Encloses a weighted mean. Interval arithmetic would count each weight twice, and give a wider range. */

import type { Interval } from "../interval.js";
import { dot, greatest, least, sum } from "../vectors.js";

/** The range of a weighted mean whose values lie in intervals, and whose weights lie between bounds not below 0. */
export function meanRange(values: readonly Interval[], lower: readonly number[], upper: readonly number[]): Interval {
  const lows = values.map(({ lo }) => lo);
  const highs = values.map(({ hi }) => hi);
  // With no weight at all the mean is a plain one, of every value.
  if (!(sum(lower) > 0)) return { lo: least(lows), hi: greatest(highs) };
  return {
    lo: -greatestMean(
      lows.map((value) => -value),
      lower,
      upper,
    ),
    hi: greatestMean(highs, lower, upper),
  };
}

/** From the largest value down, raising a weight pays for as long as its value is above the mean. */
function greatestMean(values: readonly number[], lower: readonly number[], upper: readonly number[]): number {
  let total = dot(values, lower);
  let weight = sum(lower);
  for (const i of [...values.keys()].sort((a, b) => values[b] - values[a])) {
    if (values[i] * weight <= total) break;
    total += values[i] * (upper[i] - lower[i]);
    weight += upper[i] - lower[i];
  }
  return total / weight;
}
