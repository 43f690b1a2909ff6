/** The one branch-reduce-and-bound loop. Each method hands it a set of parts. */

import type { Fate, TracedBox } from "../model/options.js";
import type { Budget } from "../numeric/budget.js";
import { Heap } from "../numeric/heap.js";
import type { Interval } from "../numeric/interval.js";

export interface Corners {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export function cornersOfRanges(ranges: readonly Interval[]): Corners {
  return { lower: ranges.map(({ lo }) => lo), upper: ranges.map(({ hi }) => hi) };
}

/**
 * What a look at a box concludes.
 * - `split`: it needs branching.
 * - `solved`: every solution in it has been handed over.
 * - `undecided`: it can be neither resolved nor split further.
 * - `open`: it is set aside, as it would add nothing that the caller wants.
 * - `finished`: it gave the solution that ends the search.
 */
export type Verdict = "split" | "solved" | "undecided" | "open" | "finished";

export interface Parts<Box> {
  /** Shrinks a box, losing no solution. Null if it holds none. */
  reduce(box: Box): Box | null;
  /** Boxes are taken highest bound first, and depth first without one. Null proves that a box holds no solution. */
  bound?(box: Box): number | null;
  /** Looks for solutions in a reduced box. */
  inspect(box: Box): Verdict;
  /** Boxes that cover the given one. */
  branch(box: Box): Box[];
  corners(box: Box): Corners;
}

export interface Control {
  readonly budget: Budget;
  readonly onBox?: (box: TracedBox) => void;
}

export interface Remainder<Box> {
  /** How many boxes were made. */
  readonly boxes: number;
  /** Any solution that was not handed over lies in one of these, unless the search `finished`. */
  readonly open: readonly Box[];
  readonly finished: boolean;
}

/** So many waiting boxes would fill the memory; from here on the loop goes depth first, which adds few. */
const CROWDED = 1_000_000;

export function branchReduceBound<Box>(root: Box, parts: Parts<Box>, { budget, onBox }: Control): Remainder<Box> {
  const waiting = new Heap<{ box: Box; bound: number | null }>();
  const open: Box[] = [];
  let boxes = 0;
  let finished = false;

  const trace = (box: Box, bound: number | null, fate: Fate): void => onBox?.({ ...parts.corners(box), bound, fate });
  const admit = (unreduced: Box): void => {
    boxes++;
    const box = parts.reduce(unreduced);
    if (box === null) return trace(unreduced, null, "empty");
    const bound = parts.bound?.(box);
    if (bound === null) return trace(box, null, "bounded");
    waiting.push({ box, bound: bound ?? null }, waiting.size < CROWDED ? (bound ?? 0) : Infinity);
  };

  admit(root);
  while (!finished && waiting.size > 0 && !budget.isSpent()) {
    const { box, bound } = waiting.pop()!;
    const verdict = parts.inspect(box);
    trace(box, bound, verdict === "finished" ? "solved" : verdict);
    if (verdict === "split") parts.branch(box).forEach(admit);
    else if (verdict === "finished") finished = true;
    else if (verdict !== "solved") open.push(box);
  }
  for (const { box, bound } of waiting.items()) {
    trace(box, bound, "open");
    open.push(box);
  }
  return { boxes, open, finished };
}
