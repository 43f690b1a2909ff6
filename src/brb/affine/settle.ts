import type { ArcSystem } from "../../mvi/affine.js";
import type { Arc } from "../../mvi/pieces/arcs.js";
import { ConvexProgram } from "../../numeric/convex-program.js";
import { sparseForm } from "../../numeric/linear-constraint.js";
import { clamp, dot, maxNorm } from "../../numeric/vectors.js";
import type { Sizes } from "./box.js";
import { conditionsOn, solveOnLines } from "./linear-part.js";

/** The solutions with each variable on the given arc: none, one, or extreme points of a continuum. Null if unsure. */
export function solutionsOn(arcs: readonly Arc[], system: ArcSystem, sizes: Sizes): number[][] | null {
  const set = solveOnLines(arcs, system, sizes);
  // If the binding constraints are dependent, the same point has multipliers on fewer of them, in another box.
  if (set === null || set.free.some((j) => j >= system.firstMultiplier)) return [];
  const { base, free, directions } = set;
  const conditions = conditionsOn(arcs, system, sizes, set);
  if (conditions.some(({ rates, side }) => side !== 0 && maxNorm(rates) === 0)) return [];
  const pointAt = (values: readonly number[]): number[] =>
    base.slice(0, system.size).map((x, j) =>
      clamp(
        x +
          dot(
            values,
            directions.map((direction) => direction[j]),
          ),
        arcs[j].x0,
        arcs[j].x1,
      ),
    );
  if (free.length === 0) return [pointAt([])];

  const program = new ConvexProgram(
    free.map((j) => [{ lo: arcs[j].x0, hi: arcs[j].x1, slope: 0, curvature: 0 }]),
    conditions
      .filter(({ rates }) => maxNorm(rates) > 0)
      .map(({ rates, min, max }) => ({ ...sparseForm(rates), min, max })),
  );
  const { total } = system;
  const aims = [...free, ...(total === null ? [] : [total])].map((j) => directions.map((direction) => direction[j]));
  const points: number[][] = [];
  for (const aim of aims.flatMap((towards) => [towards, towards.map((weight) => -weight)])) {
    const optimum = program.solve(aim);
    if (optimum === null) return [];
    if (!optimum.converged) return null;
    points.push(pointAt(optimum.point));
  }
  return points;
}
