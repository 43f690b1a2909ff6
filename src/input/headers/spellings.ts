/** What a header says, once its units are set aside. */
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import { closest } from "../../model/errors/suggest.js";
import { foldKey } from "../../model/names/folding.js";
import type { Layout } from "../grid/grid.js";

const MEASURE = "[kmgt]?wh?|mmbtu|[kmg]?t|tons?|tonnes?|kg|bbl|units?|usd|eur|gbp|aud|chf|h|hour|day|year|\\p{Sc}|%";
const UNIT = `(?:${MEASURE})(?:[ _]?(?:/|per)?[ _]?(?:${MEASURE})){0,2}`;
const WHOLE_UNIT = new RegExp(`^(?:${UNIT}|[([][^()]*[)\\]])$`, "iu");
const TRAILING_UNIT = new RegExp(`[ _,]+(?:in[ _])?${UNIT}$`, "iu");

/** Longer text is no header, and is kept from the patterns above. */
const LONGEST_HEADER = 200;

/** "Capacity (MW)", "Capacity [MW]" and "Capacity_MW" are all "Capacity". */
function withoutUnits(header: string): string {
  if (header.length > LONGEST_HEADER) return header;
  const unbracketed = header.normalize("NFKC").replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return unbracketed.trim().replace(TRAILING_UNIT, "");
}

export function isUnit(text: string): boolean {
  return text.length <= LONGEST_HEADER && WHOLE_UNIT.test(text);
}

/** Equal for headers that differ only in case, spacing, punctuation or units. */
export function headerKey(header: string): string {
  return foldKey(withoutUnits(header));
}

export function spellingsOf({ name, synonyms = [] }: Column): string[] {
  return [name, ...synonyms];
}

/** The layout of a table with these columns, which may also go by the `others` headers. */
export function layoutOf(columns: readonly Column[], others: readonly string[] = []): Layout {
  const keys = new Set(
    [...columns.flatMap((column) => [...spellingsOf(column), ...(column.laterSynonyms ?? [])]), ...others].map(
      headerKey,
    ),
  );
  return { isHeader: (text) => keys.has(headerKey(text)) };
}

/** The column that a header nearly names: by a slip, with more words ("Net capacity"), or cut short ("fixed"). */
export function nearlyNamed(header: string, columns: readonly Column[]): Column | undefined {
  const key = headerKey(header);
  const spellings = (column: Column): string[] =>
    isNumeric(column) ? spellingsOf(column).filter((text) => text === column.name || text.length >= 8) : [column.name];
  const slip = closest(key, columns.flatMap(spellings));
  if (slip !== undefined) return columns.find((column) => spellings(column).includes(slip));
  const numeric = columns.filter(isNumeric);
  const begun = numeric.filter(({ name }) => key.length >= 4 && foldKey(name).startsWith(key));
  return numeric.find(({ name }) => key.includes(foldKey(name))) ?? (begun.length === 1 ? begun[0] : undefined);
}
