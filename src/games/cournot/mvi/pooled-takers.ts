/**
 * The search over a curved problem would take a tie between price-takers for a continuum, so there the plants that can
 * tie act as one. That loses no equilibrium: at a given price each plant's best output is its own affair, whoever owns
 * it, and the best outputs of several are a least-cost way to make their best total.
 */

import type { Owner } from "../../../model/rows.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { isConvex, isFlat, isQuadratic, valueSlack } from "../../../mvi/pieces/piece.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import type { Oligopoly } from "../data/oligopoly.js";

/** The owners, with the price-takers' plants regrouped. Those must all move at the same time. */
export function searchedOwners({ owners, players, costs, demands, behaviours }: Oligopoly): readonly Owner[] {
  if (players.length === owners.length || (demands[0].line && costs.every(isQuadratic))) return owners;
  const takers = players.at(-1)!;
  if (takers.rows.some((row) => behaviours[row].leads !== behaviours[takers.rows[0]].leads)) return owners;
  const pools = poolsAmong(takers.rows, costs);
  const pooled = new Set(pools.flat());
  const unpooled = owners.map(({ name, rows }) => ({ name, rows: rows.filter((row) => !pooled.has(row)) }));
  return [...unpooled.filter(({ rows }) => rows.length > 0), ...pools.map((rows) => ({ name: takers.name, rows }))];
}

/** Convex costs are cheap to merge, so they all go together. Any other can double a pool's pieces, and joins one only by a tie. */
function poolsAmong(rows: readonly number[], costs: readonly Piecewise[]): number[][] {
  const mergeable = rows.filter((row) => isQuadratic(costs[row]));
  const convex = mergeable.filter((row) => isConvex(costs[row]));
  const poolOf = new Map(convex.map((row) => [row, convex]));
  const join = (one: number, other: number): void => {
    const [smaller, larger] = [one, other].map((row) => poolOf.get(row) ?? [row]).sort((a, b) => a.length - b.length);
    if (one === other || smaller === larger) return;
    for (const row of smaller) larger.push(row);
    for (const row of [one, other, ...smaller]) poolOf.set(row, larger);
  };
  const steps = mergeable.flatMap((row) => stepsOf(costs[row]).map((price) => ({ row, price })));
  steps.sort((a, b) => a.price - b.price);
  steps.forEach(({ row, price }, k) => {
    if (k > 0 && price - steps[k - 1].price <= ROUNDING * Math.abs(price)) join(steps[k - 1].row, row);
  });
  return [...new Set(poolOf.values())].map((pool) => pool.sort((a, b) => a - b));
}

/** The slopes of the flat pieces that are a best reply to that same price. */
function stepsOf(cost: Piecewise): number[] {
  return cost
    .filter(isFlat)
    .filter((piece) => piece.constant <= minimisePieces(cost, -piece.linear).value + valueSlack(piece, piece.hi))
    .map(({ linear }) => linear);
}
