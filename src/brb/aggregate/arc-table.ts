import type { AggregativeMvi } from "../../mvi/aggregative.js";
import { type Arc, isCorner } from "../../mvi/pieces/arcs.js";
import { responseArcs } from "../../mvi/pieces/response.js";
import { clamp } from "../../numeric/vectors.js";

/** The fields of an arc, which sit side by side in one typed array. */
const [FROM, TO, LEAST, MOST, INTERCEPT, SLOPE, VARIABLE, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 7];

/**
 * Every variable's response curve in the plane of S and x_j, where `t = −coupling × (S − x_j)` makes each arc a
 * segment `x = intercept + slope × S`. An arc on which S does not move is vertical.
 *
 * Arcs are grouped in runs. Along a run S rises and x is a continuous function of it, so a variable with one run has
 * no choice to make.
 */
export class ArcTable {
  private data: Float64Array;
  private count = 0;
  /** The first and last arc of each run, by variable. */
  readonly runs: Int32Array;
  /** The range of S. */
  readonly least: number = 0;
  readonly most: number = 0;

  constructor(mvi: AggregativeMvi) {
    const size = mvi.coupling.length;
    this.data = new Float64Array(3 * FIELDS * size);
    const runs: number[] = [];
    for (let j = 0; j < size; j++) {
      const arcs = responseArcs(mvi.term(j));
      const coupling = mvi.coupling[j];
      this.least += arcs[0].x0;
      this.most += arcs[arcs.length - 1].x1;
      let reached = Number.NaN;
      for (let k = arcs.length - 1; k >= 0; k--) {
        const index = this.add(j, arcs[k], coupling);
        const falls = this.slope(index) <= 0;
        if (falls && arcs[k].x1 === reached) {
          runs[runs.length - 1] = index;
          // The joint is one number, not two that differ by rounding.
          this.data[index * FIELDS + FROM] = this.to(index - 1);
        } else {
          runs.push(index, index);
        }
        reached = falls ? arcs[k].x0 : Number.NaN;
      }
    }
    this.runs = new Int32Array(runs);
  }

  private add(variable: number, arc: Arc, coupling: number): number {
    if ((this.count + 1) * FIELDS > this.data.length) {
      const grown = new Float64Array(2 * this.data.length);
      grown.set(this.data);
      this.data = grown;
    }
    const { data } = this;
    const at = this.count * FIELDS;
    const start = arc.x0 - arc.t0 / coupling;
    const end = arc.x1 - arc.t1 / coupling;
    const totalPerUnit = 1 - arc.curvature / coupling;
    const isVertical = !isCorner(arc) && Math.abs(totalPerUnit) < 1e-12;
    const slope = isCorner(arc) ? 0 : 1 / totalPerUnit;
    data[at + FROM] = isVertical ? start : Math.min(start, end);
    data[at + TO] = isVertical ? start : Math.max(start, end);
    data[at + LEAST] = arc.x0;
    data[at + MOST] = arc.x1;
    data[at + SLOPE] = isVertical ? Infinity : slope;
    data[at + INTERCEPT] = isCorner(arc) || isVertical ? arc.x0 : arc.x0 - slope * start;
    data[at + VARIABLE] = variable;
    return this.count++;
  }

  from(arc: number): number {
    return this.data[arc * FIELDS + FROM];
  }

  to(arc: number): number {
    return this.data[arc * FIELDS + TO];
  }

  intercept(arc: number): number {
    return this.data[arc * FIELDS + INTERCEPT];
  }

  slope(arc: number): number {
    return this.data[arc * FIELDS + SLOPE];
  }

  variable(arc: number): number {
    return this.data[arc * FIELDS + VARIABLE];
  }

  isVertical(arc: number): boolean {
    return this.slope(arc) === Infinity;
  }

  /** The nearest x on an arc. */
  nearest(arc: number, x: number): number {
    return clamp(x, this.data[arc * FIELDS + LEAST], this.data[arc * FIELDS + MOST]);
  }

  /** x at a given S, on an arc that is not vertical. */
  at(arc: number, total: number): number {
    return this.nearest(arc, this.intercept(arc) + this.slope(arc) * total);
  }

  /** The least x on a run, for S between lo and hi. */
  lowest(first: number, last: number, lo: number, hi: number): number {
    if (this.isVertical(first)) return this.nearest(first, -Infinity);
    return this.slope(first) > 0 ? this.at(first, lo) : this.at(last, hi);
  }

  highest(first: number, lo: number, hi: number): number {
    if (this.isVertical(first)) return this.nearest(first, Infinity);
    return this.at(first, this.slope(first) > 0 ? hi : lo);
  }
}
