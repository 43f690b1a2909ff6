/** The standard streams of the run under way. A reader may leave early, as `head` does. That is no error, but a full disk is. */
import { printable } from "../words/phrases.js";
import { reasonFor } from "./files/write-file.js";

/** Those of the process, or any that stand in for them. */
export interface StandardStreams {
  readonly stdin: AsyncIterable<Buffer>;
  readonly stdout: NodeJS.WritableStream & { readonly columns?: number };
  readonly stderr: NodeJS.WritableStream & { readonly isTTY?: boolean };
}

let streams: StandardStreams = process;
let outputState: "open" | "closed" | "failed" = "open";

export function useStreams(given: StandardStreams): void {
  streams = given;
  outputState = "open";
  // `print` hears of its own failures, and one of standard error has nowhere to go. oclif's listener would throw.
  for (const stream of [given.stdout, given.stderr]) stream.removeAllListeners("error").on("error", () => undefined);
}

export function standardStreams(): StandardStreams {
  return streams;
}

export function hasReader(): boolean {
  return outputState === "open";
}

export function hasOutputFailed(): boolean {
  return outputState === "failed";
}

/** Waits for a slow reader, so that text does not pile up in memory. */
export async function print(text: string): Promise<void> {
  if (!hasReader()) return;
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) => {
    streams.stdout.write(text, resolve);
  });
  if (!error) return;
  outputState = error.code === "EPIPE" ? "closed" : "failed";
  if (hasOutputFailed())
    warn(`Error: Standard output cannot be written: ${reasonFor(error)}. What it holds is incomplete.`);
}

/** A message may quote a file, whose control characters would act on the terminal. */
export function warn(message: string): void {
  streams.stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
}

/** The columns that a table or plot may use. */
export function outputWidth(): number {
  return streams.stdout.columns || Number(process.env.COLUMNS) || 120;
}
