import { once } from "node:events";
import { exportReports } from "../report/export.js";
import type { Provenance, Subject } from "../report/subject.js";

export interface OutputFlagValues {
  readonly json?: boolean;
  readonly out?: readonly string[];
  readonly plants?: boolean;
  /** The result has already been streamed to standard output. */
  readonly isPrinted?: boolean;
}

/** Writes the reports, then prints the result: files first, since a reader of standard output may stop early. */
export async function present(
  subject: Subject,
  flags: OutputFlagValues,
  provenance: Provenance,
  width: number,
): Promise<void> {
  await exportReports(subject, flags.out ?? [], provenance, { plants: flags.plants ?? false });
  if (flags.isPrinted) return;
  const pieces = flags.json
    ? (await import("../report/formats/json.js")).jsonOf(subject.result)
    : [(await import("../report/terminal.js")).renderTerminal(subject, { width })];
  for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, "drain");
}
