/** What a load read, and what it made of it. */

/** Something in a file that was skipped, guessed or left unused. */
export interface Note {
  readonly code: string;
  readonly file: string;
  /** Reads on from the file's name. */
  readonly text: string;
}

export interface Sources {
  readonly files: readonly string[];
  readonly notes: readonly Note[];
}

/** A header of an input table, and the column that it was taken for. */
export interface ColumnReading {
  readonly file: string;
  readonly header: string;
  /** Null if the column is unused. */
  readonly readAs: string | null;
}

export function joinSources(first: Sources, second: Sources): Sources {
  return { files: [...new Set([...first.files, ...second.files])], notes: [...first.notes, ...second.notes] };
}
