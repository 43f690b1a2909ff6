/**
 * Minimises a sum of convex piecewise-quadratic functions, one to a variable, under linear constraints.
 *
 * For given multipliers each variable is found alone, so the work is Newton's method on the multipliers, with an
 * exact line search. A straight ramp would make that nonsmooth. It gets a little curvature about its last value,
 * and the solve is repeated until that value stays put: the proximal point method (Rockafellar 1976).
 */

import { formRange, type LinearConstraint } from "../linear/linear-constraint.js";
import { FEW_OPERATIONS, LEAST_CURVATURE, SLIVER, SOLVED } from "../tolerances.js";
import { clamp, denseDot, type Vector } from "../vectors.js";
import { DualAscent, type RampSystem } from "./dual-ascent.js";

/** The curvature lent to a straight ramp, as a part of its typical slope. It falls each round. @heuristic */
const LENT_CURVATURE = { rounds: 40, first: 0.0001, fall: 0.001 };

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

export class ConvexProgram {
  private readonly size: number;
  private readonly system: RampSystem;
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;
  /** Of each variable's range. */
  private readonly widths: Float64Array;

  constructor(functions: readonly (readonly Ramp[])[], constraints: readonly LinearConstraint[]) {
    const size = functions.length;
    const lower = functions.map((ramps) => ramps[0].lo);
    const upper = functions.map((ramps) => ramps[ramps.length - 1].hi);
    const reaches = constraints.map((constraint) => formRange(constraint, lower, upper));
    const spans = reaches.map(({ lo, hi }) => hi - lo || Math.abs(hi) || 1);
    const slacks = constraints.map(({ min, max }, k) => {
      const [lo, hi] = [reaches[k].lo - spans[k], reaches[k].hi + spans[k]].map((end) => clamp(end, min, max));
      return [{ lo, hi, slope: 0, curvature: 0 }];
    });
    const all = [...functions, ...slacks];
    const count = all.reduce((total, ramps) => total + ramps.length, 0);
    const lo = new Float64Array(count);
    const hi = new Float64Array(count);
    const slopes = new Float64Array(count);
    const curvatures = new Float64Array(count);
    const overlap = new Float64Array(all.length);
    const widths = new Float64Array(all.length);
    const owner = new Int32Array(count);
    for (let j = 0, r = 0; j < all.length; j++) {
      for (const ramp of all[j]) {
        lo[r] = ramp.lo;
        hi[r] = ramp.hi;
        slopes[r] = ramp.slope;
        curvatures[r] = ramp.curvature;
        owner[r++] = j;
        widths[j] += ramp.hi - ramp.lo;
        if (ramp !== all[j][0]) overlap[j] += ramp.lo;
      }
    }
    const equations = constraints.map(({ indices, weights }, k) => ({
      indices: indices.concat(size + k),
      weights: weights.concat(-1),
    }));
    this.size = size;
    this.slopes = slopes;
    this.curvatures = curvatures;
    this.widths = widths;
    this.system = { lo, hi, owner, overlap, equations, spans, columns: columnsOf(equations, all.length) };
  }

  /**
   * Adds `linear[j] × y[j]` to the objective; `start` guesses the multipliers. Null if the constraints provably
   * conflict.
   */
  solve(linear?: Vector, start?: Vector): Optimum | null {
    const { curvatures, widths, system } = this;
    const { lo, hi, owner, equations } = system;
    const slopes = this.slopes.slice();
    for (let r = 0; linear && r < slopes.length && owner[r] < this.size; r++) slopes[r] += linear[owner[r]];
    const { variableScale, rowScale } = this.scales(slopes);
    const dual = new DualAscent(
      system,
      rowScale,
      equations.map((_, k) => start?.[k] ?? 0),
    );
    const { target, mobility, multipliers } = dual;
    const centre = new Float64Array(lo.length);
    const pull = new Float64Array(lo.length);
    let converged = false;
    for (let round = 0; round < LENT_CURVATURE.rounds && !converged; round++) {
      const softness = Math.max(LENT_CURVATURE.first * LENT_CURVATURE.fall ** round, LEAST_CURVATURE);
      dual.chargeAt(new Float64Array(multipliers));
      for (let r = 0; r < lo.length; r++) {
        const j = owner[r];
        centre[r] = clamp(target[r], lo[r], hi[r]);
        if (lo[r] < hi[r]) {
          pull[r] = Math.max(0, (softness * variableScale[j]) / widths[j] - curvatures[r]);
          mobility[r] = 1 / (curvatures[r] + pull[r]);
        }
        target[r] = lo[r] + (pull[r] * (centre[r] - lo[r]) - slopes[r] - dual.charge[r]) * mobility[r];
      }
      const residual = dual.meetEquations();
      if (residual === null) return null;
      converged = residual <= SOLVED;
      for (let r = 0; r < lo.length && converged; r++) {
        converged =
          pull[r] * Math.abs(clamp(target[r], lo[r], hi[r]) - centre[r]) <= FEW_OPERATIONS * variableScale[owner[r]];
      }
    }
    return { point: [...dual.point().subarray(0, this.size)], multipliers, converged };
  }

  /** Typical slopes for each variable and multipliers for each row, which make every step independent of units. */
  private scales(slopes: Float64Array): { variableScale: Float64Array; rowScale: number[] } {
    const { widths, curvatures } = this;
    const { lo, hi, owner, equations, spans } = this.system;
    const variableScale = new Float64Array(widths.length);
    for (let r = 0; r < slopes.length; r++) {
      const steepest = Math.max(Math.abs(slopes[r]), Math.abs(slopes[r] + curvatures[r] * (hi[r] - lo[r])));
      variableScale[owner[r]] = Math.max(variableScale[owner[r]], steepest);
    }
    const whole = denseDot(variableScale, widths) || 1;
    const rowScale = equations.map(({ indices }, k) => {
      let cost = 0;
      for (const j of indices) cost += variableScale[j] * widths[j];
      return Math.max(cost, SLIVER * whole) / spans[k];
    });
    equations.forEach(({ indices, weights }, k) => {
      for (let e = 0; e < indices.length; e++) variableScale[indices[e]] += Math.abs(weights[e]) * rowScale[k];
    });
    for (let j = 0; j < widths.length; j++) variableScale[j] ||= whole / (widths[j] || 1);
    return { variableScale, rowScale };
  }
}

function columnsOf(equations: RampSystem["equations"], size: number): RampSystem["columns"] {
  const starts = new Int32Array(size + 1);
  for (const { indices } of equations) for (const j of indices) starts[j + 1]++;
  for (let j = 0; j < size; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const columns = { starts, rows: new Int32Array(starts[size]), weights: new Float64Array(starts[size]) };
  equations.forEach(({ indices, weights }, k) => {
    for (let e = 0; e < indices.length; e++) {
      const at = next[indices[e]]++;
      columns.rows[at] = k;
      columns.weights[at] = weights[e];
    }
  });
  return columns;
}
