/**
 * Under isoelastic demand the price can run away as output falls, until costs are lost in the rounding of revenue. Every gain then
 * looks small beside turnover, though there may be no equilibrium at all. This test is exact, and does not measure a gain.
 */

import { totalOver } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { contains } from "../../../numeric/interval.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { type SharedConstraint, slackOf } from "../../shared/data/constraints.js";
import { lastMarginalCost } from "../data/cost.js";
import type { Oligopoly } from "../data/oligopoly.js";

/**
 * Whether the firms that run surely gain by all cutting output in proportion. Over the running firms, output times marginal revenue
 * sums to at most `revenue × (1 − flexibility / Σ (1 / conduct))`, by Cauchy and Schwarz. If that is not above 0, and output times
 * marginal cost sums to more than 0, the first-order conditions fail.
 *
 * It assumes that all firms move at once, and that none has sold forward. There must be room to halve every output, so that no
 * equilibrium at a limit is anywhere near. Otherwise, or under other demand, it says false.
 */
export function isRunaway(oligopoly: Oligopoly, point: Point): boolean {
  const { commonDemand, owners, behaviours, costs } = oligopoly;
  const flexibility = commonDemand?.flexibility;
  if (!flexibility || behaviours.some(({ leads }) => leads)) return false;
  const firms = owners.filter((owner) => totalOver(owner, point) > 0).map(({ rows }) => behaviours[rows[0]]);
  if (firms.some(({ forward }) => forward > 0)) return false;
  if (flexibility < sum(firms.map(({ conduct }) => 1 / conduct)) * (1 - ROUNDING)) return false;

  const rows = [...behaviours.keys()].filter((row) => point[row] > 0);
  const canHalve = (row: number): boolean =>
    costs[row].some((piece) => contains(piece, point[row]) && contains(piece, point[row] / 2));
  // A marginal cost that is about to cross 0 may be above it by rounding alone, at a true equilibrium.
  const leastMarginalCost = (row: number): number =>
    Math.min(lastMarginalCost(costs[row], point[row]), lastMarginalCost(costs[row], point[row] / 2));
  const saving = sum(rows.map((row) => (point[row] * leastMarginalCost(row)) / behaviours[row].keep));
  return saving > 0 && rows.every(canHalve) && constraintsAllowHalving(oligopoly, point);
}

/** One that binds must be linear, to hold all the way. It adds the firms' conditions up as they are, so they must keep equal shares. */
function constraintsAllowHalving({ constraints, behaviours }: Oligopoly, point: Point): boolean {
  const halved = Array.from(point, (output) => output / 2);
  const keepAlike = behaviours.every(({ keep }) => keep === behaviours[0].keep);
  return constraints.every(
    (each) =>
      roomIn(each, halved) >= -slackOf(each, halved) &&
      (roomIn(each, point) > slackOf(each, point) || (each.linear !== null && keepAlike)),
  );
}

/** How far a constraint is from its nearer bound. Below 0 if it is broken. */
function roomIn(constraint: SharedConstraint, point: Point): number {
  const value = constraint.value(point);
  return Math.min(value - constraint.min, constraint.max - value);
}
