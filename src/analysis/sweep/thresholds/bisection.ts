/** Narrows every change within one bracket down to a point: bisection, sped up by the secant method. */

import { LAST_DIGITS, THRESHOLD_AT_ZERO, THRESHOLD_IN_STEP, THRESHOLD_PRECISION } from "../../../numeric/tolerances.js";
import type { AxisPoint } from "./axis-point.js";
import { type Bracket, bracketAt, mayHoldThreshold } from "./bracket.js";

/** A change, between two points too close to tell apart. */
export interface Crossing {
  readonly low: AxisPoint;
  readonly high: AxisPoint;
}

export interface BracketResult {
  readonly crossings: readonly Crossing[];
  /** Stretches in which something changes that was not located. */
  readonly gaps: readonly (readonly [from: number, to: number])[];
  readonly effort: number;
}

/** Every so many steps is a bisection, however well the secant seems to do. */
const BISECTION_PERIOD = 4;
/** Where else to cut, if the first choice falls on a market that cannot be solved in full. */
const SECOND_CHOICES = { low: 0.3, high: 0.7 };
/** In tolerances: two cuts this far either side of a change close its bracket, if they are clear of its ends. */
const STRADDLE = { offset: 0.4, clearance: 0.25 };
/** In tolerances: a bracket this narrow counts as located even if it cannot be cut. */
const UNDECIDABLE_WIDTH = 10;

function toleranceFor({ low, high }: Bracket, firstWidth: number): number {
  if (low.at <= 0 && high.at >= 0) return THRESHOLD_AT_ZERO * firstWidth;
  const size = Math.max(-low.at, high.at);
  return Math.max(2 * LAST_DIGITS * size, Math.min(THRESHOLD_PRECISION * size, THRESHOLD_IN_STEP * firstWidth));
}

/**
 * A limit stops binding where its shadow price reaches 0, and a plant shuts down where its output does. For whatever is
 * the same at `far` and `near` but not `beyond`, this follows its slack down to 0. In a linear market that is exact.
 */
function zerosOfSlacks(far: AxisPoint | undefined, near: AxisPoint, beyond: AxisPoint): number[] {
  if (!far?.slacks || !near.slacks || !beyond.slacks) return [];
  const [farSet, nearSet, beyondSet] = [far, near, beyond].map(({ branches }) => branches[0].activeSet);
  const zeros: number[] = [];
  for (let i = 0; i < nearSet.length; i++) {
    if (nearSet[i] === beyondSet[i] || nearSet[i] !== farSet[i]) continue;
    const fall = far.slacks[i] - near.slacks[i];
    if (fall > 0) zeros.push(near.at + ((near.at - far.at) * near.slacks[i]) / fall);
  }
  return zeros;
}

/** A cut just to one side of the first value at which a change is expected. */
function guessCut({ before, low, high, after }: Bracket, tolerance: number): number | undefined {
  const expected = [...zerosOfSlacks(before, low, high), ...zerosOfSlacks(after, high, low)];
  // A bound of 0 is a regime of its own, which ends at once.
  if (low.at === 0 || high.at === 0) expected.push(0);
  return expected
    .flatMap((at) => [at - STRADDLE.offset * tolerance, at + STRADDLE.offset * tolerance])
    .filter((at) => at > low.at + STRADDLE.clearance * tolerance && at < high.at - STRADDLE.clearance * tolerance)
    .sort((a, b) => a - b)[0];
}

/** `pointAt` solves the market at a value of the axis, and `isSpent` is told the effort and the cuts so far. */
export function locateChanges(
  { before, low, high, after }: Bracket,
  pointAt: (at: number) => AxisPoint,
  isSpent: (effort: number, cuts: number) => boolean,
): BracketResult {
  const points = [before, low, high, after].filter((point) => point !== undefined);
  const crossings: Crossing[] = [];
  const gaps: [number, number][] = [];
  let effort = 0;
  let cuts = 0;
  /** Towards the change that is being located. */
  let steps = 0;

  const cut = (bracket: Bracket, tolerance: number): AxisPoint | undefined => {
    const partWay = (part: number): number => bracket.low.at + part * (bracket.high.at - bracket.low.at);
    steps++;
    const guess = steps % BISECTION_PERIOD === 0 ? undefined : guessCut(bracket, tolerance);
    for (const at of [guess ?? partWay(0.5), ...Object.values(SECOND_CHOICES).map(partWay)]) {
      if (isSpent(effort, cuts)) break;
      cuts++;
      const point = pointAt(at);
      effort += point.effort;
      if (point.state !== "unknown") return point;
    }
    return undefined;
  };

  let index = points.indexOf(low);
  while (points[index] !== high) {
    const bracket = bracketAt(points, index);
    if (mayHoldThreshold(bracket)) {
      const tolerance = toleranceFor(bracket, high.at - low.at);
      const width = bracket.high.at - bracket.low.at;
      const point = width > tolerance ? cut(bracket, tolerance) : undefined;
      if (point) {
        points.splice(index + 1, 0, point);
        continue;
      }
      // The solver may be unable to decide a market that is all but on the threshold.
      if (width <= UNDECIDABLE_WIDTH * tolerance) crossings.push({ low: bracket.low, high: bracket.high });
      else gaps.push([bracket.low.at, bracket.high.at]);
      steps = 0;
    }
    index++;
  }
  return { crossings, gaps, effort };
}
