/** Reads files from the disk or from standard input, and says why one cannot be read. */

import { createReadStream, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import type { Files } from "../../input/files.js";
import { refuseIfLarger } from "../../input/files.js";
import { InputError } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";
import { closest } from "../../model/errors/suggest.js";
import { LIMITS } from "../../model/size-limits.js";
import { isRecord } from "../../model/validation/values.js";
import { standardStreams } from "../standard-streams.js";

export const STANDARD_INPUT = "-";

/** The files on this machine. Each is read once, since a pipe can be read no more. */
export function diskFiles(): Files {
  const known = new Map<string, Promise<Uint8Array>>();
  return {
    read(path) {
      if (!known.has(path)) known.set(path, readBytes(path));
      return known.get(path)!;
    },
    resolve: (path, writtenIn) => (isAbsolute(path) ? path : join(dirname(writtenIn), path)),
  };
}

async function readBytes(file: string): Promise<Uint8Array> {
  try {
    // Opened by its name, standard input cannot be read if it is a socket, as it is under many programs.
    if (file === STANDARD_INPUT || file === "/dev/stdin") return await upToLimit(standardStreams().stdin);
    const status = statSync(file);
    refuseIfLarger(file, status.size, LIMITS.tableBytes);
    return status.isFile() ? readFileSync(file) : await upToLimit(createReadStream(file));
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(file, codeOf(error));
  }
}

/** A pipe has no size to check beforehand, so it is read until it has passed the limit. */
async function upToLimit(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > LIMITS.tableBytes) break;
  }
  return Buffer.concat(chunks);
}

/** The system's name for what went wrong, such as `ENOENT`. */
function codeOf(error: unknown): string {
  return String(isRecord(error) && "code" in error ? error.code : undefined);
}

function unreadable(file: string, code: string): InputError {
  if (code === "EISDIR") return new InputError({ file, cause: "This is a folder.", remedy: "Name a file in it." });
  if (code !== "ENOENT" && code !== "ENOTDIR") {
    const remedy = "Check its permissions, and close any program that has locked it.";
    return new InputError({ file, cause: `The file cannot be read (${code}).`, remedy });
  }
  const meant = closest(basename(file), filesIn(dirname(file)));
  const remedy = meant
    ? `Did you mean ${quote(join(dirname(file), meant))}?`
    : "Check the path. One in a model or scenario file is relative to that file.";
  return new InputError({ file, cause: "There is no such file.", remedy });
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
