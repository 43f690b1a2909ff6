/** The names and the value of a formula that is held as text. Each text is parsed only once. */
import { evaluator } from "../formula/evaluate.js";
import { namesIn, variable, withNames } from "../formula/expression.js";
import { parseFormula } from "../formula/parse.js";
import { InputError } from "./errors/input-error.js";

interface Compiled {
  readonly names: readonly string[];
  readonly at: (values: readonly number[]) => number;
}

/** A sweep meets the same formulas at every point, and many rows share one. */
const cache = new Map<string, Compiled | undefined>();
const CACHE_SIZE = 10_000;

/** The names that a formula uses, or `undefined` if it does not parse. */
export function formulaNames(text: string): readonly string[] | undefined {
  return compiled(text)?.names;
}

/** `values` are those of the formula's names, in their order. */
export function formulaValue(text: string, values: readonly number[]): number {
  return compiled(text)?.at(values) ?? Number.NaN;
}

function compiled(text: string): Compiled | undefined {
  if (!cache.has(text)) {
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(text, compile(text));
  }
  return cache.get(text);
}

function compile(text: string): Compiled | undefined {
  try {
    const expression = parseFormula(text);
    const names = [...namesIn(expression)];
    return { names, at: evaluator(withNames(expression, (name) => variable(names.indexOf(name)))) };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
