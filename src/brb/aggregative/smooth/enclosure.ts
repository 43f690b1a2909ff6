/**
 * The end of the search by intervals: a box too small to split, as points to test and a bound on what they can miss.
 */

import { slopesOn, valuesOn } from "../../../mvi/pieces/enclose-piece.js";
import { restrict } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { magnitude, midpoint, simplestIn, widen, width } from "../../../numeric/interval.js";
import { formSize } from "../../../numeric/linear/linear-constraint.js";
import { LAST_DIGITS, ROUNDING } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import type { Enclosure } from "../../enumerate.js";
import { pointIn } from "../../enumerate.js";
import type { Box } from "./box.js";
import { rangeIn } from "./box.js";
import { KktSystem } from "./kkt-system.js";

export function enclosureOf(box: Box, system: KktSystem): Enclosure {
  const ranges = box.states.map((_, j) => rangeIn(box, j));
  const sampleBy = (inside: (range: Interval, j: number) => number): number[] =>
    ranges.map((range, j) => {
      const corners = box.states[j].flatMap(({ piece, lo }) => (piece ? [] : lo));
      return pointIn(range, corners, inside(range, j));
    });
  // Beside a cusp a term is so steep that only the cusp itself passes the certificate. It most often lies at a number
  // that someone typed, so that number is tried first.
  const hasCusp = box.states.map((states) =>
    states.some((state) => state.piece && !Number.isFinite(magnitude(slopesOn(state.piece, state)))),
  );
  const atCusps = hasCusp.includes(true)
    ? [sampleBy((range, j) => (hasCusp[j] ? simplestIn(range) : midpoint(range)))]
    : [];
  return {
    lower: ranges.map(({ lo }) => lo),
    upper: ranges.map(({ hi }) => hi),
    samples: [...atCusps, sampleBy(midpoint)],
    leeway: leewayIn(box, system),
  };
}

/**
 * The gain from a deviation moves with each variable's own term, with what its block earns, and with the price. A term
 * may be infinitely steep, so it is enclosed as far out as rounding can take the sample, or a deviation from it.
 */
function leewayIn(box: Box, { blocks, total, greatestTotal, mvi, charges, firstMultiplier }: KktSystem): number {
  const totals = rangeIn(box, total);
  const sizes = mvi.constraints.map((constraint) => formSize(constraint, box.upper));
  const ofTerms = mvi.terms.map((term, j) => {
    const freed = charges[j].map(
      ({ index, weight }) => (LAST_DIGITS * sizes[index - firstMultiplier]) / Math.abs(weight),
    );
    const range = widen(rangeIn(box, j), greatest([ROUNDING * totals.hi, ...freed]));
    // Past a jump up the term is only dearer than at the corner, which is the sample; so each piece counts alone.
    return greatest([
      0,
      ...restrict(term, range).map((piece) => (piece.lo < piece.hi ? width(valuesOn(piece, piece)) : 0)),
    ]);
  });
  const moved = sum(mvi.terms.map((_, j) => width(rangeIn(box, j))));
  const perUnit = blocks.map(
    ({ price }) =>
      magnitude(price.values(totals)) +
      magnitude((price.perception?.of ?? price).marginsByOwn(totals)) *
        (totals.hi + greatestTotal + 2 * Math.abs(price.perception?.forward ?? 0)),
  );
  return sum(ofTerms) + (moved > 0 ? moved * greatest(perUnit) : 0);
}
