/** Gives a command's result to the user: on the terminal or as JSON, and in the files of `--out`. */

import { isWarning } from "../model/notes.js";
import type { TidyRows } from "../report/document.js";
import { furtherWarnings } from "../report/document.js";
import type { Provenance } from "../report/export.js";
import { jsonOf } from "../report/formats/json.js";
import { renderTerminal } from "../report/formats/terminal/render.js";
import { reportOn } from "../report/report-on.js";
import type { Subject } from "../report/subject.js";
import { exportReports, isStreamable } from "./files/reports.js";
import { outputWidth, print, warn } from "./standard-streams.js";

export interface OutputFlagValues {
  readonly json?: boolean;
  readonly out?: readonly string[];
  readonly plants?: boolean;
  readonly rows?: TidyRows;
}

export function tidyRowsFrom({ plants, rows }: OutputFlagValues): TidyRows {
  return rows ?? (plants ? "plants" : "firms");
}

/** Writes the reports, prints the result, and ends with the notes on the input and the warnings on the result. */
export async function presentResult(subject: Subject, flags: OutputFlagValues, provenance: Provenance): Promise<void> {
  const { json = false, out = [] } = flags;
  // A sweep has written its CSV and JSON already, point by point.
  const isStreamed = subject.kind === "sweep";
  const paths = out.filter((path) => !(isStreamed && isStreamable(path)));
  await exportReports(subject, paths, provenance, tidyRowsFrom(flags));
  if (!json) await print(renderTerminal(subject, { width: outputWidth() }));
  else if (!isStreamed) for (const piece of jsonOf(subject.result)) await print(piece);
  for (const note of provenance.notes) warn(`${isWarning(note) ? "Warning" : "Note"}: ${note.file}: ${note.text}`);
  const report = reportOn(subject);
  for (const { message } of json ? report.warnings : furtherWarnings(report)) warn(`Note: ${message}`);
}
