/**
 * The followers' reply always has one price, which is all that the leaders need. Its outputs can still be open: a price-taker
 * whose cost is just the price may produce more or less, if demand is flat there or another such firm makes up the difference.
 */

import type { Point } from "../../../mvi/general/field.js";
import { isFlat } from "../../../mvi/pieces/piece.js";
import { contains, exactly, type Interval } from "../../../numeric/interval.js";
import { ROUNDING, SOLVED } from "../../../numeric/tolerances.js";
import { clamp, sum } from "../../../numeric/vectors.js";
import type { Oligopoly } from "../data/oligopoly.js";

/** A follower's row, and the outputs among which it does not care. */
interface Indifferent extends Interval {
  readonly row: number;
}

/** The extremes of the followers' replies to the leaders' outputs at a point. Empty if all those replies count as one. */
export function tiedReplies({ commonDemand, costs, behaviours }: Oligopoly, point: Point): number[][] {
  const total = sum(point);
  const price = commonDemand!.value(total);
  const indifferent = costs.flatMap((cost, row): Indifferent[] => {
    const { conduct, keep, leads } = behaviours[row];
    if (leads || conduct > 0) return [];
    const flats = cost.filter(
      (piece) => isFlat(piece) && Math.abs(piece.linear - keep * price) <= ROUNDING * Math.abs(price),
    );
    return flats.some((piece) => contains(piece, point[row])) ? [{ row, lo: flats[0].lo, hi: flats.at(-1)!.hi }] : [];
  });
  const flatSide = [-1, 1].find((side) => commonDemand!.slope(total, side) === 0);
  const arePooled = indifferent.every(({ row }) => behaviours[row].keep === behaviours[indifferent[0].row].keep);
  if (indifferent.length === 0 || (!flatSide && arePooled)) return [];

  // The total may be past the end of the flat stretch by rounding, so its price is read from within.
  const onFlat = flatSide && commonDemand!.quantitiesAt(commonDemand!.value(total + flatSide * SOLVED * total));
  const totals = onFlat || exactly(total);
  const filledUpTo = (wanted: number, order: readonly Indifferent[]): number[] => {
    const other = [...point];
    for (const { row, lo } of order) other[row] = lo;
    let missing = wanted - sum(other);
    for (const { row, lo, hi } of order) {
      other[row] = clamp(lo + missing, lo, hi);
      missing -= other[row] - lo;
    }
    return other;
  };
  const orders = indifferent.map((_, k) => [...indifferent.slice(k), ...indifferent.slice(0, k)]);
  return orders.flatMap((order) => [totals.lo, totals.hi].map((wanted) => filledUpTo(wanted, order)));
}
