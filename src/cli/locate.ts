import type { Locator } from "../input/market/locate.js";
import { InputError, type InputProblem } from "../model/input-error.js";

/** The library's errors give these options by name. */
const OPTIONS = new Set(["method", "tolerance", "merge"]);

/** Keeps a file from taking the blame for a flag, or for a value that one of the `changes` gave. */
export function withFlags(locate: Locator, changes: readonly string[]): Locator {
  const place = (problem: InputProblem): InputProblem => {
    const { row, column } = problem;
    if (column && row === undefined && OPTIONS.has(column)) return { ...problem, column: `--${column}` };
    const [found] = locate(new InputError(problem)).problems;
    const made = column && changes.filter((text) => `.${text}`.includes(`.${column}`)).join(" and ");
    return made && found.line ? { ...found, column: `${found.column}, after ${made}` } : found;
  };
  return ({ problems }) => new InputError(problems.map(place));
}
