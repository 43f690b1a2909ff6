/**
 * A margin is `1 − marginal cost / price`, where the price is what buyers pay and the cost includes any tax. Calibrators
 * know nothing of taxes. A firm that keeps the fraction k of its price acts as an untaxed one with the margin `margin / k`.
 */

import { Problems } from "../../../model/errors/problems.js";
import type { MarketBase } from "../../../model/market.js";
import { namesOfRows } from "../../../model/rows.js";
import type { Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import { SMALLEST_JUMP } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import type { Fit } from "../../roles/calibrator.js";
import type { ObservedRow } from "./observed-sales.js";

/** A fitted margin is far from the one given if it misses by this part of it. */
const POOR_FIT = 0.1;
const MARGIN_DIGITS = 4;

/** The rows with the margins of untaxed firms that act alike. What is no margin is left for the calibrator to refuse. */
export function withMarginsUntaxed<Row extends ObservedRow>(rows: readonly Row[], keeps: Vector): Row[] {
  const problems = new Problems();
  const untaxed = rows.map((each, row) => {
    const { margin } = each;
    const keep = keeps[row];
    if (typeof margin !== "number" || !(margin > 0 && keep > 0) || keep === 1) return each;
    if (margin > keep) {
      problems.add({
        row,
        column: "margin",
        cause: `The tax leaves ${figure(keep)} of the price, so a margin of ${margin} would need a negative marginal cost.`,
        remedy: "Give the margin after tax, as a fraction of the price that buyers pay.",
      });
    }
    return { ...each, margin: margin / keep };
  });
  problems.throwIfAny();
  return untaxed;
}

/** Names the margins that a fit was given and does not meet, the worst first. */
export function unmetMargins({ market, seen }: Fit<MarketBase>, keeps?: Vector): Warning[] {
  const misses = seen
    .flatMap(({ price, margin }, row) => {
      if (margin === undefined) return [];
      const fitted = 1 - market.firms[row].marginal_cost! / price!;
      return { row, margin, fitted, miss: Math.abs(fitted / margin - 1) };
    })
    .filter(({ miss }) => miss > SMALLEST_JUMP)
    .sort((a, b) => b.miss - a.miss);
  if (misses.length === 0) return [];
  const names = namesOfRows(market.firms, "product");
  const told = misses.map(({ row, margin, fitted }) => {
    const [given, met] = [margin, fitted].map((value) => figure(value * (keeps?.[row] ?? 1), MARGIN_DIGITS));
    return `${names[row]} (${met} for ${given})`;
  });
  const message = `The fit does not meet the margin given for ${listed(told)}.`;
  return misses[0].miss > POOR_FIT
    ? [warningOf("poor-fit", `${message} Doubt the margins, what is assumed, or the form of demand.`)]
    : [warningOf("approximate-fit", message)];
}
