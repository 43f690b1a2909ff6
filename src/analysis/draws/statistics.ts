/** The mean, percentiles and histogram of a figure over the draws. A draw that lacks the figure has NaN. */

import { SAME_POINT } from "../../numeric/tolerances.js";
import { clamp, sum } from "../../numeric/vectors.js";
import { rounded } from "../../words/numbers.js";
import type { Percentiles, Spread, Uncertainty } from "./uncertainty.js";

const PERCENTILES = { p5: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95 };

const MOST_BINS = 24;
/** The round widths that a bin may have, in powers of ten. */
const WIDTHS = { one: 1, two: 2, five: 5, ten: 10 };

/** Enough to keep an edge apart from its neighbours, and too few to show its rounding. */
const EDGE_DIGITS = 12;

function sortedKnown(values: Float64Array): Float64Array {
  // Sorting puts NaN last.
  const sorted = values.toSorted();
  return sorted.subarray(0, sorted.findLastIndex((value) => !Number.isNaN(value)) + 1);
}

/** Each value stands for the middle of a stratum as wide as its duration, and percentiles between two are interpolated. */
function percentilesOf(values: Float64Array, durations: Float64Array): Percentiles {
  const order = Uint32Array.from(values.keys())
    .filter((draw) => !Number.isNaN(values[draw]))
    .sort((a, b) => values[a] - values[b]);
  const middles = new Float64Array(order.length);
  let wholeDuration = 0;
  for (const [rank, draw] of order.entries()) {
    middles[rank] = wholeDuration + durations[draw] / 2;
    wholeDuration += durations[draw];
  }
  const percentile = (part: number): number => {
    const position = clamp(part * wholeDuration, middles[0], middles[middles.length - 1]);
    const rank = middles.findLastIndex((middle) => middle <= position);
    const below = values[order[rank]];
    if (position === middles[rank]) return below;
    const fraction = (position - middles[rank]) / (middles[rank + 1] - middles[rank]);
    return below + fraction * (values[order[rank + 1]] - below);
  };
  return {
    mean: sum(Float64Array.from(order, (draw) => durations[draw] * values[draw])) / wholeDuration,
    p5: percentile(PERCENTILES.p5),
    p25: percentile(PERCENTILES.p25),
    p50: percentile(PERCENTILES.p50),
    p75: percentile(PERCENTILES.p75),
    p95: percentile(PERCENTILES.p95),
  };
}

/** Null if no draw has the figure. */
export function spreadOf(lows: Float64Array, highs: Float64Array, durations: Float64Array): Spread | null {
  const count = lows.filter((low) => !Number.isNaN(low)).length;
  if (count === 0) return null;
  const lowest = percentilesOf(lows, durations);
  const highest = percentilesOf(highs, durations);
  return {
    mean: (lowest.mean + highest.mean) / 2,
    p5: lowest.p5,
    p25: lowest.p25,
    p50: (lowest.p50 + highest.p50) / 2,
    p75: highest.p75,
    p95: highest.p95,
    count,
    lowest,
    highest,
  };
}

/** It counts draws, whatever their durations. */
export function histogramOf(lows: Float64Array, highs: Float64Array): Uncertainty["histogram"] {
  const [lowest, highest] = [lows, highs].map(sortedKnown);
  if (lowest.length === 0) return [];
  const from = lowest[0];
  const to = highest[highest.length - 1];
  if (to - from <= SAME_POINT * Math.abs(to)) return [{ from, to, lowest: lowest.length, highest: highest.length }];
  const narrowest = (to - from) / clamp(Math.sqrt(lowest.length), 2, MOST_BINS);
  const power = WIDTHS.ten ** Math.floor(Math.log10(narrowest));
  const width = power * (Object.values(WIDTHS).find((each) => each * power >= narrowest) ?? WIDTHS.ten);
  const first = Math.floor(from / width);
  const edge = (k: number): number => rounded((first + k) * width, EDGE_DIGITS);
  const bins = Array.from({ length: Math.ceil(to / width) - first }, (_, k) => ({
    from: edge(k),
    to: edge(k + 1),
    lowest: 0,
    highest: 0,
  }));
  const binOf = (value: number): (typeof bins)[number] =>
    bins[Math.min(Math.floor(value / width) - first, bins.length - 1)];
  for (const value of lowest) binOf(value).lowest++;
  for (const value of highest) binOf(value).highest++;
  return bins;
}
