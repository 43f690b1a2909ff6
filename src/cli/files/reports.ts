/** Writes reports to the disk, each in the format that its extension names. */
import { extname } from "node:path";
import { InputError } from "../../model/errors/input-error.js";
import type { TidyRows } from "../../report/document.js";
import type { Provenance } from "../../report/export.js";
import { FORMATS } from "../../report/formats/by-extension.js";
import { reportOn } from "../../report/report-on.js";
import type { Subject } from "../../report/subject.js";
import { checkWritable, writeFileAtomically } from "./write-file.js";

export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

/** Whether a sweep can write this file as its points come, without keeping them. */
export function isStreamable(path: string): boolean {
  return [".csv", ".json"].includes(extensionOf(path));
}

/** Finds a bad path before the work is done rather than after. */
export function checkOutputs(paths: readonly string[], inputs: readonly string[]): void {
  for (const file of paths) {
    const remedy = `End the name with one of ${[...FORMATS.keys()].join(", ")}.`;
    if (!FORMATS.has(extensionOf(file)))
      throw new InputError({ file, cause: "The extension does not name a report format.", remedy });
    checkWritable(file, inputs);
  }
}

/** The paths have passed `checkOutputs`. */
export async function exportReports(
  subject: Subject,
  paths: readonly string[],
  provenance: Provenance,
  rows: TidyRows,
): Promise<void> {
  if (paths.length === 0) return;
  const source = { report: reportOn(subject), result: subject.result, provenance, rows };
  for (const path of paths) {
    const format = await FORMATS.get(extensionOf(path))!();
    writeFileAtomically(path, await format.render(source), provenance.files);
  }
}
