/** The cells of a CSV file or a sheet, before any is given a meaning. */
import { InputError, type InputProblem } from "../../model/errors/input-error.js";
import { firstFew, quote } from "../../model/errors/problems.js";
import { LIMITS, pastLimit } from "../../model/size-limits.js";

/** Trimmed text, or a workbook's number. A blank is `""`. */
export type Cell = string | number;

export interface Line {
  /** The file's own line number, or the sheet's row number. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** If the table lay on its side, this was a column, and `line` is its number. */
  readonly wasColumn?: boolean;
  /** The positions of the numbers that a workbook shows with a currency sign. */
  readonly inMoney?: readonly number[];
  /** And of those that it shows in percent. */
  readonly inPercent?: readonly number[];
}

/** Blank lines are left out. */
export interface Grid {
  /** As messages should name it. */
  readonly file: string;
  readonly lines: readonly Line[];
  /** Absent for a sheet. */
  readonly delimiter?: string;
}

/** Such as "row 3". */
export function lineName({ line, wasColumn }: Line): string {
  return `${wasColumn ? "column" : "row"} ${line}`;
}

/** The first few of some lines, each with its first cell, for a note. */
export function rowList(rows: readonly Line[]): string {
  const sorted = rows.toSorted((a, b) => a.line - b.line);
  return firstFew(sorted, 5, (row) => `${lineName(row)} (${quote(String(row.cells.find(isFilled)))})`);
}

/** Where a problem with a whole line is. */
export function locationOf(line: Line): Pick<InputProblem, "line" | "column"> {
  return line.wasColumn ? { column: lineName(line) } : { line: line.line };
}

export function isFilled(cell: Cell | undefined): boolean {
  return cell !== "" && cell !== undefined;
}

export function refuseIfTooMany(file: string, counts: { rows?: number; columns?: number; cells?: number }): void {
  for (const things of ["rows", "columns", "cells"] as const) {
    const count = counts[things] ?? 0;
    if (count <= LIMITS[things]) continue;
    const cause = pastLimit(count, `${things} or more`, LIMITS[things]);
    throw new InputError({ file, cause, remedy: "Keep only what the model needs." });
  }
}
