/** All that is decided and charged in linked markets. The game's points are these lists, one after another. */

import type { Point } from "../../../mvi/general/field.js";
import { COARSEST_GAIN, ROUNDING, SCALE_FLOOR } from "../../../numeric/tolerances.js";
import { zeros } from "../../../numeric/vectors.js";
import type { Network } from "./network.js";

export interface Dispatch {
  /** By row. */
  readonly outputs: Point;
  /** By path. */
  readonly shipments: Point;
  /** By line. */
  readonly flows: Point;
  /** By node: what is bought there. */
  readonly quantities: Point;
  /** By node: what a unit is worth there. The fee for carrying a unit over the lines is the difference of two of these. */
  readonly nodalPrices: Point;
  /** The shadow price of each limit. It is negative where a lower bound binds. */
  readonly lineFees: Point;
  readonly pathFees: Point;
  readonly hubFees: Point;
  readonly constraintFees: Point;
}

/** The outputs come first, so that a row's number is also its index in a point. */
export function packed(dispatch: Dispatch): number[] {
  const { outputs, shipments, flows, quantities, nodalPrices, lineFees, pathFees, hubFees, constraintFees } = dispatch;
  return zeros(0).concat(
    outputs,
    shipments,
    flows,
    quantities,
    nodalPrices,
    lineFees,
    pathFees,
    hubFees,
    constraintFees,
  );
}

/** It reads the lists in the order in which `packed` writes them. */
export function unpacked({ names, paths, lines, nodes, hubs, constraints }: Network, point: Point): Dispatch {
  let end = 0;
  const oneForEach = ({ length }: readonly unknown[]): Point => {
    end += length;
    return point.slice(end - length, end);
  };
  return {
    outputs: oneForEach(names),
    shipments: oneForEach(paths),
    flows: oneForEach(lines),
    quantities: oneForEach(nodes),
    nodalPrices: oneForEach(nodes),
    lineFees: oneForEach(lines),
    pathFees: oneForEach(paths),
    hubFees: oneForEach(hubs),
    constraintFees: oneForEach(constraints),
  };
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
  const own = nodes.map(({ island }, k) => Math.max(Math.abs(paid[k]), SCALE_FLOOR * islands[island].lowPrice));
  return { own, rounding: nodes.map(({ island }, k) => roundingOfPrice(islands[island].topPrice, own[k])) };
}

/** Very inelastic demand has so high an intercept that its rounding would excuse a real margin. Such a market is left undecided. */
export function roundingOfPrice(intercept: number, scale: number): number {
  return Math.min(ROUNDING * intercept, COARSEST_GAIN * scale);
}

/** What each island makes. */
export function madeOn({ islands, rowIslands }: Network, outputs: Point): number[] {
  const made = zeros(islands.length);
  rowIslands.forEach((island, row) => {
    made[island] += outputs[row];
  });
  return made;
}

/** What goes through each hub. */
export function hubFlows({ hubs, paths }: Network, { shipments }: Dispatch): number[] {
  const flows = zeros(hubs.length);
  paths.forEach(({ hub }, path) => {
    if (hub !== undefined) flows[hub] += shipments[path];
  });
  return flows;
}
