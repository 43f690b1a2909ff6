/**
 * Calls the library so that Ctrl-C returns what was found. The library is synchronous, so this thread cannot poll for a
 * signal while it solves. But most calls end sooner than a second thread could start. So a call is tried here first, and
 * one that proves slow starts again on a thread of its own.
 */

import { runInThisContext } from "node:vm";
import { withTimeLeft } from "../../analysis/solve/clock.js";
import type { Locator } from "../../input/locate-problems.js";
import { InputError } from "../../model/errors/input-error.js";
import { DEFAULT_OPTIONS } from "../../model/options.js";
import { Budget } from "../../numeric/budget.js";
import { guardDrafts, removeDrafts } from "../files/drafts.js";
import { destinationOf } from "../files/write-file.js";
import { Unfitted } from "../unfitted.js";
import { CtrlC } from "./ctrl-c.js";
import type { Answer, LibraryCall, Results } from "./library-call.js";
import { answer } from "./library-call.js";
import { startPool } from "./pool.js";

/** How long a call may take here, in milliseconds. Merely setting up a large market takes a while, and so does sending it. */
const PATIENCE = { least: 100, perRow: 0.1 };

/** `locate` turns a row of the market into a file and a line. */
export async function callInterruptibly<Verb extends LibraryCall["verb"]>(
  call: LibraryCall & { verb: Verb },
  locate: Locator,
): Promise<Results[Verb]> {
  const clock = new Budget(call.options.timeLimit ?? DEFAULT_OPTIONS.timeLimit);
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const ctrlC = new CtrlC(() => Atomics.store(stop, 0, 1));
  try {
    const outcome = answerHere(call, ctrlC) ?? (await answerOnThread(call, stop, clock));
    if (outcome === "unfitted") throw new Unfitted();
    if ("problems" in outcome) throw locate(new InputError(outcome.problems));
    return outcome.result as Results[Verb];
  } finally {
    await ctrlC.close();
  }
}

/** Null if the call proves slow, or Ctrl-C comes first. */
function answerHere(call: LibraryCall, ctrlC: CtrlC): Answer | null {
  const rows = "firms" in call.model ? call.model.firms.length : 0;
  const patience = new Budget((PATIENCE.least + PATIENCE.perRow * rows) / 1000);
  const first = patience.attempt(() => untilCtrlC(() => answer(call, () => patience.isSpent()), ctrlC));
  return patience.reason === null ? first : null;
}

/** Only a script can be broken off by a signal wherever it stands. None of its `finally` blocks then runs. */
function untilCtrlC(work: () => Answer, ctrlC: CtrlC): Answer | null {
  const key = "oligo: work until Ctrl-C";
  Reflect.set(globalThis, key, work);
  try {
    return runInThisContext(`globalThis["${key}"]()`, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    ctrlC.press();
    return null;
  } finally {
    Reflect.deleteProperty(globalThis, key);
  }
}

async function answerOnThread(call: LibraryCall, stop: Int32Array, clock: Budget): Promise<Answer> {
  const trace = call.verb === "solve" && call.trace ? destinationOf(call.trace.path) : null;
  if (trace) guardDrafts(trace);
  const pool = await startPool({ maxThreads: 1 });
  try {
    const options = withTimeLeft(call.options, clock);
    return await pool.run({ call: { ...call, options }, stop }, { name: "answerCall" });
  } finally {
    await pool.destroy();
    if (trace) removeDrafts(trace);
  }
}
