/**
 * Polishing: Newton's method for a stationary point. It only proposes points, and nothing that is proven rests on it.
 */

import type { Budget } from "../../numeric/budget.js";
import { width } from "../../numeric/interval.js";
import { factor } from "../../numeric/linear/linear-system.js";
import { GOLDEN_SECTION } from "../../numeric/local-methods/golden-section.js";
import { DIFFERENCE_STEP, LAST_DIGITS, NEAR, SAFE_MARGIN } from "../../numeric/tolerances.js";
import { clamp, dot, maxNorm } from "../../numeric/vectors.js";
import type { Box, FieldConstraint, Point } from "./field.js";

/** Variables step down the slope and multipliers up, more slowly so that the two do not circle. Errors are capped. */
const DESCENT = { steps: 40, ofVariables: 0.4, ofMultipliers: 0.2, mostError: 0.5 };
/**
 * How far kinks are rounded at first and at the least, as parts of an edge, and by how much less in each round.
 * @heuristic
 */
const BLUR = { first: 0.1, least: 1e-7, divisor: 10 };
/**
 * Slopes are measured again a little further off, and the search repeated if they have fallen to this part. @heuristic
 */
const RESCALING = { rounds: 12, offset: 0.01, fall: 0.001 };
/** A singular Jacobian gets a ridge, and a step is halved down to the shortest. @heuristic */
const NEWTON = { steps: 20, ridge: 0.0001, shortest: 0.0001 };
/** Caps a scaled slope, which may be infinite. */
const STEEPEST = 1e6;

export interface Stationary {
  readonly point: Point;
  readonly multipliers: readonly number[];
}

export interface LocalProblem {
  readonly slope: (x: Point) => number[];
  readonly box: Box;
  readonly constraints: readonly FieldConstraint[];
  readonly budget: Budget;
}

/**
 * How Newton's method is led in. `smoothed` rounds the kinks at first, which finds a solution from afar. `downhill`
 * descends first, since the method is drawn to maxima as much as to minima. `direct` is for a start that is close.
 */
export type Approach = "smoothed" | "downhill" | "direct";

/** Seeks a point where the slope is normal to the feasible set, by Newton's method on Robinson's normal map. */
export function stationaryNear(start: Point, problem: LocalProblem, approach: Approach): Stationary {
  const { box, budget } = problem;
  const map = new NormalMap(
    problem,
    start,
    box.map(({ lo, hi }) => lo + GOLDEN_SECTION * (hi - lo)),
  );
  let z = map.unknownsOf({ point: start, multipliers: approach === "direct" ? fittedMultipliers(start, problem) : [] });
  for (let step = 0; approach === "downhill" && step < DESCENT.steps; step++) z = map.downhill(z);
  for (let blur = BLUR.first; approach === "smoothed" && blur > BLUR.least; blur /= BLUR.divisor)
    z = newton((at) => map.residual(at, blur), z, blur / BLUR.divisor, budget);
  let found = map.solveFrom(z);

  // A steep formula makes the first scales useless where the search ends, so it is scaled again there.
  for (let round = 0; round < RESCALING.rounds; round++) {
    const { point } = found;
    const local = new NormalMap(
      problem,
      point,
      point.map((x, i) => x + RESCALING.offset * (box[i].lo + GOLDEN_SECTION * width(box[i]) - x)),
    );
    if (round === 0 && !local.isFinerThan(map)) break;
    found = local.solveFrom(local.unknownsOf(found));
    if (found.point.every((x, i) => Math.abs(x - point[i]) <= SAFE_MARGIN * Math.abs(x))) break;
  }
  return found;
}

/** The multipliers of the constraints that a point touches, fitted by least squares over its free variables. */
function fittedMultipliers(point: Point, { slope, box, constraints }: LocalProblem): number[] {
  const inside = (gradient: Point): number[] =>
    gradient.map((part, i) => (box[i].lo < point[i] && point[i] < box[i].hi ? part * width(box[i]) : 0));
  const touched = constraints.filter(({ field, min, max }) => {
    const value = field.value(point);
    return Math.min(value - min, max - value) <= NEAR * maxNorm(inside(field.gradient(point)));
  });
  const normals = touched.map(({ field }) => inside(field.gradient(point)));
  const fitted = factor(normals.map((a) => normals.map((b) => dot(a, b))))?.(
    normals.map((a) => -dot(a, inside(slope(point)))),
  );
  return constraints.map((constraint) => fitted?.[touched.indexOf(constraint)] || 0);
}

/** An unknown's part within its bounds is a variable or a constraint's value; the part beyond is its multiplier. */
class NormalMap {
  private readonly problem: LocalProblem;
  private readonly anchor: Point;
  private readonly free: number[];
  private readonly slopeSize: number;
  private readonly sizes: number[];
  private readonly bounds: number[][];

  /** Slopes are scaled by their sizes at two points. */
  constructor(problem: LocalProblem, anchor: Point, elsewhere: Point) {
    const { box, constraints, slope } = problem;
    const sizeOf = (gradient: (x: Point) => number[]): number =>
      maxNorm(
        [anchor, elsewhere].flatMap((x) => gradient(x).map((part, i) => part * width(box[i]))).filter(Number.isFinite),
      ) || 1;
    this.problem = problem;
    this.anchor = anchor;
    this.free = [...box.keys()].filter((i) => box[i].lo < box[i].hi);
    this.slopeSize = sizeOf(slope);
    this.sizes = constraints.map(({ field }) => sizeOf((x) => field.gradient(x)));
    this.bounds = [
      ...this.free.map(() => [0, 1]),
      ...constraints.map(({ min, max }, k) => [min / this.sizes[k], max / this.sizes[k]]),
    ];
  }

  isFinerThan(other: NormalMap): boolean {
    return (
      this.slopeSize < RESCALING.fall * other.slopeSize ||
      this.sizes.some((size, k) => size < RESCALING.fall * other.sizes[k])
    );
  }

  unknownsOf({ point, multipliers }: Stationary): Point {
    const { box, constraints } = this.problem;
    return [
      ...this.free.map((i) => (point[i] - box[i].lo) / width(box[i])),
      ...constraints.map(
        ({ field }, k) => field.value(point) / this.sizes[k] + ((multipliers[k] ?? 0) * this.sizes[k]) / this.slopeSize,
      ),
    ];
  }

  /** Newton's method with the kinks left sharp, to full precision. */
  solveFrom(start: Point): Stationary {
    const z = newton((at) => this.residual(at, 0), start, LAST_DIGITS, this.problem.budget);
    return this.read(z, 0);
  }

  private read(z: Point, blur: number): Stationary & { inside: number[] } {
    const { free, sizes, bounds } = this;
    const { box } = this.problem;
    const inside = z.map((value, i) => softClamp(value, bounds[i][0], bounds[i][1], blur));
    const point = [...this.anchor];
    free.forEach((i, k) => (point[i] = inside[k] === 1 ? box[i].hi : box[i].lo + inside[k] * width(box[i])));
    const multipliers = sizes.map(
      (size, k) => ((z[free.length + k] - inside[free.length + k]) * this.slopeSize) / size,
    );
    return { inside, point, multipliers };
  }

  residual(z: Point, blur: number): number[] {
    const { box, constraints, slope } = this.problem;
    const { inside, point, multipliers } = this.read(z, blur);
    const total = slope(point);
    constraints.forEach(({ field }, k) => {
      if (multipliers[k] !== 0) field.gradient(point).forEach((part, i) => (total[i] += multipliers[k] * part));
    });
    return [
      ...this.free.map(
        (i, k) => (clamp((total[i] * width(box[i])) / this.slopeSize, -STEEPEST, STEEPEST) || 0) + z[k] - inside[k],
      ),
      ...constraints.map(({ field }, k) => field.value(point) / this.sizes[k] - inside[this.free.length + k]),
    ];
  }

  downhill(z: Point): Point {
    return this.residual(z, 0).map(
      (error, i) =>
        z[i] +
        (i < this.free.length ? -DESCENT.ofVariables : DESCENT.ofMultipliers) *
          clamp(error, -DESCENT.mostError, DESCENT.mostError),
    );
  }
}

function softClamp(value: number, lo: number, hi: number, blur: number): number {
  if (blur === 0) return clamp(value, lo, hi);
  const beyond = (excess: number): number => (excess === -Infinity ? 0 : (excess + Math.hypot(excess, 2 * blur)) / 2);
  return clamp(value + beyond(lo - value) - beyond(value - hi), lo, hi);
}

/** Damped Newton steps with a difference Jacobian, until the residual is small or stops falling. */
function newton(residual: (z: Point) => number[], start: Point, goal: number, budget: Budget): Point {
  let z = start;
  let error = residual(start);
  for (let iteration = 0; iteration < NEWTON.steps && maxNorm(error) > goal && !budget.isSpent(); iteration++) {
    const from = z;
    const before = error;
    const columns = from.map((value, j) =>
      residual(from.with(j, value + DIFFERENCE_STEP)).map((part, i) => (part - before[i]) / DIFFERENCE_STEP),
    );
    const jacobian = (ridge: number): number[][] =>
      from.map((_, i) => columns.map((column, j) => column[i] + (i === j ? ridge : 0)));
    const step = (factor(jacobian(0)) ?? factor(jacobian(NEWTON.ridge)))?.(before);
    if (!step) break;
    for (let length = 1; z === from && length > NEWTON.shortest; length /= 2) {
      const trial = from.map((value, i) => value - length * step[i]);
      const after = residual(trial);
      if (dot(after, after) < dot(before, before)) {
        z = trial;
        error = after;
      }
    }
    if (z === from) break;
  }
  return z;
}
