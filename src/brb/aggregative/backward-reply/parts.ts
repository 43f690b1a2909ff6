/**
 * The `response` parts for an aggregative MVI whose responses to S are known in closed form. Shrinking each variable to
 * its responses stalls from three variables on, so the sum S is made the coordinate of the box, and the matrix of F is
 * never formed.
 */
import type { RankOneMvi } from "../../../mvi/aggregative.js";
import type { Interval } from "../../../numeric/interval.js";
import { midpoint, width } from "../../../numeric/interval.js";
import { SAFE_MARGIN, SOLVED } from "../../../numeric/tolerances.js";
import { clamp, zeros } from "../../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../../enumerate.js";
import type { Corners } from "../../loop.js";
import type { Alternatives } from "../subset-sum.js";
import { canBalance } from "../subset-sum.js";
import type { GivenResponses } from "./arc-table.js";
import { ArcTable } from "./arc-table.js";
import { type Box, decidedArcs, narrowed, survey } from "./box.js";
import { Reducer } from "./reduce.js";
import { solutionsIn } from "./solve-for-total.js";

/** With more open runs than this, a range of S is split down to this part of S without a survey of them. */
const MANY_RUNS = 100;
const UNSURVEYED_WIDTH = 0.01;

/**
 * S is split while its width moves the sum by so many times the largest jump. Both its halves repeat every choice, so
 * it is split sparingly.
 */
const SPREAD_OF_JUMP = 2;

/** Boxes here are so cheap that fewer choices are sooner tried than ruled out by their sums. */
const MANY_CHOICES = 12;

/** A range of S is not split below this part of S. Its choices are tried instead. @heuristic */
const NARROWEST_SPLIT = 1e-10;

export class BackwardReplyParts implements EnumeratingParts<Box> {
  readonly root: Box;
  readonly standing = "solution";

  private readonly table: ArcTable;
  private readonly reducer: Reducer;

  constructor(mvi: RankOneMvi | GivenResponses) {
    this.table = new ArcTable(mvi);
    this.reducer = new Reducer(this.table, mvi.scale);
    const { least, most, runs } = this.table;
    this.root = { lo: least, hi: most, runs, intercept: 0, slope: 0, size: 0, decided: null, split: null };
  }

  /** Splits S while its width dominates the uncertainty, and otherwise the variable with the largest jump. */
  reduce(unreduced: Box): Box | null {
    const box = this.reducer.reduce(unreduced);
    if (box === null || box.runs.length === 0) return box;
    const divisible = this.isDivisible(box);
    if (divisible && box.runs.length > 2 * MANY_RUNS && width(box) > UNSURVEYED_WIDTH * box.hi)
      return splitAt(box, midpoint(box));
    const { count, largest, rest, spread } = survey(box, this.table);
    if (largest === null) return splitAt(box, this.jointNearMiddle(box));
    if (divisible && spread > SPREAD_OF_JUMP * largest.jump) return splitAt(box, midpoint(box));
    if (count < MANY_CHOICES) return splitAt(box, largest);
    const choices: Alternatives[] = [];
    survey(box, this.table, choices);
    return canBalance(choices, rest, SAFE_MARGIN * (box.size + this.table.scale + box.hi))
      ? splitAt(box, largest)
      : null;
  }

  examine(box: Box): Finding {
    return box.split === null ? { vertices: solutionsIn(box, this.table, this.table.size) } : "split";
  }

  branch(box: Box, wantsNarrower: () => boolean): Box[] {
    const { lo, hi, runs, split } = box;
    if (typeof split === "number" || (this.isDivisible(box) && wantsNarrower())) {
      const cut = typeof split === "number" ? clamp(split, lo, hi) : midpoint(box);
      return [narrowed(box, lo, cut, runs), narrowed(box, cut, hi, runs)];
    }
    const { start, end } = split!;
    const boxes: Box[] = [];
    for (let k = start; k < end; k += 2)
      boxes.push(narrowed(box, lo, hi, runs.toSpliced(start, end - start, runs[k], runs[k + 1])));
    return boxes;
  }

  corners(box: Box): Corners {
    const { table } = this;
    const lower = zeros(table.size).map(() => Infinity);
    const upper = zeros(table.size).map(() => -Infinity);
    const include = (first: number, last: number): void => {
      const j = table.variable(first);
      lower[j] = Math.min(lower[j], table.lowest(first, last, box.lo, box.hi));
      upper[j] = Math.max(upper[j], table.highest(first, box.lo, box.hi));
    };
    for (const arcs of decidedArcs(box)) for (const arc of arcs) include(arc, arc);
    for (let k = 0; k < box.runs.length; k += 2) include(box.runs[k], box.runs[k + 1]);
    return { lower, upper };
  }

  total(box: Box): Interval {
    return box;
  }

  private isDivisible(box: Box): boolean {
    return width(box) > NARROWEST_SPLIT * box.hi + 2 * SOLVED * this.table.scale;
  }

  /** Cutting where two arcs of a run meet decides that variable on both sides, however many others meet there too. */
  private jointNearMiddle(box: Box): number | null {
    const middle = midpoint(box);
    let nearest: number | null = null;
    for (let k = 0; k < box.runs.length; k += 2) {
      for (let arc = box.runs[k]; arc < box.runs[k + 1]; arc++) {
        const joint = this.table.to(arc);
        if (nearest === null || Math.abs(joint - middle) < Math.abs(nearest - middle)) nearest = joint;
      }
    }
    return nearest;
  }
}

function splitAt(box: Box, split: Box["split"]): Box {
  box.split = split;
  return box;
}
