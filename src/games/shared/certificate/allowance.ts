/**
 * How large a gain may be put down to rounding. What a point must pass is fixed by that point, before any deviation is
 * sought: a tolerance that rose with the deviation could be outrun by none of them.
 */

import { CERTIFIED_TOLERANCE, SLIVER } from "../../../numeric/tolerances.js";

/** A gain between the two is neither proof nor refutation. */
export interface Allowance {
  readonly accepts: number;
  readonly refutesAbove: number;
}

/** A sum of money that is not finite measures nothing, so no gain passes it and none fails. */
export function allowanceOf(money: number): Allowance {
  return Number.isFinite(money)
    ? { accepts: money, refutesAbove: money }
    : { accepts: -Infinity, refutesAbove: Infinity };
}

/**
 * For a firm with one turnover at the point and another after its move. The move carries rounding of its own, as when an idle
 * firm would just break even by starting. That counts only up to the size of which the present turnover is a sliver.
 */
export function allowanceForMove(present: number, moved: number): Allowance {
  if (!Number.isFinite(present)) return allowanceOf(present);
  const largest = present / SLIVER;
  const after = Number.isFinite(moved) ? moved : largest;
  return {
    accepts: CERTIFIED_TOLERANCE * (present + Math.min(after, largest)),
    refutesAbove: CERTIFIED_TOLERANCE * (present + after),
  };
}
