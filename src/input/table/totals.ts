/** Total rows, and firms that only look like one: an oil company is called Total. */
import { InputError } from "../../model/input-error.js";
import { quote } from "../../model/problems.js";
import { type Cell, isFilled, type Layout, type Line } from "./grid.js";
import { parseNumber } from "./numbers.js";

const WORDS = "(grand |sub-? ?)?totals?|sum|summe|gesamt(summe)?|insgesamt|totale|totaal|合計|合计|итого";
const LABEL = new RegExp(`^(${WORDS}|all firms|all plants|average|mean)\\s*:?$`, "i");

/** "Total capacity" and "Acme Total" may be labels, and "Total Energies" a firm. */
const PARTIAL_LABEL = /^total\b|\s(sub)?total$/i;

/** Sums shown in a spreadsheet are rounded. */
const ROUNDING = 1e-3;

/** Labels are looked for in the first cells of a row. */
const LABEL_CELLS = 4;

export function isTotalLabel(text: string): boolean {
  return LABEL.test(text);
}

/** The rows that are totals or subtotals. */
export function findTotals(file: string, rows: readonly Line[], layout: Layout): Line[] {
  const labels = rows.map(({ cells }) => labelOf(cells, layout));
  if (labels.every((label) => label === undefined)) return [];
  const whole = new Summary(rows.filter((_, index) => labels[index] === undefined));
  const lastPlain = labels.lastIndexOf(undefined);
  const totals: Line[] = [];
  const firms = new Set<string>();
  let groupStart = 0;
  labels.forEach((label, index) => {
    if (label === undefined) return;
    const row = rows[index];
    const group = new Summary(rows.slice(groupStart, index));
    // Totals do not come in runs, but a firm's plants do.
    const isLast = index > lastPlain && labels[index - 1] !== label && labels[index + 1] !== label;
    // A row that matches the one row before it is its twin, unless it names that row as a subtotal does.
    const isSubtotal = group.size > 1 || (group.size === 1 && firstText(row).startsWith(firstText(rows[groupStart])));
    const isExact = LABEL.test(firstText(row));
    const verdict = judge(row, { summaries: isSubtotal ? [whole, group] : [whole], isExact, isLast });
    groupStart = index + 1;
    if (verdict === "total") totals.push(row);
    else if (verdict === "firm" || firms.has(label)) firms.add(label);
    else {
      const remedy = `Delete the row if it is a total. If it is a firm, write its name as '${label} or in full.`;
      const cause = `${quote(label)} could be a total or a name: the row is not the sum of the others.`;
      throw new InputError({ file, line: row.line, cause, remedy });
    }
  });
  return totals;
}

function labelOf(cells: readonly Cell[], layout: Layout): string | undefined {
  for (let k = 0; k < Math.min(cells.length, LABEL_CELLS); k++) {
    const cell = cells[k];
    const isLabel = typeof cell === "string" && (LABEL.test(cell) || PARTIAL_LABEL.test(cell));
    if (isLabel && !layout.isName?.(cell)) return cell;
  }
  return undefined;
}

/** The first cell that is not a number, such as an index. */
function firstText({ cells }: Line): string {
  return String(cells.find((cell) => isFilled(cell) && valuesOf(cell).every((value) => value === undefined)));
}

interface Surroundings {
  /** Of every unlabelled row; then, if the row could be their subtotal, of those since the last labelled one. */
  readonly summaries: readonly Summary[];
  /** Whether the row starts with nothing but a word for a total. */
  readonly isExact: boolean;
  readonly isLast: boolean;
}

function judge({ cells }: Line, { summaries, isExact, isLast }: Surroundings): "total" | "firm" | "unclear" {
  const numbers = cells.flatMap((cell, column) => (valuesOf(cell).some(Boolean) ? [column] : []));
  const hasGap = summaries[0].isMissingFrom(cells);
  const summed = numbers.filter((column) => summaries.some((summary) => summary.sumsTo(cells[column], column)));
  if (summed.length > 0 && (hasGap || summed.length === numbers.length || (isLast && isExact))) return "total";
  if (!isExact) return "firm";
  if (hasGap && (isLast || numbers.length === 0)) return "total";
  return isLast || summed.length > 0 ? "unclear" : "firm";
}

/** A cell under each decimal convention, which is not yet known. */
function valuesOf(cell: Cell): (number | undefined)[] {
  return typeof cell === "number" ? [cell, cell] : [parseNumber(cell, "point"), parseNumber(cell, "comma")];
}

/** The column sums of some rows. */
class Summary {
  readonly size: number;
  readonly #columns: { filled: number; sums: number[] }[] = [];

  constructor(rows: readonly Line[]) {
    this.size = rows.length;
    for (const { cells } of rows) {
      cells.forEach((cell, index) => {
        const column = (this.#columns[index] ??= { filled: 0, sums: [0, 0] });
        if (isFilled(cell)) column.filled++;
        valuesOf(cell).forEach((value = 0, convention) => (column.sums[convention] += value));
      });
    }
  }

  sumsTo(cell: Cell, column: number): boolean {
    const sums = this.#columns[column]?.sums ?? [];
    return valuesOf(cell).some((value = 0, k) => Math.abs(value - sums[k]) < ROUNDING * Math.abs(value));
  }

  /** Whether `cells` leaves blank a column that all these rows fill. */
  isMissingFrom(cells: readonly Cell[]): boolean {
    return this.#columns.some(({ filled }, column) => filled === this.size && !isFilled(cells[column]));
  }
}
