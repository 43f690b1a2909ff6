/** Solves a sparse convex program, and says in which directions its optimum is not unique. */

import { Budget } from "../budget.js";
import { componentsOf, membersOf } from "../components.js";
import { INTERIOR_GAP, LEAST_CURVATURE, SAFE_MARGIN, SCALE_FLOOR, SOLVED } from "../tolerances.js";
import { activeSetOptimum } from "./active-set.js";
import { Block, blockOf } from "./block.js";
import { Path } from "./interior-point.js";
import type { Iterate, SparseProgram } from "./program.js";
import { reducedCost, restrictedTo } from "./program.js";

export interface Minimised extends Iterate {
  /**
   * A direction in which the values stay optimal, and one in which the multipliers do. It is 0 in just the entries that
   * are unique.
   */
  readonly tieDirection: Iterate;
}

/** The active-set step is slow to mend a wrong guess at which bounds bind. Going further along the path is quicker. */
const ATTEMPTS = [
  { depth: INTERIOR_GAP.first, finishingSteps: 40 },
  { depth: INTERIOR_GAP.least, finishingSteps: 300 },
];

/** Each projection leaves about a billionth of what it should remove. */
const PROJECTIONS = 3;

/**
 * Parts that share no equation are solved apart. Null if the budget runs out, or no optimum is found, which proves
 * nothing. A point is returned only if it meets the first-order conditions. That makes it optimal if every cost is
 * convex, which the caller must see to.
 */
export function minimiseSparse({ variables, totals }: SparseProgram, budget: Budget): Minimised | null {
  const count = variables.length;
  const blank = (): Iterate => ({ values: new Float64Array(count), multipliers: new Float64Array(totals.length) });
  const whole = { ...blank(), tieDirection: blank() };
  const parts = partsOf({ variables, totals });
  for (const { own, equations } of parts) {
    if (own.length === 0 && totals[equations[0]] !== 0) return null;
    if (own.length === 0) continue;
    const ownVariables = own.map((j) => variables[j]);
    const program = {
      variables: parts.length === 1 ? variables : restrictedTo(ownVariables, equations),
      totals: equations.map((equation) => totals[equation]),
    };
    const block = blockOf(program, budget);
    const optimum = block && optimumOf(block, budget);
    if (!optimum) return null;
    const copy = (from: Iterate, to: Iterate): void => {
      own.forEach((j, k) => (to.values[j] = from.values[k]));
      equations.forEach((i, k) => (to.multipliers[i] = from.multipliers[k]));
    };
    copy(optimum, whole);
    copy(tieDirectionAt(block, optimum), whole.tieDirection);
  }
  // A factorisation that was cut short leaves no tie direction.
  return budget.reason ? null : whole;
}

/** The numbers of some variables, and of the equations that only they enter. */
interface Part {
  readonly own: number[];
  readonly equations: readonly number[];
}

function partsOf({ variables, totals }: SparseProgram): Part[] {
  const components = componentsOf(
    totals.length,
    variables.map(({ equations }) => equations),
  );
  const parts = membersOf(components).map((equations): Part => ({ own: [], equations }));
  variables.forEach(({ equations }, j) => {
    if (equations.length === 0) parts.push({ own: [j], equations });
    else parts[components[equations[0]]].own.push(j);
  });
  return parts;
}

function optimumOf(block: Block, budget: Budget): Iterate | null {
  do {
    const path = new Path(block);
    for (const { depth, finishingSteps } of ATTEMPTS) {
      if (!path.follow(depth, budget)) break;
      const optimum = activeSetOptimum(block, path.rounded(), budget.forSteps(finishingSteps));
      if (optimum) return optimum;
    }
  } while (!budget.isSpent() && block.raisePrice());
  return null;
}

/** A number between −1 and 1 that stands in no simple relation to the others. */
const arbitrary = (k: number): number => Math.sin(1 + k * k);

/**
 * An arbitrary direction, projected on those that keep the point optimal. The interior-point method ends amid the
 * optimal points, so no bound is in the way. Values may move if their cost is straight, in any way that meets the
 * equations. Multipliers may move in any way that changes no reduced cost that is 0.
 *
 * It assumes that a tie shows as a cost with no curvature at all. It serves to choose among optima, and to warn: no
 * verdict rests on it.
 */
function tieDirectionAt(block: Block, { values, multipliers }: Iterate): Iterate {
  const { variables, matrix, normal, sizes, lower, upper, curvatures, price } = block;
  const isInside = (j: number): boolean => Math.min(values[j] - lower[j], upper[j] - values[j]) > SOLVED * sizes[j];
  const isLevel = (j: number): boolean => {
    const { cost, size } = reducedCost(variables[j], values[j], multipliers);
    return lower[j] < upper[j] && Math.abs(cost) <= SOLVED * (size + SCALE_FLOOR * price);
  };
  const shifts = block.shifts(LEAST_CURVATURE);
  const paid = new Float64Array(values.length);

  const straight = sizes.map((size, j) => (curvatures[j] === 0 && isInside(j) ? size / price : 0));
  const moves = straight.map((scale, j) => scale * price * arbitrary(j));
  normal.factor(straight, shifts);
  for (let k = 0; k < PROJECTIONS; k++) {
    matrix.transposeTimes(paid, normal.solve(matrix.addProduct(new Float64Array(shifts.length), 1, moves)));
    for (let j = 0; j < moves.length; j++) moves[j] -= straight[j] * paid[j];
  }

  const level = sizes.map((size, j) => (isLevel(j) ? size / price : 0));
  const multiplierMoves = shifts.map((_, i) => arbitrary(i));
  normal.factor(level, shifts);
  for (let k = 0; k < PROJECTIONS; k++) {
    const pulls = matrix.transposeTimes(paid, multiplierMoves).map((change, j) => level[j] * change);
    const back = normal.solve(matrix.addProduct(new Float64Array(shifts.length), 1, pulls));
    for (let i = 0; i < multiplierMoves.length; i++) multiplierMoves[i] -= back[i];
  }
  return {
    values: moves.map((move, j) => (Math.abs(move) > SAFE_MARGIN * sizes[j] ? move : 0)),
    multipliers: multiplierMoves.map((turn) => (Math.abs(turn) > SAFE_MARGIN ? turn : 0)),
  };
}
