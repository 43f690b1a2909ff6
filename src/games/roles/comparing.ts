/** The roles that `compare` and `--benchmarks` need of a kind of market. */

import type { MergerScreen } from "../../model/merger-screen.js";
import type { Benchmarks, Equilibrium, Solution, Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { Budget } from "../../numeric/budget.js";

export interface Comparing<Market> {
  screens?(this: void, market: Market, before: Solution, merger: Merger<Market>): GameScreens;
  /** What a reader should know before setting these two markets side by side. */
  caveats?(this: void, before: Market, after: Market): Warning[];
  /** The change in consumer surplus where it has no level. Null if demand itself changed. */
  surplusChange?(this: void, before: Market, after: Market): ((from: Equilibrium, to: Equilibrium) => number) | null;
}

/** The same market with no market power, and with all of it; and who is needed to meet demand. */
export interface Benchmarking<Market> {
  competitive(this: void, market: Market): Market;
  cartel(this: void, market: Market): Market;
  residualSupply(
    this: void,
    market: Market,
    competitive: Equilibrium | undefined,
    budget: Budget,
  ): Benchmarks["residualSupply"];
}

export interface GameScreens extends Omit<MergerScreen, "firm" | "members" | "deltaHhi"> {
  /** Why a screen is left out, or what qualifies it. */
  readonly warnings: readonly Warning[];
}

/** The merger that a screen is asked about. */
export interface Merger<Market> extends Trials<Market> {
  readonly members: readonly string[];
  /** The market with one owner for the members' rows. */
  readonly merged: Market;
}

/** What a screen may ask of markets like the merged one. */
export interface Trials<Market> {
  /** Over its equilibria. */
  highestPrice(this: void, market: Market): number | Objection;
  /** Whether the prices of another market's equilibrium are one of this market. */
  standingOf(this: void, market: Market, old: Equilibrium): Standing | Objection;
  /** The merged firm's, from the given point, in a market whose bounds leave no other firm a choice. */
  bestReplyIn(this: void, market: Market, point: Point): BestReply | Objection;
}

/** Why a trial has no answer, or a point does not stand: a clause that ends a sentence. */
export interface Objection {
  readonly objection: string;
}

/** Of a point that is an equilibrium. */
export interface Standing {
  /** Whether a short search finds no other. */
  readonly isOnly: boolean;
}

/** The whole point once one firm has moved, and what each row then sells. */
export interface BestReply {
  readonly point: Point;
  readonly quantities: Point;
}
