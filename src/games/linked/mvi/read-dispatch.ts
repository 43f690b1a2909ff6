/** Reads a solution of the potential's program back as outputs, flows, prices and fees. */

import { snap } from "../../../mvi/pieces/piece.js";
import { heaviestWeight, NO_EQUATION } from "../../../mvi/program-builder.js";
import type { Iterate } from "../../../numeric/sparse/program.js";
import { reducedCost } from "../../../numeric/sparse/program.js";
import { FEW_OPERATIONS, SOLVED } from "../../../numeric/tolerances.js";
import { dot, greatest, sum } from "../../../numeric/vectors.js";
import { linearConstraints } from "../../shared/data/constraints.js";
import type { Dispatch } from "../data/dispatch.js";
import type { Network } from "../data/network.js";
import type { Potential } from "./potential.js";

export function readDispatch(network: Network, potential: Potential, { values, multipliers }: Iterate): Dispatch {
  const { variables } = potential;
  const { keptShares, paths, sources, costs } = network;
  // A variable that only rounding keeps from a bound, or from 0, is there.
  const valueOf = (j: number): number => {
    const { lower, upper, size } = variables[j];
    const rounding = FEW_OPERATIONS * size;
    if (Math.abs(values[j] - lower) <= rounding) return lower;
    if (Math.abs(values[j] - upper) <= rounding) return upper;
    return Math.abs(values[j]) <= rounding ? 0 : values[j];
  };
  const feeOf = (j: number): number => {
    const { cost, size } = reducedCost(variables[j], values[j], multipliers);
    const bound = cost < 0 ? variables[j].upper : variables[j].lower;
    return Math.abs(cost) > SOLVED * size && valueOf(j) === bound ? -cost : 0;
  };
  const quantities = potential.quantities.map(valueOf);
  // Fees that several firms pay need one tax share for all, so any firm's will do for those.
  return {
    outputs: potential.pieces.map((own, row) => {
      const output = sum(own.map(valueOf));
      return snap(costs[row], output, FEW_OPERATIONS * output);
    }),
    shipments: potential.shipments.map(valueOf),
    flows: potential.flows.map(valueOf),
    quantities,
    nodalPrices: levelled(
      network,
      potential.nodeBalances.map((balance) => (balance === NO_EQUATION ? 0 : multipliers[balance])),
      quantities,
    ),
    lineFees: potential.flows.map(feeOf),
    pathFees: potential.shipments.map(
      (j, path) => keptShares[sources[paths[path].source].owner] * Math.max(0, feeOf(j)),
    ),
    hubFees: potential.hubFlows.map((j) => keptShares[0] * feeOf(j)),
    constraintFees: linearConstraints(network.constraints).map(
      (constraint, k) => (keptShares[0] * feeOf(potential.sums[k])) / heaviestWeight(constraint),
    ),
  };
}

/** In bilateral trading only the differences of nodal prices count. They are set level with the prices paid, on average. */
function levelled({ trade, islands, nodes }: Network, nodalPrices: number[], quantities: readonly number[]): number[] {
  if (trade !== "bilateral") return nodalPrices;
  const gapAt = (node: number): number => {
    const { intercept, slope } = nodes[node].demand!;
    return intercept - slope * quantities[node] - nodalPrices[node];
  };
  const rises = islands.map((island) => {
    const buyers = island.nodes.filter((node) => nodes[node].demand);
    if (buyers.length === 0) return -nodalPrices[island.nodes[0]];
    const gaps = buyers.map(gapAt);
    const weights = buyers.map((node) => quantities[node]);
    return sum(weights) > 0 ? dot(weights, gaps) / sum(weights) : greatest(gaps);
  });
  return nodalPrices.map((price, node) => price + rises[nodes[node].island]);
}
