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

function describe({ file, line, row, column, after, cause, remedy }: InputProblem): string {
  const unit = file?.endsWith(".json") ? "line" : "row";
  const position = line === undefined ? row !== undefined && `firms[${row}]` : `${unit} ${line}`;
  const place = [file, position, column, after && `only after ${after}`].filter(Boolean).join(", ");
  return `${place && `${place}: `}${cause} ${remedy}`;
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
