import { closeSync, openSync, realpathSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../model/input-error.js";
import type { Content } from "./document.js";

const BUFFER_LENGTH = 1 << 16;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "its name is too long",
};

/** Runs a file operation, and turns the system's refusal into a message for the user. */
function attempt<T>(file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error && "code" in error)) throw error;
    const reason = CAUSES[String(error.code)] ?? `the system answers ${String(error.code)}`;
    throw new InputError({ file, cause: `The file cannot be written: ${reason}.`, remedy: "Choose another path." });
  }
}

function statusOf(path: string): Stats | undefined {
  return attempt(path, () => statSync(path, { throwIfNoEntry: false }));
}

/** Refuses a path that cannot be written, or that is one of the inputs under any name, link or letter case. */
export function checkWritable(file: string, inputs: readonly string[]): void {
  const folder = dirname(file);
  if (!statusOf(folder)?.isDirectory()) {
    throw new InputError({ file, cause: `The folder ${folder} does not exist.`, remedy: "Create it first." });
  }
  const existing = statusOf(file);
  if (!existing) return;
  if (!existing.isFile()) {
    throw new InputError({ file, cause: "This is a folder or a device, not a file.", remedy: "Choose another name." });
  }
  if (inputs.map(statusOf).some((input) => input?.ino === existing.ino && input.dev === existing.dev)) {
    throw new InputError({
      file,
      cause: "Writing here would overwrite an input file.",
      remedy: "Choose another name.",
    });
  }
}

let filesOpened = 0;

/** A file that is written piece by piece beside its destination, and takes that name only once it is whole. */
export class AtomicFile {
  private readonly path: string;
  private readonly destination: string;
  private readonly draft: string;
  private descriptor: number | null;
  private buffer = "";

  constructor(path: string, inputs: readonly string[]) {
    checkWritable(path, inputs);
    const existing = statusOf(path);
    this.path = path;
    this.destination = existing ? realpathSync(path) : resolve(path);
    this.draft = join(dirname(this.destination), `${basename(this.destination)}.${process.pid}-${filesOpened++}.part`);
    this.descriptor = attempt(path, () => openSync(this.draft, "wx", existing?.mode));
  }

  write(content: Content): void {
    if (content instanceof Uint8Array) {
      this.flush();
      this.put(content);
      return;
    }
    for (const piece of typeof content === "string" ? [content] : content) {
      this.buffer += piece;
      if (this.buffer.length >= BUFFER_LENGTH) this.flush();
    }
  }

  flush(): void {
    if (this.buffer !== "") this.put(this.buffer);
    this.buffer = "";
  }

  commit(): void {
    this.flush();
    this.close();
    attempt(this.path, () => renameSync(this.draft, this.destination));
  }

  /** Removes the draft. After `commit` there is none, so this belongs in a `finally`. */
  discard(): void {
    this.close();
    rmSync(this.draft, { force: true });
  }

  private put(data: string | Uint8Array): void {
    attempt(this.path, () => writeFileSync(this.descriptor as number, data));
  }

  private close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }
}

/** Leaves either the whole new file or whatever was there before, and never replaces one of the `inputs`. */
export function writeFileAtomically(path: string, content: Content, inputs: readonly string[]): void {
  const file = new AtomicFile(path, inputs);
  try {
    file.write(content);
    file.commit();
  } finally {
    file.discard();
  }
}
