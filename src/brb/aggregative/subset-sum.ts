/** Rules out a box in which no choice among the variables' options can add up to S. */

import type { Interval } from "../../numeric/interval.js";

/** With fewer choices, branching on them is as quick. */
const FEWEST_CHOICES = 6;
/** Gaps narrower than this part of the mean jump are closed, which keeps the list short. */
const PARTS_OF_A_JUMP = 4;

/** A variable that lies in one of several ranges. */
export interface Alternatives {
  readonly options: readonly Interval[];
  /** How much wider their hull is than the widest. */
  readonly jump: number;
}

/**
 * Whether some choice of options, with the rest, might sum to zero. The hull of the sums misses the gaps that like
 * variables leave (k of 50 equal ones are on: too few, or too many), and ruling those out by branching would take 2^50
 * boxes. So this tracks the reachable sums as a short list of intervals: Bellman's recursion for subset sums, trimmed
 * as by Ibarra and Kim (1975). Joining two intervals only adds sums, so a box is never dropped wrongly.
 */
export function canBalance(choices: readonly Alternatives[], rest: Interval, slack: number): boolean {
  if (choices.length < FEWEST_CHOICES) return true;
  const bySize = choices.toSorted((a, b) => a.jump - b.jump);
  const largest = bySize[bySize.length - 1].jump;
  const resolution = bySize.reduce((total, { jump }) => total + jump, 0) / (PARTS_OF_A_JUMP * bySize.length);
  let sums: Interval[] = [rest];
  for (const { options } of bySize) {
    if (sums.length === 1 && sums[0].hi - sums[0].lo >= largest) return true;
    const reached = options.flatMap((option) => sums.map(({ lo, hi }) => ({ lo: lo + option.lo, hi: hi + option.hi })));
    sums = merged(reached, resolution);
  }
  return sums.some(({ lo, hi }) => lo <= slack && hi >= -slack);
}

function merged(intervals: { lo: number; hi: number }[], resolution: number): Interval[] {
  intervals.sort((a, b) => a.lo - b.lo);
  const result = [intervals[0]];
  for (const interval of intervals) {
    const last = result[result.length - 1];
    if (interval.lo - last.hi <= resolution) last.hi = Math.max(last.hi, interval.hi);
    else result.push(interval);
  }
  return result;
}
