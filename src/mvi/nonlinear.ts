/** MVIs whose F is smooth but has no other structure. The game supplies a local method, and a theorem or enclosures. */

import { Budget } from "../numeric/budget.js";
import type { Interval } from "../numeric/interval.js";

/** Interval knowledge of F, by which a box can be proven to hold no solution. */
export interface Enclosures {
  /** Shrinks a box, losing no solution. Null if it holds none. */
  narrow(box: readonly Interval[]): Interval[] | null;
  values(box: readonly Interval[]): Interval[];
  /** By rows. */
  jacobian(box: readonly Interval[]): Interval[][];
  /** The most by which the gain from a deviation changes, for each unit that a variable moves. */
  readonly steepest: number;
  /** The rough number of operations in one Jacobian. */
  readonly effort: number;
}

/** An MVI on a box, with g = 0 and a smooth F: the first-order conditions of a game whose losses are not separable. */
export interface NonlinearMvi {
  readonly structure: "nonlinear";
  /** The variables' own bounds, and a box within them that holds every solution. Either may be unbounded. */
  readonly bounds: readonly Interval[];
  readonly box: readonly Interval[];
  /** The solutions that a local method finds. One that `isAccepted` passes needs no test of the method's own. */
  localSolutions(budget: Budget, isAccepted?: (point: number[]) => boolean): Iterable<number[]>;
  /** Whether a theorem allows no more than one. */
  readonly hasOneAtMost: boolean;
  /** Whether it is proven that there is none. */
  readonly hasNone?: boolean;
  /** Convex sets that are known to be all solutions, each by its vertices. */
  readonly continua?: number[][][];
  readonly enclosures?: Enclosures;
}
