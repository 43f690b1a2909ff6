/** The prices and fees that the firms face at a dispatch. They come straight from demand, and know nothing of the potential. */

import type { Owner } from "../../../model/rows.js";
import { totalOver } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { combine } from "../../../numeric/linear/linear-constraint.js";
import { SCALE_FLOOR } from "../../../numeric/tolerances.js";
import { greatest, maxNorm, zeros } from "../../../numeric/vectors.js";
import { linearConstraints } from "../../shared/data/constraints.js";
import type { Dispatch } from "../data/dispatch.js";
import { priceScales, pricesAt, unpacked } from "../data/dispatch.js";
import type { Depot, Network } from "../data/network.js";

export interface Terms {
  readonly dispatch: Dispatch;
  /** By market. */
  readonly prices: readonly number[];
  /** By row: the size of the prices that it keeps after tax, or would for its first unit. */
  readonly scales: readonly number[];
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
  const carriage = ways.map(({ stall, cost, hub }, way) => {
    const { owner, place } = stalls[stall];
    return trade === "bilateral"
      ? keeps[owner] * nodalPrices[place!]
      : cost + wayFees[way] + (hub === undefined ? 0 : hubFees[hub]);
  });
  const stallPrices = stalls.map(({ place }) => (place === null ? 0 : prices[place]));
  const { own } = priceScales(network, dispatch);
  const scales = zeros(names.length);
  for (const depot of depots) {
    const netOf = (way: number): number => keeps[depot.owner] * stallPrices[ways[way].stall] - carriage[way];
    const best = greatest(depot.ways.map(netOf));
    const inPlay = depot.ways.filter((way) => shipments[way] > 0 || netOf(way) === best);
    const abroad = maxNorm(inPlay.map((way) => stallPrices[ways[way].stall]));
    const floor = SCALE_FLOOR * network.islands[depot.island].lowPrice;
    for (const row of depot.rows)
      scales[row] = keeps[depot.owner] * Math.max(abroad, trade === "routes" ? floor : own[homes[row]]);
  }
  return {
    dispatch,
    prices,
    scales,
    sales: stalls.map((stall) => totalOver({ rows: stall.ways }, shipments)),
    stallPrices,
    carriage,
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
