/**
 * A box of the search by intervals: a range for each unknown, and what is still possible for each variable and
 * constraint.
 */

import type { Piece } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { intersect } from "../../../numeric/interval.js";

/** Where a variable may meet its first-order condition: along part of a piece, or at a corner. */
export type State = Interval & ({ piece: Piece } | { piece: null; slopes: Interval; value: number });

export type Side = "min" | "slack" | "max";

/** Ranges for the variables, then S, the sums of blocks of several, and the multipliers. Changed only while reduced. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly states: (readonly State[])[];
  /** Which bound of each constraint binds, once that is decided. */
  readonly sides: readonly (Side | null)[];
  /** The least S, when the states were last trimmed by leaps. */
  trimmedFrom: number;
}

/** Whether each variable has one state left, and each constraint one side. The conditions are then smooth equations. */
export function hasOneStateEach({ states, sides }: Box): boolean {
  return states.every((left) => left.length === 1) && !sides.includes(null);
}

export function rangeIn(box: Box, index: number): Interval {
  return { lo: box.lower[index], hi: box.upper[index] };
}

export function setRange(box: Box, index: number, { lo, hi }: Interval): void {
  box.lower[index] = lo;
  box.upper[index] = hi;
}

/** Keeps the part of an unknown's range that lies in another. False if there is none. */
export function narrowTo(box: Box, index: number, allowed: Interval): boolean {
  const range = intersect(rangeIn(box, index), allowed);
  if (range) setRange(box, index, range);
  return range !== null;
}
