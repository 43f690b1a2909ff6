/** Writes a model's files into a folder, and loses nothing that was there. */
import { constants, copyFileSync, existsSync, readFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { join, sep } from "node:path";
import { SCHEMAS } from "../../input/json/schemas.js";
import { InputError } from "../../model/errors/input-error.js";
import type { TextFiles } from "../../report/formats/model-files.js";
import { SCHEMA_FOLDER, schemaCopy } from "../../report/formats/model-files.js";
import { attempt, checkWritable, writeFileAtomically } from "./write-file.js";

export interface WrittenFolder {
  readonly written: readonly string[];
  /** The copies of the files that were replaced. */
  readonly kept: readonly string[];
}

/** Never writes over one of the `inputs`. */
export async function writeFolder(folder: string, files: TextFiles, inputs: readonly string[]): Promise<WrittenFolder> {
  await makeFolder(folder);
  const contents = new Map(Object.entries(files).map(([name, content]) => [inFolder(folder, name), content]));
  const written = [...contents.keys()];
  for (const path of written) checkWritable(path, inputs);
  const old = written.filter(existsSync);
  // The files refer to each other, so if one is to change then all are kept.
  const isChanged = (path: string): boolean => attempt(path, () => readFileSync(path, "utf8")) !== contents.get(path);
  const kept = old.some(isChanged) ? keepCopies(old) : [];
  for (const [path, content] of contents) writeFileAtomically(path, content, inputs);
  await makeFolder(inFolder(folder, SCHEMA_FOLDER));
  for (const kind of ["model", "scenario"] as const) {
    writeFileAtomically(inFolder(folder, schemaCopy(kind)), `${JSON.stringify(SCHEMAS[kind], null, 2)}\n`, inputs);
  }
  return { written, kept };
}

/** As `.bak`, or under the first number that is free for them all. */
function keepCopies(paths: readonly string[], number = 1): string[] {
  const copies = paths.map((path) => `${path}.bak${number > 1 ? number : ""}`);
  if (copies.some(existsSync)) return keepCopies(paths, number + 1);
  copies.forEach((copy, k) => attempt(copy, () => copyFileSync(paths[k], copy, constants.COPYFILE_EXCL)));
  return copies;
}

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError({ file: folder, cause: `The folder cannot be made (${code}).`, remedy: "Choose another." });
  });
}

/** `join` would cancel `link/..`, which the system resolves to somewhere else. */
export function inFolder(folder: string, name: string): string {
  return folder.includes("..") ? `${folder.replace(/[\\/]$/, "")}${sep}${name}` : join(folder, name);
}
