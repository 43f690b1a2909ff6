/** What a draft makes of a column's unit and values: fractions and percents, currencies, and factors in a formula. */

import { knownNumbers, type SurveyedColumn, saysAny, Unsettled } from "../../../../model/declarations/draft.js";
import { type Amount, hasMeasure, type Unit } from "../../../../model/declarations/likeness.js";
import { quote } from "../../../../model/errors/problems.js";
import { greatest } from "../../../../numeric/vectors.js";
import { PERCENT, rounded } from "../../../../words/numbers.js";
import { counted } from "../../../../words/phrases.js";

/** Of a factor between units. More would only make a formula harder to read. */
const FACTOR_DIGITS = 7;

/** A fraction may pass 1 by a little, as a condensing boiler's efficiency does. */
const LARGEST_FRACTION = 1.5;

/** Figures that agree but for rounding differ by less than this part. */
const ROUNDING = 0.02;

/** Signs and names that may be one currency. A cent is of whichever is beside it. */
const ONE_CURRENCY = [
  "€ eur euro keur meur eurm teur cent ct c",
  "£ gbp kgbp mgbp gbpm pence p",
  "¥ jpy yen",
  "¥ cny rmb",
  "₹ inr rupee",
  ...["usd kusd musd usdm", "aud", "cad", "nzd"].map((names) => `$ dollar millidollar dol cent ct c ¢ ${names}`),
].map((names) => names.split(" "));

/** Ends a formula that is to be multiplied by a factor: nothing for 1, and " / 1000" rather than " * 0.001". */
export function times(factor: number): string {
  const inverse = rounded(1 / factor, FACTOR_DIGITS);
  if (inverse === 1) return "";
  return factor < 1 && Number.isInteger(inverse) ? ` / ${inverse}` : ` * ${rounded(factor, FACTOR_DIGITS)}`;
}

export function isAbout(a: number, b: number): boolean {
  return Math.abs(a - b) <= ROUNDING * Math.max(Math.abs(a), Math.abs(b));
}

/** Of the values above 0, since a list writes 0 where a figure does not apply. */
export function typical(column: SurveyedColumn): number {
  const sorted = knownNumbers(column)
    .filter((value) => value > 0)
    .sort((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)] ?? 0;
}

/** In a name such as `fuel_price_gj`, the money and the "per" go without saying. */
export function unitOf(column: SurveyedColumn): Unit | undefined {
  const unit = column.says.units.at(0);
  if (!unit?.amount || unit.per.length > 0 || !saysAny(column, "cost price vom om srmc mc")) return unit;
  return ["money", "percent"].includes(unit.amount.measure)
    ? unit
    : { scale: 1, per: [{ ...unit.amount, size: unit.amount.size * unit.scale }] };
}

/** Throws where the header has something that is not known as a unit, which must not pass for no unit at all. */
export function knownUnitOf(column: SurveyedColumn): Unit | undefined {
  const unit = unitOf(column);
  const lacksDivisor = /[\p{L}\p{Sc}] ?\/ ?[\p{L}\d]/u.test(column.header) && !unit?.per.length;
  // Three capitals are the code of a currency, whichever it be.
  const lacksAmount = /[([](?![A-Z]{3}\b)\p{L}+ ?\//u.test(column.header) && !unit?.amount;
  if (lacksDivisor || lacksAmount)
    throw new Unsettled(`The unit of ${quote(column.header)} is not known. Give a "formula" that converts it.`);
  return unit;
}

/** As a header would write it. */
export function nameOf({ name }: Amount): string {
  return name
    .replace(/^[mgt](?=wh?$|j$)/, (prefix) => prefix.toUpperCase())
    .replace(/(?<=^.?)(w(?=h?$)|j$)/, (letter) => letter.toUpperCase())
    .replace(/^(mm)?btu$/, (_, millions) => `${millions ? "MM" : ""}Btu`);
}

/** An infinite figure is in no unit, so it is ruled out before the values are asked for theirs. */
export function requireFinite(column: SurveyedColumn): void {
  const infinite = knownNumbers(column).filter((value) => !Number.isFinite(value)).length;
  if (infinite > 0)
    throw new Unsettled(
      `${counted(infinite, "row has", "rows have")} an infinite ${column.header}, which no plant has. Correct or delete such rows, and draft the model again.`,
    );
}

/** What stands for the whole in a column of parts: 1, or 100. The values overrule a header that they contradict. */
export function wholeOf(column: SurveyedColumn, { mayBeSmall = false } = {}): number {
  requireFinite(column);
  const values = knownNumbers(column);
  // A cell that has its own percent sign is read as a fraction.
  if (greatest(values) <= LARGEST_FRACTION) {
    const hasSigns = column.texts.some((text) => text?.includes("%"));
    if (mayBeSmall && !hasSigns && hasMeasure(column.says, "percent") && greatest(values) > 0)
      throw new Unsettled(
        `${quote(column.header)} says percent, but its figures look like fractions. Give a "formula".`,
      );
    return 1;
  }
  const strays = mayBeSmall ? 0 : values.filter((value) => value > 0 && value <= LARGEST_FRACTION).length;
  if (strays === 0) return PERCENT;
  throw new Unsettled(
    `${counted(strays, "row has", "rows have")} ${column.header} of at most ${LARGEST_FRACTION}, which seems to be in another unit than the rest. Leave such rows out with "where", and give a "formula".`,
  );
}

/** Throws unless columns that are to be added are in one currency, as far as their headers and cells tell. */
export function requireOneCurrency(columns: readonly SurveyedColumn[]): void {
  const named = columns.flatMap((column) => currencyOf(column) ?? []);
  if (new Set(named).size < 2 || ONE_CURRENCY.some((names) => named.every((name) => names.includes(name)))) return;
  const each = columns.filter(currencyOf).map(({ header }) => quote(header));
  throw new Unsettled(`${each.join(" and ")} are not in one currency. Give a "formula" with the rate of exchange.`);
}

const DOLLARS: Readonly<Record<string, string>> = { US: "usd", A: "aud", AU: "aud", C: "cad", CA: "cad", NZ: "nzd" };

function currencyOf(column: SurveyedColumn): string | undefined {
  const dollar = DOLLARS[/\b([A-Z]{1,2})\$/.exec(column.header)?.[1] ?? ""];
  const amount = unitOf(column)?.amount;
  const inCell = /\p{Sc}/u.exec(column.texts.find((text) => text !== null) ?? "")?.[0];
  return dollar ?? (amount?.measure === "money" ? amount.name : inCell);
}
