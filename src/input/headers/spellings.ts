/** The ways in which a header may spell a column, once its case, punctuation and units are set aside. */
import type { Column } from "../../model/declarations/columns.js";
import { foldKey } from "../../model/names/folding.js";
import { withoutUnits } from "./units.js";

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
