/** Globally best replies, from the firms' profit functions. Nothing here uses the search or its response curves. */
import type { Owner } from "../../model/rows.js";
import type { Point } from "../../mvi/general/field.js";
import type { GeneralMvi } from "../../mvi/general/problem.js";
import { minimisePieces } from "../../mvi/inner/one-variable.js";
import { minimiseSeparable, objective } from "../../mvi/inner/separable.js";
import { type Piecewise, restrict, slopeAt, valueIn } from "../../mvi/pieces/piece.js";
import type { Budget } from "../../numeric/budget.js";
import { formAt, formSize, type LinearConstraint, sumEquation } from "../../numeric/linear-constraint.js";
import { dot } from "../../numeric/vectors.js";
import type { Deviation } from "../game.js";

/** The best that some firms can do together, each against the others' old decisions. */
export interface Reply {
  readonly gain: number;
  /** For their rows, in order. */
  readonly decisions: Point;
  /** Whether no reply gains more, to within the precision asked for. */
  readonly proven: boolean;
}

export interface Request {
  readonly budget: Budget;
  /** In money. */
  readonly precision: number;
  /** Any gain above this is answer enough. */
  readonly enough: number;
}

export type Replier = (owners: readonly Owner[], deviations: readonly Deviation[], request: Request) => Reply;

/** For linear constraints, or none. */
export function separableReplier(shared: readonly LinearConstraint[], point: Point): Replier {
  const rooms = shared.map((constraint) => roomIn(constraint, point));
  return (owners, deviations, { budget, precision, enough }) => {
    if (owners.length === 1 && owners[0].rows.length === 1) {
      return singleReply(owners[0].rows[0], deviations[0].terms[0], point, rooms, precision);
    }
    const rows = owners.flatMap((owner) => owner.rows);
    const start = rows.map((row) => point[row]);
    const terms = owners.flatMap((owner, k) => deviations[k].terms.slice(0, owner.rows.length));
    const constraints: LinearConstraint[] = [];
    const multipliers: number[] = [];
    let first = 0;
    owners.forEach((owner, k) => {
      const indices = owner.rows.map((_, e) => first + e);
      first += indices.length;
      deviations[k].forms.forEach((weights, e) => {
        const term = deviations[k].terms[indices.length + e];
        const value = dot(
          weights,
          indices.map((index) => start[index]),
        );
        constraints.push(sumEquation(indices, terms.length, weights));
        multipliers.push(slopeAt(term[0], value));
        terms.push(term);
        start.push(value);
      });
    });
    for (const { byRow, down, up } of rooms) {
      const indices = [...rows.keys()].filter((k) => byRow[rows[k]] !== 0);
      const form = { indices, weights: indices.map((k) => byRow[rows[k]]) };
      const used = formAt(form, start);
      if (indices.length > 0) constraints.push({ ...form, min: used - down, max: used + up });
    }
    const loss = objective(terms, start);
    const guess = constraints.map((_, k) => multipliers[k] ?? 0);
    const best = minimiseSeparable(
      { terms, constraints, definedFrom: rows.length, multipliers: guess },
      { budget, start, precision, enough: loss - enough },
    );
    return { gain: loss - best.value, decisions: (best.point ?? start).slice(0, rows.length), proven: best.proven };
  };
}

/** How far a constraint's value may move from where it is. */
interface Room {
  readonly byRow: Float64Array;
  readonly down: number;
  readonly up: number;
}

/** Room that is only rounding counts as none, or an idle firm would seem to gain by filling it. */
function roomIn(constraint: LinearConstraint, point: Point): Room {
  const byRow = new Float64Array(point.length);
  constraint.indices.forEach((row, k) => (byRow[row] = constraint.weights[k]));
  const value = formAt(constraint, point);
  const rounding = 1e-11 * formSize(constraint, point);
  const [down, up] = [value - constraint.min, constraint.max - value].map((room) => (room > rounding ? room : 0));
  return { byRow, down, up };
}

/** With one decision, the constraints leave an interval, and the best reply on it has a closed form. */
function singleReply(row: number, loss: Piecewise, point: Point, rooms: readonly Room[], precision: number): Reply {
  const now = point[row];
  const range = { lo: -Infinity, hi: Infinity };
  for (const { byRow, down, up } of rooms) {
    const weight = byRow[row];
    if (weight === 0) continue;
    range.lo = Math.max(range.lo, now - (weight > 0 ? down : up) / Math.abs(weight));
    range.hi = Math.min(range.hi, now + (weight > 0 ? up : down) / Math.abs(weight));
  }
  const best = minimisePieces(rooms.length > 0 ? restrict(loss, range) : loss, 0);
  const gain = Math.max(0, valueIn(loss, now) - best.value);
  return { gain, decisions: [gain > 0 ? best.at : now], proven: best.value - best.bound <= precision };
}

/** For formula constraints: (16) itself, with the other firms' decisions pinned. */
export function generalReplier(mvi: GeneralMvi, point: Point): Replier {
  const loss = mvi.objective(point, point);
  return (owners, _, { budget, precision, enough }) => {
    const rows = owners.flatMap((owner) => owner.rows);
    const within = mvi.box.map((range, row) => (rows.includes(row) ? range : { lo: point[row], hi: point[row] }));
    const best = mvi.solveInner(point, { budget, start: point, precision, enough: loss - enough }, within);
    return {
      gain: Math.max(0, loss - best.value),
      decisions: rows.map((row) => (best.point ?? point)[row]),
      proven: best.proven,
    };
  };
}
