/** Bounds the multipliers of the binding constraints, so that Newton's method has a finite box. */

import { slopesOn } from "../../../mvi/pieces/enclose-piece.js";
import { add, exactly, magnitude, scale, subtract, widen } from "../../../numeric/interval.js";
import { independence } from "../../../numeric/linear/independence.js";
import { factor } from "../../../numeric/linear/linear-system.js";
import { NEAR } from "../../../numeric/tolerances.js";
import { dot, maxNorm } from "../../../numeric/vectors.js";
import type { Box } from "./box.js";
import { narrowTo, rangeIn } from "./box.js";
import { type KktSystem } from "./kkt-system.js";

/**
 * In a box where each variable has one state, the variables inside pieces fix the multipliers of the binding
 * constraints: `Aᵀ μ = margin − slope`. This bounds multipliers that began unbounded.
 *
 * False if the box is not needed. That includes dependent binding constraints, for then the same point has multipliers
 * on fewer of them, in another box (Carathéodory's theorem for cones).
 */
export function boundMultipliers(box: Box, system: KktSystem, binding: readonly number[]): boolean {
  if (binding.length === 0) return true;
  const indices = binding.map((k) => system.firstMultiplier + k);
  const free = system.blocks.flatMap(({ variables, price, own }) =>
    variables.flatMap((j) => {
      const { piece } = box.states[j][0];
      if (!piece) return [];
      const weights = indices.map((i) => system.charges[j].find(({ index }) => index === i)?.weight ?? 0);
      const margin = price.margins(rangeIn(box, own), rangeIn(box, system.total));
      return [{ weights, charge: subtract(margin, slopesOn(piece, rangeIn(box, j))) }];
    }),
  );
  const columns = indices.map((_, k) => free.map(({ weights }) => weights[k]));
  const rank = independence(columns);
  if (rank !== "independent") return rank === "unclear";

  const leastSquares = factor(columns.map((a) => columns.map((b) => dot(a, b))));
  if (leastSquares === null) return true;
  const shares = free.map(({ weights }) => leastSquares(weights));
  return indices.every((index, k) => {
    const parts = free.map(({ charge }, e) => scale(charge, shares[e][k]));
    const bound = parts.reduce(add, exactly(0));
    // The normal equations may lose up to twelve digits.
    return narrowTo(box, index, widen(bound, NEAR * maxNorm(parts.map(magnitude))));
  });
}
