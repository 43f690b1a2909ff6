/**
 * Krawczyk's step (1969), on a box where each variable has one state and each constraint one side. By the mean value
 * theorem it keeps every solution,
 * and near a regular one it squares the box's width.
 *
 * A variable's condition holds only itself, its group's sum, S and the multipliers. So wherever its own slope excludes
 * zero it is eliminated, and the system left is as small as the number of sums and constraints.
 */
import {
  add,
  divide,
  exactly,
  type Interval,
  intersect,
  magnitude,
  midpoint,
  multiply,
  negate,
  scale,
  subtract,
  widen,
} from "../../../numeric/interval.js";
import { factor } from "../../../numeric/linear/linear-system.js";
import { NEAR } from "../../../numeric/tolerances.js";
import { type Box, curvaturesOn, type Group, rangeIn, type System, slopesOn } from "./kkt-system.js";
import { boundMultipliers } from "./multipliers.js";

/** `constant + Σ slopes × step`, in the steps from the box's centre. */
interface Affine {
  constant: Interval;
  readonly slopes: Map<number, Interval>;
}

/** False if the box holds no solution that is needed. */
export function newtonStep(box: Box, system: System): boolean {
  const binding = box.sides.flatMap((side, k) => (side === "slack" ? [] : [k]));
  if (!boundMultipliers(box, system, binding)) return false;
  const centre = box.lower.map((_, i) => midpoint(rangeIn(box, i)));
  if (!centre.every(Number.isFinite)) return true;

  const unknowns = [...centre.keys()].slice(system.total, system.firstMultiplier);
  unknowns.push(...binding.map((k) => system.firstMultiplier + k));
  const equations: Affine[] = [];
  const eliminated = new Map<number, Affine>();
  for (const group of system.groups) {
    const smallPivot =
      NEAR * magnitude((group.price.perception?.of ?? group.price).marginsByOwn(exactly(box.upper[system.total])));
    for (const j of group.variables) {
      const condition = linearised(box, system, group, j, centre);
      const own = condition?.slopes.get(j);
      if (!condition || !own) continue;
      // A slope near zero would be a poor pivot.
      if (intersect(own, widen(exactly(0), smallPivot))) {
        unknowns.push(j);
        equations.push(condition);
        continue;
      }
      condition.slopes.delete(j);
      const slopes = new Map([...condition.slopes].map(([i, slope]) => [i, negate(divide(slope, own))]));
      eliminated.set(j, { constant: negate(divide(condition.constant, own)), slopes });
    }
  }
  const linear = system.linearConditions(box);
  const sums = linear.length - box.sides.length;
  for (const { indices, weights, min } of linear.filter((_, k) => k < sums || binding.includes(k - sums))) {
    const equation: Affine = { constant: exactly(-min), slopes: new Map() };
    indices.forEach((i, e) => {
      const step = eliminated.get(i) ?? { constant: exactly(0), slopes: new Map([[i, exactly(1)]]) };
      equation.constant = add(equation.constant, scale(add(exactly(centre[i]), step.constant), weights[e]));
      for (const [other, slope] of step.slopes) accumulate(equation, other, scale(slope, weights[e]));
    });
    equations.push(equation);
  }

  const stepOf = (i: number): Interval => subtract(rangeIn(box, i), exactly(centre[i]));
  const narrow = (i: number, step: Interval): boolean => {
    const range = intersect(rangeIn(box, i), add(exactly(centre[i]), step));
    if (range) [box.lower[i], box.upper[i]] = [range.lo, range.hi];
    return range !== null;
  };
  const steps = krawczyk(equations, unknowns, unknowns.map(stepOf));
  if (steps === null) return true;
  if (!unknowns.every((i, k) => narrow(i, steps[k]))) return false;
  return [...eliminated].every(([j, { constant, slopes }]) =>
    narrow(
      j,
      [...slopes].reduce((total, [i, slope]) => add(total, multiply(slope, stepOf(i))), constant),
    ),
  );
}

function accumulate({ slopes }: Affine, index: number, slope: Interval): void {
  slopes.set(index, add(slopes.get(index) ?? exactly(0), slope));
}

/** A variable's condition, `slope + charge − margin = 0`, by the mean value theorem. Null at a corner. */
function linearised(box: Box, system: System, { price, own }: Group, j: number, centre: Float64Array): Affine | null {
  const { piece } = box.states[j][0];
  if (!piece) return null;
  const at = (index: number): Interval => exactly(centre[index]);
  const total = rangeIn(box, system.total);
  const constant = subtract(
    add(slopesOn(piece, at(j)), system.charge(j, at)),
    price.margins(at(own), at(system.total)),
  );
  const condition: Affine = { constant, slopes: new Map([[j, curvaturesOn(piece, rangeIn(box, j))]]) };
  accumulate(condition, own, negate(price.marginsByOwn(total)));
  accumulate(condition, system.total, negate(price.marginsByTotal(rangeIn(box, own), total)));
  for (const { index, weight } of system.charges[j]) accumulate(condition, index, exactly(weight));
  return condition;
}

/** Encloses the steps that solve the equations: `−Y b + (I − Y A) steps`, with Y the inverse of A's midpoint. */
function krawczyk(
  equations: readonly Affine[],
  unknowns: readonly number[],
  steps: readonly Interval[],
): Interval[] | null {
  const matrix = equations.map(({ slopes }) => unknowns.map((i) => slopes.get(i) ?? exactly(0)));
  if (!matrix.every((row) => row.every((entry) => Number.isFinite(magnitude(entry))))) return null;
  const solveTransposed = factor(unknowns.map((_, k) => matrix.map((row) => midpoint(row[k]))));
  if (solveTransposed === null) return null;
  return unknowns.map((_, k) => {
    const unit = unknowns.map((__, other) => Number(other === k));
    const remainder = unit.map(exactly);
    let step = exactly(0);
    solveTransposed(unit).forEach((weight, e) => {
      step = subtract(step, scale(equations[e].constant, weight));
      matrix[e].forEach((entry, c) => {
        if (magnitude(entry) > 0) remainder[c] = subtract(remainder[c], scale(entry, weight));
      });
    });
    return remainder.reduce((total, entry, c) => add(total, multiply(entry, steps[c])), step);
  });
}
