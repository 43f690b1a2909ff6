/** A kind of market is a game with one form of demand. It declares its data, builds a `Game`, and takes the roles that it can. */

import type { Column } from "../../model/declarations/columns.js";
import type { Format } from "../../model/declarations/format.js";
import type { MarketBase } from "../../model/market.js";
import type { Concept, Solution } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import type { Calibrator } from "./calibrator.js";
import type { Benchmarking, Comparing } from "./comparing.js";
import type { FirstModel } from "./first-model.js";
import type { Game } from "./game.js";
import type { Presentation } from "./presentation.js";

export interface Kind<Market extends MarketBase> extends Format<Market> {
  /** The game, as in "a Cournot market". */
  readonly name: string;
  /** What a firm chooses for each of its rows. */
  readonly decision: Decision;
  /** Any bound derived for an unlimited row will also hold the point `covering`. */
  gameOf(market: Market, covering?: Point): Game;
  /** Turns what rests on another market's solution into plain figures. It comes before `gameOf`. Null if that search was stopped. */
  prepared?(this: void, market: Market, solve: (other: Market) => Solution): Market | null;
  /** The game's own, where it is not told by the constraints alone. */
  conceptOf?(market: Market): Concept | undefined;

  readonly presentation: Presentation<Market>;
  readonly comparing: Comparing<Market>;
  readonly benchmarks?: Benchmarking<Market>;
  readonly calibrator?: Calibrator<Market>;
  readonly jumps?: Jumps<Market>;
  readonly firstModel?: FirstModel<Market>;
}

export interface Decision {
  /** The figure of a result that it is. */
  readonly measure: "quantity" | "price";
  /** As in "A's output". */
  readonly noun: string;
  /** Of the table that holds a claimed point. */
  readonly column: Column;
}

/** For a sweep's thresholds, in a kind whose equilibrium can jump with no limit starting or ceasing to bind. */
export interface Jumps<Market> {
  /** Whether this market's can. */
  canJump(market: Market): boolean;
  /** A number for each row that changes at such a jump, where one is known. */
  stretchesAt?(market: Market, point: Point): number[];
}
