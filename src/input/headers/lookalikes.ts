/**
 * Headers that resemble a column without naming it. They serve for questions, notes and drafts, and never to read it.
 */
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import { closest } from "../../model/errors/suggest.js";
import { foldKey } from "../../model/names/folding.js";
import { parseHeader } from "./parse-header.js";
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
  // With another first letter, a short name is another word: "Dest" is no nest.
  const isSlip = slip !== undefined && (slip.length > SHORTEST_ABBREVIATION || slip[0] === key[0]);
  if (isSlip) return columns.find((column) => spellings(column).includes(slip));
  const numeric = columns.filter(isNumeric);
  const begun = numeric.filter(({ name }) => key.length >= SHORTEST_ABBREVIATION && foldKey(name).startsWith(key));
  // A short name must be a word of its own: a marginal cost is no margin, nor a shareholder a share.
  const { words } = parseHeader(header);
  const isWithin = ({ name }: Column): boolean =>
    name.length >= SHORTEST_SYNONYM ? key.includes(foldKey(name)) : words.includes(name);
  return numeric.find(isWithin) ?? (begun.length === 1 ? begun[0] : undefined);
}
