/**
 * Which inputs drive a result. It is fitted as a sum of one step function of each input, by backfitting (Hastie and Tibshirani
 * 1990), and an input's share is the variance of its function over the result's. That estimates its first-order Sobol index.
 * Unlike a correlation it sees an effect that rises and then falls, and it is not misled where two inputs moved together by chance.
 */

import { SOLVED } from "../../numeric/tolerances.js";
import { clamp, sum, zeros } from "../../numeric/vectors.js";
import { Sample } from "./sample.js";
import type { Driver } from "./types.js";

const STEPS = { most: 20, drawsEach: 20 };
const PASSES = 4;

/** `results` holds one run of all the draws for each band, with NaN where there is none. A band's own level counts for nothing. */
export function driversOf({ inputs, strata, count }: Sample, results: Float64Array): Driver[] {
  const rest = results.slice();
  const known = Uint32Array.from(results.keys()).filter((point) => !Number.isNaN(results[point]));
  if (known.length === 0) return [];
  const meanOver = (read: (point: number) => number): number =>
    known.reduce((total, point) => total + read(point), 0) / known.length;
  const level = meanOver((point) => results[point]);
  for (let first = 0; first < rest.length; first += count) {
    const band = rest.subarray(first, first + count);
    const own = band.filter((value) => !Number.isNaN(value));
    const mean = sum(own) / own.length;
    for (let k = 0; k < band.length; k++) band[k] -= mean;
  }
  const variance = meanOver((point) => rest[point] ** 2);

  const draws = Math.min(count, known.length);
  const steps = Math.round(clamp(draws / STEPS.drawsEach, 2, STEPS.most));
  const stepOf = (input: number, point: number): number => Math.floor((strata[input][point % count] * steps) / count);
  const [effects, sizes] = [0, 1].map(() => inputs.map(() => zeros(steps)));
  sizes.forEach((own, input) => known.forEach((point) => own[stepOf(input, point)]++));
  for (let pass = 0; pass < PASSES; pass++) {
    effects.forEach((effect, input) => {
      const more = zeros(steps);
      for (const point of known) more[stepOf(input, point)] += rest[point] / sizes[input][stepOf(input, point)];
      for (const point of known) rest[point] -= more[stepOf(input, point)];
      more.forEach((value, step) => (effect[step] += value));
    });
  }

  // Steps fitted to pure noise would explain this much.
  const byChance =
    ((steps - 1) * meanOver((point) => rest[point] ** 2)) / Math.max(1, draws - inputs.length * (steps - 1) - 1);
  const isFlat = Math.sqrt(variance) <= SOLVED * Math.abs(level);
  const drivers = inputs.map(({ target }, input) => {
    const explained = meanOver((point) => effects[input][stepOf(input, point)] ** 2);
    const seen = effects[input].filter((_, step) => sizes[input][step] > 0);
    return {
      target,
      share: isFlat ? 0 : clamp((explained - byChance) / variance, 0, 1),
      low: level + seen[0],
      high: level + seen[seen.length - 1],
    };
  });
  return drivers.sort((a, b) => b.share - a.share);
}
