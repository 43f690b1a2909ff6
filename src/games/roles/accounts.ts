/** The role that results need of a game: what is sold, paid and earned. */

import type { Region } from "../../brb/collector.js";
import type { Owner } from "../../model/rows.js";
import type { ConstraintOutcome, Equilibrium, MarketOutcome } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import type { Interval } from "../../numeric/interval.js";
import type { Incentive } from "./objectives.js";

/** What is sold, paid and earned at a point. Nothing here bears on whether it is an equilibrium. */
export interface Accounts {
  /** What each row sells. */
  quantitiesAt(point: Point): Point;
  /** One for each of an owner's rows. */
  rowsAt(point: Point): (owner: Owner) => Account[];
  /** One for each place where the good is sold. */
  marketsAt(point: Point): MarketAccount[];
  networkAt?(point: Point): NetworkAccount;
  /** The mean over all that is sold. */
  priceAt(point: Point): number;
  /** Holds that price at every point of a region. */
  priceRange(region: Region): Interval;
  /** An owner's markup, from its rows. */
  lerner(accounts: readonly Account[], incentives: readonly Incentive[]): number | null;
}

/** One row's figures at a point. */
export interface Account {
  readonly quantity: number;
  readonly price: number;
  /** With any tax per unit; without a share of the price, or sunk cost. */
  readonly cost: number;
  readonly sunkCost: number;
  readonly marginalCost: number;
}

export interface MarketAccount extends MarketOutcome {
  /** Null where demand does not define it. */
  readonly consumerSurplus: number | null;
}

/** What linked markets add to the accounts. Their shared constraints are priced with their links. */
export interface NetworkAccount
  extends Shadows,
    Required<Pick<Equilibrium, "markets" | "links" | "sales" | "congestionRent">> {}

/** What the shared constraints are worth. */
export interface Shadows {
  readonly constraints: ConstraintOutcome[];
  /** What they charge for a unit of each row's decision. */
  readonly charges: Float64Array;
}
