/** Hands out the indices of a stage's inputs in order, takes their outputs back in any order, and gives those in order. */

export class WorkQueue {
  private readonly size: number;
  private readonly window: number;
  /** Indices that were handed out and came back undone, in order. */
  private readonly returned: number[] = [];
  private readonly outputs = new Map<number, unknown>();
  private next = 0;
  private delivered = 0;

  /** Work runs at most `window` inputs ahead of the output, which keeps memory flat behind one slow input. */
  constructor(size: number, window: number) {
    this.size = size;
    this.window = window;
  }

  get finished(): number {
    return this.delivered + this.outputs.size;
  }

  /** How many inputs could be handed out now. */
  get available(): number {
    return this.returned.length + Math.min(this.size, this.delivered + this.window) - this.next;
  }

  get hasOutputDue(): boolean {
    return this.outputs.has(this.delivered);
  }

  get isOver(): boolean {
    return this.delivered === this.size;
  }

  /** At most as many as are `available`. */
  take(count: number): number[] {
    const indices = this.returned.splice(0, count);
    while (indices.length < count) indices.push(this.next++);
    return indices;
  }

  /** The outputs are for the first of the indices. The rest will be handed out again. */
  finish(indices: readonly number[], outputs: readonly unknown[]): void {
    outputs.forEach((output, k) => this.outputs.set(indices[k], output));
    this.returned.push(...indices.slice(outputs.length));
    this.returned.sort((a, b) => a - b);
  }

  /** The outputs that have none missing before them. */
  *outputsDue(): Generator<[index: number, output: unknown]> {
    while (this.hasOutputDue) {
      const index = this.delivered++;
      const output = this.outputs.get(index);
      this.outputs.delete(index);
      yield [index, output];
    }
  }

  /** All that are finished, passing over any that are missing. */
  outputsLeft(): [index: number, output: unknown][] {
    return [...this.outputs].sort(([a], [b]) => a - b);
  }
}
