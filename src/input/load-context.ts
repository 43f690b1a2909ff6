import type { Column } from "../model/declarations/columns.js";
import { InputError } from "../model/errors/input-error.js";
import { LIMITS, pastLimit } from "../model/size-limits.js";
import type { ColumnReading, Note, Sources } from "../model/sources.js";
import type { ReadOptions } from "./read-options.js";

/** Where bytes come from. The readers know no more of a disk than this, so they serve a browser as well. */
export interface Files {
  /** Throws an `InputError` if there is no such file. */
  read(path: string): Promise<Uint8Array>;
  /** The file meant by a path that is written in another. */
  resolve(path: string, writtenIn: string): string;
}

/** A table as its file has it. */
export interface WrittenTable {
  readonly file: string;
  readonly delimiter?: string;
  readonly headers: readonly string[];
  /** With a workbook's numbers as text that would be read in the same way. */
  rows(): { readonly line: number; readonly cells: readonly string[] }[];
  /** The column that a header has been taken for, so far. */
  readAs(position: number): string | undefined;
  /** The decimal mark, if that has been settled so far. */
  decimal(): ReadOptions["decimal"];
}

export interface Watcher {
  /** For a caller that shows the input. It is told of each table of rows as it is met, the firms' first, with its columns. */
  readonly onTable?: (table: WrittenTable, columns: readonly Column[]) => void;
}

export interface OpenedFile {
  readonly file: string;
  readonly bytes: Uint8Array;
}

/** One load: opens its files, and records what was read and what the user should know about it. */
export class Reading implements Sources {
  readonly source: Files;
  readonly options: ReadOptions & Watcher;
  readonly files: string[] = [];
  readonly notes: Note[] = [];
  readonly columns: ColumnReading[] = [];

  constructor(source: Files, options: ReadOptions & Watcher) {
    this.source = source;
    this.options = options;
  }

  async open(file: string): Promise<OpenedFile> {
    const bytes = await this.source.read(file);
    refuseIfLarger(file, bytes.length, LIMITS.tableBytes);
    if (!this.files.includes(file)) this.files.push(file);
    return { file, bytes };
  }

  note(code: string, file: string, text: string): void {
    this.notes.push({ code, file, text });
  }
}

export function refuseIfLarger(file: string, bytes: number, limit: number, what = "bytes"): void {
  if (bytes <= limit) return;
  throw new InputError({ file, cause: pastLimit(bytes, what, limit), remedy: "Keep only what the model needs." });
}
