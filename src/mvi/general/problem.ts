/** The MVIs that the `monotonic` method takes, whether from formulas or from functions. */

import type { Goal, Minimum } from "../inner/minimum.js";
import type { Box, Field, FieldConstraint, Increasing, Point } from "./field.js";

/** `r(x) ≤ h(x)` for increasing r and h; one that is missing is 0. With both, it needs the lifting (12). */
export interface MonotonicConstraint {
  readonly r?: Increasing;
  readonly h?: Increasing;
}

/** An MVI with no special structure. Write `φ(x, y) = ⟨F(x), y⟩ + g(y)`, `w(x) = φ(x, x)` and `p(x) = min φ(x, ·)`. */
export interface GeneralMvi {
  readonly box: Box;
  readonly constraints: readonly FieldConstraint[];
  /** The constant term of g. It is left out of φ, where it could only round the gap away. */
  readonly constant: number;
  /** φ(x, y). */
  objective(x: Point, y: Point): number;
  objectiveAt(x: Point): Field;
  /** Solves (16) globally: over the whole of C, or the part of it in a smaller box. */
  solveInner(x: Point, goal: Goal, within?: Box): Minimum;
  /** p itself, where it has a closed form. */
  readonly closedForm: ((x: Point) => number) | null;
  /** Each variable's part in the size of w's terms at x. */
  sizes(x: Point): number[];
  /**
   * The size of the problem's values at x, of which tolerances are a fraction. For a bare MVI, the sum of those parts.
   */
  size(x: Point): number;
}

/** What makes an MVI monotonic in the paper's sense. */
export interface Monotonicity {
  /** k such that `φ(x, y) + ⟨k, x⟩` and `w(x) + ⟨k, x⟩` increase in x. Null if no finite k is known. */
  readonly tilt: readonly number[] | null;
  /** Added to g, to make it non-negative. */
  readonly shift: number;
  readonly constraints: readonly MonotonicConstraint[];
}

/** All that the `monotonic` parts need. */
export interface MonotonicProblem {
  readonly mvi: GeneralMvi;
  readonly monotonicity: Monotonicity;
  readonly constraintNames: readonly string[];
}
