/**
 * Minimises a sum of convex piecewise-quadratic functions, one to a variable, under linear constraints.
 *
 * For given multipliers each variable is found alone, so the work is Newton's method on the multipliers, with an
 * exact line search. A straight ramp would make that nonsmooth. It gets a little curvature about its last value,
 * and the solve is repeated until that value stays put: the proximal point method (Rockafellar, 1976).
 */
import { factorDefinite, solveFactored } from "./cholesky.js";
import { combine, formAt, formRange, formSize, type LinearConstraint, type LinearForm } from "./linear-constraint.js";
import { clamp, dot, type Vector } from "./vectors.js";

/** A stretch of a convex function, with its slope at `lo`. A function is a list of ramps that meet end to end. */
export interface Ramp {
  readonly lo: number;
  readonly hi: number;
  readonly slope: number;
  readonly curvature: number;
}

export interface Optimum {
  readonly point: number[];
  /** Above 0 where a constraint's `max` binds, below 0 where its `min` does. */
  readonly multipliers: number[];
  /** False if rounding kept the method from full precision. */
  readonly converged: boolean;
}

/** Residuals, as fractions of the size of a constraint's terms. */
const EXACT = 4e-15;
const FEASIBLE = 1e-11;

export class ConvexProgram {
  private readonly size: number;
  /** Equations `form = 0`: each constraint less a slack variable that carries its bounds. */
  private readonly equations: LinearForm[];
  private readonly columns: { rows: number[]; weights: number[] }[];
  /** Ramps of all variables, each with its variable's index. */
  private readonly ramps: Ramp[] = [];
  private readonly owner: number[] = [];
  private readonly lo: Float64Array;
  private readonly hi: Float64Array;
  /** What to subtract from the sum of a variable's ramps to get the variable. */
  private readonly overlap: Float64Array;
  private readonly widths: number[];
  private readonly spans: number[] = [];

  constructor(functions: readonly (readonly Ramp[])[], constraints: readonly LinearConstraint[]) {
    this.size = functions.length;
    const lower = functions.map((ramps) => ramps[0].lo);
    const upper = functions.map((ramps) => ramps[ramps.length - 1].hi);
    const slacks = constraints.map((constraint) => {
      const reach = formRange(constraint, lower, upper);
      const span = reach.hi - reach.lo || Math.abs(reach.hi) || 1;
      this.spans.push(span);
      const [lo, hi] = [reach.lo - span, reach.hi + span].map((end) => clamp(end, constraint.min, constraint.max));
      return [{ lo, hi, slope: 0, curvature: 0 }];
    });
    const all = [...functions, ...slacks];
    this.equations = constraints.map(({ indices, weights }, k) => ({
      indices: [...indices, this.size + k],
      weights: [...weights, -1],
    }));
    this.columns = all.map(() => ({ rows: [], weights: [] }));
    this.equations.forEach(({ indices, weights }, k) => {
      indices.forEach((j, e) => {
        this.columns[j].rows.push(k);
        this.columns[j].weights.push(weights[e]);
      });
    });
    this.overlap = new Float64Array(all.length);
    all.forEach((ramps, j) => {
      ramps.forEach((ramp, k) => {
        this.ramps.push(ramp);
        this.owner.push(j);
        if (k > 0) this.overlap[j] += ramp.lo;
      });
    });
    this.widths = all.map((ramps) => ramps[ramps.length - 1].hi - ramps[0].lo);
    this.lo = new Float64Array(this.ramps.map((ramp) => ramp.lo));
    this.hi = new Float64Array(this.ramps.map((ramp) => ramp.hi));
  }

  /** Adds `tilt[j] × y[j]` to the objective. Null if the constraints provably cannot be met. */
  solve(tilt?: Vector, start?: Vector): Optimum | null {
    const { ramps, owner, equations, lo, hi } = this;
    const slopes = ramps.map((ramp, r) => ramp.slope + (tilt && owner[r] < this.size ? tilt[owner[r]] : 0));
    const { variableScale, rowScale } = this.scales(slopes);
    const multipliers = equations.map((_, k) => start?.[k] ?? 0);
    const centre = lo.map((end, r) => clamp(0, end, hi[r]));
    const mobility = new Float64Array(ramps.length);
    const pull = new Float64Array(ramps.length);
    const target = new Float64Array(ramps.length);
    let converged = false;
    for (let round = 0; round < 40 && !converged; round++) {
      const softness = Math.max(1e-3 * 0.01 ** round, 1e-10);
      const charges = combine(equations, multipliers, this.columns.length);
      for (let r = 0; r < ramps.length; r++) {
        const { curvature } = ramps[r];
        const j = owner[r];
        if (lo[r] < hi[r]) {
          pull[r] = Math.max(0, (softness * variableScale[j]) / this.widths[j] - curvature);
          mobility[r] = 1 / (curvature + pull[r]);
        }
        target[r] = lo[r] + (pull[r] * (centre[r] - lo[r]) - slopes[r] - charges[j]) * mobility[r];
      }
      const residual = this.meetEquations(target, mobility, multipliers, rowScale);
      if (residual === null) return null;
      converged = residual <= FEASIBLE;
      for (let r = 0; r < ramps.length; r++) {
        const value = clamp(target[r], lo[r], hi[r]);
        if (pull[r] * Math.abs(value - centre[r]) > 1e-14 * variableScale[owner[r]]) converged = false;
        centre[r] = value;
      }
    }
    return { point: Array.from(this.pointAt(target).subarray(0, this.size)), multipliers, converged };
  }

  /** Typical slopes for each variable and multipliers for each row, which make every step independent of units. */
  private scales(slopes: readonly number[]): { variableScale: Float64Array; rowScale: number[] } {
    const variableScale = new Float64Array(this.columns.length);
    this.ramps.forEach(({ lo, hi, curvature }, r) => {
      const steepest = Math.max(Math.abs(slopes[r]), Math.abs(slopes[r] + curvature * (hi - lo)));
      variableScale[this.owner[r]] = Math.max(variableScale[this.owner[r]], steepest);
    });
    const whole = dot(variableScale, this.widths) || 1;
    const rowScale = this.equations.map(({ indices }, k) => {
      const stake = indices.reduce((total, j) => total + variableScale[j] * this.widths[j], 0);
      return Math.max(stake, 1e-6 * whole) / this.spans[k];
    });
    this.columns.forEach(({ rows, weights }, j) => {
      for (let e = 0; e < rows.length; e++) variableScale[j] += Math.abs(weights[e]) * rowScale[rows[e]];
      variableScale[j] ||= whole / this.widths[j];
    });
    return { variableScale, rowScale };
  }

  private pointAt(target: Float64Array, velocity?: Float64Array, step = 0): Float64Array {
    const { lo, hi, owner } = this;
    const point = this.overlap.map((overlap) => -overlap);
    for (let r = 0; r < lo.length; r++) {
      point[owner[r]] += clamp(velocity ? target[r] + step * velocity[r] : target[r], lo[r], hi[r]);
    }
    return point;
  }

  /**
   * Newton's method on the multipliers. `target` is where each ramp would go but for its ends; updating it, and not
   * computing it afresh, keeps the last digits. Returns the relative residual, or null if no point is feasible.
   */
  private meetEquations(
    target: Float64Array,
    mobility: Float64Array,
    multipliers: number[],
    rowScale: readonly number[],
  ): number | null {
    const { equations, owner, spans } = this;
    let previous = Infinity;
    for (let iteration = 0; ; iteration++) {
      const point = this.pointAt(target);
      const sizes = equations.map((equation, k) => formSize(equation, point) + 1e-3 * spans[k]);
      const residuals = equations.map((equation) => formAt(equation, point));
      const worst = residuals.reduce((most, residual, k) => Math.max(most, Math.abs(residual) / sizes[k]), 0);
      const stalled = (worst <= FEASIBLE && worst > previous / 2) || iteration > 100 + 20 * equations.length;
      if (worst <= EXACT || stalled) return worst;
      previous = worst;

      const direction = solveFactored(this.dualHessian(target, mobility, rowScale), residuals);
      const charges = combine(equations, direction, point.length);
      const velocity = mobility.map((ease, r) => -charges[owner[r]] * ease);
      const noise = direction.reduce((total, part, k) => total + Math.abs(part) * sizes[k], 0);
      const step = this.lineSearch(target, velocity, charges, noise);
      if (step === null) return null;
      for (let r = 0; r < target.length; r++) target[r] += step * velocity[r];
      direction.forEach((part, k) => (multipliers[k] += step * part));
    }
  }

  /** The factored matrix of how the residuals answer the multipliers, made definite by a small ridge. */
  private dualHessian(target: Float64Array, mobility: Float64Array, rowScale: readonly number[]): Float64Array[] {
    const matrix = this.equations.map((_, k) => new Float64Array(k + 1));
    for (let r = 0; r < target.length; r++) {
      if (target[r] < this.lo[r] || target[r] > this.hi[r]) continue;
      const { rows, weights } = this.columns[this.owner[r]];
      for (let a = 0; a < rows.length; a++) {
        const row = matrix[rows[a]];
        const weight = weights[a] * mobility[r];
        for (let b = 0; b <= a; b++) row[rows[b]] += weight * weights[b];
      }
    }
    matrix.forEach((row, k) => (row[k] += 1e-13 * row[k] + (1e-9 * this.spans[k]) / rowScale[k]));
    factorDefinite(matrix);
    return matrix;
  }

  /**
   * The dual's slope along the direction falls, and is straight between the steps at which a ramp reaches an end.
   * If it stays above 0 for ever, the direction proves that the constraints conflict (Farkas' lemma).
   */
  private lineSearch(
    target: Float64Array,
    velocity: Float64Array,
    charges: Float64Array,
    noise: number,
  ): number | null {
    const slopeAt = (step: number): number => dot(charges, this.pointAt(target, velocity, step));
    if (Math.abs(slopeAt(1)) <= 1e-6 * slopeAt(0)) return 1;
    const found = [0];
    velocity.forEach((speed, r) => {
      if (speed === 0) return;
      const [toLo, toHi] = [(this.lo[r] - target[r]) / speed, (this.hi[r] - target[r]) / speed];
      if (toLo > 0) found.push(toLo);
      if (toHi > 0) found.push(toHi);
    });
    const bends = new Float64Array(found).sort();
    let [from, to] = [0, bends.length - 1];
    const last = slopeAt(2 * bends[to]);
    if (last > 0.5 * FEASIBLE * noise) return null;
    // Stop where the slope is within rounding of its end, or a barely feasible problem sends the multipliers far off.
    const level = last > -EXACT * noise ? Math.max(last, 0) + 0.25 * EXACT * noise : 0;
    while (to - from > 1) {
      const middle = (from + to) >> 1;
      if (slopeAt(bends[middle]) > level) from = middle;
      else to = middle;
    }
    const [before, after] = [slopeAt(bends[from]), slopeAt(bends[to])];
    return bends[from] + (bends[to] - bends[from]) * clamp(before / (before - after) || 0, 0, 1);
  }
}
