/** Whether a table writes 1,000.5 or 1.000,5. The whole table decides, never one cell for itself. */
import type { Line } from "../grid/grid.js";
import type { Decimal } from "../read-options.js";
import { looksNumeric, parseNumber } from "./numbers.js";

export interface DecimalMark {
  readonly decimal: Decimal;
  /** The cell that shows it, if one does. */
  readonly evidence?: { readonly row: Line; readonly text: string };
}

interface DecimalClues {
  readonly rows: readonly Line[];
  /** The columns read as numbers, and those not read at all. */
  readonly needed: readonly number[];
  readonly unused: readonly number[];
  /** True where commas part the cells, or nothing does: a dot is then no thousands separator. */
  readonly favoursPoint: boolean;
}

/** `undefined` if the table can be read either way. */
export function findDecimalMark({ rows, needed, unused, favoursPoint }: DecimalClues): DecimalMark | undefined {
  const shown = firstEvidence(rows, needed);
  if (shown) return shown;
  const isNumeric = (column: number): boolean => textsOf(rows, column).every(looksNumeric);
  const hints = unused.filter(isNumeric).flatMap((column) => firstEvidence(rows, [column]) ?? []);
  const hinted = new Set(hints.map(({ decimal }) => decimal));
  const withCommas = needed.flatMap((column) => textsOf(rows, column)).filter((text) => text.includes(","));
  if (favoursPoint && withCommas.length === 0) return hinted.has("comma") ? undefined : { decimal: "point" };
  if (hinted.size === 1) return hints[0];
  // No one writes an amount of these currencies with a decimal comma.
  return withCommas.some((text) => /^[-( ]*[$£¥]/.test(text)) ? { decimal: "point" } : undefined;
}

/** The first cell that is a number under one convention only. */
function firstEvidence(rows: readonly Line[], columns: readonly number[]): DecimalMark | undefined {
  for (const row of rows) {
    for (const column of columns) {
      const text = row.cells[column];
      if (typeof text !== "string" || !/[.,]/.test(text)) continue;
      const fitsPoint = parseNumber(text, "point") !== undefined;
      const fitsComma = parseNumber(text, "comma") !== undefined;
      if (fitsPoint !== fitsComma) return { decimal: fitsPoint ? "point" : "comma", evidence: { row, text } };
    }
  }
  return undefined;
}

function textsOf(rows: readonly Line[], column: number): string[] {
  return rows
    .map(({ cells }) => cells[column])
    .filter((cell): cell is string => typeof cell === "string" && cell !== "");
}
