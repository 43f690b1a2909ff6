/**
 * (MOP): maximise `f = p(x) + t` where `r̄ ≤ 0 ≤ h̄`. Its value is V exactly where x solves the MVI.
 * A point z is x, then one variable for each lifted constraint, then t.
 */

import type { Point } from "../../mvi/general/field.js";
import type { GeneralMvi, Increasing, Monotonicity } from "../../mvi/general/problem.js";
import { CERTIFIED_TOLERANCE, ROUNDING } from "../../numeric/tolerances.js";
import { dot } from "../../numeric/vectors.js";

export class Reformulation {
  /** The corners a and b of the first box. */
  readonly a: number[];
  readonly b: number[];
  /** `w(v)`. The paper's `w(v) − w(u)` would cut off every x with a larger w. */
  readonly V: number;
  private readonly mvi: GeneralMvi;
  private readonly monotonicity: Monotonicity;
  /** The parts of r̄ and of h̄, each increasing in x and in the rest of z, and each with its slack for rounding. */
  private readonly uppers: ((x: Point, z: Point) => number)[] = [];
  private readonly lowers: ((x: Point, z: Point) => number)[] = [];
  private readonly slack: number;

  constructor(mvi: GeneralMvi, monotonicity: Monotonicity) {
    this.mvi = mvi;
    this.monotonicity = monotonicity;
    const [u, v] = [mvi.box.map(({ lo }) => lo), mvi.box.map(({ hi }) => hi)];
    this.a = [...u];
    this.b = [...v];
    const slackOf = (f: Increasing): number => ROUNDING * (Math.abs(f(u)) + Math.abs(f(v)));
    for (const { r, h } of monotonicity.constraints) {
      const slack = (r ? slackOf(r) : 0) + (h ? slackOf(h) : 0);
      if (r && h) {
        // The lifting (12): r ≤ h if and only if some s has r + s − h(v) ≤ 0 ≤ h + s − h(v).
        const [s, top] = [this.a.length, h(v)];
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
    const w = (x: Point): number => this.adjusted(mvi.objective(x, x), x);
    const t = this.a.length;
    this.V = w(v);
    this.a.push(0);
    this.b.push(monotonicity.tilt ? this.V - w(u) : 0);
    // Replies meet the constraints only to rounding, so a bound from them needs more slack than a closed form.
    this.slack =
      (mvi.closedForm ? ROUNDING : CERTIFIED_TOLERANCE) * (Math.abs(this.V) + Math.abs(w(u)) + monotonicity.shift);
    if (monotonicity.tilt) this.uppers.push((x, z) => z[t] + w(x) - this.V - this.slack);
  }

  /** `r̄(z) ≤ 0`. */
  isBelow(z: Point): boolean {
    const x = this.variables(z);
    return this.uppers.every((part) => part(x, z) <= 0);
  }

  /** `ℓ(z) ≥ 0`, where ℓ is the lesser of h̄ and `f − V`. With the greater, as printed, nothing is reduced without h. */
  isAbove(z: Point, replies: readonly Point[]): boolean {
    const x = this.variables(z);
    return this.lowers.every((part) => part(x, z) >= 0) && this.reaches(this.f(z, replies));
  }

  reaches(value: number): boolean {
    return value >= this.V - this.slack;
  }

  /** f(z) or more. Without a tilt p need not increase, so nothing is known of it. */
  f(z: Point, replies: readonly Point[]): number {
    const x = this.variables(z);
    return this.monotonicity.tilt ? this.adjusted(this.p(x, replies), x) + z[z.length - 1] : Infinity;
  }

  /** p(x) or more: where it has no closed form, any feasible y gives `p(x) ≤ φ(x, y)`. */
  p(x: Point, replies: readonly Point[]): number {
    return this.mvi.closedForm?.(x) ?? replies.reduce((best, y) => Math.min(best, this.mvi.objective(x, y)), Infinity);
  }

  variables(z: Point): number[] {
    return z.slice(0, this.mvi.box.length);
  }

  private adjusted(value: number, x: Point): number {
    const { tilt, shift } = this.monotonicity;
    return value + shift + (tilt ? dot(tilt, x) : 0);
  }
}
