import type { Interval } from "../../numeric/interval.js";
import type { Alternatives } from "../subset-sum.js";
import type { ArcTable } from "./arc-table.js";

/** A range of S, and the arcs still possible. A variable with one sloping or flat arc left is settled. */
export interface Box extends Interval {
  /** The first and last arc of each open variable's runs, by variable. */
  readonly runs: readonly number[];
  /** The settled variables sum to `intercept + slope × S`. */
  readonly intercept: number;
  readonly slope: number;
  /** The size of the numbers that went into that sum, which bounds its rounding error. */
  readonly size: number;
  readonly settled: Settled | null;
  /** Once it is reduced, how it would be split: on a variable's runs, at a value of S, or not at all. */
  split: Choice | number | null;
}

/** Written out, since a spread would cost as much as a pass over the runs. */
export function narrowed({ intercept, slope, size, settled }: Box, lo: number, hi: number, runs: Box["runs"]): Box {
  return { lo, hi, runs, intercept, slope, size, settled, split: null };
}

/** The settled arcs, as a list that boxes share with their ancestors. */
export interface Settled {
  readonly arcs: readonly number[];
  readonly earlier: Settled | null;
}

export function settledArcs(box: Box): Settled["arcs"][] {
  const lists: Settled["arcs"][] = [];
  for (let link = box.settled; link; link = link.earlier) lists.push(link.arcs);
  return lists;
}

/** An open variable that still has several runs. */
export interface Choice extends Alternatives {
  /** Where its runs lie in the box's list. */
  readonly start: number;
  readonly end: number;
}

/** What is left to decide in a box. */
export interface Survey {
  readonly choices: readonly Choice[];
  /** The range of `Σ x − S` without the variables that have a choice. */
  readonly rest: Interval;
  /** The width of `Σ x − S` that is due to the width of S, and that would stay if every choice were made. */
  readonly spread: number;
}

export function survey(box: Box, table: ArcTable): Survey {
  const { runs, lo, hi } = box;
  const [atLo, atHi] = [box.intercept + (box.slope - 1) * lo, box.intercept + (box.slope - 1) * hi];
  const rest = { lo: Math.min(atLo, atHi), hi: Math.max(atLo, atHi) };
  const choices: Choice[] = [];
  let spread = (1 + Math.abs(box.slope)) * (hi - lo);
  for (let start = 0, end = 0; start < runs.length; start = end) {
    const options: Interval[] = [];
    let [least, most, widest, moving] = [Infinity, -Infinity, 0, 0];
    for (; end < runs.length && table.variable(runs[end]) === table.variable(runs[start]); end += 2) {
      const option = { lo: table.lowest(runs[end], runs[end + 1], lo, hi), hi: table.highest(runs[end], lo, hi) };
      options.push(option);
      least = Math.min(least, option.lo);
      most = Math.max(most, option.hi);
      widest = Math.max(widest, option.hi - option.lo);
      if (!table.isVertical(runs[end])) moving = Math.max(moving, option.hi - option.lo);
    }
    spread += moving;
    if (options.length > 1) {
      choices.push({ start, end, options, jump: most - least - widest });
    } else {
      rest.lo += least;
      rest.hi += most;
    }
  }
  return { choices, rest, spread };
}
