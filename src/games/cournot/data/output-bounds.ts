/**
 * Bounds for plants with no capacity. Past its bound a plant gains by producing less, whatever the others do, and may do so
 * without breaking a constraint. So the bound cuts off no equilibrium, and no best deviation, single or joint.
 *
 * A price-taker sees no fall in the price, so it may have no such bound. It then gets one that holds only in equilibrium, where
 * the price has fallen with its output. That cuts off deviations, and is used only where a small move shows whatever a large one would.
 */

import { derivative } from "../../../formula/differentiate.js";
import { encloser } from "../../../formula/enclose.js";
import { constant } from "../../../formula/expression.js";
import { InputError } from "../../../model/errors/input-error.js";
import type { Point } from "../../../mvi/general/field.js";
import { isProvablyConvex } from "../../../mvi/pieces/piece.js";
import { noteWork, WORK_OF_A_SOLUTION } from "../../../numeric/budget.js";
import { exactly } from "../../../numeric/interval.js";
import { CERTIFIED_TOLERANCE, SLIVER } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { areLinear, effectiveConstraints, type SharedConstraint } from "../../shared/data/constraints.js";
import { boundsFromConstraints, CLEARANCE, REMOTE, rowsHeldDown, TOO_REMOTE } from "../../shared/mvi/derived-bounds.js";
import type { InverseDemand } from "../demand/inverse-demand.js";
import type { Behaviour } from "./conduct.js";
import { capacityOf, costFormula, costOf, runningMinimum } from "./cost.js";
import type { CournotRow } from "./market.js";

/** The outputs tried as a bound run from so many halvings of the market's size to so many doublings. */
const TRIED = { halvings: 20, doublings: 30 };

interface Plants {
  readonly plants: readonly CournotRow[];
  readonly demandOf: (row: number) => InverseDemand;
  readonly behaviours: readonly Behaviour[];
  readonly taxes: Point;
  readonly constraints: readonly SharedConstraint[];
  /** A point that the bounds must cover. */
  readonly covering?: Point;
}

export function outputBounds(given: Plants): number[] {
  const { plants, demandOf, covering } = given;
  const lower = plants.map((plant) => plant.min_output ?? 0);
  const turning = turningPoints(given, constraintsInPlay(given));
  const upper = boundsFrom(turning, given);
  if (covering) {
    // At a given point the price is known, and with it how far each price-taker would go.
    const wider = boundsFrom(withTakersAt(covering, turning, given), given);
    wider.forEach((most, row) => {
      if (most <= TOO_REMOTE * demandOf(row).marketSize) upper[row] = Math.max(upper[row], most);
    });
  }
  const row = upper.findIndex(
    (most, k) => most > TOO_REMOTE * Math.max(demandOf(k).marketSize, lower[k], covering?.[k] ?? 0),
  );
  if (row < 0) return upper;
  const state =
    capacityOf(plants[row]) === Infinity ? "has no capacity" : "has a capacity far beyond the market's size";
  const reason =
    turning[row] < Infinity && given.constraints.length > 0
      ? "the shared constraints could push its output up without limit"
      : "its profit cannot be shown to stop rising with its output";
  throw new InputError({
    row,
    column: "capacity",
    cause: `This row ${state}, and ${reason}.`,
    remedy: "Give it a capacity that it could really reach.",
  });
}

/** Each row's capacity, or a bound past both its turning point and whatever the constraints ask of it, if that is far lower. */
function boundsFrom(turning: readonly number[], { plants, demandOf, constraints, covering }: Plants): number[] {
  const lower = plants.map((plant) => plant.min_output ?? 0);
  const upper = plants.map(capacityOf);
  // One plant's bound can limit how far a constraint pushes another.
  for (let changed = true; changed; ) {
    changed = false;
    const fromConstraints = constraints.length > 0 ? boundsFromConstraints(constraints, lower, upper) : null;
    plants.forEach((plant, row) => {
      const own = Math.max(turning[row], fromConstraints?.pushedTo[row] ?? 0);
      const needed = Math.max(runningMinimum(plant), covering?.[row] ?? 0, SLIVER * demandOf(row).marketSize);
      const bound = CLEARANCE * Math.max(Math.min(own, fromConstraints?.allowed[row] ?? Infinity), needed);
      if (!(REMOTE * bound < upper[row])) return;
      upper[row] = bound;
      changed = fromConstraints !== null;
    });
  }
  return upper;
}

/** Leaves out the constraints that hold with room throughout the bounds of the market without them, and so bind in no equilibrium. */
function constraintsInPlay(given: Plants): readonly SharedConstraint[] {
  const { plants, constraints, behaviours } = given;
  // Only a price-taker's turning point rests on them.
  if (constraints.length === 0 || behaviours.every(({ conduct }) => conduct !== 0)) return constraints;
  const lower = plants.map((plant) => plant.min_output ?? 0);
  const upper = boundsFrom(turningPoints(given, []), given);
  const effective = effectiveConstraints(constraints, lower, upper);
  return constraints.filter(({ linear }) => !linear || effective.includes(linear));
}

/**
 * Each plant's turning point: an output past which it loses on every further unit.
 *
 * A price-taker's bound in equilibrium needs its cost to be convex, and one of two things more:
 * - No constraint keeps it from rising. A far move that gains then means that a small one of its own does.
 * - The firms' joint problem is convex, so that the best point within the bounds is the best of all.
 */
function turningPoints(
  { plants, demandOf, behaviours, taxes }: Plants,
  constraints: readonly SharedConstraint[],
): number[] {
  const isConcave = (row: number): boolean => behaviours[row].conduct === 0 || demandOf(row).line !== null;
  const isJointlyConvex =
    constraints.length > 0 &&
    areLinear(constraints) &&
    plants.every((plant, row) => isConcave(row) && hasConvexCost(plant));
  const heldDown = rowsHeldDown(constraints);
  return plants.map((plant, row) => {
    noteWork(WORK_OF_A_SOLUTION);
    const behaviour = behaviours[row];
    const isBoundInEquilibrium =
      behaviour.conduct === 0 && (isJointlyConvex || !heldDown.has(row)) && hasConvexCost(plant);
    const revenue = revenueSeen(demandOf(row), behaviour, isBoundInEquilibrium ? 1 : behaviour.conduct);
    return turningPoint(plant, taxes[row], revenue);
  });
}

/** The turning points, with each price-taker's raised to where its marginal cost passes the price at a point. */
function withTakersAt(
  point: Point,
  turning: readonly number[],
  { plants, demandOf, behaviours, taxes }: Plants,
): number[] {
  const total = sum(point);
  const leaderOutput = sum(point.filter((_, row) => behaviours[row].leads));
  return plants.map((plant, row) => {
    const { keep, conduct, leads } = behaviours[row];
    if (conduct > 0) return turning[row];
    const demand = demandOf(row);
    const price = keep * demand.value(leads ? leaderOutput : total);
    // A flat cost that meets the price but for rounding gains nothing by going on.
    const most = price - CERTIFIED_TOLERANCE * Math.abs(price);
    const revenue = { most: () => most, fall: 0, isStraight: true, marketSize: demand.marketSize };
    return Math.max(turning[row], turningPoint(plant, taxes[row], revenue));
  });
}

/** Over all the outputs that the plant could ever have. */
function hasConvexCost(plant: CournotRow): boolean {
  const { fixed_cost, min_output = 0, quadratic_cost = 0, cost_curve } = plant;
  if (min_output === 0 && (fixed_cost || runningMinimum(plant) > 0)) return false;
  if (cost_curve) return isProvablyConvex(costOf(plant, 0, 0, capacityOf(plant)));
  const formula = costFormula(plant);
  const outputs = [{ lo: 0, hi: capacityOf(plant) }];
  return 2 * quadratic_cost + (formula ? encloser(derivative(derivative(formula, 0), 0))(outputs).lo : 0) >= 0;
}

/** A bound on a plant's marginal revenue, which never rises with its output. */
interface MarginalRevenue {
  most(output: number): number;
  /** It falls at least this fast, and exactly so if it is straight. */
  readonly fall: number;
  readonly isStraight: boolean;
  /** An output of the market's size. */
  readonly marketSize: number;
}

/**
 * Marginal revenue as a firm sees it, if the price is at most that of `counted` times the plant's output. Its rivals and its other
 * plants only lower that, since they produce no less than 0 and the price never rises with output.
 */
function revenueSeen(
  demand: InverseDemand,
  { keep, conduct, forward, leads }: Behaviour,
  counted: number,
): MarginalRevenue {
  const { line, marketSize } = demand;
  // A leader's price falls more slowly than demand does, so nothing but the price itself bounds its marginal revenue.
  if (!line || leads) {
    const most = (output: number): number => (output < forward ? Infinity : keep * demand.value(counted * output));
    return { most, fall: 0, isStraight: false, marketSize };
  }
  const fall = keep * (counted + conduct) * line.slope;
  const first = keep * (line.intercept + conduct * line.slope * forward);
  return { most: (output) => first - fall * output, fall, isStraight: true, marketSize };
}

/** An output from which on marginal cost exceeds marginal revenue. Infinite if none can be shown. */
function turningPoint(plant: CournotRow, tax: number, revenue: MarginalRevenue): number {
  if (plant.cost_curve) return Infinity;
  const { marginal_cost = 0, quadratic_cost = 0 } = plant;
  const formula = costFormula(plant);
  const slope = formula ? derivative(formula, 0) : constant(0);
  if (!formula && revenue.isStraight) {
    const firstProfit = revenue.most(0) - marginal_cost - tax;
    const closing = revenue.fall + 2 * quadratic_cost;
    if (closing === 0 && firstProfit < 0) return 0;
    return closing > 0 ? Math.max(0, firstProfit / closing) : Infinity;
  }

  const slopes = encloser(slope);
  const curvatures = encloser(derivative(slope, 0));
  /** The formula's slope counts as it is here, if cost provably keeps gaining on revenue; or else at its least from here on. */
  const slopeCounted = (output: number): number => {
    const beyond = [{ lo: output, hi: Infinity }];
    if (curvatures(beyond).lo + 2 * quadratic_cost + revenue.fall >= 0) return slopes([exactly(output)]).lo;
    return 2 * quadratic_cost + revenue.fall >= 0 ? slopes(beyond).lo : -Infinity;
  };
  const first = revenue.marketSize / 2 ** TRIED.halvings;
  const last = revenue.marketSize * 2 ** TRIED.doublings;
  for (let output = first; output < last; output *= 2) {
    const least = slopeCounted(output);
    if (marginal_cost + tax + 2 * quadratic_cost * output + least > revenue.most(output)) return output;
  }
  return Infinity;
}
