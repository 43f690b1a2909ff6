/**
 * Headers that resemble a column without naming it. They serve for questions, notes and drafts, and never to read it.
 */
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import { closest } from "../../model/errors/suggest.js";
import { foldKey } from "../../model/names/folding.js";
import { isNumber } from "../cells/numbers.js";
import type { Table } from "../table/table.js";
import { headerKey, spellingsOf } from "./spellings.js";

/** A shorter synonym is too like other words for a slip in it to be told. */
const SHORTEST_SYNONYM = 8;

/** A header that is a name cut short has at least so many letters. */
const SHORTEST_ABBREVIATION = 4;

/** The column that a header nearly names: by a slip, with more words ("Net capacity"), or cut short ("fixed"). */
export function nearlyNamed(header: string, columns: readonly Column[]): Column | undefined {
  const key = headerKey(header);
  const spellings = (column: Column): string[] =>
    isNumeric(column)
      ? spellingsOf(column).filter((text) => text === column.name || text.length >= SHORTEST_SYNONYM)
      : [column.name];
  const slip = closest(key, columns.flatMap(spellings));
  if (slip !== undefined) return columns.find((column) => spellings(column).includes(slip));
  const numeric = columns.filter(isNumeric);
  const begun = numeric.filter(({ name }) => key.length >= SHORTEST_ABBREVIATION && foldKey(name).startsWith(key));
  return numeric.find(({ name }) => key.includes(foldKey(name))) ?? (begun.length === 1 ? begun[0] : undefined);
}

/** The unused header that most looks like a column, among those that hold the right kind of value. */
export function findLookalike(table: Table, column: Column): number | undefined {
  const holdsNumbers = (at: number): boolean => {
    const known = table.rows.filter((row) => !table.isUnknown(row, at));
    return known.filter((row) => isNumber(table.cell(row, at))).length > known.length / 2;
  };
  for (const pattern of column.looksLike ?? []) {
    const found = table
      .unused()
      .find((at) => pattern.test(table.headers[at]) && holdsNumbers(at) === isNumeric(column));
    if (found !== undefined) return found;
  }
  return undefined;
}
