/**
 * The backward reply map (Selten 1970; Novshek 1985), on a range of S.
 *
 * At a solution each x_j is a best reply to S − x_j, so (S, x_j) lies on one of its arcs, and the x_j add up to S. An
 * arc that does not reach the range is dropped; so is any S outside what the remaining arcs can sum to. A pass costs
 * one look at each open run, and decided variables cost nothing.
 *
 * It assumes that the variables meet only through S, with no shared constraint, and that x never rises along a run of
 * several arcs.
 */
import { ROUNDING, SLIVER } from "../../../numeric/tolerances.js";
import type { ArcTable } from "./arc-table.js";
import type { Box } from "./box.js";

/** Another pass is made if the last left less than this part of the range of S, or of the open runs. */
const SHRINKAGE = { ofRange: 0.3, ofRuns: 0.5 };

/** Shrinks a box to the arcs that answer its range of S, and that range to what the arcs can sum to. */
export class Reducer {
  private readonly table: ArcTable;
  private readonly scale: number;
  /** Scratch lists. They are plain arrays, since each copy of a typed one needs a buffer of its own. */
  private readonly open: number[];
  private readonly decided: number[];

  constructor(table: ArcTable, scale: number) {
    this.table = table;
    this.scale = scale;
    this.open = table.runs.slice();
    this.decided = table.runs.slice(0, table.runs.length / 2);
  }

  reduce(box: Box): Box | null {
    for (let current = box; ; ) {
      const next = this.pass(current);
      if (next === null) return null;
      const narrowed = next.hi - next.lo < SHRINKAGE.ofRange * (current.hi - current.lo);
      if (!narrowed && next.runs.length > SHRINKAGE.ofRuns * current.runs.length) return next;
      if (next.runs.length === 0) return next;
      current = next;
    }
  }

  private pass(box: Box): Box | null {
    const { table, open, decided } = this;
    const { runs } = box;
    let { lo, hi, intercept, slope, size } = box;
    const scale = this.scale + hi;
    const slack = ROUNDING * scale;
    let openCount = 0;
    let decidedCount = 0;
    let openLeast = 0;
    let openMost = 0;
    let openSize = 0;

    for (let next = 0; next < runs.length; ) {
      const variable = table.variable(runs[next]);
      const start = openCount;
      let from = Infinity;
      let to = -Infinity;
      let least = Infinity;
      let most = -Infinity;
      let steepest = 0;
      for (; next < runs.length && table.variable(runs[next]) === variable; next += 2) {
        let first = runs[next];
        let last = runs[next + 1];
        if (table.from(first) > hi + slack || table.to(last) < lo - slack) continue;
        // Inside a run the arcs meet, so one that only touches the range adds nothing, and needs no slack.
        while (first < last && table.to(first) <= lo) first++;
        while (last > first && table.from(last) >= hi) last--;
        open[openCount++] = first;
        open[openCount++] = last;
        from = Math.min(from, table.from(first));
        to = Math.max(to, table.to(last));
        least = Math.min(least, table.lowest(first, last, lo, hi));
        most = Math.max(most, table.highest(first, lo, hi));
        if (!table.isVertical(first)) {
          steepest = Math.max(steepest, Math.abs(table.slope(first)), Math.abs(table.slope(last)));
        }
      }
      if (openCount === start) return null;
      lo = Math.min(Math.max(lo, from - slack), hi);
      hi = Math.max(Math.min(hi, to + slack), lo);
      const arc = open[start];
      if (openCount === start + 2 && arc === open[start + 1] && table.isLine(arc)) {
        decided[decidedCount++] = arc;
        openCount = start;
        intercept += table.intercept(arc);
        slope += table.slope(arc);
        size += most + steepest * scale;
      } else {
        openLeast += least;
        openMost += most;
        openSize += most + steepest * scale;
      }
    }

    // S = intercept + slope × S + the open variables.
    const error = ROUNDING * (size + openSize + hi);
    const atLo = (1 - slope) * lo;
    const atHi = (1 - slope) * hi;
    const needLeast = intercept + openLeast - error;
    const needMost = intercept + openMost + error;
    if (Math.max(atLo, atHi) < needLeast || Math.min(atLo, atHi) > needMost) return null;
    if (Math.abs(1 - slope) > SLIVER) {
      const one = needLeast / (1 - slope);
      const other = needMost / (1 - slope);
      lo = Math.min(Math.max(lo, Math.min(one, other)), hi);
      hi = Math.max(Math.min(hi, Math.max(one, other)), lo);
    }
    const chain = decidedCount > 0 ? { arcs: decided.slice(0, decidedCount), earlier: box.decided } : box.decided;
    return { lo, hi, runs: open.slice(0, openCount), intercept, slope, size, decided: chain, split: null };
  }
}
