import { figure } from "../../games/words.js";
import { LIMITS } from "../../model/limits.js";
import type { BertrandMarket } from "../../model/market.js";
import type { BertrandObservations } from "../../model/observations.js";
import { Problems } from "../../model/problems.js";
import type { Warning } from "../../model/solution.js";
import { checkKeys, checkList, checkNumber } from "../../model/validation/values.js";
import { dot, sum } from "../../numeric/vectors.js";

/** Diversions rounded to whole percents may add up to a little over 1. */
const MOST_DIVERTED = 1.02;

/**
 * Linear demand and constant marginal costs that make the observed prices meet the first-order conditions.
 * For product j those read `q_j = σ_j (markup_j − Σ diversion_ji × markup_i)`, over the owner's other products i.
 */
export function fitBertrand(observed: BertrandObservations): { market: BertrandMarket; warnings: Warning[] } {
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
    if (recaptured >= markups[j] * (1 - 1e-9)) {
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
  return { market: { game: "bertrand", firms: rows, crossPrice }, warnings: assumed(observed) };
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
