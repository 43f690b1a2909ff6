/** Picks how the leaders' game is solved, and checks what each method assumes. */

import { InputError } from "../../../model/errors/input-error.js";
import type { Owner } from "../../../model/rows.js";
import { isProvablyConvex, isQuadratic, slopeAt } from "../../../mvi/pieces/piece.js";
import type { Oligopoly } from "../data/oligopoly.js";
import type { InverseDemand } from "../demand/inverse-demand.js";
import { asSmooth, stretchesOfDemand } from "../demand/inverse-demand.js";
import { Followers } from "./followers.js";
import type { LeadersGame } from "./leaders-game.js";
import { piecewiseLinearGame } from "./piecewise-linear.js";
import { SoleLeader } from "./sole-leader.js";

/** Null if nobody leads. Throws an `InputError` where the followers' equilibrium could not be foreseen. */
export function leadersGameOf(oligopoly: Oligopoly): LeadersGame | null {
  const { owners, behaviours, commonDemand: demand } = oligopoly;
  if (!behaviours.some(({ leads }) => leads)) return null;
  const leaders = owners.filter(({ rows }) => behaviours[rows[0]].leads);
  const followers = owners.filter(({ rows }) => !behaviours[rows[0]].leads);
  if (!demand)
    refuse(leaders[0].rows[0], "Leaders cannot be combined with firms' own demand lines.", "Give one demand for all.");
  requireOnePrice(oligopoly, followers, demand);
  if (isPiecewiseLinear(oligopoly, demand)) return piecewiseLinearGame(oligopoly, followers, demand);
  requireSoleLeader(oligopoly, leaders, demand);
  requireFallingShares(oligopoly, followers, demand);
  return new SoleLeader(oligopoly, leaders[0], new Followers(oligopoly, followers, asSmooth(demand)));
}

function refuse(row: number, cause: string, remedy: string): never {
  throw new InputError({ row, column: "leader", cause, remedy });
}

/** Both methods assume that the followers' equilibrium has one price. That needs convex costs and, if demand has kinks, price-takers. */
function requireOnePrice({ costs, behaviours }: Oligopoly, followers: readonly Owner[], demand: InverseDemand): void {
  const nonconvex = followers.flatMap(({ rows }) => rows).find((row) => !isProvablyConvex(costs[row]));
  if (nonconvex !== undefined) {
    refuse(
      nonconvex,
      "This follower has a fixed cost, a minimum if running or economies of scale, so the followers may have several equilibria or none.",
      "Make it a leader, or give it a convex cost.",
    );
  }
  const strategic = followers.find(({ rows }) => behaviours[rows[0]].conduct > 0);
  if (demand.stretches && strategic) {
    refuse(
      strategic.rows[0],
      "On a demand curve or under a price cap, strategic followers may have several equilibria or none.",
      "Make this firm a leader or a price-taker.",
    );
  }
}

/** Whether demand and every marginal cost are straight in stretches. The residual demand then is too. */
function isPiecewiseLinear({ costs }: Oligopoly, demand: InverseDemand): boolean {
  return costs.every(isQuadratic) && stretchesOfDemand(demand).every(({ price }) => price.line);
}

/** What `SoleLeader` assumes: smooth demand, and one leader, which maximises its true profit, and whose plants can be merged. */
function requireSoleLeader({ costs, behaviours }: Oligopoly, leaders: readonly Owner[], demand: InverseDemand): void {
  const { rows } = leaders[0];
  if (demand.stretches)
    refuse(rows[0], "Leaders cannot be combined with a cap on isoelastic demand.", "Give the demand as a curve.");
  if (leaders.length > 1) {
    refuse(
      leaders[1].rows[0],
      "With isoelastic demand or cost formulas there can be only one leader.",
      "Merge the leaders, or give demand and costs as curves.",
    );
  }
  const { conduct, forward } = behaviours[rows[0]];
  const maximisesProfit = conduct === 1 && forward === 0;
  const canMergePlants = rows.length === 1 || rows.every((row) => isQuadratic(costs[row]));
  if (maximisesProfit && canMergePlants) return;
  refuse(
    rows[0],
    "With isoelastic demand or cost formulas, a leader can have no conduct or forward sales, and a formula only if it has one plant.",
    "Give demand and costs as curves.",
  );
}

function requireFallingShares(oligopoly: Oligopoly, followers: readonly Owner[], demand: InverseDemand): void {
  const rising = followers.find((owner) => !hasFallingShare(oligopoly, owner, demand));
  if (!rising) return;
  refuse(
    rising.rows[0],
    "Under isoelastic demand, a strategic follower that has bought forward or has a marginal cost below 0 may have several replies.",
    "Make it a price-taker, or give demand as a curve.",
  );
}

/**
 * What `Followers` assumes of a follower with convex costs. On a line its output falls as the total rises. Under isoelastic demand its
 * share is `forward / total + (1 − marginal cost / price) / (conduct × flexibility)`, in which both parts fall unless they are negative.
 * A negative cost does no harm if marginal revenue never is negative, for then those units are always made.
 */
function hasFallingShare({ behaviours, costs }: Oligopoly, { rows }: Owner, { flexibility }: InverseDemand): boolean {
  const { conduct, forward } = behaviours[rows[0]];
  if (!flexibility || conduct === 0) return true;
  const isPaidToProduce = rows.some((row) =>
    costs[row].some((piece) => piece.lo < piece.hi && slopeAt(piece, piece.lo) < 0),
  );
  return forward >= 0 && (!isPaidToProduce || conduct * flexibility <= 1);
}
