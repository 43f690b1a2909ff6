/** A bracket: the stretch between two neighbouring points of the axis, and whether a threshold may lie in it. */

import { type AxisPoint, isSameRegime, movement } from "./axis-point.js";

/** A stretch that moves this much faster than its neighbours may hide a jump. */
const SUSPECT_SPEED = 1.1;

/** Two points in rising order, with the next one on each side where there is one. */
export interface Bracket {
  readonly before?: AxisPoint;
  readonly low: AxisPoint;
  readonly high: AxisPoint;
  readonly after?: AxisPoint;
}

export function bracketAt(points: readonly AxisPoint[], index: number): Bracket {
  return { before: points[index - 1], low: points[index], high: points[index + 1], after: points[index + 2] };
}

export function mayHoldThreshold({ before, low, high, after }: Bracket): boolean {
  if (!isSameRegime(low, high) || low.stretches !== high.stretches) return true;
  return speed(low, high) > SUSPECT_SPEED * Math.max(speed(before, low), speed(high, after));
}

function speed(a: AxisPoint | undefined, b: AxisPoint | undefined): number {
  return a && b && isSameRegime(a, b) ? movement(a, b) / (b.at - a.at) : 0;
}
