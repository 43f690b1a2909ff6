/** A result as JSON. */
import type { Export } from "../export.js";

/** Lists below this depth, such as one equilibrium's firms, are short enough to be one string. */
const SPLIT_DEPTH = 3;

/** A list of numbers or of text is short, and stays whole. */
function hasParts(value: unknown): value is object {
  return Array.isArray(value) ? typeof value[0] === "object" : typeof value === "object" && value !== null;
}

function* pieces(value: unknown, depth: number): Generator<string> {
  if (!hasParts(value) || depth === SPLIT_DEPTH) {
    yield JSON.stringify(value);
    return;
  }
  const isList = Array.isArray(value);
  const indent = `\n${"  ".repeat(depth)}`;
  let separator = "";
  yield isList ? "[" : "{";
  for (const [key, part] of Object.entries(value)) {
    if (part === undefined) continue;
    yield `${separator}${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}`;
    yield* pieces(part, depth + 1);
    separator = ",";
  }
  yield `${indent}${isList ? "]" : "}"}`;
}

/** A result as JSON, in pieces: a hundred equilibria of a large market are more than one string can hold. */
export function* jsonOf(result: object): Generator<string> {
  yield* pieces(result, 0);
  yield "\n";
}

export function render({ result }: Export): Iterable<string> {
  return jsonOf(result);
}
