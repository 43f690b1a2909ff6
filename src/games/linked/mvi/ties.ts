/** What ties leave open in an equilibrium of linked markets. The solver shows them as a direction in which its optimum can move. */

import type { Minimised } from "../../../numeric/sparse/minimise.js";
import type { Variable } from "../../../numeric/sparse/program.js";
import { hasOpenCost } from "../../../numeric/sparse/ties.js";
import { SLIVER, SOLVED } from "../../../numeric/tolerances.js";
import { maxNorm, sum } from "../../../numeric/vectors.js";
import type { Network } from "../data/network.js";
import type { Potential } from "./potential.js";

/** The numbers of the things that are not unique. */
export interface OpenFigures {
  /** Their total outputs. */
  readonly owners: readonly number[];
  /** Their nodal prices. */
  readonly junctions: readonly number[];
  /** Both are links. */
  readonly flows: readonly number[];
  readonly fees: readonly number[];
  /** Whether it is open which firm sells where, in bilateral trading. */
  readonly hasSales: boolean;
}

export const NOTHING_OPEN: OpenFigures = { owners: [], junctions: [], flows: [], fees: [], hasSales: false };

export function openFigures(network: Network, potential: Potential, optimum: Minimised): OpenFigures {
  const { owners, trade } = network;
  const { pieces, links, shipments } = potential;
  const sumMoves = (variables: readonly number[]): boolean => {
    const moves = variables.map((j) => optimum.tieDirection.values[j]);
    return Math.abs(sum(moves)) > SLIVER * maxNorm(moves);
  };
  return {
    owners: [...owners.keys()].filter((k) => sumMoves(owners[k].rows.flatMap((row) => pieces[row]))),
    junctions: openJunctions(network, potential, optimum),
    flows: [...links.keys()].filter((k) => sumMoves([links[k]])),
    fees: openFees(network, potential, optimum),
    hasSales: trade === "bilateral" && shipments.some((j) => sumMoves([j])),
  };
}

/** Whether a link's reduced cost is a fee. That of an unused route is only what it would lose. */
export function hasFee({ trade }: Network, { upper, size }: Variable, flow: number): boolean {
  return trade !== "routes" || upper - flow <= SOLVED * size;
}

function openJunctions({ trade, nodes, islands }: Network, { nodeBalances }: Potential, optimum: Minimised): number[] {
  const moveAt = (node: number): number => optimum.tieDirection.multipliers[nodeBalances[node]];
  return [...nodes.keys()].filter((node) => {
    const { demand, island } = nodes[node];
    if (demand) return false;
    // In bilateral trading only differences count, so a junction is measured from a market that has buyers.
    const base = trade === "pool" ? undefined : islands[island].nodes.find((other) => nodes[other].demand);
    return Math.abs(moveAt(node) - (base === undefined ? 0 : moveAt(base))) > SLIVER;
  });
}

function openFees(
  network: Network,
  { variables, links, shipments, hubFlows }: Potential,
  optimum: Minimised,
): number[] {
  // Above the worth of its first unit, any fee keeps a closed link empty. That is no tie, unless a route and its hub are both closed.
  const isClosed = (j: number): boolean => variables[j].upper === 0 && optimum.values[j] === 0;
  const closedTwice = new Set(
    network.paths.flatMap(({ hub }, path) => {
      const pair = hub === undefined ? [] : [shipments[path], hubFlows[hub]];
      return pair.every(isClosed) ? pair : [];
    }),
  );
  return [...links.keys()].filter((link) => {
    const j = links[link];
    if (isClosed(j) && !closedTwice.has(j)) return false;
    return hasFee(network, variables[j], optimum.values[j]) && hasOpenCost(variables[j], optimum);
  });
}
