import { InputError } from "../../model/input-error.js";
import { LIMITS, pastLimit } from "../../model/limits.js";

/** Trimmed text, or a workbook's number. A blank is `""`. */
export type Cell = string | number;

export interface Line {
  /** The file's own line number, or the sheet's row number. */
  readonly line: number;
  readonly cells: readonly Cell[];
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
