/**
 * The joint gap is measured against the whole market's turnover, which would drown all that a very small firm can gain
 * by trading room in a constraint with the others. So the joint problem is solved again at the small firms' own scale:
 * the large firms move only as far as is needed to make room, and are measured from where they stand, so that no large
 * number enters.
 *
 * It assumes linear constraints, and a point that has passed the joint test at the market's scale. `certify` checks both.
 */

import type { Point } from "../../../mvi/general/field.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { pointPiece, quadraticPiece, slopeAt, valueAt, valueIn, valueSlack } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import { contains, exactly } from "../../../numeric/interval.js";
import { COARSEST_GAIN } from "../../../numeric/tolerances.js";
import { dot, greatest, maxNorm, sum } from "../../../numeric/vectors.js";
import type { StrategicForm } from "../../roles/game.js";
import type { Deviation, Reply } from "../../roles/objectives.js";
import { linearConstraints } from "../data/constraints.js";
import type { JointProblem } from "./joint-problem.js";
import { bestOf, jointProblem, roomIn } from "./joint-problem.js";

/** How far a large firm may move, in multiples of all the room that the small ones could take. */
const WINDOW = 4;

/** Whether the small firms' part of the joint gap is none on their own scale. Null if that could not be decided. */
export function smallFirmsGainNothing(game: StrategicForm, point: Point, budget: Budget): boolean | null {
  const { owners, upper } = game;
  const deviations = owners.map(game.objectives.deviationsAt(point));
  const sizes = owners.map(({ rows }, k) => {
    const choices = [point, upper].map((decisions) => rows.map((row) => decisions[row]));
    // Idle, a firm's turnover is a stand-in that says nothing of its size.
    return greatest(choices.map((own) => (maxNorm(own) > 0 ? deviations[k].turnover(own) : 0)));
  });
  const smallerThan = (size: number): number[] =>
    [...owners.keys()].filter((k) => sizes[k] > 0 && sizes[k] < COARSEST_GAIN * size);
  // Among the small firms some may be small again.
  for (let small = smallerThan(greatest(sizes)); small.length > 0; ) {
    const size = greatest(small.map((k) => sizes[k]));
    const allowed = COARSEST_GAIN * size;
    const gainWith = (free: readonly number[]): Reply => {
      const problem = closeUp(game, point, deviations, { small: new Set(small), free: new Set(free) });
      return bestOf(problem, { budget, precision: allowed / 2, enough: Infinity });
    };
    const moving = gainWith(small);
    // The large firms may gain a little among themselves, which on their own scale is nothing.
    const standing = moving.gain > allowed ? gainWith([]) : { gain: 0, proven: true };
    if (moving.gain - standing.gain > allowed) return standing.proven ? false : null;
    if (!moving.proven) return null;
    small = smallerThan(size);
  }
  return true;
}

/** The joint problem, with the large firms' variables replaced by small steps from where they are. */
function closeUp(
  game: StrategicForm,
  point: Point,
  deviations: readonly Deviation[],
  { small, free }: Record<"small" | "free", ReadonlySet<number>>,
): JointProblem {
  const { owners, lower, upper } = game;
  const rooms = linearConstraints(game.constraints).map((constraint) => roomIn(constraint, point));
  const smallRows = [...small].flatMap((k) => owners[k].rows);
  const needs = rooms.map(({ byRow }) => sum(smallRows.map((row) => Math.abs(byRow[row]) * (upper[row] - lower[row]))));
  const reachOf = (row: number): number =>
    WINDOW * greatest(rooms.map(({ byRow }, k) => (byRow[row] === 0 ? 0 : needs[k] / Math.abs(byRow[row]))));
  const steps = [...point];
  const closer = deviations.map((deviation, k): Deviation => {
    if (free.has(k)) return deviation;
    const { rows } = owners[k];
    const own = rows.map((row) => point[row]);
    const reaches = rows.map((row) => (small.has(k) ? 0 : Math.min(reachOf(row), upper[row] - lower[row])));
    const centres = [...own, ...deviation.forms.map((form) => dot(form, own))];
    const widths = [...reaches, ...deviation.forms.map((form) => 2 * dot(form.map(Math.abs), reaches))];
    for (const row of rows) steps[row] = 0;
    return { ...deviation, terms: deviation.terms.map((term, e) => stepsFrom(term, centres[e], widths[e])) };
  });
  return jointProblem(owners, closer, steps, rooms);
}

/** `term(x + step) − term(x)` for steps within reach that meet no jump. A formula is taken to second order. */
function stepsFrom(term: Piecewise, x: number, reach: number): Piecewise {
  const value = valueIn(term, x);
  const pieces = term.flatMap((piece) => {
    const range = { lo: Math.max(piece.lo - x, -reach), hi: Math.min(piece.hi - x, reach) };
    const isNear = range.lo < range.hi && contains(piece, x) && valueAt(piece, x) <= value + 2 * valueSlack(piece, x);
    const slope = slopeAt(piece, x);
    const bend = piece.quadratic + (piece.smooth?.curvatures(exactly(x)).hi ?? 0) / 2;
    return isNear && Number.isFinite(slope + bend) ? quadraticPiece(range, 0, slope, bend) : [];
  });
  return pieces.length > 0 ? pieces : [pointPiece(0, 0)];
}
