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

/** Its place, and a level and a slope. */
const PARAMETERS_OF_BREAK = 3;

/** The part of the draws that stands for each end of an input's range. */
const END = 0.05;

/** A line is not broken to explain less than this part of the variance. */
const NEGLIGIBLE = 0.001;

/** `results` holds one run of all the draws for each band, with NaN where there is none. Each band is fitted by itself. */
export function driversOf(sample: Sample, results: Float64Array): Driver[] {
  const { inputs, count } = sample;
  const values = inputs.map((_, input) =>
    Float64Array.from({ length: count }, (__, draw) => sample.valueAt(input, draw)),
  );
  const bands = Array.from({ length: results.length / count }, (_, band) =>
    results.subarray(band * count, (band + 1) * count),
  );
  const fits = bands.flatMap((band) => fitOf(values, band) ?? []);
  if (fits.length === 0) return [];
  const spread = sum(fits.map((fit) => fit.spread));
  const drivers = inputs.map(({ target }, input) => {
    const total = (key: keyof Effect): number => sum(fits.map(({ effects }) => effects[input][key]));
    const share = spread > 0 ? clamp(total("explained") / spread, 0, 1) : 0;
    return { target, share, low: total("low") / fits.length, high: total("high") / fits.length };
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
  const rest = results.map((value) => (Number.isNaN(value) ? 0 : value - level));
  const spread = squares(rest);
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
        (PARAMETERS_OF_BREAK * Math.log(length) * squares(rest)) / length,
        NEGLIGIBLE * spread,
      );
      const target = fitted.map((value, k) => value + rest[order[k]]);
      line.freedom = brokenLine(
        Float64Array.from(order, (draw) => own[draw]),
        target,
        worthBreaking,
        fitted,
      );
      order.forEach((draw, k) => (rest[draw] = target[k] - fitted[k]));
    }
  }
  const noise = squares(rest) / Math.max(1, length - 1 - sum(lines.map(({ freedom }) => freedom)));
  const end = Math.ceil(END * length);
  const effects = lines.map(({ fitted, freedom }) => ({
    // A line fitted to pure noise would explain some.
    explained: squares(fitted) - freedom * noise,
    low: level + sum(fitted.subarray(0, end)) / end,
    high: level + sum(fitted.subarray(-end)) / end,
  }));
  return { spread, effects };
}
