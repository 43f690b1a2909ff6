/** Every variable's response to S, packed into typed arrays so that a pass over 100,000 of them is quick. */

import type { RankOneMvi } from "../../../mvi/aggregative.js";
import { type Arc, isCorner } from "../../../mvi/pieces/arcs.js";
import { type Piece, slopeAt } from "../../../mvi/pieces/piece.js";
import { responseArcs } from "../../../mvi/pieces/response.js";
import type { Interval } from "../../../numeric/interval.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { clamp } from "../../../numeric/vectors.js";

/** The fields of an arc, which sit side by side in one typed array. */
const FROM = 0;
const TO = 1;
const LEAST = 2;
const MOST = 3;
const INTERCEPT = 4;
const SLOPE = 5;
const FIELDS = 6;

const ARCS_OF_CONVEX = 3;
/**
 * Where a term's curvature is its own coupling, its arc is vertical. Just above that it needs the care of the general
 * case. @heuristic
 */
const CLEARLY_CONVEX = 0.002;

type Couplings = Readonly<Record<"coupling" | "conduct", number>>;

/** A stretch of a response, from one point in the plane of S and x to another whose S is no lower. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
  /**
   * Set if it is not straight. x then falls as S rises, and carries the rounding of S up to `steepest` times. Beyond
   * the segment it stays past that end.
   */
  readonly curve?: { readonly steepest: number; at(total: number): number };
}

/** Responses that are given outright, for a range of S: for each variable, its segments in order of falling x. */
export interface GivenResponses {
  readonly range: Interval;
  readonly segments: readonly (readonly Segment[])[];
  readonly scale: number;
}

/**
 * Every variable's response curve in the plane of S and x_j, where `t = −coupling × (S − conduct × x_j)` makes each arc
 * a segment `x = intercept + slope × S`. An arc on which S does not move is vertical. A given segment may be curved:
 * its intercept is then NaN, and its slope only a bound.
 *
 * Arcs are grouped in runs. Along a run S rises and x is a continuous function of it, so a variable with one run has
 * no choice to make.
 */
export class ArcTable {
  private data: Float64Array;
  private count = 0;
  /** Kept apart from the data, so that arcs can be put in order without touching it. */
  private variables: Int32Array;
  private readonly curves = new Map<number, NonNullable<Segment["curve"]>>();
  /** The first and last arc of each run, by variable. */
  readonly runs: readonly number[];
  /** The range of S. */
  readonly least: number = 0;
  readonly most: number = 0;

  readonly size: number;
  /** Rounding errors in S are relative to it. */
  readonly scale: number;

  constructor(mvi: RankOneMvi | GivenResponses) {
    const size = "segments" in mvi ? mvi.segments.length : mvi.coupling.length;
    this.size = size;
    this.scale = mvi.scale;
    this.data = new Float64Array(ARCS_OF_CONVEX * FIELDS * size);
    this.variables = new Int32Array(ARCS_OF_CONVEX * size);
    const runs: number[] = [];
    if ("segments" in mvi) {
      this.least = mvi.range.lo;
      this.most = mvi.range.hi;
      mvi.segments.forEach((segments, j) => this.addSegments(j, segments, runs));
    } else {
      for (let j = 0; j < size; j++) {
        const term = mvi.term(j);
        const coupling = mvi.coupling[j];
        const conduct = mvi.conduct[j];
        this.least += term[0].lo;
        this.most += term[term.length - 1].hi;
        const isSimple = term.length === 1 && term[0].lo < term[0].hi;
        if (isSimple && 2 * term[0].quadratic > (conduct + CLEARLY_CONVEX) * coupling)
          runs.push(this.count, this.addConvex(j, term[0], coupling, conduct));
        else if (isSimple && conduct === 0 && term[0].quadratic === 0) this.addStep(j, term[0], coupling, runs);
        else this.addCurve(j, responseArcs(term), { coupling, conduct }, runs);
      }
    }
    this.runs = runs;
  }

  /** A straight term with no own coupling is all or nothing, on the two sides of one S. */
  private addStep(variable: number, { lo, hi, linear }: Piece, coupling: number, runs: number[]): void {
    const step = -linear / coupling;
    runs.push(this.count, this.write(variable, -Infinity, step, hi, hi, hi, 0));
    runs.push(this.count, this.write(variable, step, step, lo, hi, lo, Infinity));
    runs.push(this.count, this.write(variable, step, Infinity, lo, lo, lo, 0));
  }

  private addSegments(variable: number, segments: readonly Segment[], runs: number[]): void {
    let last: Segment | undefined;
    for (const segment of segments) {
      const { from, to, start, end, curve } = segment;
      const { intercept, slope } = lineOf(segment);
      const index = this.write(variable, from, to, Math.min(start, end), Math.max(start, end), intercept, slope);
      if (curve) this.curves.set(index, curve);
      if (slope <= 0 && last?.to === from && last.end === start) runs[runs.length - 1] = index;
      else runs.push(index, index);
      last = slope <= 0 ? segment : undefined;
    }
  }

  /** The commonest term is one piece that is one run: its top, a slope and its bottom. It needs no envelope. */
  private addConvex(variable: number, piece: Piece, coupling: number, conduct: number): number {
    const { lo, hi } = piece;
    const start = conduct * hi - slopeAt(piece, hi) / coupling;
    const end = conduct * lo - slopeAt(piece, lo) / coupling;
    const slope = 1 / (conduct - (2 * piece.quadratic) / coupling);
    this.write(variable, -Infinity, start, hi, hi, hi, 0);
    this.write(variable, start, end, lo, hi, lo - slope * end, slope);
    return this.write(variable, end, Infinity, lo, lo, lo, 0);
  }

  private addCurve(variable: number, arcs: readonly Arc[], couplings: Couplings, runs: number[]): void {
    let reached = Number.NaN;
    for (let k = arcs.length - 1; k >= 0; k--) {
      const index = this.addArc(variable, arcs[k], couplings);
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

  private addArc(variable: number, arc: Arc, { coupling, conduct }: Couplings): number {
    const { x0, x1 } = arc;
    const start = conduct * x0 - arc.t0 / coupling;
    const end = conduct * x1 - arc.t1 / coupling;
    const totalPerUnit = conduct - arc.curvature / coupling;
    if (isCorner(arc)) return this.write(variable, Math.min(start, end), Math.max(start, end), x0, x0, x0, 0);
    if (Math.abs(totalPerUnit) < COMPOUNDED) return this.write(variable, start, start, x0, x1, x0, Infinity);
    const slope = 1 / totalPerUnit;
    return this.write(variable, Math.min(start, end), Math.max(start, end), x0, x1, x0 - slope * start, slope);
  }

  /**
   * The fields in their order. They come as plain numbers, since an object for each arc would cost a tenth of a solve.
   */
  private write(
    variable: number,
    from: number,
    to: number,
    least: number,
    most: number,
    intercept: number,
    slope: number,
  ): number {
    if (this.count === this.variables.length) this.grow();
    const { data } = this;
    const at = this.count * FIELDS;
    data[at + FROM] = from;
    data[at + TO] = to;
    data[at + LEAST] = least;
    data[at + MOST] = most;
    data[at + INTERCEPT] = intercept;
    data[at + SLOPE] = slope;
    this.variables[this.count] = variable;
    return this.count++;
  }

  private grow(): void {
    const { data, variables } = this;
    this.data = new Float64Array(2 * data.length);
    this.data.set(data);
    this.variables = new Int32Array(2 * variables.length);
    this.variables.set(variables);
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
    return this.variables[arc];
  }

  isVertical(arc: number): boolean {
    return this.slope(arc) === Infinity;
  }

  /** Whether it is `intercept + slope × S`. A curved arc has no intercept. */
  isLine(arc: number): boolean {
    return !this.isVertical(arc) && !Number.isNaN(this.intercept(arc));
  }

  /** The nearest x on an arc. */
  nearest(arc: number, x: number): number {
    return clamp(x, this.data[arc * FIELDS + LEAST], this.data[arc * FIELDS + MOST]);
  }

  /** x at a given S, on an arc that is not vertical. */
  at(arc: number, total: number): number {
    const x = this.intercept(arc) + this.slope(arc) * total;
    return this.nearest(arc, Number.isNaN(x) ? this.curves.get(arc)!.at(total) : x);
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

/** A segment's fields in the table. */
function lineOf({ from, to, start, end, curve }: Segment): { intercept: number; slope: number } {
  if (curve) return { intercept: Number.NaN, slope: -curve.steepest };
  if (start !== end && from === to) return { intercept: start, slope: Infinity };
  const slope = start === end ? 0 : (end - start) / (to - from);
  return { intercept: slope === Infinity ? start : start - slope * from, slope };
}
