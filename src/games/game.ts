/** What the analyses need of a market, whichever game is played in it. */
import type { Collector, Ending, Region } from "../brb/collector.js";
import type { Control } from "../brb/loop.js";
import type { Market } from "../model/market.js";
import type { Owner } from "../model/rows.js";
import type { Limit, Warning } from "../model/solution.js";
import type { Point } from "../mvi/general/field.js";
import type { Formulas } from "../mvi/general/from-formulas.js";
import type { Piecewise } from "../mvi/pieces/piece.js";
import type { Interval } from "../numeric/interval.js";
import type { SharedConstraint } from "./constraints.js";

/** A firm's loss (minus its profit, up to a constant) as a function of its own decisions, rivals held fixed. */
export interface Deviation {
  /** One term for each of the firm's rows, then one for each form. The loss is their sum. */
  readonly terms: readonly Piecewise[];
  /** Weighted sums of the firm's decisions. */
  readonly forms: readonly (readonly number[])[];
  /** The firm's revenue plus its cost at the given decisions, to which tolerances are relative. If idle, a sliver. */
  turnover(own: Point): number;
}

/** One row's figures at a point. */
export interface Account {
  readonly quantity: number;
  readonly price: number;
  /** With tax, without sunk cost. */
  readonly cost: number;
  readonly marginalCost: number;
  /** The owner's profit on the last unit of this row's decision, and on the next, as if no limit stood there. */
  readonly below: number;
  readonly above: number;
  /** The limits that the decision sits at. */
  readonly floor: Limit | null;
  readonly ceiling: Limit | null;
}

export interface Game {
  readonly market: Market;
  readonly owners: readonly Owner[];
  /** The bounds on each row's decision. An unlimited one is replaced by one that cannot bind. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];

  /** Builds the MVI and searches it with the `response` parts. Every constraint must be linear. */
  search(collector: Collector, control: Control): Ending;
  /** The MVI in formulas, for the `monotonic` parts. Throws an `InputError` if a cost is not continuous. */
  formulas(): Formulas;
  /** Straight from the profit function, for the certificate. */
  deviationsAt(point: Point): (owner: Owner) => Deviation;

  /** The nearest point within each row's own bounds. A decision that is at a limit but for rounding goes to it. */
  nearestAllowed(point: Point): number[];
  /** Of the points that count as the same equilibrium, the one to report. */
  representative(point: Point): Point;
  /** Two equilibria are the same if these numbers are. */
  identity(point: Point): Point;
  priceAt(point: Point): number;
  /** Holds the price at every point of a region. */
  priceRange(region: Region): Interval;

  /** What each row sells. */
  quantitiesAt(point: Point): Point;
  /** One for each of an owner's rows. */
  accountsAt(point: Point): (owner: Owner) => Account[];
  /** Null where demand does not define it. */
  consumerSurplus(quantities: Point): number | null;
  lerner(accounts: readonly Account[]): number | null;
  /** What the reader should know of the model, given the points reported. */
  warnings(points: readonly Point[]): Warning[];
}
