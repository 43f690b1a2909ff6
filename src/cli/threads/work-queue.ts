import type { InputOf, OutputOf, TaskName } from "../../jobs/sweep-tasks.js";

export interface Workload<Name extends TaskName> {
  readonly task: Name;
  readonly inputs: readonly InputOf<Name>[];
  /** Called in the order of the inputs. Returning false ends the work. */
  readonly consume: (output: OutputOf<Name>) => boolean | Promise<boolean>;
  /** Called whenever items are finished, in any order, with the number so far. */
  readonly onProgress: (finished: number) => void;
}

/** Hands out a workload's items in order, takes their outputs back in any order, and delivers those in order. */
export class WorkQueue<Name extends TaskName> {
  isOver: boolean;
  private readonly workload: Workload<Name>;
  private readonly window: number;
  /** Items that were handed out and came back undone, in order. */
  private readonly returned: number[] = [];
  private readonly finished = new Map<number, OutputOf<Name>>();
  private next = 0;
  private delivered = 0;

  /** Work runs at most `window` items ahead of the output, which keeps memory flat behind one slow item. */
  constructor(workload: Workload<Name>, window: number) {
    this.workload = workload;
    this.window = window;
    this.isOver = workload.inputs.length === 0;
  }

  /** The items that no thread has. */
  get left(): number {
    return this.workload.inputs.length - this.next + this.returned.length;
  }

  get hasWork(): boolean {
    return this.returned.length > 0 || this.next < this.reach;
  }

  get isReady(): boolean {
    return this.finished.has(this.delivered);
  }

  take(count: number): number[] {
    const indices = this.returned.splice(0, count);
    while (indices.length < count && this.next < this.reach) indices.push(this.next++);
    return indices;
  }

  /** The outputs are for the first of the items. The rest will be handed out again. */
  finish(indices: readonly number[], outputs: readonly OutputOf<Name>[]): void {
    outputs.forEach((output, k) => this.finished.set(indices[k], output));
    this.returned.push(...indices.slice(outputs.length));
    this.returned.sort((a, b) => a - b);
    this.workload.onProgress(this.delivered + this.finished.size);
  }

  async deliverReady(): Promise<void> {
    while (!this.isOver && this.isReady) {
      const output = this.finished.get(this.delivered) as OutputOf<Name>;
      this.finished.delete(this.delivered++);
      this.isOver = !(await this.workload.consume(output)) || this.delivered === this.workload.inputs.length;
    }
  }

  /** Delivers whatever is finished, passing over the gaps. */
  async deliverRest(): Promise<void> {
    for (const [, output] of [...this.finished].sort(([a], [b]) => a - b)) await this.workload.consume(output);
  }

  private get reach(): number {
    return Math.min(this.workload.inputs.length, this.delivered + this.window);
  }
}
