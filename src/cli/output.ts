/** Standard output and standard error. A reader may leave early, as `head` does. That is no error, but a full disk is. */
import { once } from "node:events";
import { printable } from "../words/phrases.js";
import { EXIT } from "./command.js";
import { reasonFor } from "./files/write-file.js";

let isClosed = false;

// There is nowhere left to report a failure of standard error.
process.stderr.on("error", () => undefined);
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE" && !isClosed) {
    warn(`Error: Standard output cannot be written: ${reasonFor(error)}. What it holds is incomplete.`);
    process.once("exit", () => (process.exitCode = EXIT.badInput));
  }
  isClosed = true;
});

export function hasReader(): boolean {
  return !isClosed;
}

/** Waits for a slow reader, so that text does not pile up in memory. A failure is handled above. */
export async function print(text: string): Promise<void> {
  if (hasReader() && !process.stdout.write(text)) await once(process.stdout, "drain").catch(() => undefined);
}

/** A message may quote a file, whose control characters would act on the terminal. */
export function warn(message: string): void {
  console.error(message.split("\n").map(printable).join("\n"));
}

/** The columns that a table or plot may use. */
export function outputWidth(): number {
  return process.stdout.columns || Number(process.env.COLUMNS) || 120;
}
