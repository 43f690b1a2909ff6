/**
 * Under isoelastic demand the price can run away as output falls, until costs are lost in the rounding of revenue. Every gain then
 * looks small beside turnover, though there may be no equilibrium at all. This test is exact, and does not measure a gain.
 */

import { totalOver } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { contains } from "../../../numeric/interval.js";
import { FEASIBILITY_TOLERANCE, ROUNDING } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { constraintSize, type SharedConstraint } from "../../shared/data/constraints.js";
import { lastMarginalCost } from "../data/cost.js";
import { type Oligopoly, stakedOutput } from "../data/oligopoly.js";

/**
 * Whether some firm surely gains by cutting output. One that could save a cost by doing so needs a marginal revenue above 0, which is
 * `1 / conduct > flexibility × exposure / total`. If the sum of those conditions fails, so does one of them.
 *
 * It assumes that all firms move at once, and that no constraint binds. Otherwise, or under other demand, it says false.
 */
export function isRunaway(oligopoly: Oligopoly, point: Point): boolean {
  const { commonDemand, owners, behaviours, costs, constraints } = oligopoly;
  const flexibility = commonDemand?.flexibility;
  if (!flexibility || behaviours.some(({ leads }) => leads) || constraints.some((each) => binds(each, point)))
    return false;
  const savesByCutting = (row: number): boolean =>
    costs[row].some((piece) => contains(piece, point[row]) && point[row] > piece.lo) &&
    lastMarginalCost(costs[row], point[row]) > 0;
  const free = owners.filter(({ rows }) => rows.some(savesByCutting));
  const inverseConducts = sum(free.map(({ rows }) => 1 / behaviours[rows[0]].conduct));
  const exposure = sum(
    free.map(
      (owner) => totalOver(owner, point) + stakedOutput(oligopoly, owner, point) - behaviours[owner.rows[0]].forward,
    ),
  );
  return free.length > 0 && inverseConducts * (1 - ROUNDING) <= (flexibility * exposure) / sum(point);
}

function binds(constraint: SharedConstraint, point: Point): boolean {
  const value = constraint.value(point);
  const slack = FEASIBILITY_TOLERANCE * constraintSize(constraint, point);
  return !(constraint.min + slack < value && value < constraint.max - slack);
}
