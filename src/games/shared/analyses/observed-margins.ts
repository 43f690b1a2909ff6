/**
 * A margin is `1 − marginal cost / price`, where the price is what buyers pay and the cost includes any tax. Calibrators
 * know nothing of taxes. A firm that keeps the fraction k of its price acts as an untaxed one with the margin `margin / k`.
 */

import { Problems } from "../../../model/errors/problems.js";
import type { Warning } from "../../../model/solution.js";
import { checkNumber, isRecord } from "../../../model/validation/values.js";
import { warningOf } from "../../../model/warnings.js";
import { SMALLEST_JUMP } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import type { Sale } from "../../roles/calibrator.js";
import type { ObservedRow } from "./observed-sales.js";

/** A fitted margin is far from the one given if it misses by this part of it. */
const POOR_FIT = 0.1;
const MARGIN_DIGITS = 4;

/** A margin and a cost agree if they differ by no more than this part of the price. */
const SAME_MARGIN = 0.01;

/** What says how much buyers mind the price, in order of precedence. */
export const MARGIN_COLUMNS = ["margin", "marginal_cost", "elasticity"] as const;
type MarginColumn = (typeof MARGIN_COLUMNS)[number];

/**
 * The column to which each row is fitted, if any. Rows may mix them. But a column that shares a row with an earlier one
 * stands beside that one and not in its place, and is only compared with the fit.
 */
export function marginColumnsOf(rows: readonly ObservedRow[]): (MarginColumn | undefined)[] {
  const chosen: (MarginColumn | undefined)[] = rows.map(() => undefined);
  for (const column of MARGIN_COLUMNS) {
    const giving = [...rows.keys()].filter((row) => rows[row]?.[column] !== undefined);
    if (giving.some((row) => chosen[row])) continue;
    for (const row of giving) chosen[row] = column;
  }
  return chosen;
}

interface MarginRules {
  /** It may give what is no price, which is refused elsewhere. */
  priceOf(this: void, row: number): number | undefined;
  /** Whether the row's margin must be one that a firm could choose. By default each must. */
  mustBeOptimal?(this: void, row: number): boolean;
}

export function checkMargins(
  problems: Problems,
  rows: readonly ObservedRow[],
  { priceOf, mustBeOptimal = () => true }: MarginRules,
): void {
  marginColumnsOf(rows).forEach((fitted, row) => {
    if (!isRecord(rows[row])) return;
    for (const column of MARGIN_COLUMNS) {
      const value = rows[row][column];
      if (value === undefined || !checkNumber(problems, value, "any", { row, column }) || column !== fitted) continue;
      const objection = mustBeOptimal(row) && objectionTo(column, value, priceOf(row));
      if (objection) problems.add({ row, column, ...objection });
    }
  });
}

function objectionTo(column: MarginColumn, value: number, price = Infinity): { cause: string; remedy: string } | null {
  const tooLow = "cannot be a firm's best choice: it would raise the price";
  const tooHigh = "would need a negative marginal cost";
  switch (column) {
    case "margin":
      if (value > 0 && value <= 1) return null;
      return {
        cause: `A margin of ${value} ${value > 1 ? tooHigh : tooLow}.`,
        remedy: "Give a fraction above 0 and at most 1.",
      };
    case "marginal_cost":
      if (value >= 0 && !(value >= price)) return null;
      return {
        cause:
          value < 0
            ? `A marginal cost of ${value} is negative.`
            : `A price of ${price} at a marginal cost of ${value} ${tooLow}.`,
        remedy: "Give the cost of one more unit, in the price's unit, from 0 to below the price.",
      };
    case "elasticity":
      if (Math.abs(value) >= 1) return null;
      return {
        cause: `An own elasticity of ${value} ${tooHigh}: a higher price would earn more from fewer sales.`,
        remedy: "Give one of at least 1 in size. The whole market's elasticity is an assumption, and no column.",
      };
  }
}

type Markup = Pick<Sale, "margin" | "elasticity">;

/** All that a row gives, whether or not it is fitted to it. */
export function markupSeen({ margin, marginal_cost, elasticity }: ObservedRow, price: number): Markup {
  return {
    margin: margin ?? (marginal_cost === undefined ? undefined : 1 - marginal_cost / price),
    elasticity: elasticity === undefined ? undefined : Math.abs(elasticity),
  };
}

/** What each row is fitted to, with the margins of untaxed firms that act alike. */
export function markupsToFit(rows: readonly ObservedRow[], prices: Vector, keeps?: Vector): Markup[] {
  const problems = new Problems();
  const markups = marginColumnsOf(rows).map((column, row) => {
    if (column === undefined) return {};
    const { margin, elasticity } = markupSeen(rows[row], prices[row]);
    if (column === "elasticity") return { elasticity };
    // A tax that takes the whole price is refused with the market.
    const keep = keeps && keeps[row] > 0 ? keeps[row] : 1;
    if (keep < 1 && margin! > keep) {
      problems.add({
        row,
        column,
        cause: `The tax leaves ${figure(keep)} of the price, so a margin of ${figure(margin!)} would need a negative marginal cost.`,
        remedy:
          column === "margin"
            ? "Give the margin after tax, as a fraction of the price that buyers pay."
            : "Give the marginal cost with the tax in it.",
      });
    }
    return { margin: margin! / keep };
  });
  problems.throwIfAny();
  return markups;
}

/** Says which was followed, where the columns that stand for a margin disagree, or one was left aside. */
export function rivalMargins(rows: readonly ObservedRow[], prices: Vector, names: readonly string[]): Warning[] {
  const apart = rows.flatMap(({ margin, marginal_cost }, row) => {
    if (margin === undefined || marginal_cost === undefined) return [];
    const implied = 1 - marginal_cost / prices[row];
    return Math.abs(implied - margin) > SAME_MARGIN ? `${names[row]} (${shown(implied)} for ${shown(margin)})` : [];
  });
  const disagreement = `The marginal_cost implies another margin than that given for ${listed(apart)}. The fit follows margin; leave that out to follow marginal_cost.`;
  const fitted = marginColumnsOf(rows);
  const leftAside = MARGIN_COLUMNS.flatMap((column) => {
    const unfitted = names.filter((_, row) => rows[row][column] !== undefined && !fitted[row]);
    const message = `The ${column} of ${listed(unfitted)} is only compared with the fit, since that column stands beside another. To fit it too, give each row just one of margin, marginal_cost and elasticity.`;
    return unfitted.length > 0 ? warningOf("unused-assumption", message) : [];
  });
  return [...(apart.length > 0 ? [warningOf("conflicting-observations", disagreement)] : []), ...leftAside];
}

/** Names the figures that a fit was given and does not meet, the worst first. */
export function unmet(
  noun: "margin" | "own elasticity",
  figures: readonly { readonly name: string; readonly given?: number; readonly fitted?: number }[],
): Warning[] {
  const misses = figures
    .flatMap(({ name, given, fitted }) =>
      given === undefined || fitted === undefined
        ? []
        : {
            told: `${name} (${shown(fitted)} for ${shown(given)})`,
            miss: given === fitted ? 0 : Math.abs(fitted / given - 1),
          },
    )
    .filter(({ miss }) => miss > SMALLEST_JUMP)
    .sort((a, b) => b.miss - a.miss);
  if (misses.length === 0) return [];
  const message = `The fit does not meet the ${noun} given for ${listed(misses.map(({ told }) => told))}.`;
  const doubted = noun === "margin" ? "margins" : "elasticities";
  return misses[0].miss > POOR_FIT
    ? [warningOf("poor-fit", `${message} Doubt the ${doubted}, what is assumed, or the form of demand.`)]
    : [warningOf("approximate-fit", message)];
}

function shown(value: number): string {
  return figure(value, MARGIN_DIGITS);
}
