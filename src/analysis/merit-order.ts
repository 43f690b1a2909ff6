import { capacityOf } from "../games/cournot/cost.js";
import { industryOf } from "../games/cournot/industry.js";
import type { CournotMarket } from "../model/market.js";
import { type Piece, slopeAt, valueAt } from "../mvi/pieces/piece.js";

export interface SupplyStep {
  readonly row: number;
  /** Null where the plant has no capacity. */
  readonly quantity: number | null;
  /** The mean over the step, with tax. */
  readonly marginalCost: number;
}

/** How many steps stand for a piece of cost that bends. */
const STEPS = 8;

/** The market's supply steps, cheapest first. Output up to a plant's minimum goes with its first step. */
export function meritOrder(market: CournotMarket): SupplyStep[] {
  const steps = industryOf(market).costs.flatMap((cost, row) => {
    const running = cost.filter((piece) => piece.hi > 0).flatMap(inSteps);
    return running.map((piece, k): SupplyStep => {
      const { lo, hi } = piece;
      const isLast = k === running.length - 1;
      const end = isLast ? capacityOf(market.firms[row]) : hi;
      const marginalCost =
        lo < hi ? (valueAt(piece, hi) - valueAt(piece, lo)) / (hi - lo) : slopeAt(piece, lo) || valueAt(piece, lo) / lo;
      return { row, quantity: end === Infinity ? null : end - (k === 0 ? 0 : lo), marginalCost };
    });
  });
  return steps.sort((a, b) => a.marginalCost - b.marginalCost);
}

function inSteps(piece: Piece): Piece[] {
  if (piece.lo === piece.hi || (piece.quadratic === 0 && !piece.smooth)) return [piece];
  const at = (k: number): number => piece.lo + ((piece.hi - piece.lo) * k) / STEPS;
  return Array.from({ length: STEPS }, (_, k) => ({ ...piece, lo: at(k), hi: at(k + 1) }));
}
