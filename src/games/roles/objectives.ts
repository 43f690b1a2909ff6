/** The role that the certificate needs of a game: what each firm maximises, and what it could gain. */

import type { Owner } from "../../model/rows.js";
import type { Limit } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import type { Piecewise } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";

/**
 * What each firm maximises. That decides what is an equilibrium and what a limit is worth, and need not be the profit
 * that its accounts show. It comes straight from demand and costs, and shares nothing with the search.
 */
export interface Objectives {
  deviationsAt(point: Point): (owner: Owner) => Deviation;
  /** A proof that a point is no equilibrium, where prices have run so high that the gains cannot show it. False proves nothing. */
  isRunaway?(point: Point): boolean;
  /** Whether a reply stops only where the search for it does, so that the owner would gain more by going further. */
  isCutShort?(point: Point, owner: Owner, reply: Point): boolean;
  /** A quick proof that an owner gains nothing, whatever it does alone. False proves nothing. */
  isBestAt?(point: Point): (owner: Owner) => boolean;
  /** One for each of an owner's rows. */
  incentivesAt(point: Point): (owner: Owner) => Incentive[];
}

/** A firm's loss (minus its objective, up to a constant) as a function of its own decisions, rivals held fixed. */
export interface Deviation {
  /** One term for each of the firm's rows, then one for each form. The loss is their sum. */
  readonly terms: readonly Piecewise[];
  /** Weighted sums of the firm's decisions. */
  readonly forms: readonly (readonly number[])[];
  /**
   * For a firm that is idle where the price is infinite: the loss of each row if it alone enters. The best entry is then
   * so small that a search over all the rows would lose it in rounding.
   */
  readonly entries?: readonly Piecewise[];
  /** A loss that is not separable has no terms, and is minimised in a way of its own. It allows no shared constraints. */
  bestReply?(request: ReplyRequest): Reply;
  /** The firm's revenue plus its cost at the given decisions, to which tolerances are relative. If idle, a sliver. */
  turnover(own: Point): number;
}

/** The best that some firms can do together, each against the others' old decisions. */
export interface Reply {
  readonly gain: number;
  /** For their rows, in order. */
  readonly decisions: Point;
  /** Whether no reply gains more, to within the precision asked for. */
  readonly proven: boolean;
  /** Failing that, whether it meets the first- and second-order conditions, and a wide search found no better. */
  readonly isLocalBest?: boolean;
  /** Whether a long search could yet prove it, which was deferred as asked. */
  readonly isSearchLeft?: boolean;
}

export interface ReplyRequest {
  readonly budget: Budget;
  /** In money. */
  readonly precision: number;
  /** Any gain above this is answer enough. */
  readonly enough: number;
  /** Whether a reply that is locally best may be given without a long search for its proof. */
  readonly defersSearch?: boolean;
}

/** What pulls at one row's decision, and what holds it. */
export interface Incentive {
  /** The slope of the owner's objective over the last unit and over the next, as if no limit stood there. */
  readonly below: number;
  readonly above: number;
  /** The limits that the decision sits at. */
  readonly floor: Limit | null;
  readonly ceiling: Limit | null;
}
