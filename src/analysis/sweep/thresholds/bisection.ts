/** Narrows every change within one bracket down to a point: bisection, sped up by the secant method. */

import { LAST_DIGITS, THRESHOLD_AT_ZERO, THRESHOLD_PRECISION } from "../../../numeric/tolerances.js";
import { type Bracket, bracketAt, mayHoldThreshold, type Probe } from "./axis-point.js";

/** A change, between two probes too close to tell apart. */
export interface Crossing {
  readonly low: Probe;
  readonly high: Probe;
}

export interface Located {
  readonly crossings: readonly Crossing[];
  /** Stretches in which something changes that was not located. */
  readonly gaps: readonly (readonly [from: number, to: number])[];
  readonly effort: number;
}

/** On a very fine grid, thresholds are still told apart within a step. */
const COARSEST_PART = 0.001;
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
  return Math.max(2 * LAST_DIGITS * size, Math.min(THRESHOLD_PRECISION * size, COARSEST_PART * firstWidth));
}

/**
 * A limit stops binding where its shadow price reaches 0, and a plant shuts down where its output does. For whatever is
 * the same at `far` and `near` but not `beyond`, this follows its margin down to 0. In a linear market that is exact.
 */
function zerosOfMargins(far: Probe | undefined, near: Probe, beyond: Probe): number[] {
  if (!far?.margins || !near.margins || !beyond.margins) return [];
  const [farHolds, nearHolds, beyondHolds] = [far, near, beyond].map(({ branches }) => branches[0].holds);
  const points: number[] = [];
  for (let i = 0; i < nearHolds.length; i++) {
    if (nearHolds[i] === beyondHolds[i] || nearHolds[i] !== farHolds[i]) continue;
    const [outer, inner] = [far.margins[i], near.margins[i]];
    if (outer > inner) points.push(near.at + ((near.at - far.at) * inner) / (outer - inner));
  }
  return points;
}

/** A cut just to one side of the first place where a change is expected. */
function guessCut({ before, low, high, after }: Bracket, tolerance: number): number | undefined {
  const expected = [...zerosOfMargins(before, low, high), ...zerosOfMargins(after, high, low)];
  // A bound of 0 is a regime of its own, which ends at once.
  if (low.at === 0 || high.at === 0) expected.push(0);
  return expected
    .flatMap((at) => [at - STRADDLE.offset * tolerance, at + STRADDLE.offset * tolerance])
    .filter((at) => at > low.at + STRADDLE.clearance * tolerance && at < high.at - STRADDLE.clearance * tolerance)
    .sort((a, b) => a - b)[0];
}

/** `probeAt` solves the market at a value of the axis, and `isSpent` is told the effort and the probes so far. */
export function locate(
  { before, low, high, after }: Bracket,
  probeAt: (at: number) => Probe,
  isSpent: (effort: number, probes: number) => boolean,
): Located {
  const probes = [before, low, high, after].filter((probe) => probe !== undefined);
  const crossings: Crossing[] = [];
  const gaps: [number, number][] = [];
  let [index, effort, count, steps] = [probes.indexOf(low), 0, 0, 0];

  const cut = (bracket: Bracket, tolerance: number): Probe | undefined => {
    const partWay = (part: number): number => bracket.low.at + part * (bracket.high.at - bracket.low.at);
    const guess = ++steps % BISECTION_PERIOD === 0 ? undefined : guessCut(bracket, tolerance);
    for (const at of [guess ?? partWay(0.5), ...Object.values(SECOND_CHOICES).map(partWay)]) {
      if (isSpent(effort, count++)) break;
      const probe = probeAt(at);
      effort += probe.effort;
      if (probe.state !== "unknown") return probe;
    }
    return undefined;
  };

  while (probes[index] !== high) {
    const bracket = bracketAt(probes, index);
    if (mayHoldThreshold(bracket)) {
      const tolerance = toleranceFor(bracket, high.at - low.at);
      const width = bracket.high.at - bracket.low.at;
      const probe = width > tolerance && cut(bracket, tolerance);
      if (probe) {
        probes.splice(index + 1, 0, probe);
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
