/** Total rows, and firms that only look like one: an oil company is called Total. */
import { InputError } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";
import { DISPLAY_ROUNDING } from "../../numeric/tolerances.js";
import { parseNumber } from "../cells/numbers.js";
import { type Cell, isFilled, type Line, locationOf } from "../grid/grid.js";
import type { Layout } from "../headers/layout.js";

const LABEL = new RegExp(
  "^((grand |sub-? ?)?totals?|sum|summe|gesamt(summe)?|insgesamt|totale|totaal|合計|合计|итого|all (firms|plants)|average|mean)\\s*:?$",
  "i",
);

/** No firm is called any of these. */
const SURE_LABEL = /^(grand |sub-? ?)total|^totals? ?:$/i;

/** "Total capacity" and "Acme Total" may be labels, and "Total Energies" a firm. */
const PARTIAL_LABEL = /^total\b|^[^'].*\s(sub)?total$/i;

/** What follows "Total" in a label, and what follows it in a company's name. */
const OF_A_LABEL =
  /^total\s*([([:]|(of|for|all|capacity|output|supply|production|market|industry|system|firms|plants|installed|costs?)\b)|total$/i;
const OF_A_COMPANY = /^total\b.*\b(s\.?[ae]|inc|ltd|llc|plc|gmbh|ag|[nb]\.?v|corp|co|energies|energy|oil|gas|e&p)\b/i;

/** Other names for all the firms together. A row so named is a total only if it adds up. */
const WHOLE =
  /^(the |whole |entire )?(industry|market|sector|system|fleet|world|all|overall|combined|aggregate|together|σ|all (companies|producers|units))\s*:?$/i;

/** Names for some of the firms together, as a merger filing has them. A row so named is a subtotal only if it adds up. */
const SEVERAL =
  /^(the |merging )?(combined|parties|merged entity|pro.?forma|top ?\d+|cr ?\d+)( (combined|parties|shares?|entity|firms))?$/i;

/** "A + B", or "A and B combined". */
const JOINED = /\+|\bcombined\)?$/i;

/** A subtotal's parts are looked for among so many rows on each side of it. */
const MOST_PARTS = 10;

/** What a column of shares adds up to, as fractions or in percent. */
const WHOLES = [1, 100];

const WHOLE_SHARE = /^100([.,]0+)? ?%$/;

/** Labels are looked for in the first cells of a row. */
const LABEL_CELLS = 4;

export function isTotalLabel(text: string): boolean {
  return LABEL.test(text) || PARTIAL_LABEL.test(text);
}

/** The rows that are totals or subtotals, and those labelled like one that are not. */
export function findTotals(file: string, rows: readonly Line[], layout: Layout): { totals: Line[]; firms: Line[] } {
  const found = { totals: new Array<Line>(), firms: new Array<Line>() };
  const labels = rows.map(({ cells }) => labelOf(cells, layout));
  if (labels.every((label) => label === undefined)) return found;
  const whole = new ColumnSums(rows.filter((_, index) => labels[index] === undefined));
  const lastPlain = labels.lastIndexOf(undefined);
  let groupStart = 0;
  labels.forEach((label, index) => {
    if (label === undefined) return;
    const row = rows[index];
    const group = new ColumnSums(rows.slice(groupStart, index));
    // Totals do not come in runs, but a firm's plants do.
    const isLast = index > lastPlain && labels[index - 1] !== label && labels[index + 1] !== label;
    // A row that matches the one row before it is its twin, unless it names that row as a subtotal does.
    const isSubtotal = group.size > 1 || (group.size === 1 && firstText(row).startsWith(firstText(rows[groupStart])));
    const verdict = judge(row, label, signsOf(row, isSubtotal ? [whole, group] : [whole]), isLast);
    groupStart = index + 1;
    if (verdict === "unclear") throw unclearTotal(file, row, label);
    if (verdict === "total") found.totals.push(row);
    else if (firstText(row) === label) found.firms.push(row);
  });
  return found;
}

/** A row such as "Combined" or "A + B". A firm may be so named, and one of its figures may add up others by chance. */
export interface CombinedRow {
  readonly row: Line;
  readonly name: string;
  readonly verdict: Verdict;
}

/** A row is a sum of its neighbours if a figure adds them up and a second sign agrees. A joined name must name its parts. */
export function findCombined(rows: readonly Line[]): CombinedRow[] {
  const nameOf = namesIn(rows);
  // Finding a row's name means parsing its numbers, which most rows can be spared.
  const mayCombine = (row: Line): boolean =>
    row.cells.slice(0, LABEL_CELLS).some(saysSeveral) && saysSeveral(nameOf(row));
  return rows.flatMap((row, index): CombinedRow[] => {
    if (!mayCombine(row)) return [];
    const name = nameOf(row);
    const isBare = SEVERAL.test(name);
    const isNamed = (part: Line): boolean => name !== nameOf(part) && name.includes(nameOf(part));
    const runs = Array.from({ length: MOST_PARTS }, (_, k) => k + 1).flatMap((size) => [
      rows.slice(Math.max(0, index - size), index),
      rows.slice(index + 1, index + 1 + size),
    ]);
    const [summed = []] = runs
      .filter((parts) => isBare || parts.every(isNamed))
      .map((parts) => summedColumns(row, parts))
      .sort((a, b) => b.length - a.length);
    if (summed.length === 0) return isBare ? [{ row, name, verdict: "firm" }] : [];
    const totals = rows.filter((each) => isTotalLabel(nameOf(each)));
    const plain = rows.filter((each) => !mayCombine(each) && !totals.includes(each));
    return [{ row, name, verdict: judgeCombined(row, summed, plain, totals) }];
  });
}

/** A row's name may follow a rank, or a label that every row has, such as its market. */
function namesIn(rows: readonly Line[]): (row: Line) => string {
  const isCommon = (rows.at(0)?.cells ?? []).map((cell, column) => rows.every(({ cells }) => cells[column] === cell));
  return (row) => firstText({ ...row, cells: row.cells.filter((_, column) => !isCommon[column]) });
}

function saysSeveral(cell: Cell): boolean {
  return typeof cell === "string" && (SEVERAL.test(cell) || JOINED.test(cell));
}

/** A whole that is complete without the row shows it to be a sum, and one that needs it shows it to be a firm. */
function judgeCombined(row: Line, summed: readonly number[], plain: readonly Line[], totals: readonly Line[]): Verdict {
  const isWhole = (sums: ColumnSums, column: number): boolean =>
    [...WHOLES, ...totals.map(({ cells }) => cells[column] ?? "")].some((whole) => sums.sumsTo(whole, column));
  const without = new ColumnSums(plain);
  const withRow = new ColumnSums([...plain, row]);
  if (summed.some((column) => isWhole(without, column))) return "total";
  if (row.cells.some((_, column) => isWhole(withRow, column) && !isWhole(without, column))) return "firm";
  return summed.length > 1 || without.isMissingFrom(row.cells) ? "total" : "unclear";
}

/** A sum exceeds each of its parts. One that only repeats a single part shows nothing. */
function summedColumns(row: Line, parts: readonly Line[]): number[] {
  const sums = new ColumnSums(parts);
  return [...row.cells.keys()].filter(
    (column) =>
      sums.sumsTo(row.cells[column], column) && sums.partsIn(column) > 1 && !numbersRows([...parts, row], column),
  );
}

/**
 * A last row that adds up the others, though it is not labelled as a total. Small round numbers often add up by chance,
 * so only its name, or a share of 100%, can make that sure.
 */
export function sumByAnotherName(rows: readonly Line[]): { row: Line; isSure: boolean } | undefined {
  const row = rows[rows.length - 1];
  const others = rows.slice(0, -1);
  if (others.length < 2) return undefined;
  // Most last rows are no sum, and a larger number above in each column shows it without adding anything up.
  const mayBeSum = (cell: Cell, column: number): boolean =>
    valuesOf(cell).some(
      (value, k) => value && !others.some(({ cells }) => (valuesOf(cells[column] ?? "")[k] ?? 0) > Math.abs(value)),
    );
  if (!row.cells.some(mayBeSum)) return undefined;
  const summed = summedColumns(row, others).map((column) => row.cells[column]);
  const isSure = WHOLE.test(firstText(row)) || (summed.length > 1 && summed.some(isWholeShare));
  // Two rows add up to a third by chance so often that one column is not enough.
  const columnsNeeded = isSure || others.length > 2 ? 1 : 2;
  return summed.length >= columnsNeeded ? { row, isSure } : undefined;
}

/** Whether a column counts the rows, as 1, 2, 3 does. */
function numbersRows(rows: readonly Line[], column: number): boolean {
  const values = rows.map(({ cells }) => valuesOf(cells[column] ?? "")[0]);
  return values.every((value, index) => value === (values[0] ?? 0) + index);
}

function isWholeShare(cell: Cell): boolean {
  return WHOLE_SHARE.test(String(cell));
}

function unclearTotal(file: string, row: Line, label: string): InputError {
  const cause = `${quote(label)} could be a total or a name: the row is not the sum of the others.`;
  const remedy = `Delete the row if it is a total. If it is a firm, write its name as '${label} or in full.`;
  return new InputError({ file, ...locationOf(row), cause, remedy });
}

function labelOf(cells: readonly Cell[], layout: Layout): string | undefined {
  for (let k = 0; k < Math.min(cells.length, LABEL_CELLS); k++) {
    const cell = cells[k];
    if (typeof cell === "string" && isTotalLabel(cell) && !layout.isName?.(cell)) return cell;
  }
  return undefined;
}

/** The first cell that is not a number, such as an index. */
function firstText({ cells }: Line): string {
  return String(cells.find((cell) => isFilled(cell) && valuesOf(cell).every((value) => value === undefined)));
}

type Verdict = "total" | "firm" | "unclear";

/** What a labelled row's cells say of whether it is a total. */
interface Signs {
  /** How many of its cells are numbers other than 0, and how many of those are the sums of their columns. */
  readonly numbers: number;
  readonly summed: number;
  /** It leaves blank a column that every unlabelled row fills, as a total does one of costs. */
  readonly hasBlank: boolean;
}

/** `candidates` are the sums of every unlabelled row and, if this row could be their subtotal, of those just above it. */
function signsOf({ cells }: Line, candidates: readonly ColumnSums[]): Signs {
  const numbers = cells.flatMap((cell, column) => (valuesOf(cell).some(Boolean) ? [column] : []));
  const summed = numbers.filter((column) => candidates.some((sums) => sums.sumsTo(cells[column], column)));
  return { numbers: numbers.length, summed: summed.length, hasBlank: candidates[0].isMissingFrom(cells) };
}

/** The more a label could be a firm's name, the more the numbers must show. */
function judge(row: Line, label: string, { numbers, summed, hasBlank }: Signs, isLast: boolean): Verdict {
  const isInFront = firstText(row) === label;
  if (isInFront && SURE_LABEL.test(label)) return "total";
  const isAllSums = summed === numbers;
  const readsAsName = !LABEL.test(label) && !OF_A_LABEL.test(label);
  if (readsAsName) {
    if (OF_A_COMPANY.test(label)) return "firm";
    return (isAllSums && summed > 1) || (hasBlank && summed > 0) ? "total" : "firm";
  }
  // One sum, with a second sign beside it.
  if (summed > 0 && (hasBlank || isAllSums || (isLast && isInFront))) return "total";
  // Only a bare label such as "Total", where the firm's name would stand, can be a total on less than that.
  if (!isInFront || !LABEL.test(label)) return "firm";
  if (hasBlank && (isLast || numbers === 0)) return "total";
  return isLast || summed > 0 ? "unclear" : "firm";
}

/** A cell under each decimal convention, which is not yet known. */
function valuesOf(cell: Cell): (number | undefined)[] {
  return typeof cell === "number" ? [cell, cell] : [parseNumber(cell, "point"), parseNumber(cell, "comma")];
}

/** The sums of some rows, by column, under each decimal convention. */
class ColumnSums {
  readonly size: number;
  readonly #columns: { filled: number; parts: number; sums: number[] }[] = [];

  constructor(rows: readonly Line[]) {
    this.size = rows.length;
    for (const { cells } of rows) {
      cells.forEach((cell, index) => {
        this.#columns[index] ??= { filled: 0, parts: 0, sums: [0, 0] };
        const column = this.#columns[index];
        const values = valuesOf(cell);
        if (isFilled(cell)) column.filled++;
        if (values.some(Boolean)) column.parts++;
        // A number that only one convention can read rules out the other: 1, 0.9 and 0.3 do not add up to 1.
        const unread = values.some((value) => value !== undefined) ? Number.NaN : 0;
        for (const [convention, value = unread] of values.entries()) column.sums[convention] += value;
      });
    }
  }

  sumsTo(cell: Cell, column: number): boolean {
    const sums = this.#columns[column]?.sums ?? [];
    return valuesOf(cell).some((value = 0, k) => Math.abs(value - sums[k]) < DISPLAY_ROUNDING * Math.abs(value));
  }

  /** How many of the rows add something to a column. */
  partsIn(column: number): number {
    return this.#columns[column]?.parts ?? 0;
  }

  /** Whether `cells` leaves blank a column that all these rows fill. */
  isMissingFrom(cells: readonly Cell[]): boolean {
    return this.#columns.some(({ filled }, column) => filled === this.size && !isFilled(cells[column]));
  }
}
