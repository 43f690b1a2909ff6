/** Whether a point is within its bounds and the shared constraints, which the certificate assumes. */

import type { Point } from "../../../mvi/general/field.js";
import { SCALE_FLOOR } from "../../../numeric/tolerances.js";
import { maxNorm } from "../../../numeric/vectors.js";
import { figuresApart } from "../../../words/numbers.js";
import type { Game } from "../../roles/game.js";
import { type SharedConstraint, slackOf } from "../data/constraints.js";

/** What is wrong with a point's own decisions, in words. `what` is their noun. */
export function brokenBounds(game: Game, point: Point, tolerance: number, what: string): string[] {
  const { names } = game;
  const allowed = game.strategies.nearestAllowed(point);
  const floor = SCALE_FLOOR * maxNorm(allowed);
  return point.flatMap((value, row) => {
    const nearest = allowed[row];
    // A small decision carries the rounding of the largest, but one vast decision must not excuse the others' bounds.
    const borrowed = nearest === 0 ? floor : Math.min(floor, Math.abs(nearest) / SCALE_FLOOR);
    if (Math.abs(nearest - value) <= tolerance * Math.max(Math.abs(nearest), borrowed)) return [];
    const [claimed, near] = figuresApart(value, nearest);
    return [`${names[row]}'s ${what} of ${claimed} is not allowed; the nearest that is, is ${near}`];
  });
}

export function brokenConstraints(constraints: readonly SharedConstraint[], point: Point, tolerance: number): string[] {
  return constraints.flatMap((constraint) => {
    const { name, min, max } = constraint;
    const value = constraint.value(point);
    const slack = slackOf(constraint, point, tolerance);
    if (value < min - slack) return [`${name} is ${figuresApart(value, min).join(", below its min of ")}`];
    return value <= max + slack ? [] : [`${name} is ${figuresApart(value, max).join(", above its max of ")}`];
  });
}
