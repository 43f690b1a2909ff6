/**
 * The one rule for what a header means. Its words must name a column, no qualifier may make it something else, its unit
 * must measure the right thing, and its values must be possible.
 */
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import { dimensionOf, type Header, hasMeasure } from "../../model/declarations/likeness.js";
import { quote } from "../../model/errors/problems.js";
import { foldKey } from "../../model/names/folding.js";
import { parseNumber } from "../cells/numbers.js";
import type { Table } from "../table/table.js";
import { allSpellingsOf, headerKey } from "./spellings.js";

/** Words that add nothing to any header. */
const IDLE_WORDS =
  "of the in by as at for fy cy pre premerger merger transaction before current observed actual reported data";

/** How a header's text bears on a column. */
export interface Resemblance {
  /** 0 for the column's name or a synonym, and then by the order of its phrases. */
  readonly rank: number;
  /** The words that the column's declaration does not account for. With none, the header says just that column. */
  readonly otherWords: readonly string[];
  /** It ends in the column's own word, as "retail price" does and "price zone" does not. */
  readonly isOfItsKind: boolean;
  /** Why it is not that column after all. It follows "since". */
  readonly objection?: string;
}

export interface Candidate extends Resemblance {
  readonly position: number;
  readonly header: Header;
  /** The part of the rows that have a value, and that have a plausible one. */
  readonly filled: number;
  readonly plausible: number;
  /** For it or, if there is an objection, against it. It follows "since". */
  readonly reason: string;
}

/** Those of a table's headers whose words suggest a column, the best first. Those with an objection come last. */
export function candidatesFor(table: Table, column: Column, among = table.unused()): Candidate[] {
  const candidates = among.flatMap((position) => {
    const header = table.header(position);
    const resemblance = resemblanceOf(header, column);
    if (!resemblance) return [];
    const { filled, plausible, objection: toValues } = weighValues(table, position, column);
    const objection = resemblance.objection ?? toValues;
    const reason = objection ?? reasonFor(header, column);
    return [{ ...resemblance, position, header, filled, plausible, objection, reason }];
  });
  const standing = ({ objection, plausible }: Candidate): number => {
    if (objection !== undefined) return 2;
    return plausible > 1 / 2 ? 0 : 1;
  };
  return candidates.sort(
    (a, b) =>
      standing(a) - standing(b) ||
      a.rank - b.rank ||
      b.plausible - a.plausible ||
      a.otherWords.length - b.otherWords.length,
  );
}

/** The unused header that most looks like a column, of those that nothing speaks against. */
export function bestCandidate(table: Table, column: Column): Candidate | undefined {
  return candidatesFor(table, column).find(({ objection }) => objection === undefined);
}

/** Every word is understood, and nothing speaks against it. A name may be a code. */
export function isClear({ otherWords, objection = HOLDS_NUMBERS }: Resemblance): boolean {
  return otherWords.length === 0 && objection === HOLDS_NUMBERS;
}

/** `undefined` if the header's words do not suggest the column. */
export function resemblanceOf(header: Header, column: Column): Resemblance | undefined {
  const { phrases = [], perhaps = [], symbol } = column.looksLike ?? {};
  const all = [...phrases, ...perhaps];
  const found = all.filter((phrase) => hasPhrase(header, phrase));
  if (header.text === symbol) return { rank: 1 + all.length, otherWords: [symbol], isOfItsKind: true };
  if (!spells(header, column) && found.length === 0) return undefined;
  const isSpelled = spells(header, column) && !found.some((phrase) => perhaps.includes(phrase));
  const otherWords = otherWordsIn(header, column);
  const last = header.words.at(-1) ?? "";
  return {
    rank: isSpelled ? 0 : 1 + all.indexOf(found[0]),
    otherWords,
    isOfItsKind: isSpelled || otherWords.length === 0 || found.some((phrase) => isAmong(last, phrase)),
    objection: objectionTo(header, column),
  };
}

function spells({ text }: Header, column: Column): boolean {
  const key = headerKey(text);
  return key !== "" && allSpellingsOf(column).some((each) => foldKey(each) === key);
}

function otherWordsIn(header: Header, column: Column): string[] {
  const { phrases = [], also = "" } = column.looksLike ?? {};
  const spelled = spells(header, column) ? headerKey(header.text) : "";
  const accounting = [IDLE_WORDS, also, ...phrases.filter((phrase) => hasPhrase(header, phrase))];
  const isSpelled = (word: string): boolean => spelled.includes(word);
  return header.words.filter((word) => !isSpelled(word) && !accounting.some((terms) => isAmong(word, terms)));
}

/** The word that makes a header something other than this column. */
export function alteringWordIn(header: Header, column: Column): string | undefined {
  const { unless = "" } = column.looksLike ?? {};
  return otherWordsIn(header, column).find((word) => header.qualifiers.has(word) || isAmong(word, unless));
}

/** What in a header's words or unit says that it is not this column. It follows "since". */
export function objectionTo(header: Header, column: Column): string | undefined {
  const { units } = column.looksLike ?? {};
  const altering = alteringWordIn(header, column);
  if (altering !== undefined) return `it says ${quote(altering)}`;
  const wrong = header.units
    .map(dimensionOf)
    .find((dimension) => dimension !== "" && units && !units.some((each) => fitsDimension(dimension, each)));
  return wrong === undefined ? undefined : `its unit is ${inWords(wrong)}`;
}

/** A unit that says only "per tonne" fits any that is per mass. */
function fitsDimension(dimension: string, allowed: string): boolean {
  return patternOf(dimension.startsWith("/") ? allowed.replace(/^[^/]*/, "") : allowed).test(dimension);
}

function inWords(dimension: string): string {
  return dimension
    .replace(/^count/, "a count")
    .replaceAll("/count", "/unit")
    .replaceAll("/", " per ")
    .trim();
}

function reasonFor({ units }: Header, { looksLike }: Column): string {
  const dimension = looksLike?.units && units.map(dimensionOf).findLast(Boolean);
  return dimension ? `its unit is ${inWords(dimension)}` : "its words say so";
}

function hasPhrase(header: Header, phrase: string): boolean {
  return phrase.split(" ").every((term) => {
    const measures = [...term.matchAll(/\[(\w+)\]/g)].map(([, measure]) => measure);
    return measures.some((each) => hasMeasure(header, each)) || header.words.some((word) => isAmong(word, term));
  });
}

function isAmong(word: string, terms: string): boolean {
  return patternOf(terms).test(word);
}

const patterns = new Map<string, RegExp>();

/** Terms come only from declarations, so there are few to keep. */
function patternOf(terms: string): RegExp {
  const known = patterns.get(terms);
  if (known) return known;
  const choices = terms.split(/[\s|]+/).filter((term) => !term.startsWith("["));
  const pattern = new RegExp(`^(?:${choices.join("|").replaceAll("*", ".*")})$`);
  patterns.set(terms, pattern);
  return pattern;
}

/** The known cells of a column as numbers, or `undefined` for words. The decimal mark is not yet decided, so either will do. */
export function roughNumbers(table: Table, position: number): (number | undefined)[] {
  return table.rows
    .filter((row) => !table.isUnknown(row, position))
    .map((row) => table.cell(row, position))
    .map((cell) => (typeof cell === "number" ? cell : (parseNumber(cell, "point") ?? parseNumber(cell, "comma"))));
}

/** The unused columns that have words in every row, and not the same in all. */
export function labelColumnsIn(table: Table): number[] {
  return table.unused().filter((position) => {
    const words = roughNumbers(table, position).filter((value) => value === undefined);
    return (
      table.headers[position] !== "" &&
      words.length === table.rows.length &&
      new Set(table.knownTexts(position)).size > 1
    );
  });
}

function weighValues(
  table: Table,
  position: number,
  column: Column,
): Pick<Candidate, "filled" | "plausible" | "objection"> {
  const cells = roughNumbers(table, position);
  const numbers = cells.filter((value) => value !== undefined);
  const filled = cells.length / table.rows.length;
  const holdsNumbers = numbers.length > cells.length / 2;
  if (cells.length === 0) return { filled, plausible: 0, objection: "it is blank" };
  if (column.words) return { filled, plausible: filled };
  if (!isNumeric(column))
    return holdsNumbers ? { filled, plausible: 0, objection: HOLDS_NUMBERS } : { filled, plausible: filled };
  if (!holdsNumbers) return { filled, plausible: 0, objection: "it holds words" };
  const plausible = numbers.filter(column.looksLike?.isPlausible ?? (() => true)).length / table.rows.length;
  return { filled, plausible, ...(plausible === 0 && { objection: "none of its values could be one" }) };
}

/** The weakest objection to a name, since names may be codes. */
export const HOLDS_NUMBERS = "it holds numbers";
