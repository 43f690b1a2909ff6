/** The options of `solve` and `verify`, and what a caller who traces the search is told of each box. */
import { MONOTONIC_TOLERANCE } from "../numeric/tolerances.js";
import type { Method } from "./solution.js";

export type Branching = "standard" | "adaptive";

/** What became of a box: emptied by reduction, dropped by its bound, split, resolved exactly, or left open. */
export type Fate = "empty" | "bounded" | "split" | "solved" | "undecided" | "open";

export interface TracedBox {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly bound: number | null;
  readonly fate: Fate;
}

export interface VerifyOptions {
  /** In seconds, for the whole call; in a sweep, for each point. Default 60. */
  readonly timeLimit?: number;
  /**
   * The gain that counts as none, as a fraction of the size of the problem's values. Default 1e-6 with the
   * `monotonic` method. The `response` method certifies to 1e-10 whatever is given here; `verify` defaults to that for a
   * market, and to 1e-6 for a bare MVI.
   */
  readonly tolerance?: number;
  /** Polled as the work goes on. Return true to end it and get what was found, marked incomplete. */
  readonly shouldStop?: () => boolean;
}

export interface SolveOptions extends VerifyOptions {
  /** Cournot: also solve the competitive market and the cartel. */
  readonly benchmarks?: boolean;
  /** The longest list returned. Default 100. */
  readonly maxEquilibria?: number;
  /** Default `response` wherever it applies. */
  readonly method?: Method;
  /** How `monotonic` splits a box. Default `standard`. */
  readonly branching?: Branching;
  /** Whether `monotonic` improves its candidates by a local method. Default true. */
  readonly polish?: boolean;
  /** Called once for each box of the search. */
  readonly onBox?: (box: TracedBox) => void;
}

export const DEFAULT_OPTIONS = { timeLimit: 60, maxEquilibria: 100, tolerance: MONOTONIC_TOLERANCE } as const;
