/**
 * Linked markets with their names resolved. All three ways of trading are told in the same words:
 *
 * - A *depot* gathers the output of plants that supply the same buyers: one plant, with routes, and otherwise all that a firm
 *   has on one island.
 * - A *stall* is where a firm's sales bear on a price: in one market or, in a pool, on a whole island.
 * - A *way* leads from a depot to a stall. A route is one; so is a firm's right to sell anywhere on an island.
 */
import type { Owner } from "../../../model/rows.js";
import { groupedBy, namesOfRows, ownersOf, taxShares } from "../../../model/rows.js";
import type { PriceLine } from "../../../mvi/aggregative.js";
import type { Point } from "../../../mvi/general/field.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { sum } from "../../../numeric/vectors.js";
import { PLANT } from "../../cournot/data/columns.js";
import type { SharedConstraint } from "../../shared/data/constraints.js";
import { sharedConstraints } from "../../shared/data/constraints.js";
import { conductsOf } from "./conduct.js";
import { convexCosts } from "./costs.js";
import { finderOf, geographyOf, routeEnds } from "./geography.js";
import type { LinkedMarket, Trade } from "./market.js";
import { lineNames, tradeOf } from "./market.js";

export interface Place {
  readonly name: string;
  /** Null for a junction. */
  readonly demand: PriceLine | null;
  readonly island: number;
}

/** Markets and plants that can trade with each other, and with no others. */
export interface Island {
  readonly places: readonly number[];
  /** What it would buy at a price of 0, and what its plants must produce. It is a scale, and bounds nothing. */
  readonly reach: number;
  /** Its highest intercept, and its lowest. */
  readonly topPrice: number;
  readonly lowPrice: number;
}

export interface Wire {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  /** Of the flow from `from` to `to`. */
  readonly lower: number;
  readonly upper: number;
  readonly reactance: number | undefined;
  readonly isInService: boolean;
}

export interface Depot {
  readonly owner: number;
  readonly island: number;
  readonly rows: number[];
  readonly ways: number[];
}

export interface Stall {
  readonly owner: number;
  /** Null in a pool. */
  readonly place: number | null;
  /** The fall in price that the firm expects from one more unit: its conduct times the slope of demand. */
  readonly steepness: number;
  readonly forward: number;
  readonly ways: number[];
}

export interface Way {
  readonly depot: number;
  readonly stall: number;
  readonly cost: number;
  readonly capacity: number;
  readonly hub: number | undefined;
}

/** Where things are, whoever owns them. */
export interface Geography {
  readonly places: readonly Place[];
  readonly islands: readonly Island[];
  readonly wires: readonly Wire[];
  /** Each route's row, place and hub. */
  readonly routes: readonly { row: number; place: number; hub: number | undefined }[];
  /** Each row's place. Empty with routes. */
  readonly homes: readonly number[];
  /** Each row's island. */
  readonly rowIslands: readonly number[];
}

export interface Network extends Geography {
  readonly market: LinkedMarket;
  readonly trade: Trade;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  /** Convex, and with any tax per unit. */
  readonly costs: readonly Piecewise[];
  /** The part of the price that each owner keeps after tax. */
  readonly keeps: readonly number[];
  readonly depots: readonly Depot[];
  readonly stalls: readonly Stall[];
  /** With routes, these are the routes in their table's order. */
  readonly ways: readonly Way[];
  readonly hubs: readonly { readonly name: string; readonly capacity: number }[];
  readonly constraints: readonly SharedConstraint[];
}

/** The ranges of the costs hold the outputs `covering`. Throws an `InputError` for a cost that is not convex. */
export function networkOf(market: LinkedMarket, covering?: Point): Network {
  const geography = geographyOf(market);
  const owners = ownersOf(market.firms);
  const shares = taxShares(market);
  const constraints = sharedConstraints(market);
  return {
    ...geography,
    ...salesOf(market, geography, owners),
    market,
    trade: tradeOf(market),
    owners,
    names: namesOfRows(market.firms, PLANT.name, owners),
    costs: convexCosts(market, geography, constraints, covering),
    keeps: owners.map(({ rows }) => 1 - (shares?.[rows[0]] ?? 0)),
    hubs: (market.hubs ?? []).map(({ hub, capacity = Infinity }) => ({ name: hub, capacity })),
    constraints,
  };
}

function salesOf(
  market: LinkedMarket,
  geography: Geography,
  owners: readonly Owner[],
): Pick<Network, "depots" | "stalls" | "ways"> {
  const { places, islands, routes, rowIslands } = geography;
  const trade = tradeOf(market);
  const conductOf = conductsOf(market, owners);
  const [depots, stalls, ways]: [Depot[], Stall[], Way[]] = [[], [], []];
  const depotOfRow = Array<number>(market.firms.length);
  owners.forEach(({ rows }, owner) => {
    for (const own of groupedBy(rows, (row) => String(trade === "routes" ? row : rowIslands[row])).values()) {
      for (const row of own) depotOfRow[row] = depots.length;
      depots.push({ owner, island: rowIslands[own[0]], rows: own, ways: [] });
    }
  });

  const join = (depot: number, stall: number, cost = 0, capacity = Infinity, hub?: number): void => {
    depots[depot].ways.push(ways.length);
    stalls[stall].ways.push(ways.length);
    ways.push({ depot, stall, cost, capacity, hub });
  };
  const known = new Map<number, number>();
  const stallAt = (owner: number, place: number): number => {
    const key = owner * places.length + place;
    if (!known.has(key)) {
      known.set(key, stalls.length);
      stalls.push({
        owner,
        place,
        steepness: conductOf(owner, place) * places[place].demand!.slope,
        forward: 0,
        ways: [],
      });
    }
    return known.get(key)!;
  };

  routes.forEach(({ row, place, hub }, k) => {
    const { cost, capacity } = market.routes![k];
    join(depotOfRow[row], stallAt(depots[depotOfRow[row]].owner, place), cost, capacity, hub);
  });
  const buyers = islands.map((island) => island.places.filter((place) => places[place].demand));
  // Arbitrage spreads one more unit over an island's markets, so their demands add up.
  const slopes = buyers.map((own) =>
    own.length > 0 ? 1 / sum(own.map((place) => 1 / places[place].demand!.slope)) : 0,
  );
  depots.forEach(({ owner, island, rows }, depot) => {
    if (trade === "bilateral") for (const place of buyers[island]) join(depot, stallAt(owner, place));
    if (trade !== "pool") return;
    const steepness = conductOf(owner, islands[island].places[0]) * slopes[island];
    const forward = sum(rows.map((row) => market.firms[row].forward ?? 0));
    join(depot, stalls.push({ owner, place: null, steepness, forward, ways: [] }) - 1);
  });
  return { depots, stalls, ways };
}

/** The names of the lines, or of the routes and then the hubs. */
export function linkNames(market: LinkedMarket): string[] {
  const { routes = [], hubs = [], lines = [], markets } = market;
  const [plants, ends] = [finderOf(market).labels(), routeEnds(market)];
  return [
    ...lineNames(lines),
    ...routes.map(
      ({ hub }, k) =>
        `${plants[ends[k].row]} to ${markets[ends[k].place].market}${hub === undefined ? "" : ` via ${hub}`}`,
    ),
    ...hubs.map(({ hub }) => hub),
  ];
}
