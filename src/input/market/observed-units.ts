/** The units of observations: percents become fractions, a margin in money a part of its price, and the rest must agree. */

import { ROUNDED_SHARES } from "../../games/shared/analyses/observed-sales.js";
import type { Column } from "../../model/declarations/columns.js";
import { MARGIN, QUANTITY_SOLD, REVENUE_SHARE, SHARE_SOLD } from "../../model/declarations/common-columns.js";
import { hasMeasure, PLAIN, sizeOf, type Unit } from "../../model/declarations/likeness.js";
import type { InputProblem } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { greatest, sum } from "../../numeric/vectors.js";
import { PERCENT } from "../../words/numbers.js";
import { candidatesFor, isClear, roughNumbers } from "../headers/candidates.js";
import type { Positions } from "../headers/match-columns.js";
import type { RowValues } from "../rows/row-values.js";
import type { Table } from "../table/table.js";

const CENTS = 100;
const LARGEST_BUNDLE = 12;
const FACTOR_DIGITS = 10;

/** Those that a sign or a word names beyond doubt. */
const CURRENCIES = [/^(\$|dol|k?m?usd)/, /^(€|[kmt]?eur)/, /^(£|[km]?gbp|pence)/];

const PROFIT: Column = {
  name: "profit",
  holds: "any",
  looksLike: { phrases: ["profit|contribution"], also: "gross variable unit total", units: ["money", "money/*"] },
};

export function toFractions(
  table: Table,
  records: readonly RowValues[],
  positions: Positions,
  marketPrice: number,
): void {
  for (const [name, position] of positions) {
    // A cell with its own percent sign is a fraction already, and one that a rule filled is as the model gave it.
    const unmarked = records.filter((values, index) => {
      const row = table.rows[index];
      return (
        values[name] !== undefined &&
        !table.isUnknown(row, position) &&
        !String(table.cell(row, position)).includes("%")
      );
    });
    if (unmarked.length === 0) continue;
    if (name === MARGIN.name) marginsToFractions(table, unmarked, position, marketPrice);
    if (name === SHARE_SOLD.name || name === REVENUE_SHARE.name) sharesToFractions(table, unmarked, name, position);
  }
}

function sharesToFractions(table: Table, records: readonly RowValues[], name: string, position: number): void {
  const shares = records.map((values) => Number(values[name]));
  const total = sum(shares);
  const isWhole = records.length === table.rows.length && Math.abs(total / PERCENT - 1) <= ROUNDED_SHARES;
  // The fit takes shares that add up to 100 as they are.
  if (isWhole || total / PERCENT > 1 + ROUNDED_SHARES) return;
  const header = table.header(position);
  const saysPercent = hasMeasure(header, "percent");
  const isMixed = records.length < table.rows.length;
  const areMostAboveOne = shares.filter((share) => share > 1).length >= shares.length / 2;
  if (areMostAboveOne || (saysPercent && (isMixed || total > 1 + ROUNDED_SHARES))) {
    for (const values of records) values[name] = Number(values[name]) / PERCENT;
    const grounds = saysPercent ? "it says so" : "its values are above 1";
    table.note("header-read", `${quote(header.text)} is read in percent, since ${grounds}.`);
  } else if (saysPercent)
    table.note("header-read", `${quote(header.text)} adds up to no more than 1, so 0.4 was taken as 40%.`);
}

function marginsToFractions(table: Table, records: readonly RowValues[], position: number, marketPrice: number): void {
  const header = table.header(position);
  const priceOf = (values: RowValues): number => Number(values.price ?? marketPrice);
  const divide = (divisorOf: (values: RowValues) => number): void => {
    for (const values of records) values.margin = Number(values.margin) / divisorOf(values);
  };
  if (isMarginInMoney(table, position)) {
    divide(priceOf);
    return table.note("margins-in-money", "the margins are in money, so each was divided by its price.");
  }
  const margins = records.map(({ margin }) => Number(margin));
  if (hasMeasure(header, "percent")) {
    // Under "Margin (%)", 43.5 is 43.5%. But a workbook holds 0.435 for a cell that shows 43.5%, under the same header.
    if (margins.some((margin) => margin > 1)) divide(() => PERCENT);
    else table.note("margins-as-fractions", "no margin is above 1, so 0.4 was taken as 40%.");
    return;
  }
  if (!margins.every((margin) => margin > 1 && margin <= PERCENT)) return;
  if (records.some((values) => Number(values.margin) > priceOf(values))) {
    divide(() => PERCENT);
    return table.note(
      "header-read",
      `${quote(header.text)} is read in percent, since it is above 1 and above a price.`,
    );
  }
  const cause = `A margin of ${margins[0]} is no fraction. It could be in percent or in money.`;
  const remedy = `Say which in the header: ${quote(`${header.text} (%)`)}, or ${quote(`${header.text} (per unit)`)}.`;
  table.report({ cause, remedy }, undefined, position);
}

/** Whether margins are no fractions, and neither their header nor their cells say what else they are. */
export function isUnmarkedMargin(table: Table, position: number): boolean {
  const isMarked = isMarginInMoney(table, position) || hasMeasure(table.header(position), "percent");
  return !isMarked && roughNumbers(table, position).some((margin) => Number(margin) > 1);
}

/** An unused column of profits. It is no margin, but may imply one once its unit is known. */
export function profitIn(table: Table): number | undefined {
  return candidatesFor(table, PROFIT).find(isClear)?.position;
}

/** Whether every cost would still be below the prices if they were in cents, and the headers do not rule that out. */
export function mayBeInLargerUnit(table: Table, cost: number, price: number | undefined): boolean {
  if (price === undefined || [cost, price].every((at) => hasMeasure(table.header(at), "money"))) return false;
  const dearest = greatest(roughNumbers(table, price).map(Number));
  const costs = roughNumbers(table, cost).map(Number);
  return costs.some((each) => each > 0) && costs.every((each) => each * CENTS < dearest);
}

function isMarginInMoney(table: Table, position: number): boolean {
  const header = table.header(position);
  if (table.holdsMoney(position)) return true;
  return (
    !hasMeasure(header, "percent") && (hasMeasure(header, "money") || header.units.some(({ per }) => per.length > 0))
  );
}

/** Units are never converted, so columns that are set against each other must not say that theirs differ. */
export function unitsAtOdds(table: Table, positions: Positions): InputProblem | undefined {
  const unitOf = (name: string): Unit | undefined => {
    const position = positions.get(name);
    return position === undefined ? undefined : (table.header(position).units[0] ?? PLAIN);
  };
  const [price, revenue, capacity] = ["price", "revenue", "capacity"].map(unitOf);
  const atOdds = (name: string, other: string): InputProblem => {
    const [first, second] = [name, other].map((each) => quote(table.headers[positions.get(each) ?? 0]));
    return {
      cause: `${first} is set against ${positions.has(other) ? second : "the price"}, but is in another unit.`,
      remedy: `Give them in one unit, or convert ${name} with a formula.`,
    };
  };
  for (const name of [SHARE_SOLD.name, REVENUE_SHARE.name]) {
    const unit = unitOf(name);
    if (!unit || unit.scale === 1) continue;
    const cause = `${quote(table.headers[positions.get(name) ?? 0])} is in thousands or more, so it is no share.`;
    return {
      cause,
      remedy: `If it holds the sales themselves, rename it to ${name === SHARE_SOLD.name ? "quantity" : "revenue"}.`,
    };
  }
  const margin = positions.get(MARGIN.name);
  const perUnit = ["marginal_cost", ...(margin !== undefined && isMarginInMoney(table, margin) ? [MARGIN.name] : [])];
  for (const name of perUnit) {
    const unit = unitOf(name);
    if (!unit || mayBeAlike(unit, price ?? PLAIN)) continue;
    const factor = name === MARGIN.name ? undefined : price && factorBetween(unit, price);
    if (factor === undefined) return atOdds(name, "price");
    const line = table.remedies.columns({
      stated_cost: table.headers[positions.get(name) ?? 0],
      [name]: { formula: `${factor} * stated_cost` },
    });
    return { ...atOdds(name, "price"), remedy: `To convert it, say ${line}.` };
  }
  const isScaledAlike = revenue?.scale === (capacity?.scale ?? 1) * (price?.scale ?? 1);
  return revenue && capacity && !positions.has("quantity") && !isScaledAlike
    ? atOdds("revenue", "capacity")
    : undefined;
}

/** A price for each pack beside sales in tonnes is right only if every pack is of one size. */
export function warnOfPriceBasis(table: Table, positions: Positions): void {
  const [price, quantity] = ["price", "quantity"]
    .flatMap((name) => positions.get(name) ?? [])
    .map((at) => table.header(at));
  const per = price?.units[0]?.per[0];
  const sold = quantity?.units[0]?.amount;
  if (!per || !sold || per.measure === sold.measure || per.measure === "time" || [per.name, sold.name].includes("unit"))
    return;
  table.note(
    "doubtful-column",
    `${quote(price.text)} is taken as the price of what ${quote(quantity.text)} counts, though the two measure different things.`,
  );
}

/** Scanner data give the price of "3 for $2" as 2, with the 3 in a second column of quantities. */
export function warnOfBundles(table: Table, positions: Positions): void {
  const price = positions.get("price");
  const bundle = candidatesFor(table, QUANTITY_SOLD).find((candidate) => {
    const counts = roughNumbers(table, candidate.position).map(Number);
    const areSmall = counts.every((count) => Number.isInteger(count) && count >= 1 && count <= LARGEST_BUNDLE);
    return isClear(candidate) && areSmall && counts.some((count) => count > 1);
  });
  if (price === undefined || !bundle) return;
  const line = table.remedies.columns({
    bundle: bundle.header.text,
    bundle_price: table.headers[price],
    price: { formula: "bundle_price / bundle" },
  });
  table.note(
    "doubtful-column",
    `${quote(bundle.header.text)} is not used. If each price is for so many units, say ${line}.`,
  );
}

/** Nothing tells a rate of exchange, or how many bottles make a case. */
function areCommensurable(first: Unit, second: Unit): boolean {
  const [one, other] = [first, second].map(({ amount }) =>
    CURRENCIES.findIndex((names) => names.test(amount?.name ?? "")),
  );
  if (one >= 0 && other >= 0 && one !== other) return false;
  const [[per], [otherPer]] = [first.per, second.per];
  if (!per || !otherPer) return true;
  const isSameThing = per.name === otherPer.name || [per.name, otherPer.name].includes("unit");
  return per.measure === otherPer.measure && (per.measure !== "count" || isSameThing);
}

/** What turns a figure in one unit into one in another, if both are stated in full. */
function factorBetween(from: Unit, to: Unit): number | undefined {
  const areStated = [from, to].every(({ amount, per }) => amount && per.length === 1);
  if (!areStated || !areCommensurable(from, to)) return undefined;
  return Number((sizeOf(from) / sizeOf(to)).toPrecision(FACTOR_DIGITS));
}

/** Compares only what both of two units of money state. */
function mayBeAlike(first: Unit, second: Unit): boolean {
  if (!areCommensurable(first, second)) return false;
  const comparesDivisors = first.per.length > 0 && second.per.length > 0;
  const comparesAmounts = first.amount !== undefined && second.amount !== undefined;
  const size = ({ amount, scale, per }: Unit): number =>
    sizeOf({ amount: comparesAmounts ? amount : undefined, scale, per: comparesDivisors ? per : [] });
  return Math.abs(size(first) / size(second) - 1) <= ROUNDING;
}
