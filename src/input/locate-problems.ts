/** Validation speaks of row indices and our column names; the user needs a file, a line and its own header. */
import { InputError, type InputProblem } from "../model/errors/input-error.js";
import type { Positions } from "./headers/match-columns.js";
import type { Points } from "./market/points-table.js";
import type { Table } from "./table/table.js";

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
  const { row, column, ...rest } = problem;
  const position = column === undefined ? undefined : positions.get(column);
  const line = row === undefined ? undefined : table.rows[row];
  const place = line ? table.placeOf(line, position) : { file: table.file };
  return { ...rest, column, ...place, ...(position === undefined && column && { column }) };
}

/** `undefined` unless the problem is with a point from one of these tables. */
export function inPoints(
  { row, column = "", ...rest }: InputProblem,
  tables: readonly Points[],
): InputProblem | undefined {
  const [, into, index, key] = /^(\w+)\[(\d+)\]\.(\w+)$/.exec(column) ?? [];
  const table = tables.find((each) => each.into === into);
  const point = row === undefined ? undefined : table?.byRow.get(row)?.[Number(index)];
  return point && { ...rest, file: table?.file, line: point.line, column: key };
}
