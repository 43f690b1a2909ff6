/**
 * Shares a sweep's tasks among up to `jobs` threads.
 *
 * The main thread starts alone, so a short sweep never pays for a worker. It calls in the pool once the work left is
 * worth a thread's start-up, and it hands over its own place if the items are slow, so as to stay free for Ctrl-C.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { ResourceLimits } from "node:worker_threads";
import type { Tinypool } from "tinypool";
import type { Batch, OutputOf, SweepJob, TaskName, Tasks } from "../../jobs/sweep-tasks.js";
import { workThrough } from "../../jobs/sweep-tasks.js";
import { startPool } from "./pool.js";
import type { Workload } from "./work-queue.js";
import { WorkQueue } from "./work-queue.js";

const MILLISECONDS = {
  /** How long the main thread works before it looks at messages and signals. A worker may wait this long for a batch. */
  turn: 4,
  /** What a worker's batch should take, since a message costs as much as a small market. */
  batch: 80,
  /** How long an item may hold up the main thread, or the rest of a batch. */
  slowItem: 400,
  /** How long the main thread works alone before judging its pace: the first items run unoptimised. */
  warmUp: 60,
  /** The work left that repays starting a worker. */
  worthSharing: 600,
  /** Items of this weight, with this much work left, run faster on a worker's roomier heap. */
  heavyItem: 10,
  worthLeaving: 5_000,
};
/** How far work may run ahead of output, in items and in the rows that they hold. */
const WINDOW = { itemsPerJob: 64, items: 2_000, rows: 100_000 };
/** The window holds so many batches for each thread, so that none waits for room. */
const BATCHES_IN_WINDOW = 4;

export class Scheduler {
  isStopped = false;
  private readonly job: SweepJob;
  private readonly tasks: Tasks;
  private readonly jobs: number;
  private readonly resourceLimits: ResourceLimits;
  private readonly window: number;
  private pool?: Tinypool;
  /** How many of the pool's threads are in use, and how many of those have a batch. */
  private workers = 0;
  private busy = 0;
  private failure: unknown = null;
  private wake = (): void => {};

  constructor(job: SweepJob, tasks: Tasks, { jobs, resourceLimits }: { jobs: number; resourceLimits: ResourceLimits }) {
    this.job = job;
    this.tasks = tasks;
    this.jobs = jobs;
    this.resourceLimits = resourceLimits;
    this.window = Math.max(
      WINDOW.itemsPerJob * jobs,
      Math.min(Math.floor(WINDOW.rows / job.market.firms.length), WINDOW.items),
    );
  }

  /** Ends the work under way, and any later work at once. */
  stop(): void {
    this.isStopped = true;
    this.wake();
  }

  /** With `keepsGaps`, a stop still delivers the outputs that were finished ahead of an unfinished one. */
  async run<Name extends TaskName>(workload: Workload<Name>, { keepsGaps = false } = {}): Promise<void> {
    const queue = new WorkQueue(workload, this.window);
    const started = performance.now();
    while (!queue.isOver && !this.isStopped) {
      const elapsed = performance.now() - started;
      const pace = elapsed / Math.max(1, workload.inputs.length - queue.left);
      this.callInWorkers(elapsed, pace, queue.left);
      while (this.busy < this.workers && queue.hasWork)
        await this.send(queue, workload, this.batchSize(pace, queue.left));
      if (this.workers < this.jobs && queue.hasWork) await this.takeTurn(queue, workload, pace);
      else if (!queue.isReady && !this.isStopped) await new Promise<void>((resolve) => (this.wake = resolve));
      if (this.failure) throw this.failure;
      await queue.deliverReady();
    }
    if (!queue.isOver && keepsGaps) await queue.deliverRest();
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  /** As many as the work left is worth. With one for every job, the main thread only writes. */
  private callInWorkers(elapsed: number, pace: number, left: number): void {
    if (elapsed < MILLISECONDS.warmUp) return;
    const isHeavy =
      elapsed > MILLISECONDS.slowItem && pace > MILLISECONDS.heavyItem && pace * left > MILLISECONDS.worthLeaving;
    const worth = Math.min(Math.floor((pace * left) / MILLISECONDS.worthSharing), this.jobs - 1);
    this.workers = Math.max(this.workers, isHeavy ? this.jobs : worth);
  }

  private batchSize(pace: number, left: number): number {
    const most = Math.min(left, this.window / BATCHES_IN_WINDOW) / this.jobs;
    return Math.max(1, Math.floor(Math.min(MILLISECONDS.batch / (pace * this.jobs), most)));
  }

  private async takeTurn<Name extends TaskName>(
    queue: WorkQueue<Name>,
    { task, inputs }: Workload<Name>,
    pace: number,
  ): Promise<void> {
    const indices = queue.take(Math.ceil(Math.min(MILLISECONDS.turn / pace, WINDOW.itemsPerJob)));
    const batch = {
      task,
      inputs: indices.map((index) => inputs[index]),
      milliseconds: MILLISECONDS.turn,
      patience: MILLISECONDS.slowItem,
    };
    const outputs = workThrough(this.tasks, batch);
    if (outputs.length === 0) this.workers = this.jobs;
    queue.finish(indices, outputs);
    await nextTurn();
  }

  private async send<Name extends TaskName>(
    queue: WorkQueue<Name>,
    { task, inputs }: Workload<Name>,
    size: number,
  ): Promise<void> {
    this.pool ??= await startPool({ maxThreads: this.jobs, resourceLimits: this.resourceLimits, workerData: this.job });
    const indices = queue.take(size);
    // The first item is never given up, or it would go round for ever.
    const batch: Batch<Name> = {
      task,
      inputs: indices.map((index) => inputs[index]),
      milliseconds: MILLISECONDS.slowItem,
      patience: MILLISECONDS.slowItem,
      finishesFirst: true,
    };
    this.busy++;
    void this.pool
      .run(batch, { name: "workOnSweep" })
      .then(
        (outputs: OutputOf<Name>[]) => queue.finish(indices, outputs),
        (error: unknown) => (this.failure = error),
      )
      .finally(() => {
        this.busy--;
        this.wake();
      });
  }
}
