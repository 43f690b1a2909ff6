/** The one way from observations to a fitted market, and to all that is to be doubted of it, in any game. */

import type { InputProblem } from "../../../model/errors/input-error.js";
import { InputError } from "../../../model/errors/input-error.js";
import type { MarketBase } from "../../../model/market.js";
import { namesOfRows } from "../../../model/rows.js";
import type { Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import type { Vector } from "../../../numeric/vectors.js";
import { formatNumber } from "../../../words/numbers.js";
import type { Calibrator, Evidence, Fit, Sale } from "../../roles/calibrator.js";
import { marginColumnsOf, markupSeen, markupsToFit, rivalMargins, unmet } from "./observed-margins.js";
import type { Rest } from "./observed-rest.js";
import { catchAllFirms, withRest } from "./observed-rest.js";
import type { ObservedRow } from "./observed-sales.js";
import { salesColumnsOf, salesOf } from "./observed-sales.js";

/** What the observations of every game have in common. */
interface Observed extends Omit<Evidence, "firms" | "smallFirms"> {
  readonly game: string;
  readonly firms: readonly (ObservedRow & Partial<Sale>)[];
  /** The market's, where all sell at one. */
  readonly price?: number;
  readonly rest?: Rest;
}

export interface ObservedFit<Market> extends Fit<Market> {
  /** For each row that was given, what was seen of it. */
  readonly seen: readonly Sale[];
}

/** `keeps` is the part of each row's price that a tax leaves it. The market is that of untaxed firms that act alike. */
export function fitObservations<Market extends MarketBase>(
  observed: Observed,
  calibrator: Calibrator<Market>,
  keeps?: Vector,
): ObservedFit<Market> {
  calibrator.check(observed);
  const { game: _game, firms: rows, price, rest, ...assumed } = observed;
  // A calibrator that lets prices be left out does not depend on their units.
  const prices = rows.map((row) => row.price ?? price ?? 1);
  const names = namesOfRows(rows, "product");
  const sales = salesOf(rows, prices, names);
  const sold = rows.map(({ firm, product, nest, capacity }, row) => ({
    firm,
    product,
    nest,
    capacity,
    price: prices[row],
    quantity: sales.quantities[row],
  }));
  // Rows that are made by a spread are several times slower to make and to read.
  const firms = markupsToFit(rows, prices, keeps).map((markup, row) => Object.assign({}, sold[row], markup));
  const completed = withRest({ ...assumed, firms }, rest, sales.shareListed, calibrator);
  const fit = inColumnsGiven(rows, () => calibrator.fit(completed.evidence));
  const { smallFirms } = completed.evidence;
  const seen = sold.map((sale, row) => Object.assign({}, sale, markupSeen(rows[row], prices[row])));
  return {
    ...fit,
    market: { ...fit.market, ...(smallFirms && { smallFirms }) },
    seen,
    warnings: [
      ...fit.warnings,
      ...misses(fit, seen, names, keeps),
      ...sales.warnings,
      ...rivalMargins(rows, prices, names),
      ...completed.warnings,
      ...pricesAssumed(observed),
      ...revenueLeftOutside(observed, completed.evidence),
      ...catchAllFirms(firms),
      ...unusedNests(observed, calibrator),
    ],
  };
}

/** A calibrator blames a quantity or a margin, which the row may have given as something else. */
function inColumnsGiven<Result>(rows: readonly ObservedRow[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const sales = salesColumnsOf(rows);
    const margins = marginColumnsOf(rows);
    const placed = (problem: InputProblem): InputProblem => {
      const { row, column } = problem;
      if (row === undefined) return problem;
      if (column === "quantity") return { ...problem, column: sales[row] };
      return column === "margin" ? { ...problem, column: margins[row] ?? column } : problem;
    };
    throw new InputError(error.problems.map(placed));
  }
}

function misses(
  { market, elasticities }: Fit<MarketBase>,
  seen: readonly Sale[],
  names: readonly string[],
  keeps?: Vector,
): Warning[] {
  const margins = seen.map(({ price, margin }, row) => ({
    name: names[row],
    given: margin,
    fitted: (1 - market.firms[row].marginal_cost! / price) * (keeps?.[row] ?? 1),
  }));
  const own = seen.map(({ elasticity }, row) => ({ name: names[row], given: elasticity, fitted: elasticities?.[row] }));
  return [...unmet("margin", margins), ...unmet("own elasticity", own)];
}

function pricesAssumed({ firms, price }: Observed): Warning[] {
  const message =
    "No prices are given, so each is an index that starts at 1, and quantities are in money at those prices.";
  return (price ?? firms[0].price) === undefined ? [warningOf("assumed-demand", message)] : [];
}

/** Those who buy nothing spend nothing, so revenue that is left over is more likely other sellers'. */
function revenueLeftOutside({ firms, rest, outsideShare }: Observed, evidence: Evidence): Warning[] {
  const left = evidence.outsideShare;
  if (rest || left === undefined || left === outsideShare || salesColumnsOf(firms)[0] !== "revenue_share") return [];
  const message = `The ${formatNumber(left, "percent")} of revenue that the shares leave over is taken as the outside share. If other sellers earn it, set demand.rest to "small-firms".`;
  return [warningOf("assumed-demand", message)];
}

function unusedNests({ firms }: Observed, { assumptions }: Calibrator<MarketBase>): Warning[] {
  if ("nesting" in assumptions || firms.every(({ nest }) => nest === undefined)) return [];
  const message =
    "The column nest is not used, so products of one nest are no closer than others. Only nested-logit demand uses it.";
  return [warningOf("unused-nest", message)];
}
