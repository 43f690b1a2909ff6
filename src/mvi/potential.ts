/** MVIs that are one convex program, and so need no search. */

import { Budget } from "../numeric/budget.js";
import type { SparseProgram } from "../numeric/sparse/program.js";

/**
 * An MVI whose F is the gradient of a convex function, and whose g is convex. Its solutions are then the minimisers of
 * their sum, the potential, and form one convex set.
 */
export interface PotentialMvi {
  readonly structure: "potential";
  /** Minimises the potential. */
  readonly program: SparseProgram;
  /** The minimiser that stands for all: its values, and then its multipliers. Null if none was found. */
  minimiser(budget: Budget): number[] | null;
}
