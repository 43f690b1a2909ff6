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
import type { Network, Source } from "../data/network.js";

export interface PricesAndFees {
  readonly dispatch: Dispatch;
  /** By market. */
  readonly prices: readonly number[];
  /** By row: the size of the prices that it keeps after tax, or would for its first unit. */
  readonly scales: readonly number[];
  /** By position: what it sells, and at what price. In a pool that is 0, since each plant is paid where it stands. */
  readonly sales: readonly number[];
  readonly positionPrices: readonly number[];
  /** By path: the cost of transport and the fees, for each unit. */
  readonly transport: readonly number[];
  /** By row: what the lines pay for a unit where the plant stands, and what the shared constraints charge for it. */
  readonly credits: readonly number[];
  readonly charges: Float64Array;
}

export function pricesAndFeesAt(network: Network, point: Point): PricesAndFees {
  const { trade, positions, paths, sources, rowNodes, keptShares, names } = network;
  const dispatch = unpacked(network, point);
  const { shipments, nodalPrices, pathFees, hubFees, constraintFees } = dispatch;
  const prices = pricesAt(network, dispatch);
  const credits = zeros(names.length);
  if (trade !== "routes")
    for (const { owner, rows } of sources)
      for (const row of rows) credits[row] = keptShares[owner] * nodalPrices[rowNodes[row]];
  const transport = paths.map(({ position, cost, hub }, path) => {
    const { owner, node } = positions[position];
    return trade === "bilateral"
      ? keptShares[owner] * nodalPrices[node!]
      : cost + pathFees[path] + (hub === undefined ? 0 : hubFees[hub]);
  });
  const positionPrices = positions.map(({ node }) => (node === null ? 0 : prices[node]));
  const { own } = priceScales(network, dispatch);
  const scales = zeros(names.length);
  for (const source of sources) {
    const netOf = (path: number): number =>
      keptShares[source.owner] * positionPrices[paths[path].position] - transport[path];
    const best = greatest(source.paths.map(netOf));
    const inPlay = source.paths.filter((path) => shipments[path] > 0 || netOf(path) === best);
    const abroad = maxNorm(inPlay.map((path) => positionPrices[paths[path].position]));
    const floor = SCALE_FLOOR * network.islands[source.island].lowPrice;
    for (const row of source.rows)
      scales[row] = keptShares[source.owner] * Math.max(abroad, trade === "routes" ? floor : own[rowNodes[row]]);
  }
  return {
    dispatch,
    prices,
    scales,
    sales: positions.map((position) => totalOver({ rows: position.paths }, shipments)),
    positionPrices,
    transport,
    credits,
    charges: combine(linearConstraints(network.constraints), constraintFees, names.length),
  };
}

/** Each owner's sources. */
export function sourcesByOwner({ owners, sources }: Network): Map<Owner, Source[]> {
  const own = new Map(owners.map((owner): [Owner, Source[]] => [owner, []]));
  for (const source of sources) own.get(owners[source.owner])!.push(source);
  return own;
}
