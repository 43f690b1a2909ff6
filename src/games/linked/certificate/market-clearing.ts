/**
 * The half of the certificate that is no firm's: every balance and limit holds, and the fees are those of a competitive market
 * for transport. It reads the dispatch alone, and shares no equation with the potential.
 *
 * It assumes nothing of the dispatch. Each test is written so that a number that is not finite fails it, and is measured against
 * what is made and paid, so that no flow or fee can widen its own tolerance by running away.
 */

import type { Point } from "../../../mvi/general/field.js";
import { rangeOf } from "../../../mvi/pieces/piece.js";
import { FEW_OPERATIONS, SCALE_FLOOR, SLIVER } from "../../../numeric/tolerances.js";
import { greatest, maxNorm, sum, zeros } from "../../../numeric/vectors.js";
import { slackOf } from "../../shared/data/constraints.js";
import { isCutShort } from "../data/costs.js";
import type { Dispatch } from "../data/dispatch.js";
import { hubFlows, madeOn, priceScales, pricesAt, unpacked } from "../data/dispatch.js";
import type { MarketNode } from "../data/geography.js";
import type { Network, Source } from "../data/network.js";

/** What the point breaks, in words. Empty if the markets clear. */
export function violationsOf(network: Network, point: Point, tolerance: number): string[] {
  if (!point.every(Number.isFinite)) return ["its figures are too large to work with"];
  const dispatch = unpacked(network, point);
  return [
    ...rangeEnds(network, dispatch),
    ...imbalances(network, dispatch, tolerance),
    ...brokenLimits(network, dispatch, tolerance),
    ...brokenLoadFlow(network, dispatch, tolerance),
    ...arbitrage(network, dispatch, tolerance),
  ];
}

/** At the end of a range that is no capacity, a plant may want to go further than the certificate can look. */
function rangeEnds({ market, names, costs }: Network, { outputs }: Dispatch): string[] {
  return names
    .filter((_, row) => isCutShort(market.firms[row], costs[row]) && outputs[row] >= rangeOf(costs[row]).hi)
    .map((name) => `${name} is at the end of the range on which its cost is known`);
}

function imbalances(network: Network, dispatch: Dispatch, tolerance: number): string[] {
  const { outputs, shipments, flows, quantities } = dispatch;
  // No flow needs to exceed what its island makes, since one that did would go round in a circle.
  const made = madeOn(network, outputs);
  // Where all the terms are next to nothing, they are measured against a size that is given.
  const cancel = (terms: readonly number[], island: number, size: number): boolean =>
    Math.abs(sum(terms)) <= tolerance * (Math.min(maxNorm(terms), made[island]) + SCALE_FLOOR * size);
  const { trade, nodes, islands, sources, positions, paths, lines, rowNodes, owners } = network;
  // For each node, the terms that must cancel: on the lines, and among the firms' sales.
  const delivered = quantities.map((quantity) => [-quantity]);
  const sold = quantities.map((quantity) => [-quantity]);
  rowNodes.forEach((node, row) => delivered[node].push(outputs[row]));
  lines.forEach(({ from, to }, k) => {
    delivered[from].push(-flows[k]);
    delivered[to].push(flows[k]);
  });
  if (trade !== "pool") paths.forEach(({ position }, path) => sold[positions[position].node!].push(shipments[path]));
  const sizes = nodes.map(({ demand, island }) =>
    demand ? demand.intercept / demand.slope + SCALE_FLOOR * islands[island].marketSize : islands[island].marketSize,
  );
  const isBalanced = ({ demand, island }: MarketNode, k: number): boolean =>
    (demand ? quantities[k] >= 0 : quantities[k] === 0) &&
    (trade === "routes" || cancel(delivered[k], island, sizes[k])) &&
    (trade === "pool" || cancel(sold[k], island, sizes[k]));
  const sellsAll = ({ rows, paths: own, island }: Source): boolean =>
    cancel(
      [...rows.map((row) => outputs[row]), ...own.map((path) => -shipments[path])],
      island,
      islands[island].marketSize,
    );
  return [
    ...nodes.filter((node, k) => !isBalanced(node, k)).map(({ name }) => `${name} does not buy what it is brought`),
    ...sources
      .filter((source) => !sellsAll(source))
      .map(({ owner }) => `${owners[owner].name} does not sell what it makes`),
  ];
}

/** Each value is within its limits, and has a fee only for one that it is at. */
function brokenLimits(network: Network, dispatch: Dispatch, tolerance: number): string[] {
  const { lines, paths, hubs, constraints, islands, trade } = network;
  const { outputs, flows, shipments, lineFees, pathFees, hubFees, constraintFees } = dispatch;
  const least = SLIVER * greatest(islands.map(({ marketSize }) => marketSize));
  const holds = (value: number, lower: number, upper: number, fee: number, slack?: number): boolean => {
    // The excess over each limit, in units of what is allowed. From −1 to 1 the value is at that limit.
    const allowed = (slack ?? tolerance * (Math.abs(value) + least)) || Number.MIN_VALUE;
    const above = (value - upper) / allowed;
    const below = (lower - value) / allowed;
    const isWithin = above <= 1 && below <= 1;
    const isFeeDue = (fee <= 0 || above >= -1) && (fee >= 0 || below >= -1);
    return isWithin && isFeeDue;
  };
  const through = hubFlows(network, dispatch);
  return [
    ...lines.filter(({ lower, upper }, k) => !holds(flows[k], lower, upper, lineFees[k])),
    ...paths.flatMap(({ capacity }, k) =>
      holds(shipments[k], 0, capacity, pathFees[k]) && pathFees[k] >= 0
        ? []
        : { name: trade === "routes" ? `route ${k + 1}` : "a sale" },
    ),
    ...hubs.filter(({ capacity }, k) => !holds(through[k], -Infinity, capacity, hubFees[k])),
    ...constraints.filter(
      (each, k) =>
        !holds(each.value(outputs), each.min, each.max, constraintFees[k], slackOf(each, outputs, tolerance)),
    ),
  ].map(({ name }) => `${name} is past its limit, or has a fee though it is short of it`);
}

/** With reactances, each market has an angle, and each flow is the difference of two over the line's reactance. */
function brokenLoadFlow({ nodes, islands, lines }: Network, { flows }: Dispatch, tolerance: number): string[] {
  const governed = [...lines.keys()].filter((k) => lines[k].isInService && lines[k].reactance !== undefined);
  const drops = lines.map(({ reactance = 0 }, k) => reactance * flows[k]);
  // A flow within rounding of 0, or of a limit, is reported as there.
  const slacks = lines.map(({ reactance = 0, from }, k) => {
    const greatestDrop = reactance * islands[nodes[from].island].marketSize;
    return tolerance * (Math.abs(drops[k]) + SLIVER * greatestDrop) + FEW_OPERATIONS * greatestDrop;
  });
  const steps = nodes.map((): { next: number; rise: number; slack: number }[] => []);
  for (const k of governed) {
    steps[lines[k].from].push({ next: lines[k].to, rise: -drops[k], slack: slacks[k] });
    steps[lines[k].to].push({ next: lines[k].from, rise: drops[k], slack: slacks[k] });
  }
  const angles = new Map(islands.map((island) => [island.nodes[0], 0]));
  // An angle is measured against the drops that were added up to reach it, and not against another island's or branch's.
  const allowed = new Map(angles);
  for (const [node, angle] of angles)
    for (const { next, rise, slack } of steps[node]) {
      if (angles.has(next)) continue;
      angles.set(next, angle + rise);
      allowed.set(next, allowed.get(node)! + slack);
    }
  return governed
    .filter((k) => {
      const { from, to } = lines[k];
      const miss = Math.abs(angles.get(from)! - angles.get(to)! - drops[k]);
      return !(miss <= allowed.get(from)! + allowed.get(to)! + slacks[k]);
    })
    .map((k) => `the flow on ${lines[k].name} breaks the load-flow law`);
}

/**
 * Nobody gains by carrying more or less. Without reactances, the rise in nodal price along a line is its fee. With them, what
 * is left over drives only loop flows: over the reactances, it sums to 0 at each market. In a pool, buyers pay the nodal price.
 */
function arbitrage(network: Network, dispatch: Dispatch, tolerance: number): string[] {
  const { trade, nodes, lines } = network;
  const { nodalPrices, lineFees, quantities } = dispatch;
  const prices = pricesAt(network, dispatch);
  const scales = priceScales(network, dispatch);
  const slacks = nodes.map(
    (_, k) => tolerance * Math.max(scales.own[k], Math.abs(nodalPrices[k])) + scales.rounding[k],
  );
  const loops = zeros(nodes.length);
  const allowed = zeros(nodes.length);
  const broken = new Set<number>();
  lines.forEach(({ from, to, reactance, isInService }, k) => {
    if (!isInService) return;
    const unexplained = nodalPrices[to] - nodalPrices[from] - lineFees[k];
    const slack = Math.max(slacks[from], slacks[to]);
    if (reactance === undefined && !(Math.abs(unexplained) <= slack)) broken.add(to);
    if (reactance === undefined) return;
    for (const end of [from, to]) {
      loops[end] += (end === to ? unexplained : -unexplained) / reactance;
      allowed[end] += slack / reactance;
    }
  });
  nodes.forEach((_, k) => {
    const excess = trade === "pool" ? prices[k] - nodalPrices[k] : 0;
    // Where nothing is bought, the nodal price may stand above what buyers would pay.
    const mispricing = quantities[k] > 0 ? Math.abs(excess) : excess;
    if (!(Math.abs(loops[k]) <= allowed[k] && mispricing <= slacks[k])) broken.add(k);
  });
  return Array.from(broken, (k) => `the price in ${nodes[k].name} leaves room for arbitrage`);
}
