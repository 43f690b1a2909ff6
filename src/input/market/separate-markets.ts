/** Rows of different places or periods never compete, so a table that holds several markets is not taken as one. */

import type { Column } from "../../model/declarations/columns.js";
import { FIRM, REVENUE_SHARE, SHARE_SOLD } from "../../model/declarations/common-columns.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { sum } from "../../numeric/vectors.js";
import { PERCENT } from "../../words/numbers.js";
import { candidatesFor, HOLDS_NUMBERS, roughNumbers } from "../headers/candidates.js";
import { type Positions, requireHeader } from "../headers/match-columns.js";
import { countGroups, keysOf } from "../headers/row-groups.js";
import type { Table } from "../table/table.js";

const MARKET_WORDS = "market|mkt|cdid";
const PERIOD_WORDS = "year|yr|quarter|qtr|month|week|period|date|time";
const PLACE_WORDS =
  "region|city|area|geography|geo|zone|country|state|county|town|msa|dma|route|dest|destination|store|location|channel";

/** It is never read, but a model may name it, or say with `null` that the rows are one market. */
export const SETS_APART: Column = {
  name: "market",
  holds: "name",
  looksLike: {
    phrases: [MARKET_WORDS, PERIOD_WORDS, PLACE_WORDS],
    also: "id code name no number relevant geographic local product sale fiscal calendar ending end pair",
    unless: "share size price elasticity value volume cap* power origin home launch* founded entry",
  },
};

/** Shares of several markets add up to at least so many wholes. */
const SEVERAL_WHOLES = 1.5;
const MOST_QUOTED = 4;

/**
 * Refuses rows that a column sets apart. Where one only may, it asks, but a table in the format's own words is taken as
 * meant, with a warning. `named` is the model's word on that column.
 */
export function checkOneMarket(
  table: Table,
  { positions, isSpelledOut }: { positions: Positions; isSpelledOut: boolean },
  named: string | null | undefined,
): void {
  if (named === null) return;
  const read = new Set(positions.values());
  const among = [...table.headers.keys()].filter((at) => !read.has(at));
  const given = named === undefined ? undefined : requireHeader(table, named, '"columns" gives for market');
  if (given !== undefined) table.use(given, SETS_APART.name, false);
  const suspects = (
    given === undefined
      ? candidatesFor(table, SETS_APART, among).filter(({ objection = HOLDS_NUMBERS }) => objection === HOLDS_NUMBERS)
      : [{ position: given, rank: 0, otherWords: [] }]
  ).filter(({ position }) => new Set(table.knownTexts(position).filter(Boolean)).size > 1);
  const doubts: number[] = [];
  for (const { position, rank, otherWords } of suspects) {
    const hasRivalsInEach = sizesOfGroups(keysOf(table, [position])).every((size) => size > 1);
    const words = otherWords.length === 0 ? SETS_APART.looksLike?.phrases[Math.max(0, rank - 1)] : undefined;
    const isPlain = words === MARKET_WORDS || (words === PERIOD_WORDS && hasRivalsInEach);
    if (isPlain || rowsRecur(table, positions, position) || sharesExceed(table, positions, SEVERAL_WHOLES)) {
      const { values, choices } = choicesFor(table, position);
      const cause = `The rows are set apart by ${quote(table.headers[position])} into ${values}, and separate markets cannot be solved as one.`;
      return table.report({ cause, remedy: choices }, undefined, position);
    }
    if (words && hasRivalsInEach) doubts.push(position);
  }
  for (const position of doubts) {
    const { values, choices } = choicesFor(table, position);
    const header = quote(table.headers[position]);
    if (!isSpelledOut) {
      const cause = `Each of ${values} has several rows, so they may be separate markets.`;
      return table.report({ cause, remedy: choices }, undefined, position);
    }
    table.note("doubtful-column", `the rows are taken as one market, though ${header} has ${values}. ${choices}`);
  }
}

function choicesFor(table: Table, position: number): { values: string; choices: string } {
  const values = [...new Set(table.knownTexts(position).filter(Boolean))];
  const pick = table.remedies.where(table.headers[position], values[0]);
  const pool = table.remedies.columns({ [SETS_APART.name]: null });
  return {
    values: quoteSome(values, MOST_QUOTED),
    choices: `Pick one with ${pick}. If they do all compete in one market, say ${pool}.`,
  };
}

function sizesOfGroups(keys: readonly string[]): number[] {
  const sizes = new Map<string, number>();
  for (const key of keys) sizes.set(key, (sizes.get(key) ?? 0) + 1);
  return [...sizes.values()];
}

/** Whether the same product, or failing products the same firms, are listed under several of a column's values. */
function rowsRecur(table: Table, positions: Positions, position: number): boolean {
  const naming = [FIRM.name, "product"].flatMap((name) => positions.get(name) ?? []);
  const recurrences = countGroups(table, [...naming, position]) - countGroups(table, naming);
  // One firm with two rows may just have two plants or products.
  return naming.length > 0 && recurrences >= (positions.has("product") ? 1 : 2);
}

/** Whether the shares add up to more than so many wholes, as fractions or as percents. */
export function sharesExceed(table: Table, positions: Positions, wholes: number): boolean {
  const position = positions.get(SHARE_SOLD.name) ?? positions.get(REVENUE_SHARE.name);
  const shares = position === undefined ? [] : roughNumbers(table, position).map(Number);
  return sum(shares) > wholes * (shares.some((share) => share > 1) ? PERCENT : 1);
}
