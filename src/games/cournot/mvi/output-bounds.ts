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
import { exactly } from "../../../numeric/interval.js";
import { CERTIFIED_TOLERANCE, SLIVER } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { areLinear, type SharedConstraint } from "../../shared/data/constraints.js";
import { boundsFromConstraints, CLEARANCE, REMOTE, rowsHeldDown, TOO_REMOTE } from "../../shared/mvi/derived-bounds.js";
import type { Stance } from "../data/conduct.js";
import { capacityOf, costFormula, costOf, isConvexCost, runningMinimum } from "../data/cost.js";
import type { CournotRow } from "../data/market.js";
import type { InverseDemand } from "../demand/form.js";

/** The outputs tried as a bound run from so many halvings of the market's size to so many doublings. */
const TRIED = { halvings: 20, doublings: 30 };

interface Plants {
  readonly plants: readonly CournotRow[];
  readonly demandOf: (row: number) => InverseDemand;
  readonly stances: readonly Stance[];
  readonly taxes: Point;
  readonly constraints: readonly SharedConstraint[];
  /** A point that the bounds must cover. */
  readonly covering?: Point;
}

export function outputCeilings(given: Plants): number[] {
  const { plants, demandOf, covering } = given;
  const lower = plants.map((plant) => plant.min_output ?? 0);
  const turning = turningPoints(given);
  const upper = boundsFrom(turning, given);
  if (covering) {
    // At a given point the price is known, and with it how far each price-taker would go.
    const wider = boundsFrom(withTakersAt(covering, turning, given), given);
    wider.forEach((most, row) => {
      if (most <= TOO_REMOTE * demandOf(row).reach) upper[row] = Math.max(upper[row], most);
    });
  }
  const row = upper.findIndex(
    (most, k) => most > TOO_REMOTE * Math.max(demandOf(k).reach, lower[k], covering?.[k] ?? 0),
  );
  if (row < 0) return upper;
  const state = upper[row] === Infinity ? "has no capacity" : "has a capacity far beyond the market's size";
  const reason =
    turning[row] === Infinity
      ? "its profit cannot be shown to stop rising with its output"
      : "the shared constraints could push its output up without limit";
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
    const headroom = constraints.length > 0 ? boundsFromConstraints(constraints, lower, upper) : null;
    plants.forEach((plant, row) => {
      const own = Math.max(turning[row], headroom?.pushedTo[row] ?? 0);
      const needed = Math.max(runningMinimum(plant), covering?.[row] ?? 0, SLIVER * demandOf(row).reach);
      const bound = CLEARANCE * Math.max(Math.min(own, headroom?.allowed[row] ?? Infinity), needed);
      if (!(REMOTE * bound < upper[row])) return;
      upper[row] = bound;
      changed = headroom !== null;
    });
  }
  return upper;
}

/**
 * A price-taker's bound in equilibrium needs its cost to be convex, and one of two things more:
 * - No constraint keeps it from rising. A far move that gains then means that a small one of its own does.
 * - The firms' joint problem is convex, so that the best point within the bounds is the best of all.
 */
function turningPoints({ plants, demandOf, stances, taxes, constraints }: Plants): number[] {
  const isConcave = (row: number): boolean => stances[row].conduct === 0 || demandOf(row).line !== null;
  const isJointlyConvex =
    constraints.length > 0 &&
    areLinear(constraints) &&
    plants.every((plant, row) => isConcave(row) && hasConvexCost(plant));
  const heldDown = rowsHeldDown(constraints, plants.length);
  return plants.map((plant, row) => {
    const stance = stances[row];
    const isBoundInEquilibrium =
      stance.conduct === 0 && (isJointlyConvex || !heldDown.has(row)) && hasConvexCost(plant);
    const revenue = revenueSeen(demandOf(row), stance, isBoundInEquilibrium ? 1 : stance.conduct);
    return turningPoint(plant, taxes[row], revenue);
  });
}

/** The turning points, with each price-taker's raised to where its marginal cost passes the price at a point. */
function withTakersAt(
  point: Point,
  turning: readonly number[],
  { plants, demandOf, stances, taxes }: Plants,
): number[] {
  const total = sum(point);
  const led = sum(point.filter((_, row) => stances[row].leads));
  return plants.map((plant, row) => {
    const { keep, conduct, leads } = stances[row];
    if (conduct > 0) return turning[row];
    const demand = demandOf(row);
    const price = keep * demand.value(leads ? led : total);
    // A flat cost that meets the price but for rounding gains nothing by going on.
    const most = price - CERTIFIED_TOLERANCE * Math.abs(price);
    const revenue = { most: () => most, fall: 0, isStraight: true, reach: demand.reach };
    return Math.max(turning[row], turningPoint(plant, taxes[row], revenue));
  });
}

/** Over all the outputs that the plant could ever have. */
function hasConvexCost(plant: CournotRow): boolean {
  const { fixed_cost, min_output = 0, quadratic_cost = 0, cost_curve } = plant;
  if (min_output === 0 && (fixed_cost || runningMinimum(plant) > 0)) return false;
  if (cost_curve) return isConvexCost(costOf(plant, 0, 0, capacityOf(plant)));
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
  readonly reach: number;
}

/**
 * Marginal revenue as a firm sees it, if the price is at most that of `counted` times the plant's output. Its rivals and its other
 * plants only lower that, since they produce no less than 0 and the price never rises with output.
 */
function revenueSeen(
  demand: InverseDemand,
  { keep, conduct, forward, leads }: Stance,
  counted: number,
): MarginalRevenue {
  const { line, reach } = demand;
  // A leader's price falls more slowly than demand does, so nothing but the price itself bounds its marginal revenue.
  if (!line || leads) {
    const most = (output: number): number => (output < forward ? Infinity : keep * demand.value(counted * output));
    return { most, fall: 0, isStraight: false, reach };
  }
  const fall = keep * (counted + conduct) * line.slope;
  const first = keep * (line.intercept + conduct * line.slope * forward);
  return { most: (output) => first - fall * output, fall, isStraight: true, reach };
}

/** An output from which on marginal cost exceeds marginal revenue. Infinite if none can be shown. */
function turningPoint(plant: CournotRow, tax: number, revenue: MarginalRevenue): number {
  if (plant.cost_curve) return Infinity;
  const { marginal_cost = 0, quadratic_cost = 0 } = plant;
  const formula = costFormula(plant);
  const slope = formula ? derivative(formula, 0) : constant(0);
  if (!formula && revenue.isStraight) {
    const [lead, closing] = [revenue.most(0) - marginal_cost - tax, revenue.fall + 2 * quadratic_cost];
    if (closing === 0 && lead < 0) return 0;
    return closing > 0 ? Math.max(0, lead / closing) : Infinity;
  }

  const [slopes, curvatures] = [slope, derivative(slope, 0)].map(encloser);
  for (let output = revenue.reach / 2 ** TRIED.halvings; output < revenue.reach * 2 ** TRIED.doublings; output *= 2) {
    const beyond = [{ lo: output, hi: Infinity }];
    // The formula's slope counts at its least from here on; or as it is here, if cost provably keeps gaining on revenue.
    const keepsGaining = curvatures(beyond).lo + 2 * quadratic_cost + revenue.fall >= 0;
    const least = keepsGaining
      ? slopes([exactly(output)]).lo
      : 2 * quadratic_cost + revenue.fall >= 0
        ? slopes(beyond).lo
        : -Infinity;
    if (marginal_cost + tax + 2 * quadratic_cost * output + least > revenue.most(output)) return output;
  }
  return Infinity;
}
