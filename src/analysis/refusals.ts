import type { Model } from "../games/kinds.js";
import type { InputProblem } from "../model/input-error.js";
import { InputError, problemsOf } from "../model/input-error.js";
import type { SolveOptions } from "../model/options.js";
import { allOf } from "../words/phrases.js";
import { solve } from "./solve.js";

/** Why a model cannot be solved with these options. Nothing is searched: the search is stopped as it starts. */
export function refusalsOf(model: Model, options: SolveOptions): readonly InputProblem[] {
  return problemsOf(() => solve(model, { ...options, onBox: undefined, shouldStop: () => true }));
}

/**
 * Marks the problems that the `original` model does not have as due to the `causes`, which are changes or a merger in
 * words. Where some of them name the column at fault, those alone are blamed.
 */
export function blamedOn(
  causes: readonly string[],
  error: InputError,
  original: Model,
  options: SolveOptions,
): InputError {
  if (causes.length === 0) return error;
  const own = refusalsOf(original, options);
  const blame = (problem: InputProblem): InputProblem => {
    const { row, column, cause } = problem;
    if (own.some((each) => each.row === row && each.cause === cause)) return problem;
    const naming = causes.filter((text) => column && `.${text}`.includes(`.${column}`));
    return { ...problem, after: allOf(naming.length > 0 ? naming : causes) };
  };
  return new InputError(error.problems.map(blame));
}
