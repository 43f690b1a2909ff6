/** Moves a point onto the constraints. It only proposes points: failing proves nothing. */

import { ConvexProgram } from "../../numeric/convex/convex-program.js";
import { sparseForm } from "../../numeric/linear/linear-constraint.js";
import { clamp } from "../../numeric/vectors.js";
import { type Box, type FieldConstraint, isMet, type Point } from "./field.js";

const MOST_PROJECTIONS = 6;

/** A feasible point of the box near the given one, by projecting onto the linearised constraints; or null. */
export function feasibleNear(start: Point, box: Box, constraints: readonly FieldConstraint[]): Point | null {
  let point = start;
  for (let round = 0; round < MOST_PROJECTIONS; round++) {
    if (constraints.every((constraint) => isMet(constraint, point))) return point;
    const from = point;
    const distances = box.map(({ lo, hi }, i) => {
      const curvature = hi > lo ? (hi - lo) ** -2 : 0;
      return [{ lo: lo - from[i], hi: hi - from[i], slope: curvature * (lo - from[i]), curvature }];
    });
    const rows = constraints.map(({ field, min, max }) => {
      const value = field.value(from);
      return { ...sparseForm(field.gradient(from)), min: min - value, max: max - value };
    });
    if (!rows.every(({ weights }) => weights.every(Number.isFinite))) return null;
    const step = new ConvexProgram(distances, rows).solve()?.point;
    if (!step) return null;
    point = box.map(({ lo, hi }, i) => clamp(from[i] + step[i], lo, hi));
  }
  return null;
}
