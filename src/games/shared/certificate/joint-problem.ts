/** The inner problem (16) for some of the firms, under linear constraints, with the others' decisions held. */

import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import type { SeparableProgram } from "../../../mvi/inner/separable.js";
import { minimiseSeparable, objective } from "../../../mvi/inner/separable.js";
import { slopeAt } from "../../../mvi/pieces/piece.js";
import type { LinearConstraint } from "../../../numeric/linear/linear-constraint.js";
import { formAt, formSize, sparseForm, sumEquation } from "../../../numeric/linear/linear-constraint.js";
import { SOLVED } from "../../../numeric/tolerances.js";
import type { Deviation, Reply, ReplyRequest } from "../../roles/objectives.js";

/** Its variables are the firms' rows in order, and then their forms. */
export interface JointProblem extends Required<SeparableProgram> {
  /** The decisions as they are. */
  readonly start: readonly number[];
}

/** How far a constraint's value may move from where it is. */
export interface Room {
  readonly byRow: Float64Array;
  readonly down: number;
  readonly up: number;
}

/** Room that is only rounding counts as none, or an idle firm would seem to gain by filling it. */
export function roomIn(constraint: LinearConstraint, point: Point): Room {
  const byRow = new Float64Array(point.length);
  constraint.indices.forEach((row, k) => (byRow[row] = constraint.weights[k]));
  const value = formAt(constraint, point);
  const rounding = SOLVED * formSize(constraint, point);
  const [down, up] = [value - constraint.min, constraint.max - value].map((room) => (room > rounding ? room : 0));
  return { byRow, down, up };
}

export function jointProblem(
  owners: readonly Owner[],
  deviations: readonly Deviation[],
  point: Point,
  rooms: readonly Room[],
): JointProblem {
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
      const value = formAt({ indices, weights }, start);
      constraints.push(sumEquation(indices, terms.length, weights));
      multipliers.push(slopeAt(term.find(({ hi }) => value <= hi) ?? term[0], value));
      terms.push(term);
      start.push(value);
    });
  });
  for (const { byRow, down, up } of rooms) {
    const form = sparseForm(rows.map((row) => byRow[row]));
    if (form.indices.length === 0) continue;
    const used = formAt(form, start);
    // A limit of 0 must come out as 0, or rounding would forbid the firms to stop.
    const limit = (room: number): number => (Math.abs(used + room) <= SOLVED * Math.abs(used) ? 0 : used + room);
    constraints.push({ ...form, min: limit(-down), max: limit(up) });
    multipliers.push(0);
  }
  return { terms, constraints, definedFrom: rows.length, multipliers, start };
}

/** The most that the firms gain together. */
export function bestOf(problem: JointProblem, { budget, precision, enough }: ReplyRequest): Reply {
  const { terms, start, definedFrom } = problem;
  const loss = objective(terms, start);
  const best = minimiseSeparable(problem, { budget, start, precision, enough: loss - enough });
  return { gain: loss - best.value, decisions: (best.point ?? start).slice(0, definedFrom), proven: best.proven };
}
