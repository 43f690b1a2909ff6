/** What a file format is given, and what it gives back. */

import type { Sources } from "../model/sources.js";
import type { Report, TidyRows } from "./document.js";

/** Where a report came from. */
export interface Provenance extends Sources {
  readonly version: string;
  /** The command line that reproduces it. */
  readonly command: string;
}

/** What a file format is given. */
export interface Export {
  readonly report: Report;
  readonly result: object;
  readonly provenance: Provenance;
  readonly rows: TidyRows;
}

/** A file's content, in pieces if it may be longer than a string can be. */
export type FileData = string | Uint8Array | Iterable<string>;
