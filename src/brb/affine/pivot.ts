/**
 * Contraction stalls when cross effects add up to more than the own effect, as among many complements. But two
 * solutions x and y have ⟨F(x) − F(y) + t(x) − t(y), x − y⟩ = 0, so a strongly monotone system has only one (Facchinei
 * and Pang 2003, section 2.3). Principal pivoting finds the arcs that it lies on, and all others are dropped. So no box
 * is split.
 */
import type { ArcSystem } from "../../mvi/arc-system.js";
import { type Arc, isCorner } from "../../mvi/pieces/arcs.js";
import type { Budget } from "../../numeric/budget.js";
import { factorDefinite } from "../../numeric/linear/cholesky.js";
import { SAFE_MARGIN } from "../../numeric/tolerances.js";
import { least } from "../../numeric/vectors.js";
import type { Sizes } from "./box.js";
import { conditionsOn, solveOnLines } from "./equations.js";

/** How many moves of every stray variable may fail to lessen their number (Júdice and Pires 1994). */
const BLOCK_TRIES = 3;

/** Null if the system is not strongly monotone, has constraints, or the budget runs out. */
export function arcsOfOnlySolution(system: ArcSystem, sizes: Sizes, budget: Budget): Arc[] | null {
  const { curves } = system;
  if (curves.length > system.size || !isStronglyMonotone(system)) return null;
  let positions = curves.map((arcs) => arcs.length >> 1);
  let fewest = Infinity;
  let patience = 0;
  while (!budget.isSpent()) {
    const arcs = positions.map((position, j) => curves[j][position]);
    const set = solveOnLines(arcs, system, sizes);
    if (set?.free.length !== 0) return null;
    const sides = conditionsOn(arcs, system, sizes, set).map(({ side }) => side);
    const count = sides.filter((side) => side !== 0).length;
    if (count === 0) return arcs;
    // Moving every stray variable is fast but can cycle. Moving only the first cannot (Murty's rule).
    patience = count < fewest ? BLOCK_TRIES : patience - 1;
    fewest = Math.min(fewest, count);
    const first = sides.findIndex((side) => side !== 0);
    positions = positions.map((position, j) => position + (patience > 0 || j === first ? sides[j] : 0));
  }
  return null;
}

/** Whether no curve jumps, and the symmetric part of the Jacobian is positive definite with room to spare. */
function isStronglyMonotone({ curves, forms }: ArcSystem): boolean {
  if (!curves.every((arcs) => arcs.every((arc, k) => k === 0 || arc.x0 === arcs[k - 1].x1))) return false;
  const moves = curves.map((arcs) => arcs.some((arc) => !isCorner(arc)));
  const matrix = curves.map((arcs, j) => {
    const curvature = moves[j] ? least(arcs.filter((arc) => !isCorner(arc)).map((arc) => arc.curvature)) : 1;
    return new Float64Array(j + 1).fill((1 - SAFE_MARGIN) * curvature, j);
  });
  forms.forEach(({ indices, weights }, j) => {
    indices.forEach((i, k) => {
      if (moves[i] && moves[j]) matrix[Math.max(i, j)][Math.min(i, j)] += weights[k] / 2;
    });
  });
  return factorDefinite(matrix);
}
