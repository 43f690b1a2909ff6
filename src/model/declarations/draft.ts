/** What `init --from` knows of an analyst's own table, and what a kind of market proposes for it. */
import type { Likeness } from "./likeness.js";

export interface SurveyedColumn {
  readonly header: string;
  /** For each row that is kept. Null where it is blank or not known. */
  readonly texts: readonly (string | null)[];
  /** Null too where the cell is no number. */
  readonly numbers: readonly (number | null)[];
}

/** The columns of the table that have not yet been given a meaning. */
export interface Survey {
  /** The likeliest column not yet taken that holds such values. */
  take(holds: "numbers" | "text", looksLike: Likeness): SurveyedColumn | undefined;
}

/** A kind's proposals for the model file. */
export interface Draft {
  /** Entries for the model's `columns` and `lookups`, and the look-ups' tables by file name. */
  readonly columns?: Readonly<Record<string, unknown>>;
  readonly lookups?: readonly object[];
  readonly tables?: Readonly<Record<string, (string | number)[][]>>;
  /** Stands in for demand, unless the analyst gave it. */
  readonly demand: { readonly keys: object; readonly guess: string };
  /** Why each key is as it is, and what is still missing. */
  readonly guesses?: Readonly<Record<string, string>>;
  readonly gaps?: readonly string[];
}

export function knownNumbers({ numbers }: SurveyedColumn): number[] {
  return numbers.filter((value) => value !== null);
}
