/** A model that gives observations in place of costs and demand. It is calibrated when it is used, and again when they change. */

import type { Change } from "../../../model/changes/change.js";
import { valueAt } from "../../../model/declarations/by-name.js";
import type { InputProblem } from "../../../model/errors/input-error.js";
import { InputError } from "../../../model/errors/input-error.js";
import { quote } from "../../../model/errors/problems.js";
import type { MarketBase, RowBase } from "../../../model/market.js";
import { LATEST_VERSION } from "../../../model/market.js";
import { namesOfRows, taxShares, unitTaxes } from "../../../model/rows.js";
import type { Warning } from "../../../model/solution.js";
import { isRecord } from "../../../model/validation/values.js";
import { warningOf } from "../../../model/warnings.js";
import type { Point } from "../../../mvi/general/field.js";
import type { Vector } from "../../../numeric/vectors.js";
import { cancellingSum } from "../../../numeric/vectors.js";
import { listed } from "../../../words/phrases.js";
import type { Calibrator } from "../../roles/calibrator.js";
import { fitObservations } from "./observed-fit.js";
import { marginColumnsOf } from "./observed-margins.js";
import type { Rest } from "./observed-rest.js";
import type { ObservedRow } from "./observed-sales.js";
import { SALES_COLUMNS } from "./observed-sales.js";

export interface ObservedModel extends Omit<MarketBase, "game" | "firms" | "smallFirms" | "fittedTo"> {
  readonly game: "cournot" | "bertrand";
  /** The rows that `calibrate` takes. */
  readonly observed: readonly (RowBase &
    ObservedRow & { product?: string; price?: number; nest?: string; capacity?: number })[];
  /** The form of demand, and what is assumed of it. */
  readonly demand?: { readonly type?: string; readonly rest?: Rest } & {
    readonly [Key in keyof typeof ASSUMPTIONS]?: number;
  };
}

export const ASSUMPTIONS = {
  price: "With observed: the market's price, in Cournot.",
  elasticity: "With observed: the elasticity of the whole market's demand.",
  outsideShare: "With observed: the share of buyers who buy nothing; in CES, of spending.",
  nesting: "With observed: how alike a nest's products are, from 0 to below 1.",
};

/** What a market remembers of the model that it was fitted to. */
export interface Origin {
  readonly model: ObservedModel;
  /** Those made since, to costs, owners and the like. They are made again after each new fit. */
  readonly changes: readonly Change[];
  readonly warnings: readonly Warning[];
  /** The rows as they were fitted, and the decisions that were seen. */
  readonly rows: readonly RowBase[];
  readonly point: Point;
}

export function originOf({ fittedTo }: MarketBase): Origin | undefined {
  return fittedTo as Origin | undefined;
}

/** A verb's result, with all that is to be doubted of the fit behind its market. */
export function withFitWarnings<Result extends { readonly warnings: readonly Warning[] }>(
  result: Result,
  market: MarketBase,
): Result {
  return { ...result, warnings: [...result.warnings, ...(originOf(market)?.warnings ?? [])] };
}

/** The observed decisions, if this is still the market that was fitted to them. A merger or a benchmark has rows of its own. */
export function observedPoint(market: MarketBase): Point | null {
  const origin = originOf(market);
  return origin && origin.changes.length === 0 && origin.rows === market.firms ? origin.point : null;
}

export function isObserved(model: unknown): model is ObservedModel {
  return isRecord(model) && "observed" in model;
}

/** The model's own tax and stakes are part of what was observed, so the fitted costs are net of them. */
export function fittedMarket<Market extends MarketBase>(model: ObservedModel, calibrator: Calibrator<Market>): Market {
  const { observed, demand: { type, ...given } = {}, ...rest } = model;
  if (!Array.isArray(observed) || "firms" in model)
    throw new InputError({
      column: "observed",
      cause: "It must be a list of rows, in place of firms.",
      remedy: "Give one of the two.",
    });
  if ("smallFirms" in model)
    throw new InputError({
      column: "smallFirms",
      cause: "It names a row of firms, and these are observations.",
      remedy: 'Leave that row out, give shares of the whole market, and set demand.rest to "small-firms".',
    });
  // An assumption of another form may stay in the model, for setting the forms side by side.
  const unused = given.nesting !== undefined && !("nesting" in calibrator.assumptions);
  const assumptions = Object.fromEntries(Object.entries(given).filter(([key]) => !(unused && key === "nesting")));
  const rows = observed.map(
    ({ extra: _extra, labels: _labels, computed: _computed, ...own }: ObservedModel["observed"][number]) => own,
  );
  const keepsOf = (firms: readonly RowBase[]): Vector | undefined =>
    taxShares({ ...rest, firms })?.map((share) => 1 - share);
  const observations = { game: model.game, firms: rows, demand: { type }, stakes: model.stakes, ...assumptions };
  const fit = withAssumptionsPlaced(() => fitObservations(observations, calibrator, keepsOf(observed)));
  refuseFittedWeights(model, fit.market);
  // A row of small firms was not observed, and comes last.
  const allRows = [...observed, ...fit.market.firms.slice(observed.length)];
  const taxes = unitTaxes({ ...rest, firms: allRows });
  const keeps = keepsOf(allRows);
  const firms = fit.market.firms.map((row, k) => ({
    ...row,
    ...(model.tax && { marginal_cost: cancellingSum(row.marginal_cost! * (keeps?.[k] ?? 1), -taxes[k]) }),
    ...furtherColumns(allRows[k], model),
  }));
  const warnings = [
    ...fit.warnings,
    ...costsBelowTax(fit.market.firms, firms),
    ...costsWithTax(model),
    ...(unused ? [warningOf("unused-assumption", "The nesting has an effect only under nested logit.")] : []),
  ];
  const fittedTo: Origin = { model, changes: [], warnings, rows: firms, point: fit.point };
  return { ...rest, ...fit.market, version: LATEST_VERSION, firms, fittedTo };
}

/** What a fitted row keeps of an observed one: its further columns, and any observation that serves as a weight. */
function furtherColumns(
  row: RowBase & ObservedRow,
  { tax, constraints }: ObservedModel,
): Pick<RowBase, "extra" | "labels"> {
  const weighted = [tax, ...(Array.isArray(constraints) ? constraints : [])];
  const weights = [...SALES_COLUMNS, "price", "margin", "elasticity"].filter(
    (name) => name in row && weighted.some((each) => each?.weights === name),
  );
  const extra = { ...row.extra, ...Object.fromEntries(weights.map((name) => [name, Number(valueAt(row, name))])) };
  return { ...(Object.keys(extra).length > 0 && { extra }), ...(row.labels && { labels: row.labels }) };
}

/** In a table of firms a cost is before tax, so the difference is pointed out. */
function costsWithTax({ tax, observed }: ObservedModel): Warning[] {
  if (!tax || !(tax.rate || tax.share) || !marginColumnsOf(observed).includes("marginal_cost")) return [];
  const message =
    "An observed marginal_cost is taken to include the tax, which is then taken out of the fitted one. If yours is before tax, add the tax to it.";
  return [warningOf("cost-includes-tax", message)];
}

/** The tax must be known before the costs can be. */
function refuseFittedWeights({ tax, observed }: ObservedModel, { firms }: MarketBase): void {
  const column = tax?.weights;
  if (typeof column !== "string" || !(column in firms[0]) || (column in observed[0] && column !== "marginal_cost"))
    return;
  throw new InputError({
    column: "tax.weights",
    cause: `The column ${quote(column)} is fitted, and the fit depends on the tax.`,
    remedy: "Weight the tax by a column of the observations.",
  });
}

function costsBelowTax(withTax: readonly RowBase[], withoutTax: readonly RowBase[]): Warning[] {
  const isBelow = (_: string, row: number): boolean =>
    withTax[row].marginal_cost! >= 0 && withoutTax[row].marginal_cost! < 0;
  const names = namesOfRows(withTax, "product").filter(isBelow);
  const message = `The fitted marginal cost of ${listed(names)} is negative once the tax is taken out. Doubt the tax, or the margins, which are after it.`;
  return names.length > 0 ? [warningOf("negative-cost", message)] : [];
}

function withAssumptionsPlaced<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isAssumption = ({ row, column = "" }: InputProblem): boolean =>
      row === undefined && (Object.hasOwn(ASSUMPTIONS, column) || column === "rest");
    throw new InputError(
      error.problems.map((each) => (isAssumption(each) ? { ...each, column: `demand.${each.column}` } : each)),
    );
  }
}
