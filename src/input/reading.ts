import { createReadStream } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../model/input-error.js";
import { LIMITS, pastLimit } from "../model/limits.js";
import { quote } from "../model/problems.js";
import type { ColumnReading, Note, Sources } from "../model/sources.js";
import { closest } from "../model/suggest.js";
import type { ReadOptions } from "./options.js";

export interface OpenedFile {
  readonly file: string;
  readonly bytes: Buffer;
}

/** One load: opens its files, and records what was read and what the user should know about it. */
export class Reading implements Sources {
  readonly options: ReadOptions;
  readonly files: string[] = [];
  readonly notes: Note[] = [];
  readonly columns: ColumnReading[] = [];

  constructor(options: ReadOptions) {
    this.options = options;
  }

  async open(file: string): Promise<OpenedFile> {
    const bytes = await readBytes(file).catch(async (error: unknown) => {
      throw error instanceof InputError ? error : await unreadable(file, error as NodeJS.ErrnoException);
    });
    if (!this.files.includes(resolve(file))) this.files.push(resolve(file));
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

async function readBytes(file: string): Promise<Buffer> {
  const status = await stat(file);
  refuseIfLarger(file, status.size, LIMITS.tableBytes);
  if (status.isFile()) return readFile(file);
  // A pipe has no size to check beforehand.
  const chunks: Buffer[] = [];
  for await (const chunk of createReadStream(file, { end: LIMITS.tableBytes })) chunks.push(chunk as Buffer);
  const bytes = Buffer.concat(chunks);
  refuseIfLarger(file, bytes.length, LIMITS.tableBytes);
  return bytes;
}

async function unreadable(file: string, { code }: NodeJS.ErrnoException): Promise<InputError> {
  if (code === "EISDIR") return new InputError({ file, cause: "This is a folder.", remedy: "Name a file in it." });
  if (code !== "ENOENT" && code !== "ENOTDIR") {
    const remedy = "Check its permissions, and close any program that has locked it.";
    return new InputError({ file, cause: `The file cannot be read (${code}).`, remedy });
  }
  const meant = closest(basename(file), await readdir(dirname(file)).catch(() => []));
  const remedy = meant
    ? `Did you mean ${quote(join(dirname(file), meant))}?`
    : "Check the path. One in a model or scenario file is relative to that file.";
  return new InputError({ file, cause: "There is no such file.", remedy });
}
