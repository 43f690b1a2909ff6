/** Limits on the time or the steps of a computation. */

const MILLISECONDS_A_SECOND = 1000;

/** The time that a piece of work may take, and the caller's means of ending it early. */
export class Budget {
  private readonly started = performance.now();
  private readonly deadline: number;
  private readonly shouldStop: (() => boolean) | undefined;
  /** Why the budget ran out, once it has. */
  reason: "time-limit" | "interrupted" | null = null;

  constructor(seconds: number, shouldStop?: () => boolean) {
    this.deadline = this.started + seconds * MILLISECONDS_A_SECOND;
    this.shouldStop = shouldStop;
  }

  get milliseconds(): number {
    return performance.now() - this.started;
  }

  /**
   * A part of this budget that also ends after so many steps. Unlike a time limit, it gives the same answer on every
   * run.
   */
  forSteps(steps: number): Budget {
    let taken = 0;
    return new Budget(Infinity, () => ++taken > steps || this.isSpent());
  }

  isSpent(): boolean {
    if (this.reason === null && this.shouldStop?.()) this.reason = "interrupted";
    if (this.reason === null && performance.now() > this.deadline) this.reason = "time-limit";
    return this.reason !== null;
  }
}
