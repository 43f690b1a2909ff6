/**
 * The library is synchronous, so this thread cannot hear Ctrl-C while it solves. But most jobs end sooner than a second
 * thread could start. So a job is tried here first, and one that proves slow starts again on a thread of its own.
 */

import type { Locator } from "../../input/locate-problems.js";
import { InputError } from "../../model/errors/input-error.js";
import type { Answer, Job, Results } from "./library-call.js";
import { answer } from "./library-call.js";
import { startPool } from "./pool.js";

/** How long a job may take here. Merely setting up a large market takes a while, and so does sending it. */
const PATIENCE = { milliseconds: 100, millisecondsPerRow: 0.05 };

/** Under npx each Ctrl-C arrives twice, within this time. A later one ends the process. */
const ECHO_MILLISECONDS = 500;

/** `locate` turns a row of the market into a file and a line. */
export async function runJob<Verb extends Job["verb"]>(
  job: Job & { verb: Verb },
  locate: Locator,
): Promise<Results[Verb]> {
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const interrupt = (): void => {
    Atomics.store(stop, 0, 1);
    setTimeout(() => process.off("SIGINT", interrupt), ECHO_MILLISECONDS).unref();
  };
  process.on("SIGINT", interrupt);
  try {
    const outcome = await answerAnywhere(job, stop);
    if ("problems" in outcome) throw locate(new InputError(outcome.problems));
    return outcome.result as Results[Verb];
  } finally {
    if (Atomics.load(stop, 0) === 0) process.off("SIGINT", interrupt);
  }
}

async function answerAnywhere(job: Job, stop: Int32Array): Promise<Answer> {
  const rows = "firms" in job.model ? job.model.firms.length : 0;
  const deadline = performance.now() + PATIENCE.milliseconds + PATIENCE.millisecondsPerRow * rows;
  let isSlow = false;
  const first = answer(job, () => (isSlow ||= performance.now() > deadline));
  if (!isSlow) return first;
  const pool = await startPool({ maxThreads: 1 });
  try {
    // If Ctrl-C came during the first try, that try has found the most.
    return Atomics.load(stop, 0) === 0 ? await pool.run({ job, stop }, { name: "answerJob" }) : first;
  } finally {
    await pool.destroy();
  }
}
