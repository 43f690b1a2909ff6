/** The problem that is left on the curved stretch of a kinked price, past the kink at which it starts. */

import type { SmoothMvi } from "../../../mvi/aggregative.js";
import type { KinkedMvi } from "../../../mvi/kinked.js";
import { PerceivedPrice } from "../../../mvi/perceived-price.js";
import type { Piece, Piecewise } from "../../../mvi/pieces/piece.js";
import { pointPiece, slopeAt, slopeSlack, valueAt, valueIn, valueSlack } from "../../../mvi/pieces/piece.js";
import { clamp } from "../../../numeric/vectors.js";
import type { Curve } from "./regimes.js";

export function alongCurve({ terms, perceptions, price: whole }: KinkedMvi, { price, range }: Curve): SmoothMvi {
  const blocks = perceptions.map((perception, j) => ({
    variables: [j],
    price: new PerceivedPrice(price, { ...perception, keep: 1 }, whole),
  }));
  const atKink = price.value(whole.stretches.at(-1)!.lo);
  const paying = terms.map((term, j) => {
    const { conduct, forward } = perceptions[j];
    return withoutLosses(term, atKink, conduct === 0 ? -Infinity : forward);
  });
  return { blocks, terms: paying, constraints: [], leastTotal: range.lo };
}

/**
 * Past the kink the price is strictly below `ceiling`. So where a term's slope is at least that, a little less pays, if
 * x is above `exposedFrom` and so gains by a higher price. Leaving those values out spares the search the ties that
 * hold only on the kink, which no box around it could shed. It assumes that the kink is searched apart.
 */
function withoutLosses(term: Piecewise, ceiling: number, exposedFrom: number): Piece[] {
  const kept: Piece[] = [];
  for (const piece of term) {
    const { lo, hi } = piece;
    const loses = [lo, hi].every((x) => slopeAt(piece, x) >= ceiling - slopeSlack(piece, x));
    const end = loses ? clamp(exposedFrom, lo, hi) : hi;
    if (end > lo) kept.push({ ...piece, hi: end });
    else if (valueAt(piece, lo) < valueIn(kept, lo) - valueSlack(piece, lo))
      kept.push(pointPiece(lo, valueAt(piece, lo)));
  }
  return kept;
}
