/** A kind of market is a game with one form of demand. All that the rest of the program may know of it is here. */
import type { Column } from "../model/declarations/columns.js";
import type { Draft, Survey, SurveyedColumn } from "../model/declarations/draft.js";
import type { Format, PairsTable } from "../model/declarations/format.js";
import type { InputProblem } from "../model/errors/input-error.js";
import type { MarketBase } from "../model/market.js";
import type { MergerScreen } from "../model/merger-screen.js";
import type { Benchmarks, Concept, Equilibrium, Solution, Warning } from "../model/solution.js";
import type { Point } from "../mvi/general/field.js";
import type { Budget } from "../numeric/budget.js";
import type { Game } from "./game.js";

/** A model built from observations, and the decisions that were seen. */
export interface Fit<Market> {
  readonly market: Market;
  readonly point: Point;
  /** For each row, what was seen of it. */
  readonly seen: readonly Partial<Record<"price" | "quantity" | "margin", number>>[];
  readonly warnings: readonly Warning[];
}

export interface Calibrator<Market> {
  /** Of the table of observations. */
  readonly columns: readonly Column[];
  /** The keys of the observations besides that table. One that is itself a table says how to read it. */
  readonly assumptions: Readonly<Record<string, "required" | "optional" | PairsTable>>;
  /** Assumptions that fix the same thing, so that setting one takes the place of the others. */
  readonly alternatives?: readonly string[];
  /** Throws an `InputError` for observations that no such market could produce. */
  fit(observed: object): Fit<Market>;
}

/** What stands in for a model file when a firms table is given alone. */
export interface DemandFlags {
  /** Keys of the model's `demand`, if any were given. */
  readonly demand?: Readonly<Record<string, number | undefined>>;
  /** A number, or a table. */
  readonly crossPrice?: number | object;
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

/** What a screen may ask of markets like the merged one. */
export interface Trials<Market> {
  /** Over its equilibria. */
  highestPrice(this: void, market: Market): number | Objection;
  /** Whether the prices of another market's equilibrium are one of this market. */
  standingOf(this: void, market: Market, old: Equilibrium): Standing | Objection;
  /** The merged firm's, from the given point, in a market whose bounds leave no other firm a choice. */
  bestReplyIn(this: void, market: Market, point: Point): BestReply | Objection;
}

/** The merger that a screen is asked about. */
export interface Merger<Market> extends Trials<Market> {
  readonly members: readonly string[];
  /** The market with one owner for the members' rows. */
  readonly merged: Market;
}

export interface GameScreens extends Omit<MergerScreen, "firm" | "members" | "deltaHhi"> {
  /** Why a screen is left out, or what qualifies it. */
  readonly warnings: readonly Warning[];
}

export interface SupplyStep {
  readonly row: number;
  /** Null where the plant has no capacity. */
  readonly quantity: number | null;
  /** The mean over the step, with tax. */
  readonly marginalCost: number;
}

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
  /** The same market with no market power, and with all of it; and who is needed to meet demand. */
  readonly benchmarks?: {
    competitive(this: void, market: Market): Market;
    cartel(this: void, market: Market): Market;
    residualSupply(
      this: void,
      market: Market,
      competitive: Equilibrium | undefined,
      budget: Budget,
    ): Benchmarks["residualSupply"];
  };

  /** How the firms compete, as a sentence. */
  readonly rules: string;
  /** Demand and costs, as sentences. */
  describe(market: Market): string[];
  /** Whether firms can have different prices, so that the market's is an average. */
  hasOwnPrices(market: Market): boolean;

  /** In the order of a result's `links`. */
  linkNames?(this: void, market: Market): string[];
  screens(market: Market, before: Solution, merger: Merger<Market>): GameScreens;
  /** What a reader should know before setting these two markets side by side. */
  caveats?(this: void, before: Market, after: Market): Warning[];
  /** The change in consumer surplus where it has no level. Null if demand itself changed. */
  surplusChange?(this: void, before: Market, after: Market): ((from: Equilibrium, to: Equilibrium) => number) | null;
  readonly calibrator?: Calibrator<Market>;

  /** Whether an equilibrium can jump in a sweep with no limit starting or ceasing to bind. */
  canJumpUnseen(market: Market): boolean;
  /** A number for each row that changes at such a jump, where one is known. */
  stretchesAt?(market: Market, point: Point): number[];
  /** For charts: each row's capacity, and the supply steps, cheapest first. */
  capacities?(this: void, market: Market): number[];
  meritOrder?(market: Market): SupplyStep[];

  /** Besides the figures of its `demand`. */
  dials?(this: void, market: Market): Dial[];
  /** What `init` writes: a market, and a scenario's title and axes. */
  readonly starter?: { readonly market: Market; readonly scenario: { title: string; vary: readonly string[] } };
  /** What a first model of an analyst's own table should say beyond its columns. `found` are those that it has. */
  draft?(this: void, survey: Survey, found: ReadonlyMap<string, SurveyedColumn>): Draft;
  /** How to take a firms table that has no model file. */
  readonly alone?: {
    /** Whether a table is of this kind. The first of all kinds takes any that no other claims. */
    claims?(hasColumn: (name: string) => boolean, flags: DemandFlags): boolean;
    /** The keys that a model file would have held, or why the flags do not give them. */
    keys(hasColumn: (name: string) => boolean, flags: DemandFlags): { keys: object } | InputProblem;
  };
}

/** Something of the kind's own that a slider can change. */
export interface Dial {
  readonly label: string;
  readonly target: string;
  /** As it stands, which may be unlimited. Without one, the slider scales it. */
  readonly value?: number;
  /** The link that it limits, by its place among the links. Without one, it is of demand. */
  readonly link?: number;
}

export interface Decision {
  /** The figure of a result that it is. */
  readonly measure: "quantity" | "price";
  /** As in "A's output". */
  readonly noun: string;
  /** Of the table that holds a claimed point. */
  readonly column: Column;
}
