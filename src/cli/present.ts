import { reportOn } from "../report/content/report.js";
import { exportReports, isStreamable } from "../report/export.js";
import type { Provenance, Subject } from "../report/subject.js";
import { outputWidth, print } from "./output.js";

export interface OutputFlagValues {
  readonly json?: boolean;
  readonly out?: readonly string[];
  readonly plants?: boolean;
}

/** Writes the reports, prints the result, and ends with the notes on the input and the warnings on the result. */
export async function presentResult(
  subject: Subject,
  { json = false, out = [], plants = false }: OutputFlagValues,
  provenance: Provenance,
): Promise<void> {
  // A sweep has written its CSV and JSON already, point by point.
  const isStreamed = subject.kind === "sweep";
  const paths = out.filter((path) => !(isStreamed && isStreamable(path)));
  await exportReports(subject, paths, provenance, { plants });
  if (!json) {
    const { renderTerminal } = await import("../report/terminal.js");
    await print(renderTerminal(subject, { width: outputWidth() }));
  } else if (!isStreamed) {
    const { jsonOf } = await import("../report/formats/json.js");
    for (const piece of jsonOf(subject.result)) await print(piece);
  }
  for (const { file, text } of provenance.notes) console.error(`Note: ${file}: ${text}`);
  for (const { message } of reportOn(subject).warnings) console.error(`Note: ${message}`);
}
