/** Why a model is refused, and which change to it is to blame. */

import type { Model } from "../games/kinds.js";
import type { InputProblem } from "../model/errors/input-error.js";
import { InputError, problemsOf } from "../model/errors/input-error.js";
import type { SolveOptions } from "../model/options.js";
import { allOf } from "../words/phrases.js";
import { solve } from "./solve.js";

/** Why a model cannot be solved with these options. Nothing is searched: the search is stopped as it starts. */
export function refusalsOf(model: Model, options: SolveOptions): readonly InputProblem[] {
  return problemsOf(() => solve(model, stopped(options)));
}

/** A change or a merger in words, and the model as it would be with all the others but not this. */
export interface Cause {
  readonly words: string;
  without(): Model;
}

/** Each cause costs a model, so among more than this none is singled out. */
const MOST_TRIED = 12;

/** Marks the problems that the `original` model does not have as due to the causes without which they would not arise. */
export function blamedOn(
  causes: readonly Cause[],
  error: InputError,
  original: Model,
  options: SolveOptions,
): InputError {
  if (causes.length === 0) return error;
  const own = refusalsOf(original, options);
  const tried = causes.length > 1 && causes.length <= MOST_TRIED ? causes : [];
  const left = tried.map((cause) => problemsOf(() => solve(cause.without(), stopped(options))));
  const blame = (problem: InputProblem): InputProblem => {
    const isSame = ({ row, cause }: InputProblem): boolean => row === problem.row && cause === problem.cause;
    if (own.some(isSame)) return problem;
    const needed = tried.filter((_, k) => !left[k].some(isSame));
    return { ...problem, after: allOf((needed.length > 0 ? needed : causes).map(({ words }) => words)) };
  };
  return new InputError(error.problems.map(blame));
}

/** Options under which a search is set up, and so refused if it must be, but not run. */
export function stopped(options: SolveOptions): SolveOptions {
  return { ...options, onBox: undefined, shouldStop: () => true };
}
