/** The state of one load: it opens the files, and records what was read and what the user should know about it. */

import type { Market } from "../games/kinds.js";
import { fitted } from "../games/kinds.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import type { Column } from "../model/declarations/columns.js";
import type { NoteCode } from "../model/notes.js";
import { LIMITS } from "../model/size-limits.js";
import type { ColumnReading, Note, Sources } from "../model/sources.js";
import { type Files, type OpenedFile, refuseIfLarger } from "./files.js";
import { IN_A_MODEL, type Remedies } from "./headers/remedies.js";
import type { ReadOptions } from "./read-options.js";

/** A table as its file has it. */
export interface WrittenTable {
  readonly file: string;
  readonly delimiter?: string;
  readonly headers: readonly string[];
  /** With a workbook's numbers as text that would be read in the same way. */
  rows(): { readonly line: number; readonly cells: readonly string[] }[];
  /** The column that a header has been taken for, so far. */
  readAs(position: number): string | undefined;
  /** The decimal mark, if that has been decided so far. */
  decimal(): ReadOptions["decimal"];
}

export interface Watcher {
  /** For a caller that shows the input. It is told of each table of rows as it is met, the firms' first, with its columns. */
  readonly onTable?: (table: WrittenTable, columns: readonly Column[]) => void;
}

export interface Fitter {
  /** For a caller that limits the time: how an observed model is calibrated. */
  readonly fit?: (model: ObservedModel) => Market;
}

export class LoadContext implements Sources {
  readonly source: Files;
  readonly options: ReadOptions & Watcher & Fitter;
  readonly files: string[] = [];
  readonly notes: Note[] = [];
  readonly columns: ColumnReading[] = [];
  /** Changes if a table given alone proves to be one of shares, whose headers flags can name. */
  remedies: Remedies;

  constructor(source: Files, options: ReadOptions & Watcher & Fitter, remedies = IN_A_MODEL) {
    this.remedies = remedies;
    this.source = source;
    this.options = options;
  }

  async open(file: string): Promise<OpenedFile> {
    const bytes = await this.source.read(file);
    refuseIfLarger(file, bytes.length, LIMITS.tableBytes);
    if (!this.files.includes(file)) this.files.push(file);
    return { file, bytes };
  }

  fit(model: ObservedModel): Market {
    return this.options.fit?.(model) ?? fitted<Market>(model);
  }

  note(code: NoteCode, file: string, text: string): void {
    this.notes.push({ code, file, text });
  }
}
