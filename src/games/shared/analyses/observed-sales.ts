/** What each row of observations sells: as a quantity, a revenue, or a share of either. */

import type { Range } from "../../../model/declarations/columns.js";
import { Problems } from "../../../model/errors/problems.js";
import type { Warning } from "../../../model/solution.js";
import { checkNumber, isRecord } from "../../../model/validation/values.js";
import { warningOf } from "../../../model/warnings.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { sum } from "../../../numeric/vectors.js";
import { figure, PERCENT } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";

export interface ObservedRow {
  readonly firm: string;
  readonly quantity?: number;
  /** Of the quantity sold, in place of that. */
  readonly share?: number;
  /** Price times quantity, in place of the quantity. */
  readonly revenue?: number;
  /** Of the market's revenue, in place of that. */
  readonly revenue_share?: number;
  /** (price − marginal cost) / price, where it is known. */
  readonly margin?: number;
  /** With any tax, in place of the margin. */
  readonly marginal_cost?: number;
  /** Bertrand: of the product's demand in its own price, in place of the margin. Its sign is ignored. */
  readonly elasticity?: number;
}

/** Where a table has several, the first that is complete is read. */
export const SALES_COLUMNS = ["quantity", "share", "revenue", "revenue_share"] as const;
export type SalesColumn = (typeof SALES_COLUMNS)[number];

/** Shares rounded to whole percents may add up to a little more or less than they should. */
export const ROUNDED_SHARES = 0.02;
/** Two columns agree on a row's share if they differ by no more than this. @heuristic */
const SAME_SHARE = 0.0075;

function isShare(column: SalesColumn): boolean {
  return column === "share" || column === "revenue_share";
}

export function isMoney(column: SalesColumn): boolean {
  return column === "revenue" || column === "revenue_share";
}

/** The column that gives each row's sales. Rows may mix quantities and revenues, but a share is of one whole. */
export function salesColumnsOf(rows: readonly ObservedRow[]): SalesColumn[] {
  const isIn = (column: SalesColumn) => (row: ObservedRow) => row?.[column] !== undefined;
  const complete = SALES_COLUMNS.find((column) => rows.every(isIn(column)));
  const usual = complete ?? SALES_COLUMNS.find((column) => rows.some(isIn(column))) ?? "quantity";
  const mayMix = !complete && usual === "quantity";
  return rows.map((row) => (mayMix && !isIn("quantity")(row) && isIn("revenue")(row) ? "revenue" : usual));
}

export interface Sales {
  readonly quantities: number[];
  /** What the shares add up to, or null if the sales are no shares. */
  readonly shareListed: number | null;
  readonly warnings: Warning[];
}

/** The rows must have been checked. */
export function salesOf(
  rows: readonly (ObservedRow & { readonly capacity?: number })[],
  prices: Vector,
  names: readonly string[],
): Sales {
  const columns = salesColumnsOf(rows);
  const quantityBy = (column: SalesColumn, row: number): number =>
    rows[row][column]! / (isMoney(column) ? prices[row] : 1);
  const problems = new Problems();
  const quantities = rows.map(({ capacity = Infinity }, row) => {
    const quantity = quantityBy(columns[row], row);
    // The division may miss a capacity that is met exactly.
    if (Math.abs(quantity - capacity) <= ROUNDING * quantity) return capacity;
    if (quantity > capacity) {
      const cause = `${isMoney(columns[row]) ? `The quantity, ${figure(quantity)},` : "It"} is above the capacity of ${capacity}.`;
      problems.add({ row, column: columns[row], cause, remedy: "Correct one of them." });
    }
    return quantity;
  });
  problems.throwIfAny();

  // Each column may have its own unit, such as millions, so only the proportions between rows are compared.
  const warnings = SALES_COLUMNS.flatMap((column) => {
    const beside = [...rows.keys()].filter((row) => columns[row] !== column && rows[row][column] !== undefined);
    const used = proportions(beside.map((row) => quantities[row]));
    const other = proportions(beside.map((row) => quantityBy(column, row)));
    const apart = beside.filter((_, k) => Math.abs(used[k] - other[k]) > SAME_SHARE);
    if (apart.length === 0) return [];
    const read = columns[apart[0]];
    const message = `At the prices given, ${column} and ${read} disagree on the sales of ${listed(apart.map((row) => names[row]))}. The fit follows ${read}; leave that out to follow ${column}.`;
    return warningOf("conflicting-observations", message);
  });
  if (new Set(columns).size > 1) checkSameUnit(rows, columns, prices);
  const shareListed = isShare(columns[0]) ? sum(rows.map((row) => row[columns[0]]!)) : null;
  return { quantities, shareListed, warnings };
}

function proportions(amounts: readonly number[]): number[] {
  const total = sum(amounts);
  return amounts.map((amount) => amount / total);
}

/** Where some rows have only a quantity and some only a revenue, a row with both tests that their units match. */
function checkSameUnit(rows: readonly ObservedRow[], columns: readonly SalesColumn[], prices: Vector): void {
  const problems = new Problems();
  rows.forEach(({ quantity, revenue }, row) => {
    if (columns[row] !== "quantity" || revenue === undefined) return;
    const earned = quantity! * prices[row];
    if (Math.abs(revenue - earned) <= ROUNDED_SHARES * earned) return;
    problems.add({
      row,
      column: "revenue",
      cause: `Price times quantity is ${figure(earned)}, not ${revenue}, so the rows that give only a revenue cannot be set beside the others.`,
      remedy: "Give every row's quantity, or every row's revenue.",
    });
  });
  problems.throwIfAny();
}

export function checkSales(problems: Problems, rows: readonly ObservedRow[], range: Range): void {
  const columns = salesColumnsOf(rows);
  const before = problems.count;
  rows.forEach((each, row) => {
    if (!isRecord(each)) return;
    const given = SALES_COLUMNS.filter((column) => each[column] !== undefined);
    const column = columns[row];
    if (given.length > 0 && !given.includes(column)) {
      const cause = `This row gives a ${given[0]} where others give a ${column}, and the two are not of one whole.`;
      problems.add({ row, column, cause, remedy: "Fill in one of the two columns for every row." });
      return;
    }
    for (const name of new Set([column, ...given]))
      checkNumber(problems, each[name], name === column ? range : "any", { row, column: name });
  });
  const [column] = columns;
  const total = problems.count === before && isShare(column) ? sum(rows.map((row) => row[column]!)) : 0;
  if (total > 1 + ROUNDED_SHARES && Math.abs(total / PERCENT - 1) > ROUNDED_SHARES) {
    problems.add({
      column,
      cause: `The shares add up to ${figure(total)}.`,
      remedy: "Give fractions, or percents with their sign, that add up to at most the whole.",
    });
  }
}
