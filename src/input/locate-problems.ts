/**
 * Says where a problem is in the user's files. Validation speaks of row indices and our column names; the user needs a
 * file, a line and the file's own header.
 */
import { InputError, type InputProblem } from "../model/errors/input-error.js";
import type { Positions } from "./headers/match-columns.js";
import type { Table } from "./table/table.js";

export type Locator = (error: InputError) => InputError;

export type ProblemLocator = (problem: InputProblem) => InputProblem;

/** `undefined` if the problem is not with this table. */
export type TableLocator = (problem: InputProblem) => InputProblem | undefined;

/** Locates each problem that names no file yet. */
export function locatorOf(locate: ProblemLocator): Locator {
  return ({ problems }) => new InputError(problems.map((problem) => (problem.file ? problem : locate(problem))));
}

/** Runs `work`, and locates any input error that it throws. */
export async function located<Result>(locate: Locator, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? locate(error) : error;
  }
}

/** A problem with a row or a column, at its line and header in the table. */
export function inTable(problem: InputProblem, table: Table, positions: Positions): InputProblem {
  const { row, column, ...rest } = problem;
  const position = column === undefined ? undefined : positions.get(column);
  const line = row === undefined ? undefined : table.rows[row];
  const location = line ? table.locationOf(line, position) : { file: table.file };
  return { ...rest, column, ...location, ...(position === undefined && column && { column }) };
}
