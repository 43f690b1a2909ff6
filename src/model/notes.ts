/** The codes that a note on input may have, and how a note is made and recognised. */

import type { Note } from "./sources.js";

/** The public `Note.code` is a string, so that this list can grow. */
export const NOTE_CODES = [
  "added-costs",
  "all-unlimited",
  "blank-cells",
  "blank-unlimited",
  "chosen-sheet",
  "doubtful-column",
  "gaps",
  "guessed-encoding",
  "guesses",
  "header-read",
  "home-unused",
  "hubs-unlimited",
  "hubs-unused",
  "kept-total",
  "kept-utf-8",
  "later-column",
  "lines-both-ways",
  "lines-unlimited",
  "margins-as-fractions",
  "margins-in-money",
  "merged-names",
  "no-cross-effects",
  "not-regions",
  "on-its-side",
  "rows-kept",
  "scaled-units",
  "short-rows",
  "skipped-parameters",
  "skipped-rows",
  "skipped-total",
  "spare-name",
  "table-of-shares",
  "unmatched-value",
  "unused-columns",
] as const;

export type NoteCode = (typeof NOTE_CODES)[number];

/** A note on a table, from a game, which does not know the table's file. */
export interface TableNote {
  readonly code: NoteCode;
  /** Reads on from the file's name. */
  readonly text: string;
}

export function noteOf(code: NoteCode, text: string): TableNote {
  return { code, text };
}

/** Whether a note says that the answer may be wrong. It is then shown among the warnings. */
export function isWarning(note: Note): boolean {
  return hasNoteCode(note, "doubtful-column", "all-unlimited");
}

/** Whether a note has one of the codes. */
export function hasNoteCode(note: Note, ...codes: readonly NoteCode[]): boolean {
  return codes.some((code) => code === note.code);
}
