/**
 * Limits on the time or the steps of a computation. A search polls its budget, and returns what it has. Work that has
 * nothing to show until it is whole, such as a fit or a factorisation, is run by `attempt` and given up midway.
 */

const MILLISECONDS_A_SECOND = 1000;

/** Some hundredths of a second. They are counted, so an attempt at a small market is always finished. */
const OPERATIONS_A_POLL = 10_000_000;

/** The work of one row in a pass that takes a logarithm or an exponential, or fills new lists. */
export const WORK_OF_A_ROW = 50;
/** That of a row for which an equation is solved, or a function minimised. */
export const WORK_OF_A_SOLUTION = 2_000;

/** The innermost attempt under way. All work is synchronous, so its loops can be told of it without an argument. */
let underWay: { readonly budget: Budget; operations: number } | null = null;

class GivenUp extends Error {}

/**
 * A loop whose work grows faster than its input says here roughly how many multiplications it is about to make. Within
 * an attempt whose budget is spent this does not return, so nothing that outlives the attempt may be half changed.
 */
export function noteWork(operations: number): void {
  if (!underWay) return;
  underWay.operations += operations;
  if (underWay.operations < OPERATIONS_A_POLL) return;
  underWay.operations = 0;
  if (underWay.budget.isSpent()) throw new GivenUp();
}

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

  get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / MILLISECONDS_A_SECOND;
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

  /** The result of the work, or null if it was given up at a `noteWork`. */
  attempt<Result>(work: () => Result): Result | null {
    const outer = underWay;
    const own = { budget: this, operations: 0 };
    underWay = own;
    try {
      return work();
    } catch (error) {
      if (error instanceof GivenUp) return null;
      throw error;
    } finally {
      if (outer) outer.operations += own.operations;
      underWay = outer;
    }
  }
}
