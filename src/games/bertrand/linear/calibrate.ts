import { FIRM, QUANTITY_SOLD } from "../../../model/columns.js";
import type { PairsTable } from "../../../model/format.js";
import { problemsOf } from "../../../model/input-error.js";
import { LIMITS } from "../../../model/limits.js";
import { Problems } from "../../../model/problems.js";
import type { Warning } from "../../../model/solution.js";
import { checkKeys, checkList, checkNumber } from "../../../model/validation/values.js";
import { SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { dot, sum } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import type { Calibrator, Fit } from "../../kind.js";
import { PRODUCT } from "../rules.js";
import { priceCeilings } from "./ceilings.js";
import { conditionsOf } from "./conditions.js";
import type { BertrandMarket } from "./market.js";
import { productsOf } from "./products.js";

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
  columns: [
    FIRM,
    PRODUCT,
    { name: "price", holds: "any", required: true },
    QUANTITY_SOLD,
    { name: "margin", holds: "any", required: true, synonyms: ["lerner", "lerner index"] },
  ],
  assumptions: { diversions: DIVERSIONS, outsideShare: "optional" },
  fit: fitBertrand,
};

/** Where demand gives no bound on prices, each is capped at so many times what was seen, which leaves that alone. */
const CAP = 10;

/** Diversions rounded to whole percents may add up to a little over 1. */
const MOST_DIVERTED = 1.02;

/**
 * Linear demand and constant marginal costs that make the observed prices meet the first-order conditions.
 * For product j those read `q_j = σ_j (markup_j − Σ diversion_ji × markup_i)`, over the owner's other products i.
 */
function fitBertrand(observed: BertrandObservations): Fit<BertrandMarket> {
  validate(observed);
  const { firms } = observed;
  const diversions = observed.diversions ?? proportionalDiversions(observed);
  const prices = firms.map(({ price }) => price);
  const markups = firms.map(({ price, margin }) => price * margin);

  const problems = new Problems();
  const slopes = firms.map(({ firm, quantity }, j) => {
    const recaptured = sum(
      firms.map((other, i) => (other.firm === firm && i !== j ? diversions[j][i] * markups[i] : 0)),
    );
    if (recaptured >= markups[j] * (1 - SAFE_MARGIN)) {
      problems.add({
        row: j,
        column: "margin",
        cause: `A lost sale costs ${figure(markups[j])} but wins back ${figure(recaptured)} on the owner's other products, so the owner would raise this price.`,
        remedy: "Raise this margin, or lower the diversion to the owner's other products.",
      });
    }
    return quantity / (markups[j] - recaptured);
  });
  problems.throwIfAny();

  const crossPrice = firms.map((_, i) => slopes.map((slope, j) => (i === j ? 0 : diversions[j][i] * slope)));
  const rows = firms.map(({ firm, product, price, quantity }, i) => ({
    firm,
    ...(product !== undefined && { product }),
    base_demand: quantity + slopes[i] * price - dot(crossPrice[i], prices),
    own_price_slope: slopes[i],
    marginal_cost: price - markups[i],
  }));
  const market: BertrandMarket = { game: "bertrand", firms: rows, crossPrice };
  const fit = { market, point: prices, seen: firms, warnings: assumed(observed) };
  if (hasCeilings(market)) return fit;
  const message = `The fitted demand puts no bound on prices, so each max_price is set to ${CAP} times the observed price.`;
  return {
    ...fit,
    market: { ...market, firms: rows.map((row, i) => ({ ...row, max_price: CAP * prices[i] })) },
    warnings: [...fit.warnings, { code: "assumed-caps", message }],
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
  const message = `Diversions are taken in proportion to quantities, with an outside share of ${outsideShare ?? 0}.${caution}`;
  return [{ code: "assumed-diversions", message }];
}

function validate(observed: BertrandObservations): void {
  const problems = new Problems();
  const { diversions, outsideShare = 0 } = observed;
  checkKeys(problems, observed, ["game", "firms", "diversions", "outsideShare"]);
  const firms = checkList(problems, observed.firms, "products", LIMITS.matrixSize, { column: "firms" })
    ? observed.firms
    : [];
  firms.forEach((each, row) => {
    if (!checkKeys(problems, each, ["firm", "product", "price", "quantity", "margin"], { row })) return;
    for (const column of ["price", "quantity"] as const)
      checkNumber(problems, each[column], "positive", { row, column });
    if (
      checkNumber(problems, each.margin, "any", { row, column: "margin" }) &&
      !(each.margin > 0 && each.margin <= 1)
    ) {
      const why =
        each.margin > 1
          ? "would need a negative marginal cost"
          : "cannot be a firm's best choice: it would raise the price";
      problems.add({
        row,
        column: "margin",
        cause: `A margin of ${each.margin} ${why}.`,
        remedy: "Give a fraction above 0 and at most 1.",
      });
    }
  });
  if (!(outsideShare >= 0 && outsideShare < 1)) {
    problems.add({
      column: "outsideShare",
      cause: `It is ${outsideShare}.`,
      remedy: "Give a fraction from 0 to below 1.",
    });
  } else if (diversions && observed.outsideShare !== undefined) {
    problems.add({
      column: "outsideShare",
      cause: "The diversions already say how many buyers leave.",
      remedy: "Give one or the other.",
    });
  }
  if (diversions) checkDiversions(problems, diversions, firms.length);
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
    if (diverted <= MOST_DIVERTED) return;
    const cause = `The diversions from this product add up to ${figure(diverted)}: more sales would move than it loses.`;
    problems.add({
      row,
      column: "diversions",
      cause,
      remedy: "Give fractions that add up to at most 1, with the row as from and the column as to.",
    });
  });
}
