/** Standard output, whose reader may leave early, as `head` does. That is no error. */
import { once } from "node:events";

let isReaderGone = false;

function ignoreBrokenPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
}

process.stderr.on("error", ignoreBrokenPipe);
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  ignoreBrokenPipe(error);
  isReaderGone = true;
});

export function hasReader(): boolean {
  return !isReaderGone;
}

/** Waits for a slow reader, so that text does not pile up in memory. */
export async function print(text: string): Promise<void> {
  if (hasReader() && !process.stdout.write(text)) await once(process.stdout, "drain").catch(ignoreBrokenPipe);
}

/** The columns that a table or plot may use. */
export function outputWidth(): number {
  return process.stdout.columns || Number(process.env.COLUMNS) || 120;
}
