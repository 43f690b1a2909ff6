/** Fits linear demand to prices, sales, margins and diversions. */

import { valueAt } from "../../../../../model/declarations/by-name.js";
import type { PairsTable } from "../../../../../model/declarations/format.js";
import { problemsOf } from "../../../../../model/errors/input-error.js";
import { Problems } from "../../../../../model/errors/problems.js";
import { LIMITS } from "../../../../../model/size-limits.js";
import type { Warning } from "../../../../../model/solution.js";
import { weightOn } from "../../../../../model/stakes.js";
import { hasCode, warningOf } from "../../../../../model/warnings.js";
import { SAFE_MARGIN } from "../../../../../numeric/tolerances.js";
import { dot, sum } from "../../../../../numeric/vectors.js";
import { figure } from "../../../../../words/numbers.js";
import type { Calibrator, Fit } from "../../../../roles/calibrator.js";
import { ROUNDED_SHARES, salesOf } from "../../../../shared/analyses/observed-sales.js";
import { fitDemand } from "../../../analyses/calibrate.js";
import type { ObservedPricing } from "../../../analyses/observations.js";
import {
  checkObservations,
  OUTSIDE_ASSUMPTIONS,
  observedColumns,
  unusedRemainder,
} from "../../../analyses/observations.js";
import { ownershipOf } from "../../../data/sellers.js";
import { logit } from "../../logit/form.js";
import type { BertrandMarket } from "../data/market.js";
import { productsOf } from "../data/products.js";
import { conditionsOf } from "../mvi/first-order-conditions.js";
import { priceCeilings } from "../mvi/price-ceilings.js";
import { outsideShareFor } from "./outside-share.js";

export interface BertrandObservations {
  readonly game: "bertrand";
  readonly firms: readonly {
    readonly firm: string;
    readonly product?: string;
    readonly price: number;
    readonly quantity: number;
    /** (price − marginal cost) / price. */
    readonly margin: number;
  }[];
  /** `diversions[from][to]`: of the sales that one row loses by a price rise, the share that goes to another. */
  readonly diversions?: readonly (readonly number[])[];
  /** Without `diversions`, lost sales go in proportion to shares, of which buying nothing has this one. Default 0. */
  readonly outsideShare?: number;
}

/** Some programs put −1 on the diagonal of a diversion matrix. */
const DIVERSIONS: PairsTable = {
  shape: "pairs",
  columns: [
    { name: "from", holds: "name", required: true },
    { name: "to", holds: "name", required: true },
    { name: "diversion", holds: "any", required: true, synonyms: ["ratio", "diversion ratio", "value"] },
  ],
  diagonal: [0, -1],
};

export const linearCalibrator: Calibrator<BertrandMarket> = {
  columns: observedColumns(false),
  assumptions: { diversions: DIVERSIONS, ...OUTSIDE_ASSUMPTIONS },
  alternatives: Object.keys(OUTSIDE_ASSUMPTIONS),
  fit: fitBertrand,
};

/** Where demand gives no bound on prices, each is capped at so many times what was seen, which leaves that alone. */
const CAP = 10;

/**
 * Linear demand and constant marginal costs that make the observed prices meet the first-order conditions.
 * For product j those read `q_j = σ_j (markup_j − Σ diversion_ji × markup_i)`, over the owner's other products i.
 */
function fitBertrand(observations: ObservedPricing): Fit<BertrandMarket> {
  validate(observations);
  const { stakes } = observations;
  const { ownerOf, holdings } = ownershipOf(observations);
  const counts = (row: number, other: number): number => weightOn(holdings, ownerOf[row], ownerOf[other]);
  const { observed, warnings } = completed(observations, counts);
  const { firms } = observed;
  const diversions = observed.diversions ?? proportionalDiversions(observed);
  const prices = firms.map(({ price }) => price);
  const markups = firms.map(({ price, margin }) => price * margin);

  const problems = new Problems();
  const slopes = firms.map(({ quantity }, j) => {
    const wonBack = sum(markups.map((markup, i) => (i === j ? 0 : counts(j, i) * diversions[j][i] * markup)));
    if (wonBack >= markups[j] * (1 - SAFE_MARGIN)) {
      problems.add({
        row: j,
        column: "margin",
        cause: `A lost sale costs ${figure(markups[j])} but wins back ${figure(wonBack)} on the owner's other products, so the owner would raise this price.`,
        remedy: "Raise this margin, or lower the diversion to the owner's other products.",
      });
    }
    return quantity / (markups[j] - wonBack);
  });
  problems.throwIfAny();

  const crossPrice = firms.map((_, i) => slopes.map((slope, j) => (i === j ? 0 : diversions[j][i] * slope)));
  const rows = firms.map(({ firm, product, price, quantity }, i) => ({
    firm,
    ...(product !== undefined && { product }),
    base_demand: quantity + slopes[i] * price - dot(crossPrice[i], prices),
    own_price_slope: slopes[i],
    marginal_cost: price - markups[i],
    ...(observations.firms[i].capacity !== undefined && { capacity: observations.firms[i].capacity }),
  }));
  const market: BertrandMarket = { game: "bertrand", firms: rows, crossPrice, ...(stakes && { stakes }) };
  const seen = firms.map(({ price, quantity }, row) => ({ price, quantity, margin: observations.firms[row].margin }));
  const fit = {
    market,
    point: prices,
    seen,
    warnings: [...warnings, ...assumed(observed), ...unusedRemainder(observations)],
  };
  if (hasCeilings(market)) return fit;
  const message = `The fitted demand puts no bound on prices, so each max_price is set to ${CAP} times the observed price.`;
  return {
    ...fit,
    market: { ...market, firms: rows.map((row, i) => ({ ...row, max_price: CAP * prices[i] })) },
    warnings: [...fit.warnings, warningOf("assumed-caps", message)],
  };
}

/** Linear demand needs every margin, and an outside share. Missing margins come from the logit fit, and so may the share. */
function completed(
  observations: ObservedPricing,
  counts: (row: number, other: number) => number,
): { observed: BertrandObservations; warnings: Warning[] } {
  const { game, firms, diversions, elasticity } = observations;
  const { quantities, unlisted } = salesOf(firms);
  const missing = firms.filter(({ margin }) => margin === undefined).length;
  const byLogit = missing > 0 ? fitDemand(observations, logit) : null;
  const rows = firms.map((row, k) => ({ ...row, quantity: quantities[k], margin: row.margin ?? byLogit!.margins[k] }));
  const outsideShare =
    elasticity === undefined
      ? (byLogit?.parameters.outsideShare ?? observations.outsideShare ?? unlisted)
      : outsideShareFor(Math.abs(elasticity), rows, counts, byLogit?.parameters.outsideShare);
  const message = `Linear demand needs every margin, so the ${missing} missing ${missing === 1 ? "is" : "are"} taken from the logit fit.`;
  const ofLogit = byLogit?.warnings.filter((warning) => !hasCode(warning, "assumed-demand")) ?? [];
  return {
    observed: { game, firms: rows, diversions, outsideShare },
    warnings: missing > 0 ? [warningOf("assumed-margins", message), ...ofLogit] : [],
  };
}

function hasCeilings(market: BertrandMarket): boolean {
  return problemsOf(() => priceCeilings(market, conditionsOf(productsOf(market)), [])).length === 0;
}

function proportionalDiversions({ firms, outsideShare = 0 }: BertrandObservations): number[][] {
  const total = sum(firms.map(({ quantity }) => quantity));
  const shares = firms.map(({ quantity }) => ((1 - outsideShare) * quantity) / total);
  return shares.map((from, j) => shares.map((to, i) => (i === j ? 0 : to / (1 - from))));
}

function assumed({ diversions, outsideShare }: BertrandObservations): Warning[] {
  if (diversions) return [];
  const caution = outsideShare
    ? ""
    : " So no buyer ever leaves the market, which makes a merger look its worst; state an outside share if some do.";
  const message = `Diversions are taken in proportion to quantities, with an outside share of ${figure(outsideShare ?? 0)}.${caution}`;
  return [warningOf("assumed-diversions", message)];
}

function validate(observed: ObservedPricing): void {
  checkObservations(observed, Object.keys(linearCalibrator.assumptions), LIMITS.matrixSize);
  const { diversions, firms } = observed;
  if (!diversions) return;
  const problems = new Problems();
  for (const column of Object.keys(OUTSIDE_ASSUMPTIONS).filter((key) => valueAt(observed, key) !== undefined)) {
    problems.add({
      column,
      cause: "The diversions already say how many buyers leave.",
      remedy: "Give one or the other.",
    });
  }
  checkDiversions(problems, diversions, firms.length);
  problems.throwIfAny();
}

function checkDiversions(problems: Problems, diversions: readonly (readonly number[])[], size: number): void {
  const isRow = (ratios: unknown): boolean =>
    Array.isArray(ratios) && ratios.length === size && ratios.every(Number.isFinite);
  if (!Array.isArray(diversions) || diversions.length !== size || !diversions.every(isRow)) {
    problems.add({
      column: "diversions",
      cause: `It is not ${size} rows of ${size} numbers.`,
      remedy: "Give one row and one column for each product.",
    });
    return;
  }
  diversions.forEach((ratios: readonly number[], row) => {
    const diverted = sum(ratios) - ratios[row];
    if (diverted <= 1 + ROUNDED_SHARES) return;
    const cause = `The diversions from this product add up to ${figure(diverted)}: more sales would move than it loses.`;
    problems.add({
      row,
      column: "diversions",
      cause,
      remedy: "Give fractions that add up to at most 1, with the row as from and the column as to.",
    });
  });
}
