/** The end of the search on arcs: with one arc for each variable, the solutions are none, one point or a polytope. */

import type { ArcSystem } from "../../mvi/arc-system.js";
import type { Arc } from "../../mvi/pieces/arcs.js";
import { isCorner } from "../../mvi/pieces/arcs.js";
import { ConvexProgram } from "../../numeric/convex/convex-program.js";
import { independence } from "../../numeric/linear/independence.js";
import { combine, formSize, sparseForm } from "../../numeric/linear/linear-constraint.js";
import { NEAR } from "../../numeric/tolerances.js";
import { clamp, dot, maxNorm } from "../../numeric/vectors.js";
import type { Exact, Finding } from "../enumerate.js";
import type { Sizes } from "./box.js";
import { leewayOver } from "./box.js";
import { conditionsOn, errorsOnLines, solveOnLines } from "./equations.js";

const NONE: Exact = { vertices: [] };

/** The solutions with each variable on the given arc. */
export function solutionsOn(arcs: readonly Arc[], system: ArcSystem, sizes: Sizes): Finding {
  // If the binding constraints are dependent, the same point has multipliers on fewer of them, in another box
  // (Carathéodory's theorem for cones). If they are only nearly so it may not, and nothing computed here is sure.
  const rank = independenceOfBinding(arcs, system);
  if (rank !== "independent") return rank === "dependent" ? NONE : "unresolved";
  const set = solveOnLines(arcs, system, sizes);
  if (set === null) return NONE;
  if (set.free.some((j) => j >= system.firstMultiplier)) return "unresolved";
  const { base, free, directions } = set;
  const conditions = conditionsOn(arcs, system, sizes, set);
  const pointAt = (values: readonly number[]): number[] =>
    base.slice(0, system.size).map((x, j) => {
      const rates = directions.map((direction) => direction[j]);
      return clamp(x + dot(values, rates), arcs[j].x0, arcs[j].x1);
    });
  const misses = conditions.map(({ rates, side, min, max }) =>
    side === 0 || maxNorm(rates) > 0 ? 0 : Math.max(min, -max),
  );
  if (maxNorm(misses) > 0)
    return free.length === 0 ? nearMiss({ arcs, system, sizes, base }, misses, pointAt([])) : NONE;
  if (free.length === 0) return { vertices: [pointAt([])] };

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
    if (optimum === null) return NONE;
    if (!optimum.converged) return "unresolved";
    points.push(pointAt(optimum.point));
  }
  return { vertices: points };
}

/** Of the binding constraints, over the variables that are free to move. */
function independenceOfBinding(
  arcs: readonly Arc[],
  { size, forms, firstMultiplier }: ArcSystem,
): ReturnType<typeof independence> {
  const binding = forms
    .filter((_, j) => j >= firstMultiplier && !isCorner(arcs[j]))
    .map((form) => combine([form], [1], size));
  if (binding.length === 0) return "independent";
  const free = [...Array(size).keys()].filter((j) => !isCorner(arcs[j]));
  return independence(binding.map((weights) => free.map((j) => weights[j])));
}

interface Solved {
  readonly arcs: readonly Arc[];
  readonly system: ArcSystem;
  readonly sizes: Sizes;
  readonly base: readonly number[];
}

/** A solution on the lines that misses its arcs proves them empty only if it misses by more than its own error. */
function nearMiss({ arcs, system, sizes, base }: Solved, misses: readonly number[], sample: number[]): Finding {
  // A corner is missed in t, and any other arc in x. Bounding the error costs an inverse, so plain misses go first.
  const sizeOf = (j: number): number =>
    isCorner(arcs[j]) ? sizes.slopes[j] + formSize(system.forms[j], base) : sizes.variables[j] + Math.abs(base[j]);
  if (misses.some((miss, j) => miss > NEAR * sizeOf(j))) return NONE;
  const errors = errorsOnLines(arcs, system, base);
  if (misses.some((miss, j) => miss > (isCorner(arcs[j]) ? formSize(system.forms[j], errors) : errors[j]))) return NONE;
  const [lower, upper] = [-1, 1].map((sign) =>
    sample.map((_, j) => clamp(base[j] + sign * errors[j], arcs[j].x0, arcs[j].x1)),
  );
  return { lower, upper, samples: [sample], leeway: leewayOver(errors, system, sizes) };
}
