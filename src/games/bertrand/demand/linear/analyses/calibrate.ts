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
import type { Calibrator, Evidence, Fit, Sale } from "../../../../roles/calibrator.js";
import { ROUNDED_SHARES } from "../../../../shared/analyses/observed-sales.js";
import { fitDemand } from "../../../analyses/calibrate.js";
import type { ObservedPricing } from "../../../analyses/observations.js";
import { checkObservations, heldAt, OUTSIDE_ASSUMPTIONS, observedColumns } from "../../../analyses/observations.js";
import { ownershipOf } from "../../../data/sellers.js";
import { logit } from "../../logit/form.js";
import type { BertrandMarket } from "../data/market.js";
import { productsOf } from "../data/products.js";
import { conditionsOf } from "../mvi/first-order-conditions.js";
import { priceCeilings } from "../mvi/price-ceilings.js";
import type { Counts } from "./margins.js";
import { marginsOf, proportionalDiversions, refuseElasticities, wonBack } from "./margins.js";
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
  columns: observedColumns(),
  assumptions: { diversions: DIVERSIONS, ...OUTSIDE_ASSUMPTIONS, rest: "optional" },
  alternatives: Object.keys(OUTSIDE_ASSUMPTIONS),
  check: validate,
  fit: fitBertrand,
};

/** Where demand gives no bound on prices, each is capped at so many times what was seen, which leaves that alone. */
const CAP = 10;

/**
 * Linear demand and constant marginal costs that make the observed prices meet the first-order conditions.
 * For product j those read `q_j = σ_j (markup_j − Σ diversion_ji × markup_i)`, over the owner's other products i.
 */
function fitBertrand(evidence: Evidence): Fit<BertrandMarket> {
  const { stakes, smallFirms } = evidence;
  const { ownerOf, holdings } = ownershipOf(evidence);
  const counts: Counts = (row, other) => weightOn(holdings, ownerOf[row], ownerOf[other]);
  const { firms, outsideShare, warnings } = completed(evidence, counts);
  const diversions = evidence.diversions ?? proportionalDiversions(firms, outsideShare);
  const prices = firms.map(({ price }) => price);
  const margins = marginsOf(firms, () => diversions, counts) ?? refuseElasticities();
  const markups = prices.map((price, row) => price * margins[row]);

  const problems = new Problems();
  const slopes = firms.map(({ quantity }, j) => {
    const won = wonBack(j, markups, diversions, counts);
    if (won >= markups[j] * (1 - SAFE_MARGIN)) {
      problems.add({
        row: j,
        column: "margin",
        cause: `A lost sale costs ${figure(markups[j])} but wins back ${figure(won)} on the owner's other products, so the owner would raise this price.`,
        remedy: "Raise this margin, or lower the diversion to the owner's other products.",
      });
    }
    if (firms[j].elasticity && margins[j] > 1 + SAFE_MARGIN) {
      problems.add({
        row: j,
        column: "margin",
        cause: `With what the owner wins back on its other products, this elasticity needs a margin of ${figure(margins[j])}, and so a negative marginal cost.`,
        remedy: "Check the elasticity, or lower the diversion to the owner's other products.",
      });
    }
    return quantity / (markups[j] - won);
  });
  problems.throwIfAny();

  const crossPrice = firms.map((_, i) => slopes.map((slope, j) => (i === j ? 0 : diversions[j][i] * slope)));
  const rows = firms.map(({ firm, product, price, quantity, capacity }, i) => ({
    firm,
    ...(product !== undefined && { product }),
    base_demand: quantity + slopes[i] * price - dot(crossPrice[i], prices),
    own_price_slope: slopes[i],
    marginal_cost: price - markups[i],
    ...(capacity !== undefined && { capacity }),
    ...(firm === smallFirms && heldAt(firms[i])),
  }));
  const market: BertrandMarket = { game: "bertrand", firms: rows, crossPrice, ...(stakes && { stakes }) };
  const fit = {
    market,
    point: prices,
    elasticities: firms.map(({ price, quantity }, row) => (slopes[row] * price) / quantity),
    warnings: [...warnings, ...(evidence.diversions ? [] : [assumedDiversions(outsideShare)])],
  };
  if (hasCeilings(market)) return fit;
  const message = `The fitted demand puts no bound on prices, so each max_price is set to ${CAP} times the observed price.`;
  return {
    ...fit,
    market: { ...market, firms: rows.map((row, i) => ({ max_price: CAP * prices[i], ...row })) },
    warnings: [...fit.warnings, warningOf("assumed-caps", message)],
  };
}

/**
 * Linear demand needs a margin or an own elasticity of every row, and an outside share. Missing margins come from the logit
 * fit, and so may the share. That of small firms only sets the slope of their demand: with no logit fit it is the others' mean.
 */
function completed(evidence: Evidence, counts: Counts): { firms: Sale[]; outsideShare: number; warnings: Warning[] } {
  const { firms, elasticity, smallFirms } = evidence;
  const isKnown = (row: Sale): boolean => (row.margin ?? row.elasticity) !== undefined;
  const known = firms.filter(isKnown);
  const missing = firms.filter((row) => !isKnown(row) && row.firm !== smallFirms).length;
  const byLogit = missing > 0 ? fitDemand(evidence, logit) : null;
  const mean = sum(known.map((row) => row.margin ?? 1 / row.elasticity!)) / known.length;
  const rows = firms.map((row, k) => (isKnown(row) ? row : { ...row, margin: byLogit?.margins[k] ?? mean }));
  const outsideShare =
    elasticity === undefined
      ? (byLogit?.parameters.outsideShare ?? evidence.outsideShare ?? 0)
      : outsideShareFor(Math.abs(elasticity), rows, counts, byLogit?.parameters.outsideShare);
  const message = `Linear demand needs every margin, so the ${missing} missing ${missing === 1 ? "is" : "are"} taken from the logit fit.`;
  const ofLogit = byLogit?.warnings.filter((warning) => !hasCode(warning, "assumed-demand")) ?? [];
  return {
    firms: rows,
    outsideShare,
    warnings: missing > 0 ? [warningOf("assumed-margins", message), ...ofLogit] : [],
  };
}

function hasCeilings(market: BertrandMarket): boolean {
  return problemsOf(() => priceCeilings(market, conditionsOf(productsOf(market)), [])).length === 0;
}

function assumedDiversions(outsideShare: number): Warning {
  const caution = outsideShare
    ? ""
    : " So no buyer ever leaves the market, which makes a merger look its worst; state an outside share if some do.";
  const message = `Diversions are taken in proportion to quantities, with an outside share of ${figure(outsideShare)}.${caution}`;
  return warningOf("assumed-diversions", message);
}

function validate(observed: ObservedPricing): void {
  checkObservations(observed, { assumptions: linearCalibrator.assumptions, mostRows: LIMITS.matrixSize });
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
