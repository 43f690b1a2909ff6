/**
 * Linearises the first-order conditions for the interval Newton method, on a box where each variable has one state and
 * each constraint one side.
 *
 * A variable's condition holds only itself, its block's sum, S and the multipliers. So wherever its own slope excludes
 * zero it is eliminated, and the system left is as small as the number of sums and constraints.
 */

import { curvaturesOn, slopesOn } from "../../../mvi/pieces/enclose-piece.js";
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
import { intervalNewtonStep } from "../../../numeric/interval-methods/newton.js";
import type { Box } from "./box.js";
import { narrowTo, rangeIn, setRange } from "./box.js";
import { type KktSystem, type SummedBlock } from "./kkt-system.js";
import { boundMultipliers } from "./multipliers.js";

/**
 * A variable is not eliminated if its own slope may be under this part of the price's, for that would be a poor pivot.
 * @heuristic
 */
const SMALL_PIVOT = 0.001;

/** `constant + Σ slopes × step`, in the steps from the box's centre. */
interface Affine {
  constant: Interval;
  readonly slopes: Map<number, Interval>;
}

/** False if the box holds no solution that is needed. */
export function narrowByNewton(box: Box, system: KktSystem): boolean {
  const binding = box.sides.flatMap((side, k) => (side === "slack" ? [] : [k]));
  if (!boundMultipliers(box, system, binding)) return false;
  const centre = box.lower.map((_, i) => midpoint(rangeIn(box, i)));
  if (!centre.every(Number.isFinite)) return true;

  const unknowns = [...centre.keys()].slice(system.total, system.firstMultiplier);
  unknowns.push(...binding.map((k) => system.firstMultiplier + k));
  const equations: Affine[] = [];
  const eliminated = new Map<number, Affine>();
  for (const block of system.blocks) {
    const smallPivot =
      SMALL_PIVOT *
      magnitude((block.price.perception?.of ?? block.price).marginsByOwn(exactly(box.upper[system.total])));
    for (const j of block.variables) {
      const condition = linearised(box, system, block, j, centre);
      const own = condition?.slopes.get(j);
      if (!condition || !own) continue;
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
  for (const { indices, weights, min } of system.linearEquations(box)) {
    const equation: Affine = { constant: exactly(-min), slopes: new Map() };
    indices.forEach((i, e) => {
      const step = eliminated.get(i) ?? { constant: exactly(0), slopes: new Map([[i, exactly(1)]]) };
      equation.constant = add(equation.constant, scale(add(exactly(centre[i]), step.constant), weights[e]));
      for (const [other, slope] of step.slopes) accumulate(equation, other, scale(slope, weights[e]));
    });
    equations.push(equation);
  }

  const ranges = intervalNewtonStep(
    unknowns.map((i) => rangeIn(box, i)),
    {
      centre: unknowns.map((i) => centre[i]),
      values: equations.map(({ constant }) => constant),
      jacobian: equations.map(({ slopes }) => unknowns.map((i) => slopes.get(i) ?? exactly(0))),
      unknowns: [...unknowns.keys()],
    },
  );
  if (ranges === null) return false;
  unknowns.forEach((i, k) => setRange(box, i, ranges[k]));

  const stepOf = (i: number): Interval => subtract(rangeIn(box, i), exactly(centre[i]));
  return [...eliminated].every(([j, { constant, slopes }]) => {
    const step = [...slopes].reduce((total, [i, slope]) => add(total, multiply(slope, stepOf(i))), constant);
    return narrowTo(box, j, add(exactly(centre[j]), step));
  });
}

function accumulate({ slopes }: Affine, index: number, slope: Interval): void {
  slopes.set(index, add(slopes.get(index) ?? exactly(0), slope));
}

/** A variable's condition, `slope + charge − margin = 0`, by the mean value theorem. Null at a corner. */
function linearised(
  box: Box,
  system: KktSystem,
  { price, own }: SummedBlock,
  j: number,
  centre: Float64Array,
): Affine | null {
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
