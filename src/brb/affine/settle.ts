/** With every variable on one arc, the first-order conditions are a linear system. */
import type { ArcSystem } from "../../mvi/affine.js";
import { type Arc, isCorner } from "../../mvi/pieces/arcs.js";
import { ConvexProgram } from "../../numeric/convex-program.js";
import { type SolutionSet, solutionSet } from "../../numeric/echelon.js";
import { formAt, formSize, sparseForm } from "../../numeric/linear-constraint.js";
import { solveLinear } from "../../numeric/linear-system.js";
import { clamp, maxNorm, zeros } from "../../numeric/vectors.js";
import type { Sizes } from "./box.js";

/** How far past an arc's end a solution may lie, relative to the numbers involved. */
const SLACK = 1e-11;

/** None, one, or the extreme points of a continuum. Null if rounding leaves it open. */
export function solutionsOn(arcs: readonly Arc[], system: ArcSystem, sizes: Sizes): number[][] | null {
  // Multipliers first, so that in a singular system the free variables are the MVI's own.
  const unknowns = arcs.flatMap((arc, j) => (isCorner(arc) ? [] : [j])).reverse();
  const place = arcs.map(() => -1);
  unknowns.forEach((j, k) => (place[j] = k));
  const fixed = arcs.map((arc) => (isCorner(arc) ? arc.x0 : 0));
  const matrix = unknowns.map((j) => {
    const row = new Float64Array(unknowns.length);
    const { indices, weights } = system.forms[j];
    for (let k = 0; k < indices.length; k++) if (place[indices[k]] >= 0) row[place[indices[k]]] += weights[k];
    row[place[j]] += arcs[j].curvature;
    return row;
  });
  const rhs = unknowns.map((j) => {
    const { x0, t0, curvature } = arcs[j];
    const value = (curvature === 0 ? 0 : curvature * x0) - t0 - formAt(system.forms[j], fixed);
    return Math.abs(value) > 1e-14 * sizes.slopes[j] ? value : 0;
  });
  const spread = (values: readonly number[], rest: readonly number[]): number[] =>
    rest.map((value, j) => (place[j] < 0 ? value : values[place[j]]));
  const onArcs = (z: readonly number[]): number[] =>
    z.slice(0, system.size).map((x, j) => clamp(x, arcs[j].x0, arcs[j].x1));

  const unique = solveLinear(matrix, rhs);
  const set = unique
    ? { base: unique, free: [], directions: [] }
    : solutionSet(
        matrix,
        rhs,
        unknowns.map((j) => sizes.variables[j]),
      );
  // If the binding constraints are dependent, the same point has multipliers on fewer of them, in another box.
  if (set === null || set.free.some((k) => unknowns[k] >= system.firstMultiplier)) return [];
  const base = spread(set.base, fixed);
  const directions = set.directions.map((direction) => spread(direction, zeros(arcs.length)));
  const conditions = conditionsOn(arcs, system, sizes, { base, directions });
  if (conditions.some(({ rates, min, max, slack }) => maxNorm(rates) === 0 && (min > slack || max < -slack))) return [];
  if (directions.length === 0) return [onArcs(base)];

  const free = set.free.map((k) => [{ lo: arcs[unknowns[k]].x0, hi: arcs[unknowns[k]].x1, slope: 0, curvature: 0 }]);
  const program = new ConvexProgram(
    free,
    conditions
      .filter(({ rates }) => maxNorm(rates) > 0)
      .map(({ rates, min, max }) => ({ ...sparseForm(rates), min, max })),
  );
  const aims = free.map((_, k) => free.map((__, other) => Number(other === k)));
  if (system.total !== null) aims.push(directions.map((direction) => direction[system.total!]));
  const points: number[][] = [];
  for (const aim of aims.flatMap((towards) => [towards, towards.map((weight) => -weight)])) {
    const optimum = program.solve(aim);
    if (optimum === null) return [];
    if (!optimum.converged) return null;
    points.push(
      onArcs(base.map((x, j) => directions.reduce((z, direction, k) => z + direction[j] * optimum.point[k], x))),
    );
  }
  return points;
}

/** What keeps each variable on its arc, as constraints on the free variables: on t at a corner, otherwise on x. */
function conditionsOn(
  arcs: readonly Arc[],
  { forms }: ArcSystem,
  sizes: Sizes,
  { base, directions }: Pick<SolutionSet, "base" | "directions">,
): { rates: number[]; min: number; max: number; slack: number }[] {
  return arcs.map((arc, j) => {
    if (isCorner(arc)) {
      const t = -formAt(forms[j], base);
      const rates = directions.map((direction) => {
        const rate = -formAt(forms[j], direction);
        return Math.abs(rate) > SLACK * formSize(forms[j], direction) ? rate : 0;
      });
      return {
        rates,
        min: arc.t0 - t,
        max: arc.t1 - t,
        slack: SLACK * (formSize(forms[j], base) + sizes.slopes[j] / 10),
      };
    }
    const rates = directions.map((direction) => direction[j]);
    return { rates, min: arc.x0 - base[j], max: arc.x1 - base[j], slack: (SLACK * sizes.variables[j]) / 10 };
  });
}
