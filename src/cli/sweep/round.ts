import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from "node:worker_threads";
import type { InputOf, OutputOf, TaskName } from "./tasks.js";
import { Tickets } from "./tickets.js";
import type { Finished, Order } from "./worker.js";

export interface Workload<Name extends TaskName> {
  readonly task: Name;
  readonly inputs: readonly InputOf<Name>[];
  /** Called in the order of the inputs. Returning false ends the round. */
  readonly consume: (output: OutputOf<Name>) => boolean | Promise<boolean>;
  /** Called whenever an item is finished, in any order, with the number so far. */
  readonly onProgress: (finished: number) => void;
}

/** One list of inputs being worked through. */
export class Round<Name extends TaskName> {
  readonly tickets: Tickets;
  readonly ports: MessagePort[] = [];
  private readonly workload: Workload<Name>;
  private readonly waiting = new Map<number, OutputOf<Name>>();
  private consumed = 0;
  isOver: boolean;

  constructor(workload: Workload<Name>, window: number) {
    this.workload = workload;
    this.tickets = Tickets.issue(workload.inputs.length, window);
    this.isOver = workload.inputs.length === 0;
  }

  finish(items: readonly Finished<Name>[]): void {
    for (const [ticket, output] of items) this.waiting.set(ticket, output);
    this.workload.onProgress(this.consumed + this.waiting.size);
  }

  /** Sends a worker its order. `onOutput` is called whenever outputs from it have been taken in. */
  enlist(worker: Worker, first: number | undefined, onOutput: () => void): void {
    const { port1, port2 } = new MessageChannel();
    const { task, inputs } = this.workload;
    port1.on("message", (items: Finished<Name>[]) => {
      this.finish(items);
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
      this.isOver = !(await this.workload.consume(output)) || this.consumed === this.workload.inputs.length;
    }
    this.tickets.markConsumed(this.consumed);
  }

  /** Delivers whatever is finished, passing over the gaps. */
  async deliverRest(): Promise<void> {
    for (const port of this.ports) {
      for (let sent = receiveMessageOnPort(port); sent; sent = receiveMessageOnPort(port)) {
        this.finish(sent.message as Finished<Name>[]);
      }
    }
    for (const [, output] of [...this.waiting].sort(([a], [b]) => a - b)) await this.workload.consume(output);
  }

  close(): void {
    this.tickets.close();
    for (const port of this.ports) port.close();
  }
}
