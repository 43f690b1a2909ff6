/** Summaries of lists in which a missing value is NaN. */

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

/** Each value stands for the middle of its stratum, and percentiles between two are interpolated. */
function percentilesOf(sorted: Float64Array): Percentiles {
  const entries = Object.entries(PERCENTILES).map(([key, part]) => {
    const place = clamp(part * sorted.length - 0.5, 0, sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return [key, below + (place % 1) * (above - below)];
  });
  return { mean: sum(sorted) / sorted.length, ...Object.fromEntries(entries) };
}

/** Null if no draw has the figure. */
export function spreadOf(lows: Float64Array, highs: Float64Array): Spread | null {
  const known = sortedKnown(lows);
  if (known.length === 0) return null;
  const [lowest, highest] = [known, sortedKnown(highs)].map(percentilesOf);
  const [mean, p50] = (["mean", "p50"] as const).map((key) => (lowest[key] + highest[key]) / 2);
  return {
    mean,
    p5: lowest.p5,
    p25: lowest.p25,
    p50,
    p75: highest.p75,
    p95: highest.p95,
    count: known.length,
    lowest,
    highest,
  };
}

export function histogramOf(lows: Float64Array, highs: Float64Array): Uncertainty["histogram"] {
  const [lowest, highest] = [lows, highs].map(sortedKnown);
  const [from, to] = [lowest[0], highest[highest.length - 1]];
  if (lowest.length === 0) return [];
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
