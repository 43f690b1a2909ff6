/** Checks of single values. Each adds what it finds to `problems`, and returns whether the value can be used. */
import { parseFormula } from "../../formula/parse.js";
import type { Range } from "../declarations/columns.js";
import { type InputProblem, problemsOf } from "../errors/input-error.js";
import { type Problems, quote } from "../errors/problems.js";
import { suggestion } from "../errors/suggest.js";
import { formulaNames } from "../formula-cache.js";
import { LIMITS, pastLimit } from "../size-limits.js";

type Location = Pick<InputProblem, "row" | "column">;

export const NOT_A_BOUND: InputProblem = {
  cause: "Only an upper bound can be unlimited.",
  remedy: "Give a finite number.",
};

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The hot path of `checkNumber`, for loops that should build no `Location` until something is wrong. */
export function isInRange(value: unknown, range: Range): boolean {
  if (typeof value !== "number") return false;
  if (!(Math.abs(value) <= LIMITS.magnitude)) return value === Infinity && range === "ceiling";
  if (range === "any") return true;
  return range === "positive" ? value > 0 : value >= 0;
}

export function checkNumber(problems: Problems, value: unknown, range: Range, location: Location): boolean {
  if (isInRange(value, range)) return true;
  if (typeof value !== "number" || Number.isNaN(value)) return wrongType(problems, value, "a number", location);
  problems.add({ ...location, ...whyOutOfRange(value, range) });
  return false;
}

function whyOutOfRange(value: number, range: Range): InputProblem {
  if (!Number.isFinite(value)) return NOT_A_BOUND;
  if (Math.abs(value) > LIMITS.magnitude) {
    return { cause: `${value} is beyond the limit of ${LIMITS.magnitude}.`, remedy: "Use larger units." };
  }
  return range === "positive"
    ? { cause: `${value} is not positive.`, remedy: "Give a number above 0; a slope goes in without its minus sign." }
    : { cause: `${value} is negative.`, remedy: "Give 0 or more." };
}

export function isName(value: unknown): boolean {
  return typeof value === "string" && value.trim() !== "";
}

export function checkName(problems: Problems, value: unknown, location: Location): boolean {
  return isName(value) || wrongType(problems, value, "a name", location);
}

export function checkOptionalText(problems: Problems, value: unknown, location: Location): boolean {
  return value === undefined || typeof value === "string" || wrongType(problems, value, "text", location);
}

/** A list of at least one and at most `limit` things. */
export function checkList(
  problems: Problems,
  value: unknown,
  things: string,
  limit: number,
  location: Location,
): value is readonly unknown[] {
  if (!Array.isArray(value)) return wrongType(problems, value, `a list of ${things}`, location);
  if (value.length > 0 && value.length <= limit) return true;
  if (value.length === 0) problems.add({ ...location, cause: `There are no ${things}.`, remedy: "Give at least one." });
  else problems.add({ ...location, cause: pastLimit(value.length, things, limit), remedy: "Combine or remove some." });
  return false;
}

/** Reports unknown keys. True if the value is an object at all. */
export function checkKeys<Value>(
  problems: Problems,
  value: Value,
  known: readonly string[],
  location: Location = {},
): value is Value & Record<string, unknown> {
  if (!isRecord(value)) return wrongType(problems, value, "an object", location);
  for (const key in value) if (!known.includes(key)) problems.add({ ...location, ...unknownKey(key, known) });
  return true;
}

export function unknownKey(key: string, known: readonly string[]): InputProblem {
  return { cause: `The key ${quote(key)} is unknown.`, remedy: suggestion(key, known) };
}

export function checkFormula(
  problems: Problems,
  text: unknown,
  isKnown: (name: string) => boolean,
  location: Location,
): void {
  if (typeof text !== "string") wrongType(problems, text, "a formula in quotes", location);
  else if (!formulaNames(text)?.every(isKnown)) {
    for (const problem of problemsOf(() => parseFormula(text, { isKnown }))) problems.add({ ...problem, ...location });
  }
}

/** Whether a name is one of `x1 … xn`. */
export function isVariableUpTo(size: number): (name: string) => boolean {
  return (name) => /^x[1-9]\d*$/.test(name) && Number(name.slice(1)) <= size;
}

export function crossedBounds(lowName: string, low: number, highName: string, high: number): InputProblem {
  const remedy = `Lower ${lowName} or raise ${highName}.`;
  return { column: lowName, cause: `${lowName} (${low}) is above ${highName} (${high}).`, remedy };
}

export function wrongType(problems: Problems, value: unknown, wanted: string, location: Location): false {
  const cause = value === undefined ? "The value is missing." : `${shown(value)} is not ${wanted}.`;
  problems.add({ ...location, cause, remedy: `Give ${wanted}.` });
  return false;
}

function shown(value: unknown): string {
  if (typeof value === "string") return `The text ${quote(value)}`;
  if (typeof value === "number" || typeof value === "boolean" || value === null) return String(value);
  return Array.isArray(value) ? "A list" : `This ${typeof value}`;
}
