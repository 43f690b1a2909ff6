/** A batch: some inputs of one task, which a thread works through for a limited time. */

import type { Task } from "../../analysis/study/stages.js";
import { Budget } from "../../numeric/budget.js";

/** Long enough that the message is a small part of a batch's cost, and short enough that progress is seen. */
const BATCH_MILLISECONDS = 80;

/** Work that takes longer than this is worth a thread, which takes about as long to start and warm up. */
export const LONG_MILLISECONDS = 400;

export interface Batch {
  readonly taskName: string;
  readonly inputs: readonly unknown[];
}

/** Gives up an input that proves long. Its output is then undefined. */
export function tryBriefly(task: Task, input: unknown): unknown {
  const budget = new Budget(LONG_MILLISECONDS / 1000);
  const output = task.perform(input, () => budget.isSpent());
  return budget.reason === null ? output : undefined;
}

/**
 * The outputs for as many of the first inputs as there is time for. The first is finished however long it takes. A later
 * one is not allowed to hold back the outputs before it, and will come first in another batch.
 */
export function workThrough(task: Task, [first, ...later]: readonly unknown[]): unknown[] {
  const ends = performance.now() + BATCH_MILLISECONDS;
  const outputs = [task.perform(first)];
  for (const input of later) {
    const output = performance.now() < ends ? tryBriefly(task, input) : undefined;
    if (output === undefined) break;
    outputs.push(output);
  }
  return outputs;
}
