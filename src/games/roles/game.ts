/** What the analyses need of a market, whichever game is played in it. */

import type { StructuredMvi } from "../../brb/choose.js";
import type { Region } from "../../brb/collector.js";
import type { Corners } from "../../brb/loop.js";
import type { MarketBase } from "../../model/market.js";
import type { Owner } from "../../model/rows.js";
import type { ConstraintOutcome, Equilibrium, Limit, MarketOutcome, Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import type { Piecewise } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import type { Interval } from "../../numeric/interval.js";
import type { SharedConstraint } from "../shared/data/constraints.js";
import type { Lemma } from "../shared/mvi/lemma.js";

/** One of a method's assumptions, and whether it is proven on the whole box. */
export interface Assumption {
  readonly name: string;
  readonly proven: boolean;
  /** The evidence, or what is done about it. */
  readonly detail: string;
}

/** What the shared constraints are worth. */
export interface Shadows {
  readonly constraints: ConstraintOutcome[];
  /** What they charge for a unit of each row's decision. */
  readonly charges: Float64Array;
}

/** A market as an MVI. Its variables need not be the rows: an owner's plants may act as one. */
export interface Formulation {
  readonly mvi: StructuredMvi;
  /** Each row's decision, given the MVI's variables. */
  pointOf(variables: number[]): number[];
  /** The bounds on each row that follow from bounds on the variables. */
  cornersOf(box: Corners): Corners;
  /** If the variables leave some rows open: the extremes of the other points that they stand for, beside this one. */
  variantsOf?(point: Point): Point[];
  /** The range of the sum of the rows' decisions, if that differs from the range of the variables' sum. */
  totalOf?(range: Interval): Interval;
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
}

export interface ReplyRequest {
  readonly budget: Budget;
  /** In money. */
  readonly precision: number;
  /** Any gain above this is answer enough. */
  readonly enough: number;
}

export interface Ties {
  readonly points: readonly Point[];
  /** Whether it is proven that there are none beyond these. */
  readonly isComplete: boolean;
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
  contentAt?(point: Point): (owner: Owner) => boolean;
  /** One for each of an owner's rows. */
  incentivesAt(point: Point): (owner: Owner) => Incentive[];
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

/** A whole point for some claimed decisions, or why there is none. Null if that could not be decided. */
export type Completion = { readonly point: Point } | { readonly faults: readonly string[] } | null;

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

/** A point starts with each row's decision. A game that has `completed` follows those with the rest of its state. */
export interface Game {
  readonly market: MarketBase;
  readonly owners: readonly Owner[];
  /** Each row's plant or product name. */
  readonly names: readonly string[];
  /** The bounds on each row's decision. An unlimited one is replaced by one that cannot bind. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];
  readonly objectives: Objectives;
  readonly accounts: Accounts;

  /** For the `response` parts. Every constraint must be linear. Null if the budget runs out. */
  formulate(budget: Budget): Formulation | null;
  /** The MVI in formulas, for the `monotonic` parts. Throws an `InputError` if a cost is not continuous. */
  formulas(): Formulas;
  /** What in the market only the `monotonic` parts can take, besides a constraint that is not linear. */
  readonly needsMonotonic?: string;
  /** What the paper says of this game's MVI, if anything. */
  lemma?(): Lemma;

  /** The nearest point within each row's own bounds. A decision that is at a limit but for rounding goes to it. */
  nearestAllowed(point: Point): number[];
  /** The decisions as buyers act on them, if that can differ from what was decided. */
  actedOn?(point: Point): Point;
  completed?(decisions: Point, tolerance: number, budget: Budget): Completion;
  /** The names of limits that cannot be met together, where it has more than its `constraints`. Null if that is not decided. */
  conflict?(budget: Budget): string[] | null;
  /** What its method rests on, if that is not the paper's assumptions. */
  assumptions?(): Assumption[];
  /** What a point within those bounds still breaks, in words. */
  faultsAt?(point: Point, tolerance: number): string[];
  /** Of the points that count as the same equilibrium, the one to report. */
  representative(point: Point): Point;
  /** Two equilibria are the same if these numbers are. Each rises with the decisions. */
  identity(point: Point): Point;

  /** Points far from this one, if any, that count as the same equilibrium but differ in tax, a constraint or profits. */
  tiedWith?(point: Point, budget: Budget): Ties;
  /** What in the model lets it have no equilibrium, as a sentence. Null if nothing is known. */
  whyNone(): string | null;
  /** What the reader should know of the model, given the points reported. */
  warnings(points: readonly Point[]): Warning[];
}
