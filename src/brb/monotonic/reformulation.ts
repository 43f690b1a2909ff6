/**
 * (MOP): maximise `f = p(x) + t` where `r̄ ≤ 0 ≤ h̄`. Its value is V exactly where x solves the MVI.
 * A point z is x, then one variable for each lifted constraint, then t.
 *
 * A box is dropped on the strength of its corners, which assumes that p, w, r and h increase once tilted, and that the
 * values compared are finite and right to within their slack. So a tilt under which w overflows is not used, and a
 * comparison with NaN drops nothing.
 */

import type { Increasing } from "../../mvi/general/field.js";
import { type Point, sensitivity } from "../../mvi/general/field.js";
import type { GeneralMvi, Monotonicity } from "../../mvi/general/problem.js";
import { magnitude } from "../../numeric/interval.js";
import { CERTIFIED_TOLERANCE, ROUNDING, SOLVED } from "../../numeric/tolerances.js";
import { dot, sum } from "../../numeric/vectors.js";

export class Reformulation {
  /** The corners a and b of the first box. */
  readonly a: number[];
  readonly b: number[];
  /** `w(v)`. The paper's `w(v) − w(u)` would cut off every x with a larger w. */
  readonly V: number;
  private readonly mvi: GeneralMvi;
  private readonly tilt: Monotonicity["tilt"];
  /** g's own constant, and the shift. */
  private readonly offset: number;
  /** The parts of r̄ and of h̄, each increasing in x and in the rest of z, and each with its slack for rounding. */
  private readonly uppers: ((x: Point, z: Point) => number)[] = [];
  private readonly lowers: ((x: Point, z: Point) => number)[] = [];
  private readonly slack: number;

  constructor(mvi: GeneralMvi, monotonicity: Monotonicity) {
    this.mvi = mvi;
    this.offset = mvi.constant + monotonicity.shift;
    const u = mvi.box.map(({ lo }) => lo);
    const v = mvi.box.map(({ hi }) => hi);
    this.a = [...u];
    this.b = [...v];
    // A reply may pass a constraint by this much, so the points that it is held against may too.
    const slackOf = (f: Increasing): number => SOLVED * sum([u, v].map((x) => Math.abs(f(x)) + sensitivity(f, x)));
    for (const { r, h } of monotonicity.constraints) {
      const slack = (r ? slackOf(r) : 0) + (h ? slackOf(h) : 0);
      if (r && h) {
        // The lifting (12): r ≤ h if and only if some s has r + s − h(v) ≤ 0 ≤ h + s − h(v).
        const s = this.a.length;
        const top = h(v);
        this.a.push(0);
        this.b.push(top - h(u));
        this.uppers.push((x, z) => r(x) + z[s] - top - slack);
        this.lowers.push((x, z) => h(x) + z[s] - top + slack);
      } else if (r) {
        this.uppers.push((x) => r(x) - slack);
      } else if (h) {
        this.lowers.push((x) => h(x) + slack);
      }
    }
    const size = sizeOfTerms(mvi, monotonicity, [u, v]);
    this.tilt = Number.isFinite(size) ? monotonicity.tilt : null;
    // Replies meet the constraints only to rounding, so a bound from them needs more slack than a closed form.
    this.slack = (mvi.closedForm ? ROUNDING : CERTIFIED_TOLERANCE) * size;
    const w = (x: Point): number => this.adjusted(mvi.objective(x, x), x);
    const t = this.a.length;
    this.V = w(v);
    this.a.push(0);
    this.b.push(this.tilt ? Math.max(0, this.V - w(u)) : 0);
    if (this.tilt) this.uppers.push((x, z) => z[t] + w(x) - this.V - this.slack);
  }

  /** `r̄(z) ≤ 0`. */
  isBelow(z: Point): boolean {
    const x = this.variables(z);
    return !this.uppers.some((part) => part(x, z) > 0);
  }

  /**
   * `ℓ(z) ≥ 0`, where ℓ is the lesser of h̄ and `f − V`. With the greater, as printed, nothing is reduced without h.
   */
  isAbove(z: Point, replies: readonly Point[]): boolean {
    const x = this.variables(z);
    return !this.lowers.some((part) => part(x, z) < 0) && this.reaches(this.f(z, replies));
  }

  reaches(value: number): boolean {
    return !(value < this.V - this.slack);
  }

  /** f(z) or more. Without a tilt p need not increase, so nothing is known of it. */
  f(z: Point, replies: readonly Point[]): number {
    const x = this.variables(z);
    return this.tilt ? this.adjusted(this.p(x, replies), x) + z[z.length - 1] : Infinity;
  }

  /** p(x) or more: where it has no closed form, any feasible y gives `p(x) ≤ φ(x, y)`. */
  p(x: Point, replies: readonly Point[]): number {
    return this.mvi.closedForm?.(x) ?? replies.reduce((best, y) => Math.min(best, this.mvi.objective(x, y)), Infinity);
  }

  variables(z: Point): number[] {
    return z.slice(0, this.mvi.box.length);
  }

  private adjusted(value: number, x: Point): number {
    return value + this.offset + (this.tilt ? dot(this.tilt, x) : 0);
  }
}

/** What rounding in the tilted w is relative to. Its values will not do, since a tilt is made to cancel its slopes. */
function sizeOfTerms(mvi: GeneralMvi, { tilt, shift }: Monotonicity, corners: readonly Point[]): number {
  const own = corners.map((x) => Math.abs(mvi.objective(x, x)) + sum(mvi.sizes(x)));
  return sum(own) + Math.abs(mvi.constant + shift) + (tilt ? dot(tilt, mvi.box.map(magnitude)) : 0);
}
