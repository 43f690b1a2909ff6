/** Keeps a file from taking the blame for a flag, or for what a `--set` did to its model. */

import { blamedOn } from "../../analysis/refusals.js";
import type { Market } from "../../games/kinds.js";
import { applyChanges } from "../../games/kinds.js";
import type { LoadedModel } from "../../input/load-model.js";
import type { Locator } from "../../input/locate-problems.js";
import { parseChange } from "../../model/changes/parse.js";
import type { InputProblem } from "../../model/errors/input-error.js";
import { InputError } from "../../model/errors/input-error.js";
import type { SolveOptions } from "../../model/options.js";

/** The library's errors give these options by name. */
const OPTIONS = new Set(["method", "tolerance", "merge"]);

/** Turns an error of the library into one that names the flag, the change or the line of a file that caused it. */
export function withFlags({ model, locate }: LoadedModel, changes: readonly string[], options: SolveOptions): Locator {
  const asFlag = (problem: InputProblem): InputProblem => {
    const { row, column } = problem;
    if (column && row === undefined && OPTIONS.has(column)) return { ...problem, column: `--${column}` };
    return locate(new InputError(problem)).problems[0];
  };
  const causes = changes.map((words, k) => ({
    words,
    without: () => applyChanges(model as Market, changes.toSpliced(k, 1).map(parseChange)),
  }));
  return (error) => new InputError(blamedOn(causes, error, model, options).problems.map(asFlag));
}
