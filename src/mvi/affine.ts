/** MVIs whose F is linear. */

import { type LinearConstraint, type LinearForm } from "../numeric/linear/linear-constraint.js";
import { type Piecewise } from "./pieces/piece.js";

/** An MVI with F linear, and g separable and piecewise quadratic, under linear constraints. */
export interface AffineMvi {
  readonly structure: "affine";
  /** False if its solutions only meet necessary conditions of the problem that it stands for. */
  readonly isSufficient: boolean;
  readonly F: readonly LinearForm[];
  readonly terms: readonly Piecewise[];
  readonly constraints: readonly LinearConstraint[];
}
