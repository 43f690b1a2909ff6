/**
 * Calls the library so that Ctrl-C returns what was found. The library is synchronous, so this thread cannot hear a signal
 * while it solves. But most calls end sooner than a second thread could start. So a call is tried here first, and one that
 * proves slow starts again on a thread of its own.
 */

import type { Locator } from "../../input/locate-problems.js";
import { InputError } from "../../model/errors/input-error.js";
import { Budget } from "../../numeric/budget.js";
import type { Answer, LibraryCall, Results } from "./library-call.js";
import { answer } from "./library-call.js";
import { startPool } from "./pool.js";

/** How long a call may take here, in milliseconds. Merely setting up a large market takes a while, and so does sending it. */
const PATIENCE = { least: 100, perRow: 0.05 };

/** Under npx each Ctrl-C arrives twice, within this time. A later one ends the process. */
const ECHO_MILLISECONDS = 500;

/** `locate` turns a row of the market into a file and a line. */
export async function callInterruptibly<Verb extends LibraryCall["verb"]>(
  call: LibraryCall & { verb: Verb },
  locate: Locator,
): Promise<Results[Verb]> {
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const interrupt = (): void => {
    Atomics.store(stop, 0, 1);
    setTimeout(() => process.off("SIGINT", interrupt), ECHO_MILLISECONDS).unref();
  };
  process.on("SIGINT", interrupt);
  try {
    const outcome = await answerAnywhere(call, stop);
    if ("problems" in outcome) throw locate(new InputError(outcome.problems));
    return outcome.result as Results[Verb];
  } finally {
    if (Atomics.load(stop, 0) === 0) process.off("SIGINT", interrupt);
  }
}

async function answerAnywhere(call: LibraryCall, stop: Int32Array): Promise<Answer> {
  const rows = "firms" in call.model ? call.model.firms.length : 0;
  const budget = new Budget((PATIENCE.least + PATIENCE.perRow * rows) / 1000);
  const first = answer(call, () => budget.isSpent());
  if (budget.reason === null) return first;
  const pool = await startPool({ maxThreads: 1 });
  try {
    // If Ctrl-C came during the first try, that try has found the most.
    return Atomics.load(stop, 0) === 0 ? await pool.run({ call, stop }, { name: "answerCall" }) : first;
  } finally {
    await pool.destroy();
  }
}
