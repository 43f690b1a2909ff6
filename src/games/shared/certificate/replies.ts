/** Globally best replies, from the firms' profit functions. Nothing here uses the search or its response curves. */

import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import type { GeneralMvi } from "../../../mvi/general/problem.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import { type Piecewise, restrict, valueIn } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { type LinearConstraint } from "../../../numeric/linear/linear-constraint.js";
import { SOLVED } from "../../../numeric/tolerances.js";
import { greatest } from "../../../numeric/vectors.js";
import type { Deviation, Reply, ReplyRequest } from "../../roles/objectives.js";
import type { Room } from "./joint-problem.js";
import { bestOf, jointProblem, roomIn } from "./joint-problem.js";

export type Replier = (owners: readonly Owner[], deviations: readonly Deviation[], request: ReplyRequest) => Reply;

/** For linear constraints, or none. */
export function separableReplier(shared: readonly LinearConstraint[], point: Point): Replier {
  const rooms = shared.map((constraint) => roomIn(constraint, point));
  return (owners, deviations, request) => {
    if (deviations[0].bestReply) return deviations[0].bestReply(request);
    const [{ rows }] = owners;
    const alone = (row: number, loss: Piecewise): Reply => singleReply(row, loss, point, rooms, request.precision);
    if (owners.length === 1 && rows.length === 1) return alone(rows[0], deviations[0].terms[0]);
    const entries: Reply[] = [];
    for (const loss of owners.length === 1 ? (deviations[0].entries ?? []) : []) {
      entries.push(alone(rows[entries.length], loss));
      if (entries.at(-1)!.gain > request.enough) break;
    }
    const gain = Math.max(0, greatest(entries.map((entry) => entry.gain)));
    const first = entries.findIndex((entry) => entry.gain === gain);
    const entry = (): Reply => ({
      gain,
      decisions: rows.map((row, k) => (k === first ? entries[k].decisions[0] : point[row])),
      proven: false,
    });
    if (gain > request.enough) return entry();
    const joint = bestOf(jointProblem(owners, deviations, point, rooms), request);
    return gain > joint.gain ? entry() : joint;
  };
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
  const best = minimisePieces(rooms.length > 0 ? restrict(loss, withNearEnds(range, loss, now)) : loss, 0);
  const gain = Math.max(0, valueIn(loss, now) - best.value);
  return { gain, decisions: [gain > 0 ? best.at : now], proven: best.value - best.bound <= precision };
}

/** The room for a move is rounded. That must not cut off a stop or a start for which there is just room enough. */
function withNearEnds({ lo, hi }: Interval, loss: Piecewise, now: number): Interval {
  const ends = loss.flatMap((piece) => [piece.lo, piece.hi]);
  const near = (edge: number): number[] => ends.filter((end) => Math.abs(end - edge) <= SOLVED * Math.abs(end - now));
  return { lo: Math.min(lo, ...near(lo)), hi: Math.max(hi, ...near(hi)) };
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
