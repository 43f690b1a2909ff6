/** Writes a file whole or not at all, never over an input, and says why one cannot be written. */

import {
  accessSync,
  closeSync,
  constants,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../model/errors/input-error.js";
import type { FileData } from "../../report/export.js";
import { guardDrafts, newDraftFor, releaseDrafts } from "./drafts.js";

const BUFFER_LENGTH = 1 << 16;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "its name is too long",
};

/** The bits of a file's mode that let anyone write. */
const WRITE_BITS = 0o222;

export function reasonFor({ code }: { readonly code?: unknown }): string {
  return CAUSES[String(code)] ?? `the system answers ${String(code)}`;
}

/** Runs a file operation, and turns the system's refusal into a message for the user. */
export function attempt<T>(file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error && "code" in error)) throw error;
    throw new InputError({
      file,
      cause: `The file cannot be written: ${reasonFor(error)}.`,
      remedy: "Choose another path.",
    });
  }
}

function statusOf(path: string): Stats | undefined {
  return attempt(path, () => statSync(path, { throwIfNoEntry: false }));
}

/** Tries all but the last step of writing a file, so that a long run does not end in a refusal. */
export function checkWritable(file: string, inputs: readonly string[]): void {
  new AtomicFile(file, inputs).discard();
}

/** Where the system would write, which after a link is not what the path seems to say. */
export function destinationOf(file: string): string {
  return attempt(file, () =>
    statusOf(file) ? realpathSync.native(file) : join(realpathSync.native(dirname(file)), basename(file)),
  );
}

/** Refuses what must not be replaced. An input is known under any name, link or letter case. */
function checkReplaceable(file: string, inputs: readonly string[]): void {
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
  // Renaming takes no notice of a file's own protection, and neither does the superuser.
  if ((existing.mode & WRITE_BITS) === 0) {
    throw new InputError({
      file,
      cause: "The file is write-protected.",
      remedy: "Choose another name, or allow writing to it.",
    });
  }
  attempt(file, () => accessSync(file, constants.W_OK));
}

/** A file that is written piece by piece beside its destination, and takes that name only once it is whole. */
export class AtomicFile {
  private readonly path: string;
  private readonly destination: string;
  private readonly draft: string;
  private descriptor: number | null;
  private buffer = "";

  constructor(path: string, inputs: readonly string[]) {
    checkReplaceable(path, inputs);
    const existing = statusOf(path);
    this.path = path;
    this.destination = destinationOf(path);
    this.draft = newDraftFor(this.destination);
    guardDrafts(this.destination);
    this.descriptor = attempt(path, () => openSync(this.draft, "wx", existing?.mode));
  }

  write(content: FileData): void {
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
    releaseDrafts(this.destination);
  }

  private put(data: string | Uint8Array): void {
    attempt(this.path, () => writeFileSync(this.descriptor!, data));
  }

  private close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }
}

/** Leaves either the whole new file or whatever was there before, and never replaces one of the `inputs`. */
export function writeFileAtomically(path: string, content: FileData, inputs: readonly string[]): void {
  const file = new AtomicFile(path, inputs);
  try {
    file.write(content);
    file.commit();
  } finally {
    file.discard();
  }
}
