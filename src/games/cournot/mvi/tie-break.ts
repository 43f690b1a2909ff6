/** Of the many ways to run plants that tie in cost, picks the one to report. */

import type { Point } from "../../../mvi/general/field.js";
import { isFlat, type Piece, valueAt, valueIn } from "../../../mvi/pieces/piece.js";
import { contains } from "../../../numeric/interval.js";
import { crossing } from "../../../numeric/local-methods/roots.js";
import { ROUNDING, SOLVED } from "../../../numeric/tolerances.js";
import { clamp, greatest, sum } from "../../../numeric/vectors.js";
import { areLinear, linearConstraints } from "../../shared/data/constraints.js";
import { capacityOf } from "../data/cost.js";
import type { Oligopoly } from "../data/oligopoly.js";
import { weightKeys } from "./merged-plants.js";

interface Tied {
  readonly row: number;
  readonly piece: Piece;
}

/**
 * Shares output among an owner's, or all the price-takers', running plants of equal marginal cost, in proportion to their capacities.
 * It moves output only along flat pieces, between rows with the same weight in every constraint, so no total and no cost changes.
 */
export function shareTies(oligopoly: Oligopoly, point: Point): Point {
  const { players: owners, costs, constraints, behaviours } = oligopoly;
  if (owners.length === costs.length || !areLinear(constraints)) return point;
  const shared = [...point];
  const keys = weightKeys(linearConstraints(constraints), costs.length);
  for (const { rows } of owners) {
    if (rows.length === 1) continue;
    const flat = rows.flatMap((row) =>
      costs[row].filter((piece) => isOnFlat(piece, oligopoly, row, point[row])).map((piece) => ({ row, piece })),
    );
    // Other leaders reckon with what followers would give up, so output is not moved between a leader and a follower.
    const isTied = (a: Tied, b: Tied): boolean =>
      keys[a.row] === keys[b.row] &&
      behaviours[a.row].leads === behaviours[b.row].leads &&
      Math.abs(a.piece.linear - b.piece.linear) <= ROUNDING * Math.abs(a.piece.linear);
    flat.sort((a, b) => a.piece.linear - b.piece.linear);
    const done = new Set<Tied>();
    for (const [k, first] of flat.entries()) {
      const isAlone = [flat[k - 1], flat[k + 1]].every(
        (other) => !other || Math.abs(other.piece.linear - first.piece.linear) > SOLVED * Math.abs(first.piece.linear),
      );
      if (isAlone || done.has(first) || shared[first.row] === first.piece.lo) continue;
      const tied = flat.filter((other) => isTied(first, other));
      for (const member of tied) done.add(member);
      share(
        oligopoly,
        tied.filter((member, k) => tied.findIndex(({ row }) => row === member.row) === k),
        shared,
      );
    }
  }
  return shared;
}

function isOnFlat(piece: Piece, { costs }: Oligopoly, row: number, output: number): boolean {
  return isFlat(piece) && contains(piece, output) && (output > 0 || valueAt(piece, 0) === valueIn(costs[row], 0));
}

function share({ market }: Oligopoly, tied: readonly Tied[], point: number[]): void {
  if (tied.length < 2 || tied.every(({ row, piece }) => point[row] === piece.hi)) return;
  const capacities = tied.map(({ row }) => capacityOf(market.firms[row]));
  const weights = capacities.includes(Infinity)
    ? capacities.map((capacity) => (capacity === Infinity ? 1 : 0))
    : capacities;
  const total = sum(tied.map(({ row }) => point[row]));
  const outputsAt = (load: number): number[] =>
    tied.map(({ piece }, k) => clamp(load * weights[k], piece.lo, piece.hi));
  const full = 2 * greatest(tied.map(({ piece }, k) => (weights[k] > 0 ? piece.hi / weights[k] : 0)));
  if (sum(outputsAt(full)) < total) return;
  const outputs = outputsAt(crossing((load) => sum(outputsAt(load)) - total, 0, full));
  tied.forEach(({ row }, k) => (point[row] = outputs[k]));
}
