/** The one error for bad input, which says where each problem is, why it is one, and what to do. */

/** One thing wrong with the input: where, why, and what to do about it. */
export interface InputProblem {
  readonly file?: string;
  /** The file's own line number, from 1. */
  readonly line?: number;
  /** The index in the market's `firms`, from 0, when no file is known. */
  readonly row?: number;
  /** A table's column, or a model's key such as `demand.slope`. */
  readonly column?: string;
  /** The merger or changes that brought the problem about, if the model as given does not have it. */
  readonly after?: string;
  readonly cause: string;
  readonly remedy: string;
}

/** Bad input or usage. Any other exception is a bug. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: readonly InputProblem[];

  constructor(problems: InputProblem | readonly InputProblem[]) {
    const list = "cause" in problems ? [problems] : problems;
    super(list.map(describe).join("\n"));
    this.problems = list;
  }
}

function describe(problem: InputProblem): string {
  const { file, column, after, cause, remedy } = problem;
  const location = [file, lineOrRow(problem), column, after && `only after ${after}`].filter(Boolean).join(", ");
  return location ? `${location}: ${cause} ${remedy}` : `${cause} ${remedy}`;
}

function lineOrRow({ file, line, row }: InputProblem): string | undefined {
  if (line !== undefined) return `${file?.endsWith(".json") ? "line" : "row"} ${line}`;
  return row === undefined ? undefined : `firms[${row}]`;
}

/** What is wrong with the input of some work, if anything. */
export function problemsOf(work: () => unknown): readonly InputProblem[] {
  try {
    work();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}
