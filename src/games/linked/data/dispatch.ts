/** All that is decided and charged in linked markets. The game's points are these lists, one after another. */

import type { Point } from "../../../mvi/general/field.js";
import { ROUNDING, SCALE_FLOOR } from "../../../numeric/tolerances.js";
import { zeros } from "../../../numeric/vectors.js";
import type { Network } from "./network.js";

export interface Dispatch {
  /** By row, way, line and market. */
  readonly outputs: Point;
  readonly shipments: Point;
  readonly flows: Point;
  readonly quantities: Point;
  /** By market: what a unit is worth there. The fee for carrying a unit over the lines is the difference of two of these. */
  readonly nodalPrices: Point;
  /** The worth of room, by line, way, hub and shared constraint. It is negative where a lower bound binds. */
  readonly lineFees: Point;
  readonly pathFees: Point;
  readonly hubFees: Point;
  readonly constraintFees: Point;
}

/** Each list's key, with the list of the network that it matches. */
const LISTS = Object.entries({
  outputs: "names",
  shipments: "paths",
  flows: "lines",
  quantities: "nodes",
  nodalPrices: "nodes",
  lineFees: "lines",
  pathFees: "paths",
  hubFees: "hubs",
  constraintFees: "constraints",
} as const satisfies Record<keyof Dispatch, keyof Network>);

export function packed(dispatch: Dispatch): number[] {
  return zeros(0).concat(...LISTS.map(([key]) => dispatch[key as keyof Dispatch]));
}

export function unpacked(network: Network, point: Point): Dispatch {
  let end = 0;
  const lists = LISTS.map(([key, list]) => [key, point.slice(end, (end += network[list].length))]);
  return Object.fromEntries(lists) as Dispatch;
}

/** What buyers pay. A junction has only its nodal price. */
export function pricesAt({ nodes }: Network, { quantities, nodalPrices }: Dispatch): number[] {
  return nodes.map(({ demand }, k) => (demand ? demand.intercept - demand.slope * quantities[k] : nodalPrices[k]));
}

/** By market. */
export interface PriceScales {
  /** The size of its own price, of which a tolerance is a fraction. One dear market then loosens no test in another. */
  readonly own: readonly number[];
  /** What rounding can do there. A price is an intercept less something, and an error in one spreads over its island. */
  readonly rounding: readonly number[];
}

export function priceScales(network: Network, dispatch: Dispatch): PriceScales {
  const { nodes, islands } = network;
  const prices = pricesAt(network, dispatch);
  // A market that buys nothing shows its intercept, which is no price that anyone is paid.
  const paid = prices.map((price, k) => (dispatch.quantities[k] > 0 ? price : dispatch.nodalPrices[k]));
  return {
    own: nodes.map(({ island }, k) => Math.max(Math.abs(paid[k]), SCALE_FLOOR * islands[island].lowPrice)),
    rounding: nodes.map(({ island }) => ROUNDING * islands[island].topPrice),
  };
}

/** What each island makes. */
export function madeOn({ islands, rowIslands }: Network, outputs: Point): number[] {
  const made = zeros(islands.length);
  rowIslands.forEach((island, row) => (made[island] += outputs[row]));
  return made;
}

/** What goes through each hub. */
export function hubFlows({ hubs, paths }: Network, { shipments }: Dispatch): number[] {
  const flows = zeros(hubs.length);
  paths.forEach(({ hub }, path) => hub !== undefined && (flows[hub] += shipments[path]));
  return flows;
}
