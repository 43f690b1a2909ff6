const [NEXT, CONSUMED] = [0, 1];

/**
 * Hands out the numbers 0 to `count` − 1 to any thread that asks, through shared memory. No thread waits to be given
 * work, and none runs more than `window` ahead of the output, which keeps memory flat behind one slow item.
 */
export class Tickets {
  private readonly counters: Int32Array;
  readonly state: { readonly memory: SharedArrayBuffer; readonly count: number; readonly window: number };

  /** Another thread joins in by passing the same `state`. */
  constructor(state: Tickets["state"]) {
    this.state = state;
    this.counters = new Int32Array(state.memory);
  }

  static issue(count: number, window: number): Tickets {
    return new Tickets({ memory: new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT), count, window });
  }

  get left(): number {
    return Math.max(0, this.state.count - Atomics.load(this.counters, NEXT));
  }

  get hasRoom(): boolean {
    return Atomics.load(this.counters, NEXT) < Atomics.load(this.counters, CONSUMED) + this.state.window;
  }

  take(): number | undefined {
    const ticket = Atomics.add(this.counters, NEXT, 1);
    return ticket < this.state.count ? ticket : undefined;
  }

  /** Blocks the thread, so it is for workers only. */
  waitForRoom(): void {
    for (let seen = Atomics.load(this.counters, CONSUMED); !this.hasRoom && this.left > 0; ) {
      Atomics.wait(this.counters, CONSUMED, seen);
      seen = Atomics.load(this.counters, CONSUMED);
    }
  }

  markConsumed(count: number): void {
    Atomics.store(this.counters, CONSUMED, count);
    Atomics.notify(this.counters, CONSUMED);
  }

  /** Withdraws the tickets that are left. */
  close(): void {
    Atomics.store(this.counters, NEXT, this.state.count);
    this.markConsumed(this.state.count);
  }
}
