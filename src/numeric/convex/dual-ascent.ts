/**
 * Newton's method on the multipliers of a strictly convex separable program: the inner loop of `ConvexProgram`.
 * Each long loop is a method of its own, on typed arrays alone. Mixed with other work, V8 kept discarding its code.
 */
import { noteWork, WORK_OF_A_ROW } from "../budget.js";
import { factorDefinite, solveFactored } from "../linear/cholesky.js";
import type { LinearForm } from "../linear/linear-constraint.js";
import { EXACT, LAST_DIGITS, ROUNDING, SCALE_FLOOR, SOLVED } from "../tolerances.js";
import { clamp, least, maxNorm } from "../vectors.js";

/** Variables that are sums of ramps, tied by equations `form = 0`. A constraint's bounds are a slack variable's. */
export interface RampSystem {
  /** Each ramp's ends and variable. */
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  readonly owner: Int32Array;
  /** What to subtract from the sum of a variable's ramps to get the variable. */
  readonly overlap: Float64Array;
  readonly equations: readonly LinearForm[];
  /** The same weights by variable: those of variable j lie from `starts[j]` to `starts[j + 1]`. */
  readonly columns: { readonly starts: Int32Array; readonly rows: Int32Array; readonly weights: Float64Array };
  /** The width of each equation's range. */
  readonly spans: readonly number[];
}

const STEPS = { fewest: 100, perEquation: 20 };
/** A step may move a multiplier by so many times its usual size. */
const LONGEST_STEP = 4;
const DAMPING = 0.1;
/** A full Newton step is taken with no search if it leaves no more than this part of the dual's slope. */
const SLOPE_LEFT = 0.05;

export class DualAscent {
  /** Where each ramp would go but for its ends. Updating it, and not computing it afresh, keeps the last digits. */
  readonly target: Float64Array;
  /** How fast a ramp's target answers its charge: one over its curvature. */
  readonly mobility: Float64Array;
  readonly multipliers: number[];
  private readonly system: RampSystem;
  /** A typical size for each multiplier. */
  private readonly rowScale: readonly number[];
  /** Each ramp's weights times the multipliers, or times the direction that they move in. */
  readonly charge: Float64Array;

  constructor(system: RampSystem, rowScale: readonly number[], multipliers: number[]) {
    this.system = system;
    this.rowScale = rowScale;
    this.multipliers = multipliers;
    this.target = new Float64Array(system.lo.length);
    this.mobility = new Float64Array(system.lo.length);
    this.charge = new Float64Array(system.lo.length);
  }

  point(): Float64Array {
    const { lo, hi, owner, overlap } = this.system;
    const point = new Float64Array(overlap.length);
    for (let r = 0; r < lo.length; r++) point[owner[r]] += clamp(this.target[r], lo[r], hi[r]);
    for (let j = 0; j < point.length; j++) point[j] -= overlap[j];
    return point;
  }

  /** Returns the relative residual that is left, or null if no point is feasible. */
  meetEquations(): number | null {
    const { multipliers, rowScale } = this;
    const { spans } = this.system;
    let previous = Infinity;
    for (let iteration = 0; ; iteration++) {
      noteWork(WORK_OF_A_ROW * this.target.length);
      const residuals = new Float64Array(spans.length);
      const sizes = residuals.map((_, k) => SCALE_FLOOR * spans[k]);
      this.addTerms(this.point(), residuals, sizes);
      const worst = maxNorm(residuals.map((residual, k) => residual / sizes[k]));
      const hasStalled =
        (worst <= SOLVED && worst > previous / 2) || iteration > STEPS.fewest + STEPS.perEquation * spans.length;
      if (worst <= EXACT || hasStalled) return worst;
      previous = worst;

      const direction = this.newtonDirection(residuals);
      this.chargeAt(direction);
      const rise = direction.reduce((total, part, k) => total + part * residuals[k], 0);
      const size = direction.reduce((total, part, k) => total + Math.abs(part) * sizes[k], 0);
      const best = this.lineSearch(rise, size);
      if (best === null) return null;
      const reach = least(direction.map((part, k) => (rowScale[k] + Math.abs(multipliers[k])) / Math.abs(part)));
      const step = Math.min(best, Math.max(1, LONGEST_STEP * reach));
      this.advance(step);
      direction.forEach((part, k) => (multipliers[k] += step * part));
    }
  }

  /** Adds up each equation's terms, and their sizes. */
  private addTerms(point: Float64Array, residuals: Float64Array, sizes: Float64Array): void {
    const { starts, rows, weights } = this.system.columns;
    for (let j = 0; j < point.length; j++) {
      for (let e = starts[j]; e < starts[j + 1]; e++) {
        const term = weights[e] * point[j];
        residuals[rows[e]] += term;
        sizes[rows[e]] += Math.abs(term);
      }
    }
  }

  private newtonDirection(residuals: Float64Array): Float64Array {
    const { spans } = this.system;
    const matrix = Array.from(spans, (_, k) => new Float64Array(k + 1));
    this.addHessian(matrix);
    // A ridge in proportion to the residual keeps a step along a flat direction to the multipliers' usual size.
    const damping = DAMPING * maxNorm(residuals.map((residual, k) => residual / spans[k]));
    matrix.forEach((row, k) => (row[k] += ROUNDING * row[k] + (damping * spans[k]) / this.rowScale[k]));
    factorDefinite(matrix);
    return solveFactored(matrix, residuals);
  }

  /** How the residuals answer the multipliers, through the ramps that are free to move. */
  private addHessian(matrix: readonly Float64Array[]): void {
    const { target, mobility } = this;
    const { lo, hi, owner } = this.system;
    const { starts, rows, weights } = this.system.columns;
    for (let r = 0; r < target.length; r++) {
      if (target[r] < lo[r] || target[r] > hi[r]) continue;
      const first = starts[owner[r]];
      for (let a = first; a < starts[owner[r] + 1]; a++) {
        const row = matrix[rows[a]];
        const weight = weights[a] * mobility[r];
        for (let b = first; b <= a; b++) row[rows[b]] += weight * weights[b];
      }
    }
  }

  /** Sets each ramp's charge to that of the given multipliers. */
  chargeAt(multipliers: Float64Array): void {
    const { charge } = this;
    const { owner } = this.system;
    const { starts, rows, weights } = this.system.columns;
    for (let r = 0; r < charge.length; r++) {
      let total = 0;
      for (let e = starts[owner[r]]; e < starts[owner[r] + 1]; e++) total += weights[e] * multipliers[rows[e]];
      charge[r] = total;
    }
  }

  private advance(step: number): void {
    const { target, mobility, charge } = this;
    for (let r = 0; r < target.length; r++) target[r] -= step * charge[r] * mobility[r];
  }

  /**
   * The dual's slope along the direction starts at `rise` and falls, straight between the steps at which a ramp reaches
   * an end. If it stays above 0 for ever, the direction proves that the constraints conflict (Farkas' lemma).
   */
  private lineSearch(rise: number, size: number): number | null {
    const slopeAt = (step: number): number => rise + this.fall(step);
    if (Math.abs(slopeAt(1)) <= SLOPE_LEFT * rise) return 1;
    const bends = this.bends();
    let from = 0;
    let to = bends.length - 1;
    const last = slopeAt(2 * bends[to]);
    if (last > 0.5 * SOLVED * size) return null;
    // Stop where the slope is within rounding of its end, or a barely feasible problem sends the multipliers far off.
    const level = Math.max(last, 0) + LAST_DIGITS * size;
    if (rise <= level) return 1;
    while (to - from > 1) {
      const middle = (from + to) >> 1;
      if (slopeAt(bends[middle]) > level) from = middle;
      else to = middle;
    }
    const before = slopeAt(bends[from]);
    const after = slopeAt(bends[to]);
    return bends[from] + (bends[to] - bends[from]) * clamp(before / (before - after) || 0, 0, 1);
  }

  private fall(step: number): number {
    const { target, mobility, charge } = this;
    const { lo, hi } = this.system;
    let total = 0;
    for (let r = 0; r < target.length; r++) {
      const moved = clamp(target[r] - step * charge[r] * mobility[r], lo[r], hi[r]);
      total += charge[r] * (moved - clamp(target[r], lo[r], hi[r]));
    }
    return total;
  }

  /** 0 and the steps at which some ramp reaches an end, in order. */
  private bends(): Float64Array {
    const { target, mobility, charge } = this;
    const { lo, hi } = this.system;
    const bends = new Float64Array(2 * target.length + 1);
    let count = 1;
    for (let r = 0; r < target.length; r++) {
      const speed = charge[r] * mobility[r];
      if (speed === 0) continue;
      if ((target[r] - lo[r]) / speed > 0) bends[count++] = (target[r] - lo[r]) / speed;
      if ((target[r] - hi[r]) / speed > 0) bends[count++] = (target[r] - hi[r]) / speed;
    }
    return bends.subarray(0, count).sort();
  }
}
