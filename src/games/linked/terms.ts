/** The prices and fees that the firms face at a dispatch. They come straight from demand, and know nothing of the potential. */

import type { Owner } from "../../model/rows.js";
import { totalOver } from "../../model/rows.js";
import type { Point } from "../../mvi/general/field.js";
import { combine } from "../../numeric/linear-constraint.js";
import { SCALE_FLOOR } from "../../numeric/tolerances.js";
import { maxNorm, zeros } from "../../numeric/vectors.js";
import { linearConstraints } from "../constraints.js";
import type { Dispatch } from "./dispatch.js";
import { pricesAt, unpacked } from "./dispatch.js";
import type { Depot, Network } from "./network.js";

export interface Terms {
  readonly dispatch: Dispatch;
  /** By market. */
  readonly prices: readonly number[];
  /** By island: the size of its prices, and no less than a little of its highest intercept. */
  readonly dearest: readonly number[];
  /** By stall: what it sells, and at what price. In a pool that is 0, since each plant is paid where it stands. */
  readonly sales: readonly number[];
  readonly stallPrices: readonly number[];
  /** By way: the cost of transport and the fees, for each unit. */
  readonly carriage: readonly number[];
  /** By row: what the lines pay for a unit where the plant stands, and what the shared constraints charge for it. */
  readonly credits: readonly number[];
  readonly charges: Float64Array;
}

export function termsAt(network: Network, point: Point): Terms {
  const { trade, stalls, ways, depots, homes, keeps, names } = network;
  const dispatch = unpacked(network, point);
  const { shipments, nodalPrices, wayFees, hubFees, constraintFees } = dispatch;
  const prices = pricesAt(network, dispatch);
  const credits = zeros(names.length);
  if (trade !== "routes")
    for (const { owner, rows } of depots) for (const row of rows) credits[row] = keeps[owner] * nodalPrices[homes[row]];
  return {
    dispatch,
    prices,
    dearest: network.islands.map(({ places, topPrice }) =>
      Math.max(SCALE_FLOOR * topPrice, maxNorm(places.map((place) => prices[place]))),
    ),
    sales: stalls.map((stall) => totalOver({ rows: stall.ways }, shipments)),
    stallPrices: stalls.map(({ place }) => (place === null ? 0 : prices[place])),
    carriage: ways.map(({ stall, cost, hub }, way) => {
      const { owner, place } = stalls[stall];
      return trade === "bilateral"
        ? keeps[owner] * nodalPrices[place!]
        : cost + wayFees[way] + (hub === undefined ? 0 : hubFees[hub]);
    }),
    credits,
    charges: combine(linearConstraints(network.constraints), constraintFees, names.length),
  };
}

/** Each owner's depots. */
export function depotsByOwner({ owners, depots }: Network): Map<Owner, Depot[]> {
  const own = new Map(owners.map((owner): [Owner, Depot[]] => [owner, []]));
  for (const depot of depots) own.get(owners[depot.owner])!.push(depot);
  return own;
}
