/** How numbers are shown to people: six digits in a table, four in a sentence, thousands grouped, and no rounding noise. */
import { COMPOUNDED, ONE_OPERATION } from "../numeric/tolerances.js";
import { maxNorm } from "../numeric/vectors.js";

/**
 * - `amount`: comparable values, which share their decimals.
 * - `figure`: unrelated values, each with its own decimals.
 * - `given`: input, shown with every digit that a person would have typed.
 * - `change`, `figure-change` and `percent-change` are `amount`, `figure` and `percent` with a sign.
 */
export type NumberStyle =
  "amount" | "figure" | "given" | "count" | "percent" | "change" | "figure-change" | "percent-change";

export interface Notation {
  readonly style: NumberStyle;
  /** Null where each value takes its own. */
  readonly decimals: number | null;
  /** A value no larger than this is shown as 0. */
  readonly noise: number;
}

export const PERCENT = 100;

const DIGITS = 6;
const SENTENCE_DIGITS = 4;
const GIVEN_DIGITS = 12;
/** A value far smaller than its neighbours still gets this many, so that it is not mistaken for 0. */
const FEWEST_DIGITS = 2;
/** The sizes that are written without an exponent. @heuristic */
const PLAIN = { least: 0.0001, most: 1e15 };
/** A count up to this is shown as 0, and so takes no sign. A half itself rounds up. */
const ROUNDS_TO_ZERO = 0.5 - ONE_OPERATION;

function isScientific(value: number): boolean {
  const size = Math.abs(value);
  return size !== 0 && (size < PLAIN.least || size >= PLAIN.most);
}

/** The decimals that show a value to so many significant digits. */
function decimalsFor(value: number, digits: number): number {
  return value === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
}

/** How many of so many decimals are left once trailing zeros are dropped. */
function decimalsNeeded(value: number, decimals: number): number {
  if (decimals === 0) return 0;
  return value.toFixed(decimals).split(".")[1].replace(/0+$/, "").length;
}

export function isPercent(style: NumberStyle): boolean {
  return style === "percent" || style === "percent-change";
}

export function isSigned(style: NumberStyle): boolean {
  return style.endsWith("change");
}

/** Input shares its decimals only if that takes few, so that one long value does not pad all the others. */
function givenDecimals(values: readonly number[]): number | null {
  const isPlain = values.every((value) => Math.abs(value) < PLAIN.most || value === Infinity);
  const fits = (decimals: number): boolean => values.every((value) => Number(value.toFixed(decimals)) === value);
  return isPlain ? ([0, 1, 2, 3].find(fits) ?? null) : null;
}

/** The notation that suits a column of values, which were computed from numbers of size `scale`. */
export function notationFor(values: readonly number[], style: NumberStyle, scale = 0): Notation {
  if (style === "given") return { style, decimals: givenDecimals(values), noise: 0 };
  if (style === "count") return { style, decimals: 0, noise: ROUNDS_TO_ZERO };
  if (isPercent(style)) return { style, decimals: 1, noise: COMPOUNDED };
  if (style === "figure" || style === "figure-change") return { style, decimals: null, noise: COMPOUNDED * scale };
  const finite = values.filter(Number.isFinite);
  const top = maxNorm(finite);
  const noise = COMPOUNDED * Math.max(top, scale);
  if (top <= noise) return { style, decimals: 0, noise };
  if (isScientific(top)) return { style, decimals: null, noise };
  const most = decimalsFor(top, DIGITS);
  let decimals = 0;
  for (let i = 0; i < finite.length && decimals < most; i++) {
    decimals = Math.max(decimals, decimalsNeeded(finite[i], most));
  }
  return { style, decimals, noise };
}

/** The decimals for one value, or null if it needs an exponent. */
export function decimalsOf(value: number, notation: Notation): number | null {
  const { style, decimals, noise } = notation;
  if (Math.abs(value) <= noise) return decimals ?? 0;
  const shown = isPercent(style) ? 100 * value : value;
  if (decimals !== null && (style === "count" || Math.abs(shown) >= 10 ** -decimals)) return decimals;
  if (isScientific(shown)) return null;
  return decimalsNeeded(shown, decimalsFor(shown, digitsOf(notation)));
}

function digitsOf({ style, decimals }: Notation): number {
  if (decimals !== null) return FEWEST_DIGITS;
  return style === "given" ? GIVEN_DIGITS : DIGITS;
}

export function writeNumber(value: number, notation: Notation): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "" : "unlimited";
  const { style, noise } = notation;
  const size = Math.abs(value) <= noise ? 0 : Math.abs(value) * (isPercent(style) ? 100 : 1);
  const decimals = decimalsOf(value, notation);
  const digits =
    decimals === null
      ? size.toExponential(digitsOf(notation) - 1).replace(/\.?0*e\+?/, "e")
      : size.toFixed(decimals).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  const sign = size === 0 ? "" : signOf(value, style);
  return `${sign}${digits}${isPercent(style) ? "%" : ""}`;
}

function signOf(value: number, style: NumberStyle): string {
  if (value < 0) return "-";
  return isSigned(style) ? "+" : "";
}

/** One number on its own, as in a table or a chart. */
export function formatNumber(value: number, style: NumberStyle = "figure", scale = 0): string {
  return writeNumber(value, notationFor([value], style, scale));
}

export function formatCount(count: number): string {
  return formatNumber(count, "count");
}

/** A number in a sentence or on a card. */
export function figure(value: number, digits = SENTENCE_DIGITS): string {
  return given(rounded(value, digits));
}

/** Two numbers in a sentence, with more digits than usual if it takes more to tell them apart. */
export function figuresApart(one: number, other: number, mostDigits = GIVEN_DIGITS): [string, string] {
  for (let digits = SENTENCE_DIGITS; digits <= mostDigits; digits++) {
    if (rounded(one, digits) !== rounded(other, digits)) return [figure(one, digits), figure(other, digits)];
  }
  return [figure(one), figure(one)];
}

export function withUnit(value: number, unit: string | undefined): string {
  return `${figure(value)}${unit ? ` ${unit}` : ""}`;
}

/** "3 to 5 kt", or "3 kt" where a table too would show the two ends alike. */
export function formatRange(low: number, high: number, unit?: string): string {
  return `${[...new Set(figuresApart(low, high, DIGITS))].join(" to ")}${unit ? ` ${unit}` : ""}`;
}

/** A range that is claimed to hold something, so that its ends are rounded outward. */
export function formatBounds(low: number, high: number, unit?: string): string {
  if (rounded(low, DIGITS) === rounded(high, DIGITS)) return withUnit(low, unit);
  const outward = (value: number, sign: number): number => {
    const nearest = rounded(value, SENTENCE_DIGITS);
    const lastPlace = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - SENTENCE_DIGITS);
    return sign * (nearest - value) >= -COMPOUNDED * Math.abs(value) ? nearest : nearest + sign * lastPlace;
  };
  return formatRange(outward(low, -1), outward(high, 1), unit);
}

/** To so many significant digits. */
export function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** A value with its rounding noise removed, where it was computed from numbers of size `scale`. */
export function denoised(value: number, scale: number): number {
  return Math.abs(value) <= COMPOUNDED * scale ? 0 : value;
}

/** A number from the input, as it was typed. */
export function given(value: number): string {
  return formatNumber(value, "given");
}
