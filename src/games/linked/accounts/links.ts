/** The flow, shadow price and rent of each line, route and hub. */

import type { LinkOutcome } from "../../../model/solution.js";
import { FEASIBILITY_TOLERANCE } from "../../../numeric/tolerances.js";
import type { Dispatch } from "../data/dispatch.js";
import { hubFlows } from "../data/dispatch.js";
import { linkNames, separatesIslands } from "../data/geography.js";
import type { Network } from "../data/network.js";

type Link = Pick<LinkOutcome, "type" | "from" | "to" | "flow" | "shadowPrice"> & { readonly capacity: number };

export function linksAt(network: Network, dispatch: Dispatch): LinkOutcome[] {
  const { lines, routes, paths, hubs, nodes, names } = network;
  const { shipments, pathFees, hubFees } = dispatch;
  const through = hubFlows(network, dispatch);
  const links = [
    ...lines.map((_, line) => lineAt(network, dispatch, line)),
    ...routes.map(
      ({ row, node }, k): Link => ({
        type: "route",
        from: names[row],
        to: nodes[node].name,
        flow: shipments[k],
        capacity: paths[k].capacity,
        shadowPrice: pathFees[k],
      }),
    ),
    ...hubs.map(
      ({ capacity }, k): Link => ({
        type: "hub",
        from: null,
        to: null,
        flow: through[k],
        capacity,
        shadowPrice: hubFees[k],
      }),
    ),
  ];
  const titles = linkNames(network.market);
  return links.map(({ type, from, to, flow, capacity, shadowPrice }, k) => ({
    name: titles[k],
    type,
    from,
    to,
    flow,
    capacity: capacity < Infinity ? capacity : null,
    full: Math.abs(flow) >= (1 - FEASIBILITY_TOLERANCE) * capacity,
    shadowPrice,
    rent: (shadowPrice ?? 0) * Math.abs(flow),
  }));
}

function lineAt(network: Network, { flows, lineFees }: Dispatch, k: number): Link {
  const { trade, lines, nodes, keptShares } = network;
  const { from, to, lower, upper, reactance, isInService } = lines[k];
  const fee = Math.abs(lineFees[k]) * (trade === "bilateral" ? keptShares[0] : 1);
  // A line that comes into service may change the load-flow law, or join two islands. Its first unit then has no price.
  const hasPrice = isInService || (reactance === undefined && !separatesIslands(network, lines[k]));
  // The capacity shown is that in the direction of the flow; with none, of the fee; with neither, of a direction that is open.
  const isForward = (flows[k] || lineFees[k] || upper) > 0;
  return {
    type: "line",
    from: nodes[from].name,
    to: nodes[to].name,
    flow: flows[k],
    capacity: isForward ? upper : 0 - lower,
    shadowPrice: hasPrice ? fee : null,
  };
}
