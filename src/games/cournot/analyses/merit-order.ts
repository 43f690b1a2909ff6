/** The plants' supply as steps of marginal cost, for charts. */

import type { Piece } from "../../../mvi/pieces/piece.js";
import { slopeAt, valueAt } from "../../../mvi/pieces/piece.js";
import type { SupplyStep } from "../../roles/presentation.js";
import { capacityOf } from "../data/cost.js";
import type { Oligopoly } from "../data/oligopoly.js";

/** How many steps stand for a piece of cost that bends. */
const STEPS = 8;

/** The market's supply steps, cheapest first. Output up to a plant's minimum goes with its first step. */
export function meritOrder({ market, costs }: Oligopoly): SupplyStep[] {
  const steps = costs.flatMap((cost, row) => {
    const running = cost.filter((piece) => piece.hi > 0).flatMap(inSteps);
    return running.map((piece, k): SupplyStep => {
      const isLast = k === running.length - 1;
      const start = k === 0 ? 0 : piece.lo;
      const end = isLast ? capacityOf(market.firms[row]) : piece.hi;
      return { row, quantity: end === Infinity ? null : end - start, marginalCost: meanMarginalCost(piece) };
    });
  });
  return steps.sort((a, b) => a.marginalCost - b.marginalCost);
}

/** A plant that can run at only one output may have no slope, and then its mean cost stands in. */
function meanMarginalCost(piece: Piece): number {
  const { lo, hi } = piece;
  if (lo < hi) return (valueAt(piece, hi) - valueAt(piece, lo)) / (hi - lo);
  return slopeAt(piece, lo) || valueAt(piece, lo) / lo;
}

function inSteps(piece: Piece): Piece[] {
  if (piece.lo === piece.hi || (piece.quadratic === 0 && !piece.smooth)) return [piece];
  const at = (k: number): number => piece.lo + ((piece.hi - piece.lo) * k) / STEPS;
  return Array.from({ length: STEPS }, (_, k) => ({ ...piece, lo: at(k), hi: at(k + 1) }));
}
