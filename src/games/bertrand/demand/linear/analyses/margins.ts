/** The margins at which linear demand has given own elasticities. */

import { InputError } from "../../../../../model/errors/input-error.js";
import { noteWork, WORK_OF_A_ROW } from "../../../../../numeric/budget.js";
import { fixedPoint } from "../../../../../numeric/local-methods/fixed-point.js";
import { SOLVED } from "../../../../../numeric/tolerances.js";
import { maxNorm, sum } from "../../../../../numeric/vectors.js";
import type { Sale } from "../../../../roles/calibrator.js";

/** The part of another row's profit that a row's owner counts. */
export type Counts = (row: number, other: number) => number;

export type Diversions = readonly (readonly number[])[];

/** In proportion to shares, of which buying nothing has one. */
export function proportionalDiversions(rows: readonly Sale[], outsideShare: number): Diversions {
  const total = sum(rows.map(({ quantity }) => quantity));
  const shares = rows.map(({ quantity }) => ((1 - outsideShare) * quantity) / total);
  return shares.map((from, j) => shares.map((to, i) => (i === j ? 0 : to / (1 - from))));
}

/** What the owner earns on its other products, and its stakes, for each sale that one product loses. */
export function wonBack(row: number, markups: ArrayLike<number>, diversions: Diversions, counts: Counts): number {
  noteWork(WORK_OF_A_ROW * markups.length);
  return sum(diversions[row].map((ratio, other) => (other === row ? 0 : counts(row, other) * ratio * markups[other])));
}

/**
 * Every row has a margin or an elasticity. An elasticity fixes the slope, so that the first-order condition reads
 * `markup = price / elasticity + what is won back`. Null if no positive markups meet those.
 */
export function marginsOf(rows: readonly Sale[], diversions: () => Diversions, counts: Counts): number[] | null {
  if (rows.every(({ margin }) => margin !== undefined)) return rows.map(({ margin }) => margin!);
  const ratios = diversions();
  const bare = Float64Array.from(rows, ({ price, margin, elasticity }) => price * (margin ?? 1 / elasticity!));
  const wanted = (markups: Float64Array): Float64Array =>
    bare.map((markup, row) => (rows[row].elasticity ? markup + wonBack(row, markups, ratios, counts) : markup));
  const { image, residual } = fixedPoint(wanted, bare, (markups) => markups);
  const isSound = maxNorm(residual) <= SOLVED && image.every((markup) => markup > 0);
  return isSound ? rows.map(({ price, margin }, row) => margin ?? image[row] / price) : null;
}

export function refuseElasticities(): never {
  throw new InputError({
    column: "margin",
    cause: "No margins go with these own elasticities: an owner wins back every sale that it loses.",
    remedy: "Give an outside share, or lower the diversions between the owner's products.",
  });
}
