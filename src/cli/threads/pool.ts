/** Starts the worker threads. */

import { join } from "node:path";
import type { Options, Tinypool } from "tinypool";

/** Longer than any run: a thread that has warmed up is worth keeping. */
const IDLE_MILLISECONDS = 2 ** 31 - 1;

/** Threads that run the exports of `worker.ts`. Each is started when there is first a task for it. */
export async function startPool(
  options: Pick<Options, "maxThreads" | "resourceLimits" | "workerData">,
): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  const filename = join(__dirname, "worker.js");
  return new Tinypool({ ...options, filename, minThreads: 1, idleTimeout: IDLE_MILLISECONDS });
}
