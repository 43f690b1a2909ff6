/** Linked markets as plain data. Each list is a table, and its keys are that table's column names. */

import type { MarketBase } from "../../../model/market.js";
import type { PriceLine } from "../../../mvi/aggregative.js";
import type { CournotRow } from "../../cournot/data/market.js";
import { lineThrough } from "../../cournot/demand/keys.js";

/** A plant. Its cost must be convex. */
export interface LinkedRow
  extends Omit<CournotRow, "fixed_cost" | "min_if_running" | "leader" | "demand_intercept" | "demand_slope"> {
  /** Where it stands. Needed unless the model has routes. */
  readonly market?: string;
}

/** `price = intercept − slope × quantity`, or the line through a point. A quantity of 0 is a junction, with no demand. */
export interface MarketDemand {
  readonly market: string;
  readonly intercept?: number;
  readonly slope?: number;
  readonly price?: number;
  readonly quantity?: number;
  /** Its sign is ignored. */
  readonly elasticity?: number;
}

/** A way for one plant to ship to one market. */
export interface Route {
  readonly plant: string;
  readonly market: string;
  /** For each unit shipped. */
  readonly cost: number;
  /** Default unlimited. */
  readonly capacity?: number;
  readonly hub?: string;
}

/** A limit on the sum of the routes through it, such as a port's. */
export interface Hub {
  readonly hub: string;
  readonly capacity?: number;
}

/** It carries the net flow between two markets, without loss. With a capacity of 0 both ways it is out of service. */
export interface PowerLine {
  /** Default `FROM-TO`. */
  readonly line?: string;
  readonly from: string;
  readonly to: string;
  /** Default unlimited. */
  readonly capacity?: number;
  /** Default: the same as `capacity`. */
  readonly reverse_capacity?: number;
  /** On every line or on none. With it, flows follow the DC load-flow law. */
  readonly reactance?: number;
}

export interface MarketConduct {
  readonly firm: string;
  readonly market: string;
  readonly conduct: NonNullable<CournotRow["conduct"]>;
}

/** Cournot competition in several markets, which are joined by routes, by lines, or not at all. */
export interface LinkedMarket extends MarketBase {
  readonly stakes?: never;
  readonly game: "cournot";
  readonly firms: readonly LinkedRow[];
  readonly markets: readonly MarketDemand[];
  readonly routes?: readonly Route[];
  readonly hubs?: readonly Hub[];
  readonly lines?: readonly PowerLine[];
  /** Over lines. In a `pool`, the default, a plant is paid the price where it stands. In `bilateral` trading a firm sells anywhere. */
  readonly trading?: "pool" | "bilateral";
  /** Where a firm's conduct differs from its own. */
  readonly conductByMarket?: readonly MarketConduct[];
  /** In a pool: the fraction of its competitive output that each strategic firm has sold forward. */
  readonly cover?: number;
}

export type Trade = "routes" | "pool" | "bilateral";

/** Markets that nothing joins are pools of one. */
export function tradeOf({ routes, lines, trading = "pool" }: LinkedMarket): Trade {
  if (routes) return "routes";
  return lines ? trading : "pool";
}

/** Null for a junction. */
export function demandIn({ intercept, slope, price, quantity, elasticity }: MarketDemand): PriceLine | null {
  if (intercept !== undefined) return { intercept, slope: slope! };
  return quantity ? lineThrough(price!, quantity, elasticity!) : null;
}

/** A line with no name is called by its ends, and numbered from the second such line on. */
export function lineNames(lines: readonly PowerLine[]): string[] {
  const counts = new Map<string, number>();
  return lines.map(({ line, from, to }) => {
    if (line !== undefined) return line;
    const ends = `${from}-${to}`;
    const count = (counts.get(ends) ?? 0) + 1;
    counts.set(ends, count);
    return count > 1 ? `${ends} ${count}` : ends;
  });
}
