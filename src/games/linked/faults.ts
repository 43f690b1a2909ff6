/**
 * The half of the certificate that is no firm's: every balance and limit holds, and the fees are those of a competitive market
 * for transport. It reads the dispatch alone, and shares no equation with the potential.
 */

import type { Point } from "../../mvi/general/field.js";
import { SCALE_FLOOR, SLIVER } from "../../numeric/tolerances.js";
import { greatest, maxNorm, sum, zeros } from "../../numeric/vectors.js";
import { constraintSize } from "../constraints.js";
import type { Dispatch } from "./dispatch.js";
import { hubFlows, pricesAt, unpacked } from "./dispatch.js";
import type { Depot, Network, Place } from "./network.js";

export function faultsOf(network: Network, point: Point, tolerance: number): string[] {
  const dispatch = unpacked(network, point);
  return [
    ...imbalances(network, dispatch, tolerance),
    ...brokenLimits(network, dispatch, tolerance),
    ...brokenLoadFlow(network, dispatch, tolerance),
    ...arbitrage(network, dispatch, tolerance),
  ];
}

/** Whether some terms sum to 0. Where all of them are next to nothing, they are measured against a size that is given. */
function cancel(terms: readonly number[], size: number, tolerance: number): boolean {
  return Math.abs(sum(terms)) <= tolerance * (maxNorm(terms) + SCALE_FLOOR * size);
}

function imbalances(
  network: Network,
  { outputs, shipments, flows, quantities }: Dispatch,
  tolerance: number,
): string[] {
  const { trade, places, islands, depots, stalls, ways, wires, homes, owners } = network;
  const [delivered, sold] = [0, 1].map(() => quantities.map((quantity) => [-quantity]));
  homes.forEach((place, row) => delivered[place].push(outputs[row]));
  wires.forEach(({ from, to }, k) => delivered[from].push(-flows[k]) && delivered[to].push(flows[k]));
  ways.forEach(({ stall }, way) => trade !== "pool" && sold[stalls[stall].place!].push(shipments[way]));
  const sizes = places.map(({ demand, island }) =>
    demand ? demand.intercept / demand.slope + SCALE_FLOOR * islands[island].reach : islands[island].reach,
  );
  const isBalanced = ({ demand }: Place, k: number): boolean =>
    (demand ? quantities[k] >= 0 : quantities[k] === 0) &&
    (trade === "routes" || cancel(delivered[k], sizes[k], tolerance)) &&
    (trade === "pool" || cancel(sold[k], sizes[k], tolerance));
  const sellsAll = ({ rows, ways: own, island }: Depot): boolean =>
    cancel(
      [...rows.map((row) => outputs[row]), ...own.map((way) => -shipments[way])],
      islands[island].reach,
      tolerance,
    );
  return [
    ...places.filter((place, k) => !isBalanced(place, k)).map(({ name }) => `${name} does not buy what it is brought`),
    ...depots
      .filter((depot) => !sellsAll(depot))
      .map(({ owner }) => `${owners[owner].name} does not sell what it makes`),
  ];
}

/** Each value is within its limits, and has a fee only for one that it is at. */
function brokenLimits(network: Network, dispatch: Dispatch, tolerance: number): string[] {
  const { wires, ways, hubs, constraints, islands, trade } = network;
  const { outputs, flows, shipments, tolls, wayFees, hubFees, constraintFees } = dispatch;
  const least = SLIVER * greatest(islands.map(({ reach }) => reach));
  const holds = (value: number, lower: number, upper: number, fee: number, size = Math.abs(value) + least): boolean => {
    const [above, below] = [value - upper, lower - value].map(
      (excess) => excess / (tolerance * size || Number.MIN_VALUE),
    );
    return above <= 1 && below <= 1 && (fee <= 0 || above >= -1) && (fee >= 0 || below >= -1);
  };
  const through = hubFlows(network, dispatch);
  return [
    ...wires.filter(({ lower, upper }, k) => !holds(flows[k], lower, upper, tolls[k])),
    ...ways.flatMap(({ capacity }, k) =>
      holds(shipments[k], 0, capacity, wayFees[k]) && wayFees[k] >= 0
        ? []
        : { name: trade === "routes" ? `route ${k + 1}` : "a sale" },
    ),
    ...hubs.filter(({ capacity }, k) => !holds(through[k], -Infinity, capacity, hubFees[k])),
    ...constraints.filter(
      (each, k) => !holds(each.value(outputs), each.min, each.max, constraintFees[k], constraintSize(each, outputs)),
    ),
  ].map(({ name }) => `${name} is past its limit, or has a fee though it is short of it`);
}

/** With reactances, each market has an angle, and each flow is the difference of two over the line's reactance. */
function brokenLoadFlow({ places, islands, wires }: Network, { flows }: Dispatch, tolerance: number): string[] {
  const governed = [...wires.keys()].filter((k) => wires[k].isInService && wires[k].reactance !== undefined);
  const drops = wires.map(({ reactance = 0 }, k) => reactance * flows[k]);
  const steps = places.map((): [number, number][] => []);
  for (const k of governed) {
    steps[wires[k].from].push([wires[k].to, -drops[k]]);
    steps[wires[k].to].push([wires[k].from, drops[k]]);
  }
  const angles = new Map(islands.map((island) => [island.places[0], 0]));
  for (const [place, angle] of angles)
    for (const [next, rise] of steps[place]) if (!angles.has(next)) angles.set(next, angle + rise);
  const size = maxNorm([...angles.values()]);
  return governed
    .filter((k) => {
      const { from, to, reactance } = wires[k];
      return (
        Math.abs(angles.get(from)! - angles.get(to)! - drops[k]) >
        tolerance * (size + SLIVER * reactance! * islands[places[from].island].reach)
      );
    })
    .map((k) => `the flow on ${wires[k].name} breaks the load-flow law`);
}

/**
 * Nobody gains by carrying more or less. Without reactances, the rise in nodal price along a line is its toll. With them, what
 * is left over drives only loop flows: over the reactances, it sums to 0 at each market. In a pool, buyers pay the nodal price.
 */
function arbitrage(network: Network, dispatch: Dispatch, tolerance: number): string[] {
  const { trade, places, islands, wires } = network;
  const { nodalPrices, tolls, quantities } = dispatch;
  const prices = pricesAt(network, dispatch);
  const slacks = islands.map(
    ({ topPrice, places: own }) =>
      tolerance * Math.max(SCALE_FLOOR * topPrice, maxNorm(own.map((k) => nodalPrices[k]))),
  );
  const [loops, allowed] = [zeros(places.length), zeros(places.length)];
  const broken = new Set<number>();
  wires.forEach(({ from, to, reactance, isInService }, k) => {
    if (!isInService) return;
    const [left, slack] = [nodalPrices[to] - nodalPrices[from] - tolls[k], slacks[places[from].island]];
    if (reactance === undefined && !(Math.abs(left) <= slack)) broken.add(to);
    if (reactance === undefined) return;
    for (const end of [from, to]) {
      loops[end] += (end === to ? left : -left) / reactance;
      allowed[end] += slack / reactance;
    }
  });
  places.forEach(({ island }, k) => {
    const excess = trade === "pool" ? prices[k] - nodalPrices[k] : 0;
    if (!(Math.abs(loops[k]) <= allowed[k] && (quantities[k] > 0 ? Math.abs(excess) : excess) <= slacks[island]))
      broken.add(k);
  });
  return Array.from(broken, (k) => `the price in ${places[k].name} leaves room for arbitrage`);
}
