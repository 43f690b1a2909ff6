/**
 * Runs the stages of a study on up to `jobs` threads, and consumes their outputs in order.
 *
 * The main thread starts alone, so a short study never pays for a worker. Once a stage has run for `LONG_MILLISECONDS`,
 * one worker joins in for each such span of work that seems to be left. The main thread leaves all the work to workers if
 * a single input takes that long, so that it can hear Ctrl-C; or if the stage is very long, since their heaps can be sized.
 */

import { setImmediate as nextTurn } from "node:timers/promises";
import type { Tinypool } from "tinypool";
import type { Stage } from "../../analysis/study/stages.js";
import { clamp } from "../../numeric/vectors.js";
import { type Batch, LONG_MILLISECONDS, tryBriefly } from "./batch.js";
import { startPool } from "./pool.js";
import { WorkQueue } from "./work-queue.js";

/** How far work may run ahead of output, for each thread: as many markets as hold so many rows, within these bounds. */
const WINDOW = { rows: 50_000, fewest: 64, most: 1_000 };

/** A stage that has run this long, with as long to go, repays one more thread's warming up. */
const VERY_LONG_MILLISECONDS = 3_000;

/**
 * A worker's young generation has a megabyte for each row of a market, within these bounds. The least is V8's default, in
 * which the many equilibria of a large market are copied over and over, for as long as it took to find them.
 */
const YOUNG_MEGABYTES = { least: 48, most: 192 };

interface Workload {
  /** The most threads to use. */
  readonly jobs: number;
  /** Of each market. */
  readonly rows: number;
  /** What `worker.ts` makes the tasks from. */
  readonly workerData: unknown;
}

interface Hooks {
  readonly onProgress: (finished: number) => void;
  /** No other output is consumed until this resolves. */
  readonly afterOutput: () => Promise<void>;
}

export class Scheduler {
  private readonly workload: Workload;
  private pool?: Tinypool;
  /** How many of the pool's threads are in use, and how many of those have a batch. */
  private workers = 0;
  private busy = 0;
  private doneInLastBatch = 1;
  private isStopped = false;
  private failure: unknown = null;
  private wake = (): void => {};

  constructor(workload: Workload) {
    this.workload = workload;
  }

  /** Ends the stage under way, and each later one as it starts. The outputs that were finished are still consumed. */
  stop(): void {
    this.isStopped = true;
    this.wake();
  }

  async run(stage: Stage, { onProgress, afterOutput }: Hooks): Promise<void> {
    const { jobs, rows } = this.workload;
    const window = jobs * clamp(Math.floor(WINDOW.rows / rows), WINDOW.fewest, WINDOW.most);
    const queue = new WorkQueue(stage.inputs.length, window);
    const consume = async (outputs: Iterable<[number, unknown]>): Promise<void> => {
      for (const [index, output] of outputs) {
        if (stage.hasEnough?.()) return;
        stage.consume(output, index);
        await afterOutput();
      }
    };
    const started = performance.now();
    while (!queue.isOver && !stage.hasEnough?.() && !this.isStopped) {
      this.callInWorkers(performance.now() - started, queue.finished, stage.inputs.length);
      while (this.busy < this.workers && queue.available > 0) await this.sendBatch(stage, queue);
      if (this.workers < jobs && queue.available > 0) await this.workHere(stage, queue);
      else if (!queue.hasOutputDue) await this.nextEvent();
      if (this.failure) throw this.failure;
      onProgress(queue.finished);
      await consume(queue.outputsDue());
    }
    await consume(queue.outputsLeft());
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private callInWorkers(elapsed: number, finished: number, total: number): void {
    if (elapsed < LONG_MILLISECONDS || finished === 0) return;
    const timeLeft = (elapsed / finished) * (total - finished);
    const { jobs } = this.workload;
    const besideMain = Math.min(Math.floor(timeLeft / LONG_MILLISECONDS), jobs - 1);
    const isVeryLong = Math.min(elapsed, timeLeft) > VERY_LONG_MILLISECONDS;
    this.workers = Math.max(this.workers, isVeryLong ? jobs : besideMain);
  }

  /** One input at a time, with a pause after each for messages and signals. */
  private async workHere({ task, inputs }: Stage, queue: WorkQueue): Promise<void> {
    const [index] = queue.take(1);
    const output = tryBriefly(task, inputs[index]);
    if (output === undefined) this.workers = this.workload.jobs;
    queue.finish([index], output === undefined ? [] : [output]);
    await nextTurn();
  }

  private async sendBatch({ task, inputs }: Stage, queue: WorkQueue): Promise<void> {
    const { jobs, rows, workerData } = this.workload;
    const resourceLimits = { maxYoungGenerationSizeMb: clamp(rows, YOUNG_MEGABYTES.least, YOUNG_MEGABYTES.most) };
    this.pool ??= await startPool({ maxThreads: jobs, resourceLimits, workerData });
    // A batch is twice what the last had time for, but leaves the other threads their share.
    const share = Math.floor(queue.available / jobs);
    const indices = queue.take(clamp(share, 1, 2 * this.doneInLastBatch));
    const batch: Batch = { taskName: task.name, inputs: indices.map((index) => inputs[index]) };
    this.busy++;
    void this.pool
      .run(batch, { name: "workOnBatch" })
      .then((outputs: unknown[]) => {
        this.doneInLastBatch = outputs.length;
        queue.finish(indices, outputs);
      })
      .catch((error: unknown) => {
        this.failure = error;
      })
      .finally(() => {
        this.busy--;
        this.wake();
      });
  }

  /** Resolves when a batch comes back, or the run is stopped. */
  private nextEvent(): Promise<void> {
    if (this.isStopped || this.failure) return Promise.resolve();
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }
}
