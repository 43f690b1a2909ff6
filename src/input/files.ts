/** Where the bytes of an input come from, and how many there may be. */
import { InputError } from "../model/errors/input-error.js";
import { pastLimit } from "../model/size-limits.js";

/** Where bytes come from. The readers know no more of a disk than this, so they serve a browser as well. */
export interface Files {
  /** Throws an `InputError` if there is no such file. */
  read(path: string): Promise<Uint8Array>;
  /** The file meant by a path that is written in another. */
  resolve(path: string, writtenIn: string): string;
}

export interface OpenedFile {
  readonly file: string;
  readonly bytes: Uint8Array;
}

export function refuseIfLarger(file: string, bytes: number, limit: number, what = "bytes"): void {
  if (bytes <= limit) return;
  throw new InputError({ file, cause: pastLimit(bytes, what, limit), remedy: "Keep only what the model needs." });
}
