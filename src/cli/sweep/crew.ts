/**
 * Runs a sweep's tasks on up to `jobs` threads, and delivers the outputs in order.
 *
 * The main thread starts alone, so a short sweep never pays for a worker. It calls in the others once the work left
 * is worth their start-up, and it hands over its own place at the first slow item, so as to stay free for Ctrl-C.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { clamp } from "../../numeric/vectors.js";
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
};
/** How far work may run ahead of output, in items and in the rows that they hold. */
const WINDOW = { itemsPerJob: 64, items: 2_000, rows: 100_000 };

export class Crew {
  private readonly job: Job;
  private readonly tasks: Tasks;
  private readonly jobs: number;
  private readonly workers: Worker[] = [];
  private failure: Error | null = null;
  private wake = (): void => {};
  isStopped = false;

  constructor(job: Job, tasks: Tasks, jobs: number) {
    this.job = job;
    this.tasks = tasks;
    this.jobs = jobs;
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
        const slowTicket = this.takeTurn(round, workload);
        const elapsed = performance.now() - started;
        const timeLeft = (elapsed * tickets.left) / (workload.inputs.length - tickets.left);
        isTakingPart = slowTicket === undefined;
        if (!isTakingPart) this.enlist(round, Math.min(this.jobs, round.ports.length + tickets.left + 1), slowTicket);
        else if (elapsed > MILLISECONDS.warmUp && timeLeft > MILLISECONDS.worthSharing) {
          this.enlist(round, clamp(Math.floor(timeLeft / MILLISECONDS.worthSharing), 0, this.jobs - 1));
        }
        await nextTurn();
      } else if (!round.isReady) await new Promise<void>((resolve) => (this.wake = resolve));
      await round.deliverReady();
    }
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
    return new Worker(new URL("./worker.js", import.meta.url), { workerData: this.job }).on("error", (error) => {
      this.failure = error;
      this.wake();
    });
  }
}
