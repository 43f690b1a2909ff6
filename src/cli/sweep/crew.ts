/**
 * Runs a sweep's tasks on up to `jobs` threads, and delivers the outputs in order.
 *
 * The main thread starts alone, so a short sweep never pays for a worker. It calls in the others once the work left
 * is worth their start-up, and it hands over its own place at the first slow item, so as to stay free for Ctrl-C.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { clamp } from "../../numeric/vectors.js";
import type { InputOf, Job, OutputOf, TaskName, Tasks } from "./tasks.js";
import { Tickets } from "./tickets.js";
import type { Order } from "./worker.js";

const MILLISECONDS = {
  /** How long the main thread works before it looks at messages and signals. */
  turn: 15,
  /** How long it gives one item. */
  slowItem: 200,
  /** How long it works alone before judging its pace: the first items run unoptimised. */
  warmUp: 60,
  /** The work left that repays starting a worker. */
  worthSharing: 600,
};
/** How far work may run ahead of output, in items and in the rows that they hold. */
const WINDOW = { itemsPerJob: 64, items: 2_000, rows: 100_000 };

export interface Assignment<Name extends TaskName> {
  readonly task: Name;
  readonly inputs: readonly InputOf<Name>[];
  /** Called in the order of the inputs. Returning false ends the round. */
  readonly consume: (output: OutputOf<Name>) => boolean | Promise<boolean>;
  /** Called whenever an item is finished, in any order, with the number so far. */
  readonly onProgress: (finished: number) => void;
}

/** One list of inputs being worked through. */
class Round<Name extends TaskName> {
  readonly tickets: Tickets;
  readonly ports: MessagePort[] = [];
  private readonly assignment: Assignment<Name>;
  private readonly waiting = new Map<number, OutputOf<Name>>();
  private consumed = 0;
  isOver: boolean;

  constructor(assignment: Assignment<Name>, window: number) {
    this.assignment = assignment;
    this.tickets = Tickets.issue(assignment.inputs.length, window);
    this.isOver = assignment.inputs.length === 0;
  }

  finish(ticket: number, output: OutputOf<Name>): void {
    this.waiting.set(ticket, output);
    this.assignment.onProgress(this.consumed + this.waiting.size);
  }

  /** Sends a worker its order. `onOutput` is called after each of its outputs has been taken in. */
  enlist(worker: Worker, first: number | undefined, onOutput: () => void): void {
    const { port1, port2 } = new MessageChannel();
    const { task, inputs } = this.assignment;
    port1.on("message", ([ticket, output]: [number, OutputOf<Name>]) => {
      this.finish(ticket, output);
      onOutput();
    });
    this.ports.push(port1);
    worker.postMessage({ task, inputs, tickets: this.tickets.state, first, port: port2 } satisfies Order<Name>, [
      port2,
    ]);
  }

  get isReady(): boolean {
    return this.waiting.has(this.consumed);
  }

  async deliverReady(): Promise<void> {
    while (!this.isOver && this.isReady) {
      const output = this.waiting.get(this.consumed) as OutputOf<Name>;
      this.waiting.delete(this.consumed++);
      this.isOver = !(await this.assignment.consume(output)) || this.consumed === this.assignment.inputs.length;
    }
    this.tickets.markConsumed(this.consumed);
  }

  /** Delivers whatever is finished, passing over the gaps. */
  async deliverRest(): Promise<void> {
    for (const port of this.ports) {
      for (let sent = receiveMessageOnPort(port); sent; sent = receiveMessageOnPort(port)) {
        this.finish(...(sent.message as [number, OutputOf<Name>]));
      }
    }
    for (const [, output] of [...this.waiting].sort(([a], [b]) => a - b)) await this.assignment.consume(output);
  }

  close(): void {
    this.tickets.close();
    for (const port of this.ports) port.close();
  }
}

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

  /** Ends the round under way. Outputs that are finished are still delivered, unless `keepsGaps` is false. */
  stop(): void {
    this.isStopped = true;
    this.wake();
  }

  async run<Name extends TaskName>(assignment: Assignment<Name>, { keepsGaps = false } = {}): Promise<void> {
    if (this.isStopped) return;
    const byRows = WINDOW.rows / this.job.market.firms.length;
    const round = new Round(assignment, Math.max(WINDOW.itemsPerJob * this.jobs, Math.min(byRows, WINDOW.items)));
    try {
      await this.work(round, assignment);
      if (this.failure) throw this.failure;
      if (!round.isOver && keepsGaps) await round.deliverRest();
    } finally {
      round.close();
    }
  }

  async dismiss(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private async work<Name extends TaskName>(round: Round<Name>, assignment: Assignment<Name>): Promise<void> {
    const { tickets } = round;
    const started = performance.now();
    let isTakingPart = this.workers.length < this.jobs;
    this.enlist(round, this.workers.length);
    while (!round.isOver && !this.isStopped && !this.failure) {
      if (isTakingPart && tickets.left > 0 && tickets.hasRoom) {
        const slowTicket = this.takeTurn(round, assignment);
        const elapsed = performance.now() - started;
        const timeLeft = (elapsed * tickets.left) / (assignment.inputs.length - tickets.left);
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
  private takeTurn<Name extends TaskName>(round: Round<Name>, { task, inputs }: Assignment<Name>): number | undefined {
    const turnEnds = performance.now() + MILLISECONDS.turn;
    for (let now = 0; now < turnEnds && round.tickets.hasRoom; now = performance.now()) {
      const ticket = round.tickets.take();
      if (ticket === undefined) break;
      const deadline = performance.now() + MILLISECONDS.slowItem;
      let isSlow = false;
      const output = this.tasks[task](inputs[ticket], () => (isSlow ||= performance.now() > deadline));
      if (isSlow) return ticket;
      round.finish(ticket, output);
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
