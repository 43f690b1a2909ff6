/** What solving and verifying return. These are the JSON outputs too: a value that does not apply is `null`. */
import type { Span } from "./span.js";

/**
 * - `unique`: one equilibrium, and provably no other.
 * - `multiple`: at least two; `complete` says whether all are listed.
 * - `found`: one; others are not ruled out.
 * - `local`: a point from which no better deviation was found, though not every firm's could be ruled out.
 * - `none`: provably no equilibrium.
 * - `infeasible`: provably no point meets the constraints.
 * - `undecided`: a limit was reached with nothing found.
 */
export type Status = "unique" | "multiple" | "found" | "local" | "none" | "infeasible" | "undecided";

/** `variational` where there are shared constraints, routes or lines: no jointly feasible deviation raises the sum of the gains.
 * `stackelberg` where leaders move first, and foresee the others.
 */
export type Concept = "nash" | "variational" | "stackelberg";

/** How much market power an equilibrium shows. Each range runs over every pairing of equilibria. */
export interface Benchmarks {
  /** With every firm a price-taker, and with the strategic firms as one. */
  readonly competitive: Solution;
  readonly cartel: Solution;
  /** Over the competitive price, as a fraction of it. */
  readonly markup: Span | null;
  /** Competitive welfare less this market's. */
  readonly deadweightLoss: Span | null;
  /** Each firm's competitive output less its output here. Below 0 it produces more. */
  readonly withheld: readonly { readonly firm: string; readonly quantity: Span | null }[];
  /** What the others can deliver and the firm's forward sales, over the load. Null if that is unlimited. Below 1 it is pivotal. */
  readonly residualSupply: readonly {
    readonly firm: string;
    readonly index: number | null;
    readonly pivotal: boolean;
    /** Set if the load is not known, or the search was cut short. The index may then be lower, and the firm pivotal after all. */
    readonly undecided?: boolean;
  }[];
}

export type Method = "response" | "monotonic";

export type Limit = "capacity" | "min_output" | "min_if_running" | "off" | "min_price" | "max_price";

/** Why a search ended before it had decided every box. */
export type StopReason = "max-equilibria" | "time-limit" | "interrupted" | "first-solution";

export interface Warning {
  /** Stable, for programs: `continuum`, `negative-demand`, `negative-price`, `falling-cost` and others. */
  readonly code: string;
  readonly message: string;
}

export interface FirmOutcome {
  readonly firm: string;
  readonly quantity: number;
  readonly price: number;
  readonly revenue: number;
  /** With tax and sunk cost. */
  readonly cost: number;
  readonly profit: number;
  /** Of total output, from 0 to 1. */
  readonly share: number | null;
  /** (price − marginal cost) / price at a Cournot firm's last unit; the revenue-weighted mean for Bertrand. */
  readonly lerner: number | null;
}

export interface RowOutcome {
  readonly firm: string;
  /** The plant or product. */
  readonly name: string;
  readonly quantity: number;
  readonly price: number;
  /** With tax and sunk cost. */
  readonly cost: number;
  /** Of the last unit, or of the first if the row is idle; with tax. */
  readonly marginalCost: number | null;
  readonly limit: Limit | null;
  /** Profit from one more unit of room at that limit, rivals held fixed. */
  readonly shadowPrice: number | null;
}

export interface ConstraintOutcome {
  readonly name: string;
  readonly value: number;
  readonly binding: "min" | "max" | null;
  /** What one more unit of room is worth; never negative. */
  readonly shadowPrice: number;
}

/** One place where the good is sold. */
export interface MarketOutcome {
  /** Null in a model of one market. */
  readonly market: string | null;
  /** Its intercept if it buys nothing. A junction's is its nodal price. */
  readonly price: number;
  readonly quantity: number;
  /** In linked markets: its buyers' surplus, and the profit on what is sold in it. */
  readonly consumerSurplus?: number | null;
  readonly producerSurplus?: number;
  /** What the plants that stand in it produce. Absent with routes. */
  readonly output?: number;
}

/** A line between two markets, a route from a plant to a market, or a hub that routes pass through. */
export interface LinkOutcome {
  readonly name: string;
  readonly type: "line" | "route" | "hub";
  /** Null for a hub. */
  readonly from: string | null;
  readonly to: string | null;
  /** Negative if a line's runs from `to` to `from`. */
  readonly flow: number;
  /** In the direction of the flow. Null if unlimited. */
  readonly capacity: number | null;
  readonly full: boolean;
  /** Its fee, which is what one more unit of room is worth. Null for a line out of service that has a reactance, or parts two islands. */
  readonly shadowPrice: number | null;
  /** The fee on all that it carries. */
  readonly rent: number;
}

/** In a pool, a firm sells its output where its plants stand. */
export interface SaleOutcome {
  readonly firm: string;
  readonly market: string;
  readonly quantity: number;
}

/** A solution of a bare MVI. */
export interface MviPoint {
  /** The decision variables, in row order. */
  readonly point: readonly number[];
  /** The most that a jointly feasible deviation adds to the sum of the gains. */
  readonly gap: number;
}

/** A figure that an equilibrium leaves open, because plants tie in cost and could be run in other ways. */
export interface TiedFigure {
  readonly measure: "weightedSum" | "taxRevenue" | "welfare" | "profit";
  /** The weights' column, or the firm. */
  readonly of: string | null;
  readonly low: number;
  readonly high: number;
}

/** The figures of an equilibrium that are of the whole market. */
export const MARKET_MEASURES = [
  "price",
  "totalOutput",
  "consumerSurplus",
  "producerSurplus",
  "taxRevenue",
  "congestionRent",
  "welfare",
  "hhi",
] as const;

export type MarketMeasure = (typeof MARKET_MEASURES)[number];

export interface Equilibrium extends MviPoint {
  /** Weighted by quantity; the plain mean if nothing sells or a quantity is negative. */
  readonly price: number;
  readonly totalOutput: number;
  readonly consumerSurplus: number | null;
  readonly producerSurplus: number | null;
  readonly taxRevenue: number;
  /** In linked markets: the fees paid for full links. Profits are net of it. */
  readonly congestionRent?: number;
  /** Consumer surplus, producer surplus, tax revenue and any congestion rent. */
  readonly welfare: number | null;
  /** From 0 to 10,000. */
  readonly hhi: number | null;
  /** Under stakes only: the HHI plus 10,000 Σ weight × holder's share × held firm's share. */
  readonly mhhi?: number | null;
  /** The most that one firm gains by a feasible deviation, rivals held fixed. */
  readonly maxGain: number;
  readonly markets: readonly MarketOutcome[];
  /** In linked markets: the lines, or the routes and then the hubs; and each firm's sales in each market where it can sell. */
  readonly links?: readonly LinkOutcome[];
  readonly sales?: readonly SaleOutcome[];
  /** In the order of their first rows. */
  readonly firms: readonly FirmOutcome[];
  readonly rows: readonly RowOutcome[];
  readonly constraints: readonly ConstraintOutcome[];
  /** Empty unless plants tie. The figures above are then those of one way to run them. */
  readonly tied: readonly TiedFigure[];
}

export interface Solution<Entry extends MviPoint = Equilibrium> {
  readonly status: Status;
  readonly concept: Concept;
  /** True only if the list is proven to hold every equilibrium. */
  readonly complete: boolean;
  /** Certain to hold every equilibrium's price: exact when complete, otherwise an outer bound. */
  readonly priceRange: readonly [low: number, high: number] | null;
  /** Lowest price first. */
  readonly equilibria: readonly Entry[];
  /**
   * Where Cournot equilibria may differ in which plants run: the rows, by index from 0, that run in every equilibrium, listed
   * or not; those that run in none; and the rest. Where one firm's plants, or price-takers, tie in cost, that is of the one way to run
   * them that would be shown.
   */
  readonly running?: Readonly<Record<"always" | "never" | "inDoubt", readonly number[]>>;
  readonly warnings: readonly Warning[];
  /** If they were asked for. */
  readonly benchmarks?: Benchmarks;
  readonly search: {
    readonly method: Method;
    readonly boxes: number;
    readonly milliseconds: number;
    readonly stoppedBy: StopReason | null;
  };
}

export interface FirmDeviation {
  readonly firm: string;
  readonly gain: number;
  /** One value for each of the firm's rows. */
  readonly bestResponse: readonly number[];
}

export interface Verification {
  /** False too if the time limit left the question open; the warning `undecided` then says so. */
  readonly equilibrium: boolean;
  readonly concept: Concept;
  /** Whether the point meets every bound and constraint. If not, the warnings say which, and nothing is measured. */
  readonly feasible: boolean;
  readonly maxGain: number | null;
  readonly gap: number | null;
  readonly firms: readonly FirmDeviation[];
  readonly warnings: readonly Warning[];
}
