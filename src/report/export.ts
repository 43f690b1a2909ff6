import { extname } from "node:path";
import { InputError } from "../model/input-error.js";
import { reportOn } from "./content/report.js";
import type { Content, Export, TidyRows } from "./document.js";
import type { Provenance, Subject } from "./subject.js";
import { checkWritable, writeFileAtomically } from "./write-file.js";

interface Format {
  render(source: Export): Content | Promise<Content>;
}

/** Each is loaded only when asked for, since some stand on large libraries. */
const FORMATS = new Map<string, () => Promise<Format>>([
  [".csv", () => import("./formats/csv.js")],
  [".json", () => import("./formats/json.js")],
  [".md", () => import("./formats/markdown.js")],
  [".html", () => import("./formats/html.js")],
  [".xlsx", () => import("./formats/xlsx.js")],
]);

export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

/** Whether a sweep can write this file as its points come, without keeping them. */
export function isStreamable(path: string): boolean {
  return [".csv", ".json"].includes(extensionOf(path));
}

function formatOf(file: string): () => Promise<Format> {
  const format = FORMATS.get(extensionOf(file));
  if (format) return format;
  throw new InputError({
    file,
    cause: "The extension does not name a report format.",
    remedy: `End the name with one of ${[...FORMATS.keys()].join(", ")}.`,
  });
}

/** Finds a bad path before the work is done rather than after. */
export function checkOutputs(paths: readonly string[], inputs: readonly string[]): void {
  for (const path of paths) {
    formatOf(path);
    checkWritable(path, inputs);
  }
}

/** Writes one file for each path, in the format that its extension names. */
export async function exportReports(
  subject: Subject,
  paths: readonly string[],
  provenance: Provenance,
  rows: TidyRows,
): Promise<void> {
  if (paths.length === 0) return;
  const source = { report: reportOn(subject), result: subject.result, provenance, rows };
  for (const path of paths) {
    const format = await formatOf(path)();
    writeFileAtomically(path, await format.render(source), provenance.files);
  }
}
