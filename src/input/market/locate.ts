/** Validation speaks of row indices and our column names; the user needs a file, a line and its own header. */
import { InputError, type InputProblem } from "../../model/input-error.js";
import type { Positions } from "../table/match-columns.js";
import type { Table } from "../table/table.js";
import type { Curves } from "./curves.js";

export type Locator = (error: InputError) => InputError;

/** Applies `place` to each problem that names no file yet. */
export function locatorOf(place: (problem: InputProblem) => InputProblem): Locator {
  return ({ problems }) => new InputError(problems.map((problem) => (problem.file ? problem : place(problem))));
}

/** Runs `work`, and locates any input error that it throws. */
export async function located<Result>(locate: Locator, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? locate(error) : error;
  }
}

export function inTable(problem: InputProblem, table: Table, positions: Positions): InputProblem {
  const { row, column, cause, remedy } = problem;
  const position = column === undefined ? undefined : positions.get(column);
  const line = row === undefined ? undefined : table.rows[row]?.line;
  return { file: table.file, line, column: position === undefined ? column : table.headers[position], cause, remedy };
}

/** `undefined` unless the problem is with a point of a curve. */
export function inCurves({ row, column = "", cause, remedy }: InputProblem, curves: Curves): InputProblem | undefined {
  const [, index, key] = /^cost_curve\[(\d+)\]\.(\w+)$/.exec(column) ?? [];
  const point = row === undefined ? undefined : curves.points.get(row)?.[Number(index)];
  return point && { file: curves.file, line: point.line, column: key, cause, remedy };
}
