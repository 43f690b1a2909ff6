/**
 * Early candidates for a nonconvex MVI under constraints, where the full search is exponential and may not get to one.
 * Solve the inner problem at a point, hold each variable to the convex stretch that it chose, solve that convex MVI,
 * and repeat.
 */
import type { BlockMvi } from "../../mvi/aggregative.js";
import { minimiseSeparable, type SeparableProgram } from "../../mvi/inner/separable.js";
import {
  isConvex,
  joinsConvexly,
  type Piece,
  type Piecewise,
  pieceFrom,
  plusQuadratic,
} from "../../mvi/pieces/piece.js";
import { pointPiece, quadraticPiece, rangeOf, valueAt } from "../../mvi/pieces/piece.js";
import { envelopeRamps } from "../../mvi/pieces/response.js";
import { Budget } from "../../numeric/budget.js";
import { sumEquation } from "../../numeric/linear-constraint.js";
import { sum } from "../../numeric/vectors.js";
import { type Collector, searchAll } from "../collector.js";
import { ConstrainedParts } from "./parts.js";
import { hasUniqueReplies } from "./replies.js";

/** With fewer nonconvex terms the full search is quick. */
const MANY = 10;
const ROUNDS = 12;
const NODES_A_ROUND = 300;

export function offerSeeds(mvi: BlockMvi, collector: Collector, budget: Budget): void {
  if (mvi.terms.filter((term) => !isConvex(term)).length < MANY) return;
  const tried = new Set<string>();
  let point = solveConvex({ ...mvi, terms: mvi.terms.map(convexified) }, budget);
  for (let round = 0; point && round < ROUNDS; round++) {
    let nodes = 0;
    const brief = new Budget(Infinity, () => nodes++ > NODES_A_ROUND || budget.isSpent());
    const reply = minimiseSeparable(innerProblem(mvi, point), { budget: brief, precision: 0 }).point;
    if (!reply) return;
    const terms = mvi.terms.map((term, j) => stretchAround(term, reply[j]));
    const pattern = JSON.stringify(terms.map(rangeOf));
    if (tried.has(pattern)) return;
    tried.add(pattern);
    point = solveConvex({ ...mvi, terms }, budget);
    if (point) collector.offer(point, "candidate");
  }
}

function solveConvex(mvi: BlockMvi, budget: Budget): number[] | undefined {
  if (!hasUniqueReplies(mvi)) return undefined;
  const found: number[][] = [];
  const keeper: Collector = {
    offer: (point) => found.push(point),
    offerFamily: (points) => (found.push(...points) > 0 ? "open" : "solved"),
    interest: () => "all",
  };
  searchAll(new ConstrainedParts(mvi, keeper), { budget });
  return found[0];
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
  if (first < 0) return [pointPiece(x, 0)];
  let last = first;
  while (first > 0 && joinsConvexly(term[first - 1], term[first])) first--;
  while (last + 1 < term.length && joinsConvexly(term[last], term[last + 1])) last++;
  return term.slice(first, last + 1);
}

/** (16) at a point, with each block's sum as one more variable. */
function innerProblem({ blocks, terms, constraints }: BlockMvi, point: readonly number[]): SeparableProgram {
  const all = [...terms];
  const sums = blocks.flatMap(({ variables, coupling }) => {
    const pressure = coupling * (sum(point) - sum(variables.map((j) => point[j])));
    if (variables.length === 1) {
      all[variables[0]] = plusQuadratic(terms[variables[0]], 0, pressure, coupling);
      return [];
    }
    const hi = sum(variables.map((j) => rangeOf(terms[j]).hi));
    return [sumEquation(variables, all.push([quadraticPiece({ lo: 0, hi }, 0, pressure, coupling)]) - 1)];
  });
  return { terms: all, constraints: [...sums, ...constraints] };
}
