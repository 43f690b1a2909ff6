/** A box of the search over S, and a survey of the choices that are still open in it. */

import type { Interval } from "../../../numeric/interval.js";
import type { Alternatives } from "../subset-sum.js";
import type { ArcTable } from "./arc-table.js";

/** A range of S, and the arcs still possible. A variable with one sloping or flat arc left is decided. */
export interface Box extends Interval {
  /** The first and last arc of each open variable's runs, by variable. */
  readonly runs: readonly number[];
  /** The decided variables sum to `intercept + slope × S`. */
  readonly intercept: number;
  readonly slope: number;
  /** The size of the numbers that went into that sum, which bounds its rounding error. */
  readonly size: number;
  readonly decided: Decided | null;
  /** Once it is reduced, how it would be split: on a variable's runs, at a value of S, or not at all. */
  split: Choice | number | null;
}

/** Written out, since a spread would cost as much as a pass over the runs. */
export function narrowed({ intercept, slope, size, decided }: Box, lo: number, hi: number, runs: Box["runs"]): Box {
  return { lo, hi, runs, intercept, slope, size, decided, split: null };
}

/** The decided arcs, as a list that boxes share with their ancestors. */
export interface Decided {
  readonly arcs: readonly number[];
  readonly earlier: Decided | null;
}

export function decidedArcs(box: Box): Decided["arcs"][] {
  const lists: Decided["arcs"][] = [];
  for (let link = box.decided; link; link = link.earlier) lists.push(link.arcs);
  return lists;
}

/** An open variable that still has several runs. */
export interface Choice extends Pick<Alternatives, "jump"> {
  /** Where its runs lie in the box's list. */
  readonly start: number;
  readonly end: number;
}

/** What is left to decide in a box. */
export interface Survey {
  /** How many variables have a choice, and the one with the largest jump. */
  readonly count: number;
  readonly largest: Choice | null;
  /** The range of `Σ x − S` without the variables that have a choice. */
  readonly rest: Interval;
  /** The width of `Σ x − S` that is due to the width of S, and that would stay if every choice were made. */
  readonly spread: number;
}

/** Lists every choice in `all`, if that is given. */
export function survey(box: Box, table: ArcTable, all?: Alternatives[]): Survey {
  const { runs, lo, hi } = box;
  const atLo = box.intercept + (box.slope - 1) * lo;
  const atHi = box.intercept + (box.slope - 1) * hi;
  const rest = { lo: Math.min(atLo, atHi), hi: Math.max(atLo, atHi) };
  let count = 0;
  let largest: Choice | null = null;
  let spread = (1 + Math.abs(box.slope)) * (hi - lo);
  for (let start = 0, end = 0; start < runs.length; start = end) {
    const options: Interval[] | undefined = all && [];
    let least = Infinity;
    let most = -Infinity;
    let widest = 0;
    let moving = 0;
    for (; end < runs.length && table.variable(runs[end]) === table.variable(runs[start]); end += 2) {
      const low = table.lowest(runs[end], runs[end + 1], lo, hi);
      const high = table.highest(runs[end], lo, hi);
      options?.push({ lo: low, hi: high });
      least = Math.min(least, low);
      most = Math.max(most, high);
      widest = Math.max(widest, high - low);
      if (!table.isVertical(runs[end])) moving = Math.max(moving, high - low);
    }
    spread += moving;
    if (end - start > 2) {
      const jump = most - least - widest;
      count++;
      if (largest === null || jump > largest.jump) largest = { start, end, jump };
      all?.push({ options: options!, jump });
    } else {
      rest.lo += least;
      rest.hi += most;
    }
  }
  return { count, largest, rest, spread };
}
