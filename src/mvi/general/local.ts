/** Local methods. They only propose points: nothing that is proven rests on them. */
import { ConvexProgram } from "../../numeric/convex-program.js";
import { width } from "../../numeric/interval.js";
import { sparseForm } from "../../numeric/linear-constraint.js";
import { factor } from "../../numeric/linear-system.js";
import { clamp, dot, maxNorm } from "../../numeric/vectors.js";
import { type Box, type FieldConstraint, isMet, type Point } from "./field.js";

/** A feasible point of the box near the given one, by projecting onto the linearised constraints; or null. */
export function feasibleNear(start: Point, box: Box, constraints: readonly FieldConstraint[]): Point | null {
  let point = start;
  for (let round = 0; round < 6; round++) {
    if (constraints.every((constraint) => isMet(constraint, point))) return point;
    const from = point;
    const distances = box.map(({ lo, hi }, i) => {
      const curvature = hi > lo ? (hi - lo) ** -2 : 0;
      return [{ lo: lo - from[i], hi: hi - from[i], slope: curvature * (lo - from[i]), curvature }];
    });
    const rows = constraints.map(({ field, min, max }) => {
      const value = field.value(from);
      return { ...sparseForm(field.gradient(from)), min: min - value, max: max - value };
    });
    if (!rows.every(({ weights }) => weights.every(Number.isFinite))) return null;
    const step = new ConvexProgram(distances, rows).solve()?.point;
    if (!step) return null;
    point = box.map(({ lo, hi }, i) => clamp(from[i] + step[i], lo, hi));
  }
  return null;
}

export interface Stationary {
  readonly point: Point;
  readonly multipliers: readonly number[];
}

/**
 * Seeks a point where `slope(x)` is normal to the feasible set: Newton's method on Robinson's normal map, with its
 * kinks smoothed at first. A wide `smoothing` finds a solution from afar; a narrow one stays near the start.
 */
export function stationaryNear(
  start: Point,
  slope: (x: Point) => number[],
  { box, constraints }: { box: Box; constraints: readonly FieldConstraint[] },
  smoothing: number,
): Stationary {
  const n = box.length;
  const sizeOf = (gradient: number[]): number =>
    maxNorm(gradient.map((part, i) => (Number.isFinite(part) ? part * width(box[i]) : 0)));
  const probe = box.map(({ lo, hi }) => lo + 0.382 * (hi - lo));
  const slopeSize = Math.max(sizeOf(slope(start)), sizeOf(slope(probe))) || 1;
  const sizes = constraints.map(
    ({ field }) => Math.max(sizeOf(field.gradient(start)), sizeOf(field.gradient(probe))) || 1,
  );
  const bounds = [...box.map(() => [0, 1]), ...constraints.map(({ min, max }, k) => [min / sizes[k], max / sizes[k]])];

  // An unknown's part within its bounds is a variable or a constraint's value; the part beyond is its multiplier.
  const read = (z: Point, blur: number): Stationary & { inside: number[] } => {
    const inside = z.map((value, i) => softClamp(value, bounds[i][0], bounds[i][1], blur));
    const point = box.map(({ lo, hi }, i) => (inside[i] === 1 ? hi : lo + inside[i] * (hi - lo)));
    return { inside, point, multipliers: sizes.map((size, k) => ((z[n + k] - inside[n + k]) * slopeSize) / size) };
  };
  const residual = (z: Point, blur: number): number[] => {
    const { inside, point, multipliers } = read(z, blur);
    const total = slope(point);
    constraints.forEach(({ field }, k) => {
      if (multipliers[k] !== 0) field.gradient(point).forEach((part, i) => (total[i] += multipliers[k] * part));
    });
    return [
      ...total.map((part, i) => (clamp((part * width(box[i])) / slopeSize, -1e6, 1e6) || 0) + z[i] - inside[i]),
      ...constraints.map(({ field }, k) => field.value(point) / sizes[k] - inside[n + k]),
    ];
  };

  let z: Point = [
    ...start.map((x, i) => (x - box[i].lo) / width(box[i]) || 0),
    ...constraints.map(({ field }, k) => field.value(start) / sizes[k]),
  ];
  // Newton's method is drawn to maxima as much as to minima. A few downhill steps first leave it near a minimum.
  for (let step = 0; smoothing === 0 && step < 40; step++) {
    const errors = residual(z, 0);
    z = z.map((value, i) => value + (i < n ? -0.4 : 0.2) * clamp(errors[i], -0.5, 0.5));
  }
  for (let blur = smoothing; blur > 1e-7; blur /= 10) z = newton((at) => residual(at, blur), z, blur / 10);
  return read(
    newton((at) => residual(at, 0), z, 1e-15),
    0,
  );
}

function softClamp(value: number, lo: number, hi: number, blur: number): number {
  if (blur === 0) return clamp(value, lo, hi);
  const beyond = (excess: number): number => (excess === -Infinity ? 0 : (excess + Math.hypot(excess, 2 * blur)) / 2);
  return clamp(value + beyond(lo - value) - beyond(value - hi), lo, hi);
}

/** Damped Newton steps with a difference Jacobian, until the residual is small or stops falling. */
function newton(residual: (z: Point) => number[], start: Point, goal: number): Point {
  let [z, error] = [start, residual(start)];
  for (let iteration = 0; iteration < 20 && maxNorm(error) > goal; iteration++) {
    const [from, before] = [z, error];
    const columns = from.map((value, j) =>
      residual(from.with(j, value + 1e-7)).map((part, i) => (part - before[i]) / 1e-7),
    );
    const jacobian = (ridge: number): number[][] =>
      from.map((_, i) => columns.map((column, j) => column[i] + (i === j ? ridge : 0)));
    const step = (factor(jacobian(0)) ?? factor(jacobian(1e-4)))?.(before);
    if (!step) break;
    for (let length = 1; z === from && length > 1e-4; length /= 2) {
      const trial = from.map((value, i) => value - length * step[i]);
      const after = residual(trial);
      if (dot(after, after) < dot(before, before)) [z, error] = [trial, after];
    }
    if (z === from) break;
  }
  return z;
}
