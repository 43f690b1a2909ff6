/** What the global solvers of the inner problem (16) are asked, and what they answer. */
import type { Budget } from "../../numeric/budget.js";

export interface Goal {
  readonly budget: Budget;
  /** A feasible point to improve on. */
  readonly start?: readonly number[];
  /** How far above the true minimum the answer may lie. */
  readonly precision: number;
  /** Any value below this is answer enough. */
  readonly enough?: number;
}

export interface Minimum {
  /** The best feasible point found, or null. With `proven`, null means that there is none. */
  readonly point: readonly number[] | null;
  readonly value: number;
  /** Whether `value` is within the precision of the global minimum. */
  readonly proven: boolean;
}
