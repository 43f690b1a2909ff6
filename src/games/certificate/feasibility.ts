import { rowNames } from "../../model/rows.js";
import type { Point } from "../../mvi/general/field.js";
import { minimiseMonotonic } from "../../mvi/inner/monotonic.js";
import { monotonicField } from "../../mvi/general/field.js";
import type { GeneralMvi } from "../../mvi/general/problem.js";
import type { Minimum } from "../../mvi/inner/minimum.js";
import { minimiseSeparable } from "../../mvi/inner/separable.js";
import { quadraticPiece } from "../../mvi/pieces/piece.js";
import type { Budget } from "../../numeric/budget.js";
import { constraintSize, linearConstraints, type SharedConstraint } from "../constraints.js";
import type { Game } from "../game.js";
import { figure } from "../words.js";

/** How far past a bound a point may lie, as a fraction of the numbers involved. */
export const FEASIBILITY_TOLERANCE = 1e-9;

/** What is wrong with a point's own decisions, in words. */
export function brokenBounds(game: Game, point: Point, tolerance: number): string[] {
  const names = rowNames(game.market, game.owners);
  const what = game.market.game === "cournot" ? "output" : "price";
  return point.flatMap((value, row) => {
    const nearest = game.nearestAllowed(row, value);
    if (Math.abs(nearest - value) <= tolerance * Math.max(Math.abs(nearest), 1e-3 * game.upper[row])) return [];
    return [`${names[row]}'s ${what} of ${figure(value)} is not allowed; the nearest that is, is ${figure(nearest)}`];
  });
}

export function brokenConstraints(constraints: readonly SharedConstraint[], point: Point, tolerance: number): string[] {
  return constraints.flatMap((constraint) => {
    const { name, min, max } = constraint;
    const value = constraint.value(point);
    const slack = tolerance * constraintSize(constraint, point);
    if (value < min - slack) return [`${name} is ${figure(value)}, below its min of ${figure(min)}`];
    return value <= max + slack ? [] : [`${name} is ${figure(value)}, above its max of ${figure(max)}`];
  });
}

/** Looks for a point that meets the constraints with the given indices. */
export type FeasibilityTest = (indices: readonly number[]) => Minimum;

const ANY_POINT = { precision: 0, enough: Infinity };

export function linearTest(game: Game, budget: Budget): FeasibilityTest {
  const deviationOf = game.deviationsAt(game.lower);
  const terms = game.lower.map(() => [quadraticPiece({ lo: 0, hi: 0 }, 0, 0, 0)]);
  for (const owner of game.owners) {
    const own = deviationOf(owner).terms;
    owner.rows.forEach((row, k) => (terms[row] = own[k].map((piece) => quadraticPiece(piece, 0, 0, 0))));
  }
  const constraints = linearConstraints(game.constraints);
  return (indices) =>
    minimiseSeparable({ terms, constraints: indices.map((k) => constraints[k]) }, { budget, ...ANY_POINT });
}

export function generalTest({ box, constraints }: GeneralMvi, budget: Budget): FeasibilityTest {
  const objective = monotonicField(box, () => 0);
  return (indices) =>
    minimiseMonotonic({ objective, box, constraints: indices.map((k) => constraints[k]) }, { budget, ...ANY_POINT });
}

/**
 * The indices of constraints that cannot be met together, though any fewer of them can. Empty if all can be met, and
 * null if that could not be decided.
 */
export function conflictAmong(count: number, test: FeasibilityTest): number[] | null {
  let conflict = Array.from({ length: count }, (_, k) => k);
  if (count === 0) return conflict;
  const whole = test(conflict);
  if (whole.point !== null) return [];
  if (!whole.proven) return null;
  for (let k = 0; k < count; k++) {
    const others = conflict.filter((index) => index !== k);
    const { point, proven } = test(others);
    if (point === null && proven) conflict = others;
  }
  return conflict;
}
