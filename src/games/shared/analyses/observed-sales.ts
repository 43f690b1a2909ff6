/** What every table of observations gives: each row's sales, as a quantity or a share, and perhaps a margin. */

import type { Range } from "../../../model/declarations/columns.js";
import { Problems } from "../../../model/errors/problems.js";
import { checkNumber, isRecord } from "../../../model/validation/values.js";
import { sum } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";

export interface ObservedRow {
  readonly firm: string;
  readonly quantity?: number;
  /** Of the quantity sold, in place of that. */
  readonly share?: number;
  /** (price − marginal cost) / price, where it is known. */
  readonly margin?: number;
}

/** Shares rounded to whole percents may add up to a little more or less than they should. */
export const ROUNDED_SHARES = 0.02;
const PERCENT = 100;

/** The quantities, and the part of the market that the shares leave over. */
export function salesOf(rows: readonly ObservedRow[]): { quantities: number[]; unlisted: number } {
  const quantities = rows.map(({ quantity, share = 0 }) => quantity ?? share);
  const left = rows.some(({ quantity }) => quantity !== undefined) ? 0 : 1 - sum(quantities);
  return { quantities, unlisted: left > ROUNDED_SHARES ? left : 0 };
}

export function checkSales(problems: Problems, rows: readonly ObservedRow[], range: Range): void {
  const column =
    rows.some((row) => row?.share !== undefined) && rows.every((row) => row?.quantity === undefined)
      ? "share"
      : "quantity";
  const before = problems.count;
  rows.forEach((each, row) => {
    if (!isRecord(each)) return;
    checkNumber(problems, each[column], range, { row, column });
    const { margin } = each;
    if (
      margin === undefined ||
      !checkNumber(problems, margin, "any", { row, column: "margin" }) ||
      (margin > 0 && margin <= 1)
    )
      return;
    const why =
      margin > 1 ? "would need a negative marginal cost" : "cannot be a firm's best choice: it would raise the price";
    problems.add({
      row,
      column: "margin",
      cause: `A margin of ${margin} ${why}.`,
      remedy: "Give a fraction above 0 and at most 1.",
    });
  });
  const total = problems.count === before && column === "share" ? sum(rows.map(({ share = 0 }) => share)) : 0;
  if (total > 1 + ROUNDED_SHARES && Math.abs(total / PERCENT - 1) > ROUNDED_SHARES) {
    problems.add({
      column,
      cause: `The shares add up to ${figure(total)}.`,
      remedy: "Give fractions, or percents with their sign, that add up to at most the whole.",
    });
  }
}

export function checkWithinCapacity(problems: Problems, row: number, quantity: number, capacity: number): void {
  if (quantity > capacity)
    problems.add({
      row,
      column: "quantity",
      cause: `It is above the capacity of ${capacity}.`,
      remedy: "Correct one of them.",
    });
}
