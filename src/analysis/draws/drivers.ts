/**
 * Which inputs drive a result. It is fitted as a sum of one broken line in each input, by backfitting (Hastie and Tibshirani
 * 1990), and an input's share is the variance of its line over the result's. That estimates its first-order Sobol index.
 * Unlike a correlation it sees an effect that rises and then falls, and it is not misled where two inputs moved together by chance.
 */
import { SOLVED } from "../../numeric/tolerances.js";
import { clamp, sum } from "../../numeric/vectors.js";
import { brokenLine } from "./broken-line.js";
import type { Sample } from "./latin-hypercube.js";
import type { Driver } from "./uncertainty.js";

const PASSES = 5;

/** Its position, and a level and a slope. */
const PARAMETERS_OF_BREAK = 3;

/** The part of the draws that stands for each end of an input's range. */
const END = 0.05;

/** A line is not broken to explain less than this part of the variance. @heuristic */
const LEAST_GAIN_OF_BREAK = 0.001;

/** One run of all the draws: those at one value of the axes, or for one case. */
export interface BandOfResults {
  /** NaN where a draw has none. */
  readonly results: Float64Array;
  readonly duration: number;
}

/** Each band is fitted by itself, and counts by its duration. */
export function driversOf(sample: Sample, bands: readonly BandOfResults[]): Driver[] {
  const { inputs, count } = sample;
  const values = inputs.map((_, input) =>
    Float64Array.from({ length: count }, (__, draw) => sample.valueAt(input, draw)),
  );
  const fits = bands.flatMap(({ results, duration }) => {
    const fit = fitOf(values, results);
    return fit ? [{ ...fit, duration }] : [];
  });
  if (fits.length === 0) return [];
  const wholeDuration = sum(fits.map(({ duration }) => duration));
  const spread = sum(fits.map((fit) => fit.duration * fit.spread));
  const drivers = inputs.map(({ target }, input) => {
    const total = (key: keyof Effect): number =>
      sum(fits.map(({ duration, effects }) => duration * effects[input][key]));
    const share = spread > 0 ? clamp(total("explained") / spread, 0, 1) : 0;
    return { target, share, low: total("low") / wholeDuration, high: total("high") / wholeDuration };
  });
  return drivers.sort((a, b) => b.share - a.share);
}

interface Effect extends Pick<Driver, "low" | "high"> {
  readonly explained: number;
}

const squares = (list: Float64Array): number => list.reduce((total, value) => total + value * value, 0);

/** `spread` and `explained` are sums of squares. */
function fitOf(values: readonly Float64Array[], results: Float64Array): { spread: number; effects: Effect[] } | null {
  const known = Uint32Array.from(results.keys()).filter((draw) => !Number.isNaN(results[draw]));
  const { length } = known;
  if (length === 0) return null;
  const level = known.reduce((total, draw) => total + results[draw], 0) / length;
  const residuals = results.map((value) => (Number.isNaN(value) ? 0 : value - level));
  const spread = squares(residuals);
  if (Math.sqrt(spread / length) <= SOLVED * Math.abs(level))
    return { spread: 0, effects: values.map(() => ({ explained: 0, low: level, high: level })) };

  const lines = values.map((own) => ({
    own,
    order: known.toSorted((a, b) => own[a] - own[b]),
    fitted: new Float64Array(length),
    freedom: 0,
  }));
  for (let pass = 0; pass < PASSES; pass++) {
    for (const line of lines) {
      const { own, order, fitted } = line;
      // Schwarz's criterion.
      const worthBreaking = Math.max(
        (PARAMETERS_OF_BREAK * Math.log(length) * squares(residuals)) / length,
        LEAST_GAIN_OF_BREAK * spread,
      );
      const target = fitted.map((value, k) => value + residuals[order[k]]);
      line.freedom = brokenLine(
        Float64Array.from(order, (draw) => own[draw]),
        target,
        worthBreaking,
        fitted,
      );
      for (let k = 0; k < length; k++) residuals[order[k]] = target[k] - fitted[k];
    }
  }
  const noise = squares(residuals) / Math.max(1, length - 1 - sum(lines.map(({ freedom }) => freedom)));
  const end = Math.ceil(END * length);
  const effects = lines.map(({ fitted, freedom }) => ({
    // A line fitted to pure noise would explain some.
    explained: squares(fitted) - freedom * noise,
    low: level + sum(fitted.subarray(0, end)) / end,
    high: level + sum(fitted.subarray(-end)) / end,
  }));
  return { spread, effects };
}
