import type { RankOneMvi } from "../../mvi/aggregative.js";
import { type Arc, isCorner } from "../../mvi/pieces/arcs.js";
import { type Piece, slopeAt } from "../../mvi/pieces/piece.js";
import { responseArcs } from "../../mvi/pieces/response.js";
import { COMPOUNDED } from "../../numeric/tolerances.js";
import { clamp } from "../../numeric/vectors.js";

/** The fields of an arc, which sit side by side in one typed array. */
const FROM = 0;
const TO = 1;
const LEAST = 2;
const MOST = 3;
const INTERCEPT = 4;
const SLOPE = 5;
const VARIABLE = 6;
const FIELDS = 7;

const ARCS_OF_CONVEX = 3;
/** At half the coupling a term's arc is vertical. Just above that it needs the care of the general case. */
const CLEARLY_CONVEX = 0.501;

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

  constructor(mvi: RankOneMvi) {
    const size = mvi.coupling.length;
    this.data = new Float64Array(ARCS_OF_CONVEX * FIELDS * size);
    const runs: number[] = [];
    for (let j = 0; j < size; j++) {
      const term = mvi.term(j);
      const coupling = mvi.coupling[j];
      this.least += term[0].lo;
      this.most += term[term.length - 1].hi;
      if (term.length === 1 && term[0].lo < term[0].hi && term[0].quadratic > CLEARLY_CONVEX * coupling) {
        runs.push(this.count, this.addConvex(j, term[0], coupling));
      } else {
        this.addCurve(j, responseArcs(term), coupling, runs);
      }
    }
    this.runs = new Int32Array(runs);
  }

  /** The commonest term is one piece that is one run: its top, a slope and its bottom. It needs no envelope. */
  private addConvex(variable: number, piece: Piece, coupling: number): number {
    const { lo, hi } = piece;
    const start = hi - slopeAt(piece, hi) / coupling;
    const end = lo - slopeAt(piece, lo) / coupling;
    const slope = 1 / (1 - (2 * piece.quadratic) / coupling);
    this.write(variable, -Infinity, start, hi, hi, hi, 0);
    this.write(variable, start, end, lo, hi, lo - slope * end, slope);
    return this.write(variable, end, Infinity, lo, lo, lo, 0);
  }

  private addCurve(variable: number, arcs: readonly Arc[], coupling: number, runs: number[]): void {
    let reached = Number.NaN;
    for (let k = arcs.length - 1; k >= 0; k--) {
      const index = this.addArc(variable, arcs[k], coupling);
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

  private addArc(variable: number, arc: Arc, coupling: number): number {
    const { x0, x1 } = arc;
    const start = x0 - arc.t0 / coupling;
    const end = x1 - arc.t1 / coupling;
    const totalPerUnit = 1 - arc.curvature / coupling;
    if (isCorner(arc)) return this.write(variable, Math.min(start, end), Math.max(start, end), x0, x0, x0, 0);
    if (Math.abs(totalPerUnit) < COMPOUNDED) return this.write(variable, start, start, x0, x1, x0, Infinity);
    const slope = 1 / totalPerUnit;
    return this.write(variable, Math.min(start, end), Math.max(start, end), x0, x1, x0 - slope * start, slope);
  }

  /** The fields in their order. They come as plain numbers, since an object for each arc would cost a tenth of a solve. */
  private write(
    variable: number,
    from: number,
    to: number,
    least: number,
    most: number,
    intercept: number,
    slope: number,
  ): number {
    if ((this.count + 1) * FIELDS > this.data.length) {
      const grown = new Float64Array(2 * this.data.length);
      grown.set(this.data);
      this.data = grown;
    }
    const { data } = this;
    const at = this.count * FIELDS;
    data[at + FROM] = from;
    data[at + TO] = to;
    data[at + LEAST] = least;
    data[at + MOST] = most;
    data[at + INTERCEPT] = intercept;
    data[at + SLOPE] = slope;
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
