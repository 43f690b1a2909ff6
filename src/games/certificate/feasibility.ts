import type { Point } from "../../mvi/general/field.js";
import { maxNorm } from "../../numeric/vectors.js";
import { figure } from "../../words/numbers.js";
import { constraintSize, type SharedConstraint } from "../constraints.js";
import type { Game } from "../game.js";

/** How far past a bound a point may lie, as a fraction of the numbers involved. */
export const FEASIBILITY_TOLERANCE = 1e-9;

/** What is wrong with a point's own decisions, in words. `what` is their noun. */
export function brokenBounds(game: Game, point: Point, tolerance: number, what: string): string[] {
  const { names } = game;
  const allowed = game.nearestAllowed(point);
  const floor = 1e-3 * maxNorm(allowed);
  return point.flatMap((value, row) => {
    const nearest = allowed[row];
    if (Math.abs(nearest - value) <= tolerance * Math.max(Math.abs(nearest), floor)) return [];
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
