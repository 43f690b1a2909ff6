import { InputError, type InputProblem } from "../../model/errors/input-error.js";
import { LIMITS, pastLimit } from "../../model/size-limits.js";

/** Trimmed text, or a workbook's number. A blank is `""`. */
export type Cell = string | number;

export interface Line {
  /** The file's own line number, or the sheet's row number. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** If the table lay on its side, this was a column, and `line` is its number. */
  readonly wasColumn?: boolean;
  /** The places of the numbers that a workbook shows with a currency sign. */
  readonly inMoney?: readonly number[];
}

/** The cells of a text file or a sheet, before any is given a meaning. Blank lines are left out. */
export interface Grid {
  /** As messages should name it. */
  readonly file: string;
  readonly lines: readonly Line[];
  /** Absent for a sheet. */
  readonly delimiter?: string;
}

/** What a kind of table looks like, which is how its header row and its delimiter are found. */
export interface Layout {
  isHeader(text: string): boolean;
  /** Whether text is known to name a row, so that a firm called Total is not taken for a total. */
  isName?(text: string): boolean;
  /** Its rows are firms' plants or products. So it may lie on its side, or end in a sum or in parameters. */
  readonly listsFirms?: boolean;
  /** The header of a column that may be all that a row fills. */
  isLabel?(text: string): boolean;
}

/** Such as "row 3". */
export function nameOf({ line, wasColumn }: Line): string {
  return `${wasColumn ? "column" : "row"} ${line}`;
}

/** Where a problem with a whole line is. */
export function placeOf(line: Line): Pick<InputProblem, "line" | "column"> {
  return line.wasColumn ? { column: nameOf(line) } : { line: line.line };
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
