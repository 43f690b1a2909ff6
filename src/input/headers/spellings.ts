/** The ways in which a header may spell a column, once its case, punctuation and units are set aside. */
import type { Column } from "../../model/declarations/columns.js";
import { foldKey } from "../../model/names/folding.js";
import { LONGEST_HEADER } from "./parse-header.js";

/** The units that may follow a name with no brackets. The file format fixes them: one more would change how old files read. */
const MEASURE = "[kmgt]?wh?|mmbtu|[kmg]?t|tons?|tonnes?|kg|bbl|units?|usd|eur|gbp|aud|chf|h|hour|day|year|\\p{Sc}|%";
const UNIT = `(?:${MEASURE})(?:[ _]?(?:/|per)?[ _]?(?:${MEASURE})){0,2}`;
const TRAILING_UNIT = new RegExp(`[ _,]+(?:in[ _])?${UNIT}$`, "iu");

/** "Capacity (MW)", "Capacity [MW]" and "Capacity_MW" are all "Capacity". */
function withoutUnits(header: string): string {
  if (header.length > LONGEST_HEADER) return header;
  const unbracketed = header.normalize("NFKC").replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return unbracketed.trim().replace(TRAILING_UNIT, "");
}

/** Equal for headers that differ only in case, spacing, punctuation or units. */
export function headerKey(header: string): string {
  return foldKey(withoutUnits(header));
}

export function spellingsOf({ name, synonyms = [] }: Column): string[] {
  return [name, ...synonyms];
}

/** With the synonyms that came with version 2. */
export function allSpellingsOf(column: Column): string[] {
  return [...spellingsOf(column), ...(column.laterSynonyms ?? [])];
}
