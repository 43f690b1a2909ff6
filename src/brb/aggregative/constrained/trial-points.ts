/**
 * Trial points: good feasible points of a nonconvex MVI under constraints, from which its exponential search is cut.
 * Solve the inner problem at a point, hold each variable to the convex stretch that it chose, solve that convex MVI,
 * and repeat.
 */
import type { BlockMvi } from "../../../mvi/aggregative.js";
import { minimiseSeparable, objective, type SeparableProgram } from "../../../mvi/inner/separable.js";
import {
  isConvex,
  joinsConvexly,
  type Piece,
  type Piecewise,
  pieceFrom,
  plusQuadratic,
  pointPiece,
  quadraticPiece,
  rangeOf,
  snap,
  valueAt,
} from "../../../mvi/pieces/piece.js";
import { envelopeRamps } from "../../../mvi/pieces/response.js";
import type { Budget } from "../../../numeric/budget.js";
import { sumEquation } from "../../../numeric/linear/linear-constraint.js";
import { SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { type Collector } from "../../collector.js";
import { enumerate } from "../../enumerate.js";
import { ConstrainedParts } from "./parts.js";
import { hasUniqueReplies, Replies } from "./replies.js";

/** A feasible point, and multipliers under which it is stationary. */
export interface TrialPoint {
  readonly point: number[];
  readonly multipliers: readonly number[];
  /** A pinned variable is not stationary, so the point is no candidate, however small its gap. */
  readonly isPinned?: boolean;
}

const ROUNDS = 8;
const NODES_A_ROUND = 300;

export function trialPointsOf(mvi: BlockMvi, budget: Budget): TrialPoint[] {
  const trials: TrialPoint[] = [];
  const tried = new Set<string>();
  let last = solveConvex({ ...mvi, terms: mvi.terms.map(convexified) }, budget);
  while (last && trials.length < ROUNDS) {
    const { point } = last;
    const onPieces = point.map((x, j) => snap(mvi.terms[j], x, 0));
    const precision = SAFE_MARGIN * Math.abs(objective(mvi.terms, onPieces));
    const reply = minimiseSeparable(innerProblem(mvi, point), {
      budget: budget.forSteps(NODES_A_ROUND),
      precision,
    }).point;
    if (!reply) break;
    const terms = mvi.terms.map((term, j) => stretchAround(term, reply[j]));
    const pattern = JSON.stringify(terms.map(rangeOf));
    if (tried.has(pattern)) break;
    tried.add(pattern);
    const pinned = terms.map((term, j) => (isConvex(term) ? term : [pointPiece(reply[j], 0)]));
    const free = solveConvex({ ...mvi, terms }, budget);
    last = free ?? solveConvex({ ...mvi, terms: pinned }, budget);
    if (last) trials.push({ ...last, isPinned: !free });
  }
  return trials;
}

function solveConvex(mvi: BlockMvi, budget: Budget): TrialPoint | undefined {
  if (!hasUniqueReplies(mvi)) return undefined;
  const found: number[][] = [];
  const keeper: Collector = {
    judge(point) {
      found.push(point);
      return "kept";
    },
    areSame: () => true,
    noteFamily: () => undefined,
    interest: () => "all",
  };
  const replies = new Replies(mvi);
  enumerate(new ConstrainedParts(replies), keeper, { budget });
  const reply = found.length > 0 ? replies.at(sum(found[0])) : null;
  if (!reply?.converged) return undefined;
  const point = reply.point.map((x, j) => snap(mvi.terms[j], x, 0));
  return { point, multipliers: reply.multipliers.slice(-mvi.constraints.length) };
}

function convexified(term: Piecewise): Piece[] {
  let value = 0;
  return envelopeRamps(term).map((ramp) => {
    const piece = pieceFrom(ramp, value, ramp.slope, ramp.curvature);
    value = valueAt(piece, ramp.hi);
    return piece;
  });
}

function stretchAround(term: Piecewise, x: number): Piece[] {
  let first = term.findIndex((piece) => piece.lo <= x && x <= piece.hi);
  let last = first;
  while (first > 0 && joinsConvexly(term[first - 1], term[first])) first--;
  while (last + 1 < term.length && joinsConvexly(term[last], term[last + 1])) last++;
  return term.slice(first, last + 1);
}

/** (16) at a point, with each block's sum as one more variable. */
function innerProblem({ blocks, terms, constraints }: BlockMvi, point: readonly number[]): SeparableProgram {
  const all = [...terms];
  const total = sum(point);
  const sums = blocks.flatMap(({ variables, coupling, ownCoupling }) => {
    const pressure = coupling * total - ownCoupling * sum(variables.map((j) => point[j]));
    if (variables.length === 1) {
      all[variables[0]] = plusQuadratic(terms[variables[0]], 0, pressure, ownCoupling);
      return [];
    }
    const hi = sum(variables.map((j) => rangeOf(terms[j]).hi));
    all.push([quadraticPiece({ lo: 0, hi }, 0, pressure, ownCoupling)]);
    return [sumEquation(variables, all.length - 1)];
  });
  return { terms: all, constraints: [...sums, ...constraints], definedFrom: terms.length };
}
