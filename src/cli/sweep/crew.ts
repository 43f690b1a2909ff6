/**
 * Runs a sweep's tasks on up to `jobs` threads, and delivers the outputs in order.
 *
 * The main thread starts alone, so a short sweep never pays for a worker. It calls in the others once the work left
 * is worth their start-up, and it hands over its own place if the items are slow, so as to stay free for Ctrl-C.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { type ResourceLimits, Worker } from "node:worker_threads";
import { Round, type Workload } from "./round.js";
import type { Job, TaskName, Tasks } from "./tasks.js";

const MILLISECONDS = {
  /** How long the main thread works before it looks at messages and signals. */
  turn: 15,
  /** How long it gives one item. */
  slowItem: 400,
  /** How long it works alone before judging its pace: the first items run unoptimised. */
  warmUp: 60,
  /** The work left that repays starting a worker. */
  worthSharing: 600,
  /** Items of this weight, with this much work left, run faster on a worker's roomier heap. */
  heavyItem: 10,
  worthLeaving: 5_000,
};
/** How far work may run ahead of output, in items and in the rows that they hold. */
const WINDOW = { itemsPerJob: 64, items: 2_000, rows: 100_000 };

export class Crew {
  private readonly job: Job;
  private readonly tasks: Tasks;
  private readonly jobs: number;
  private readonly resourceLimits: ResourceLimits;
  private readonly workers: Worker[] = [];
  private failure: Error | null = null;
  private wake = (): void => {};
  isStopped = false;

  constructor(job: Job, tasks: Tasks, { jobs, resourceLimits }: { jobs: number; resourceLimits: ResourceLimits }) {
    this.job = job;
    this.tasks = tasks;
    this.jobs = jobs;
    this.resourceLimits = resourceLimits;
  }

  /** Ends the round under way, and any later one at once. */
  stop(): void {
    this.isStopped = true;
    this.wake();
  }

  /** With `keepsGaps`, a stop still delivers the outputs that were finished ahead of an unfinished one. */
  async run<Name extends TaskName>(workload: Workload<Name>, { keepsGaps = false } = {}): Promise<void> {
    if (this.isStopped) return;
    const byRows = WINDOW.rows / this.job.market.firms.length;
    const round = new Round(workload, Math.max(WINDOW.itemsPerJob * this.jobs, Math.min(byRows, WINDOW.items)));
    try {
      await this.work(round, workload);
      if (this.failure) throw this.failure;
      if (!round.isOver && keepsGaps) await round.deliverRest();
    } finally {
      round.close();
    }
  }

  async dismiss(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private async work<Name extends TaskName>(round: Round<Name>, workload: Workload<Name>): Promise<void> {
    const { tickets } = round;
    const started = performance.now();
    let isTakingPart = this.workers.length < this.jobs;
    this.enlist(round, this.workers.length);
    while (!round.isOver && !this.isStopped && !this.failure) {
      if (isTakingPart && tickets.left > 0 && tickets.hasRoom) {
        isTakingPart = this.share(round, this.takeTurn(round, workload), performance.now() - started);
        await nextTurn();
      } else if (!round.isReady) await new Promise<void>((resolve) => (this.wake = resolve));
      await round.deliverReady();
    }
  }

  /** Calls in as many workers as the work left is worth. Returns whether the main thread should go on too. */
  private share<Name extends TaskName>(round: Round<Name>, slowTicket: number | undefined, elapsed: number): boolean {
    const { left, state } = round.tickets;
    const pace = elapsed / (state.count - left);
    const isHeavy =
      elapsed > MILLISECONDS.slowItem && pace > MILLISECONDS.heavyItem && pace * left > MILLISECONDS.worthLeaving;
    if (slowTicket !== undefined || isHeavy) {
      this.enlist(round, Math.min(this.jobs, round.ports.length + left + 1), slowTicket);
      return false;
    }
    if (elapsed > MILLISECONDS.warmUp)
      this.enlist(round, Math.min(Math.floor((pace * left) / MILLISECONDS.worthSharing), this.jobs - 1));
    return true;
  }

  /** Works on the main thread for a moment. Returns the ticket of an item that it gave up as too slow. */
  private takeTurn<Name extends TaskName>(round: Round<Name>, { task, inputs }: Workload<Name>): number | undefined {
    const turnEnds = performance.now() + MILLISECONDS.turn;
    for (let now = 0; now < turnEnds && round.tickets.hasRoom; now = performance.now()) {
      const ticket = round.tickets.take();
      if (ticket === undefined) break;
      const deadline = performance.now() + MILLISECONDS.slowItem;
      let isSlow = false;
      const output = this.tasks[task](inputs[ticket], () => (isSlow ||= performance.now() > deadline));
      if (isSlow) return ticket;
      round.finish([[ticket, output]]);
    }
    return undefined;
  }

  /** Brings the workers on the round up to `count`. The first one added starts with `ticket`. */
  private enlist<Name extends TaskName>(round: Round<Name>, count: number, ticket?: number): void {
    for (let first = ticket; round.ports.length < count; first = undefined) {
      round.enlist((this.workers[round.ports.length] ??= this.hire()), first, () => this.wake());
    }
  }

  private hire(): Worker {
    const options = { workerData: this.job, resourceLimits: this.resourceLimits };
    return new Worker(new URL("./worker.js", import.meta.url), options).on("error", (error) => {
      this.failure = error;
      this.wake();
    });
  }
}
