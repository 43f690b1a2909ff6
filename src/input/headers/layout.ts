/**
 * What a reader expects of a table: the headers that it may have. Its header row, delimiter and sheet are found by
 * this.
 */
import type { Column } from "../../model/declarations/columns.js";
import { allSpellingsOf, headerKey } from "./spellings.js";

export interface Layout {
  isHeader(text: string): boolean;
  /** Whether text is known to name a row, so that a firm called Total is not taken for a total. */
  isName?(text: string): boolean;
  /** Its rows are firms' plants or products. So it may lie on its side, or end in a sum or in parameters. */
  readonly listsFirms?: boolean;
  /** Some of its rows may add up a few others, as a merger filing's "Combined" does. */
  readonly hasCombinedRows?: boolean;
  /** The header of a column that may be all that a row fills. */
  isLabel?(text: string): boolean;
}

/** The layout of a table with these columns, which may also go by the `others` headers. */
export function layoutOf(columns: readonly Column[], others: readonly string[] = []): Layout {
  const keys = new Set([...columns.flatMap(allSpellingsOf), ...others].map(headerKey));
  return { isHeader: (text) => keys.has(headerKey(text)) };
}
