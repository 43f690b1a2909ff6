/**
 * The work of a study comes in stages: first its entries, then whatever follows from their results. A stage says what is
 * to be done, and not where. `runStages` does it on the calling thread, and `cli/threads/scheduler.ts` on several.
 */

import { Budget } from "../../numeric/budget.js";

/** A pure function from plain data to plain data, so that any thread gives the same output. */
export interface Task<Input = unknown, Output = unknown> {
  /** How another thread finds its own copy of the task. */
  readonly name: string;
  perform(input: Input, shouldStop?: () => boolean): Output;
}

export interface Stage<Input = unknown, Output = unknown> {
  readonly task: Task<Input, Output>;
  readonly inputs: readonly Input[];
  /** What the inputs are, for a progress bar. */
  readonly noun: string;
  /** Takes the outputs in the order of the inputs. Only a run that is stopped leaves any out. */
  consume(output: Output, index: number): void;
  /** Lets a stage end before its inputs do. */
  hasEnough?(): boolean;
}

interface RunOptions {
  /** Ends the stage under way, whose unfinished output is dropped, and each later one as it starts. */
  readonly shouldStop?: () => boolean;
  readonly onProgress?: (stage: Stage, done: number) => void;
}

/** Each stage is asked for only once the one before it is over, so it may depend on that one's outputs. */
export function runStages(stages: Iterable<Stage>, { shouldStop, onProgress }: RunOptions): void {
  const run = new Budget(Infinity, shouldStop);
  for (const stage of stages) {
    for (const [index, input] of stage.inputs.entries()) {
      if (stage.hasEnough?.() || run.isSpent()) break;
      onProgress?.(stage, index);
      const output = stage.task.perform(input, () => run.isSpent());
      if (run.reason !== null) break;
      stage.consume(output, index);
    }
  }
}
