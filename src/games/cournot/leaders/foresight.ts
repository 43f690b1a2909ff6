/** Leaders move first, together, and foresee the equilibrium of the others. That leaves them a Cournot game on a residual demand. */

import { InputError } from "../../../model/errors/input-error.js";
import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { isQuadratic, slopeAt } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import type { Formulation } from "../../roles/formulations.js";
import type { Reply, ReplyRequest } from "../../roles/objectives.js";
import { isConvexCost } from "../data/cost.js";
import type { Industry } from "../data/industry.js";
import type { InverseDemand } from "../demand/form.js";
import { stretchesOfDemand } from "../demand/kinked.js";
import { Followers } from "./followers.js";
import { SoleLeader } from "./sole-leader.js";
import { straightForesight } from "./straight.js";

export interface Foresight {
  /** The price at each total of the leaders' outputs. */
  readonly residual: InverseDemand;
  /** The point with the followers' outputs filled in, given the leaders'. */
  completed(point: Point): number[];
  /** Where the residual demand has no closed form: the one leader's best reply, and the whole search. */
  readonly bestReply?: (point: Point, request: ReplyRequest) => Reply;
  formulate?(budget: Budget): Formulation | null;
}

/** Null if nobody leads. Throws an `InputError` where the followers' equilibrium could not be foreseen. */
export function foresightOf(industry: Industry): Foresight | null {
  const { owners, stances, costs, commonDemand: demand } = industry;
  if (!stances.some(({ leads }) => leads)) return null;
  const [leaders, followers] = [true, false].map((leads) =>
    owners.filter(({ rows }) => stances[rows[0]].leads === leads),
  );
  const refuse = (row: number, cause: string, remedy: string): never => {
    throw new InputError({ row, column: "leader", cause, remedy });
  };
  const [first] = leaders[0].rows;
  if (!demand)
    return refuse(first, "Leaders cannot be combined with firms' own demand lines.", "Give one demand for all.");
  const lumpy = followers.flatMap(({ rows }) => rows).find((row) => !isConvexCost(costs[row]));
  if (lumpy !== undefined) {
    refuse(
      lumpy,
      "This follower has a fixed cost, a minimum if running or economies of scale, so the followers may have several equilibria or none.",
      "Make it a leader, or give it a convex cost.",
    );
  }
  const strategic = followers.find(({ rows }) => stances[rows[0]].conduct > 0);
  if (demand.stretches && strategic) {
    refuse(
      strategic.rows[0],
      "On a demand curve or under a price cap, strategic followers may have several equilibria or none.",
      "Make this firm a leader or a price-taker.",
    );
  }
  if (costs.every(isQuadratic) && stretchesOfDemand(demand).every(({ price }) => price.line))
    return straightForesight(industry, followers, demand);
  const { rows } = leaders[0];
  if (demand.stretches)
    refuse(first, "Leaders cannot be combined with a cap on isoelastic demand.", "Give the demand as a curve.");
  if (leaders.length > 1)
    refuse(
      leaders[1].rows[0],
      "With isoelastic demand or cost formulas there can be only one leader.",
      "Merge the leaders, or give demand and costs as curves.",
    );
  if (
    stances[first].conduct < 1 ||
    stances[first].forward !== 0 ||
    (rows.length > 1 && !rows.every((row) => isQuadratic(costs[row])))
  ) {
    refuse(
      first,
      "With isoelastic demand or cost formulas, a leader can have no conduct or forward sales, and a formula only if it has one plant.",
      "Give demand and costs as curves.",
    );
  }
  const unruly = followers.find((owner) => !hasFallingShare(industry, owner, demand));
  if (unruly) {
    refuse(
      unruly.rows[0],
      "Under isoelastic demand, a strategic follower that has bought forward or has a marginal cost below 0 may have several replies.",
      "Make it a price-taker, or give demand as a curve.",
    );
  }
  return new SoleLeader(industry, leaders[0], new Followers(industry, followers));
}

/**
 * What `Followers` assumes of a follower with convex costs. On a line its output falls as the total rises. Under isoelastic demand its
 * share is `forward / total + (1 − marginal cost / price) / (conduct × flexibility)`, in which both parts fall unless they are negative.
 * A negative cost does no harm if marginal revenue never is negative, for then those units are always made.
 */
function hasFallingShare({ stances, costs }: Industry, { rows }: Owner, { flexibility }: InverseDemand): boolean {
  const { conduct, forward } = stances[rows[0]];
  if (!flexibility || conduct === 0) return true;
  const isPaidToProduce = rows.some((row) =>
    costs[row].some((piece) => piece.lo < piece.hi && slopeAt(piece, piece.lo) < 0),
  );
  return forward >= 0 && (!isPaidToProduce || conduct * flexibility <= 1);
}
