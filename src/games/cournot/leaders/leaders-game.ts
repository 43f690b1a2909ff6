/** Leaders move first, together, and foresee the equilibrium of the others. That leaves them a Cournot game on a residual demand. */

import type { Point } from "../../../mvi/general/field.js";
import { Budget } from "../../../numeric/budget.js";
import type { Formulation } from "../../roles/formulations.js";
import type { Reply, ReplyRequest } from "../../roles/objectives.js";
import type { InverseDemand } from "../demand/inverse-demand.js";
import { KinkedDemand } from "../demand/kinked.js";

export type LeadersGame = ClosedFormGame | SearchedGame;

interface OnResidualDemand<Demand> {
  /** The price at each total of the leaders' outputs. */
  readonly residual: Demand;
  /** The point with the followers' outputs filled in, given the leaders'. */
  completed(point: Point): number[];
}

/** The residual demand is a curve through points, so the leaders are solved and certified like any firms on one. */
export interface ClosedFormGame extends OnResidualDemand<KinkedDemand> {
  readonly method: "closed-form";
}

/** The residual demand is known only point by point, so the one leader's best output has a search of its own. */
export interface SearchedGame extends OnResidualDemand<InverseDemand> {
  readonly method: "search";
  bestReply(point: Point, request: ReplyRequest): Reply;
  formulate(budget: Budget): Formulation;
}
