import { namesIn } from "../formula/expression.js";
import { parseFormula } from "../formula/parse.js";
import { InputError } from "./input-error.js";

/** A sweep checks the same formulas at every point, and many rows share one. */
const cache = new Map<string, readonly string[] | undefined>();
const CACHE_SIZE = 10_000;

/** The names that a formula uses, or `undefined` if it does not parse. */
export function formulaNames(text: string): readonly string[] | undefined {
  if (!cache.has(text)) {
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(text, parsedNames(text));
  }
  return cache.get(text);
}

function parsedNames(text: string): string[] | undefined {
  try {
    return [...namesIn(parseFormula(text))];
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
