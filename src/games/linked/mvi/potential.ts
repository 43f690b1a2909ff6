/**
 * Linked markets as a convex program (Hobbs 2001). Firms take the price of transport as given, so the equilibrium maximises
 *
 *     Σ (a Q − b Q² / 2) − costs − transport − Σ perceivedSlope × (sales − forward)² / 2
 *
 * over markets and positions (see `network.ts`), and the multipliers of the limits are the fees. A firm that keeps only part of
 * the price acts as if its costs were higher in proportion.
 *
 * The equilibria are just its maximisers, with one set of prices and of strategic sales, on these assumptions:
 *
 * - Costs are convex (`convexCosts`), so that a plant's pieces fill in order, and the shared constraints are linear (`gameOf`).
 * - Demand is linear and falls, and no firm leads or holds a stake (`checkLinked`).
 * - Firms that pay one fee keep one part of the price, or dividing by that part would give each a fee of its own. In a pool
 *   the lines' fee comes off the price before tax, so there they may differ (`checkTrading`).
 * - In a pool a firm has one conduct on an island, and only there has it sold forward (`checkTrading`).
 *
 * The program minimises the negative of that. Every equation is a balance that sums to 0. A variable enters them so:
 *
 *                  node         sales    source   position   hub   loop        constraint
 *     output       +                     +                                     + weight
 *     shipment                  +        −        +          +
 *     quantity     −            −
 *     sales                                       −
 *     hub flow                                               −
 *     line flow    − from, + to                                    reactance
 *     shared sum                                                               −
 *
 * So limits are bounds on variables, a fee is a reduced cost, and a nodal price is the multiplier of a node's balance.
 */

import { rangeOf, timesFactor } from "../../../mvi/pieces/piece.js";
import type { Term } from "../../../mvi/program-builder.js";
import { NO_EQUATION, ProgramBuilder } from "../../../mvi/program-builder.js";
import { noteWork, WORK_OF_A_SOLUTION } from "../../../numeric/budget.js";
import type { SparseProgram } from "../../../numeric/sparse/program.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { linearConstraints } from "../../shared/data/constraints.js";
import { separatesIslands } from "../data/geography.js";
import { loopsOf } from "../data/loops.js";
import type { Network } from "../data/network.js";
import { voltageTerms } from "./voltage-law.js";

/** The program, and the numbers of the variables that stand for each part of the network. */
export interface Potential extends SparseProgram {
  /** By row: one for each piece of the plant's cost. */
  readonly pieces: readonly (readonly number[])[];
  /** By path. */
  readonly shipments: readonly number[];
  /** By line. */
  readonly flows: readonly number[];
  /** By node. */
  readonly quantities: readonly number[];
  readonly hubFlows: readonly number[];
  /** By shared constraint. */
  readonly sums: readonly number[];
  /** In the order of a result's links: the lines, or the routes and then the hubs. */
  readonly links: readonly number[];
  /** These are equations: each node's balance on the lines, or `NO_EQUATION` with routes. */
  readonly nodeBalances: readonly number[];
}

/** The equations that more than one kind of variable enters. */
interface Balances {
  /** What is made at a node and flows in is bought there or flows out. Routes have no such balance. */
  readonly ofNodes: readonly number[];
  /** By node: buyers take what the firms sell there. A pool has no such balance, and nor has a junction. */
  readonly ofSales: readonly number[];
  /** A source ships what its plants make. */
  readonly ofSources: readonly number[];
  /** A hub's flow is the sum of the shipments through it. */
  readonly ofHubs: readonly number[];
}

export function potentialOf(network: Network): Potential {
  const program = new ProgramBuilder();
  const balances = addBalances(program, network);
  const { sums, termsByRow } = addSharedSums(program, network);
  const quantities = addQuantities(program, network, balances);
  const pieces = addOutputs(program, network, balances, termsByRow);
  const shipments = addShipments(program, network, balances, quantities);
  const hubFlows = addHubFlows(program, network, balances);
  const flows = addLineFlows(program, network, balances);
  const links = network.trade === "routes" ? [...shipments, ...hubFlows] : flows;
  const { variables, totals } = program;
  noteWork(WORK_OF_A_SOLUTION * variables.length);
  return {
    variables,
    totals,
    pieces,
    shipments,
    flows,
    quantities,
    hubFlows,
    sums,
    links,
    nodeBalances: balances.ofNodes,
  };
}

function addBalances(program: ProgramBuilder, { trade, nodes, sources, hubs }: Network): Balances {
  return {
    ofNodes: nodes.map(() => (trade === "routes" ? NO_EQUATION : program.equation())),
    ofSales: nodes.map(({ demand }) => (trade === "pool" || !demand ? NO_EQUATION : program.equation())),
    ofSources: sources.map(() => program.equation()),
    ofHubs: hubs.map(() => program.equation()),
  };
}

/** Each shared constraint bounds a variable that equals its sum. That is measured in units of the heaviest row's output. */
function addSharedSums(
  program: ProgramBuilder,
  { constraints, costs, islands, rowIslands }: Network,
): { sums: number[]; termsByRow: Term[][] } {
  const termsByRow = costs.map((): Term[] => []);
  const sums = linearConstraints(constraints).map((constraint) => {
    const size = greatest(constraint.indices.map((row) => islands[rowIslands[row]].marketSize));
    return program.boundedSum(constraint, Math.max(size, 0) || 1, termsByRow);
  });
  return { sums, termsByRow };
}

/** What each market buys. It costs minus the area under its demand. */
function addQuantities(
  program: ProgramBuilder,
  { trade, nodes, islands }: Network,
  { ofNodes, ofSales }: Balances,
): number[] {
  // Outside a pool a market buys the sum of some shipments, which cannot be negative, so it needs no bound.
  const lower = trade === "pool" ? 0 : -Infinity;
  return nodes.map(({ demand, island }, node) => {
    const terms: Term[] = [
      [ofNodes[node], -1],
      [ofSales[node], -1],
    ];
    // A junction buys nothing at any price, so this variable's reduced cost is its nodal price.
    if (!demand) return program.variable({ lower: 0, upper: 0, size: islands[island].marketSize }, terms);
    const { intercept, slope } = demand;
    return program.variable({ lower, slope: -intercept, curvature: slope, size: intercept / slope }, terms);
  });
}

/** What each plant makes, at its cost. */
function addOutputs(
  program: ProgramBuilder,
  { sources, islands, rowNodes, costs, keptShares }: Network,
  { ofNodes, ofSources }: Balances,
  inConstraints: readonly Term[][],
): number[][] {
  const pieces = Array<number[]>(costs.length);
  sources.forEach(({ owner, island, rows }, source) => {
    for (const row of rows) {
      const cost = timesFactor(costs[row], 1 / keptShares[owner]);
      const terms: Term[] = [[ofSources[source], 1], [ofNodes[rowNodes[row]] ?? NO_EQUATION, 1], ...inConstraints[row]];
      pieces[row] = program.convexTerm(cost, islands[island].marketSize, terms);
    }
  });
  return pieces;
}

/** What goes along each path, at the cost of transport. Each position's term of market power is added here too. */
function addShipments(
  program: ProgramBuilder,
  { sources, positions, paths, islands, costs, keptShares }: Network,
  { ofSales, ofSources, ofHubs }: Balances,
  quantities: readonly number[],
): number[] {
  const sourceSizes = sources.map(({ island, rows }) => {
    const { marketSize } = islands[island];
    return Math.min(marketSize, sum(rows.map((row) => rangeOf(costs[row]).hi))) || marketSize;
  });
  const shipments = Array<number>(paths.length);
  for (const { owner, node, perceivedSlope, forward, paths: own } of positions) {
    const isPool = node === null;
    const demandSize = isPool ? Infinity : program.variables[quantities[node]].size;
    const sizes = own.map((path) => Math.min(demandSize, sourceSizes[paths[path].source]));
    // The term is a square of the position's sales. With one path those are the shipment, and need no variable of their own.
    const hasSalesVariable = own.length > 1 && perceivedSlope > 0;
    const ofPosition = hasSalesVariable ? program.equation() : NO_EQUATION;
    if (hasSalesVariable)
      program.variable({ curvature: perceivedSlope, size: Math.min(demandSize, sum(sizes)) }, [[ofPosition, -1]]);
    const curvature = hasSalesVariable ? 0 : perceivedSlope;
    // In a pool the one shipment is the source's output, which has its own bounds.
    const lower = isPool ? -Infinity : 0;
    own.forEach((path, k) => {
      const { source, cost, capacity, hub } = paths[path];
      const slope = cost / keptShares[owner] - perceivedSlope * forward;
      shipments[path] = program.variable({ lower, upper: capacity, slope, curvature, size: sizes[k] }, [
        [ofSources[source], -1],
        [isPool ? NO_EQUATION : ofSales[node], 1],
        [ofPosition, 1],
        [hub === undefined ? NO_EQUATION : ofHubs[hub], 1],
      ]);
    });
  }
  return shipments;
}

function addHubFlows(program: ProgramBuilder, { hubs, islands }: Network, { ofHubs }: Balances): number[] {
  const marketSize = sum(islands.map((island) => island.marketSize));
  return hubs.map(({ capacity }, hub) =>
    program.variable({ upper: capacity, size: Math.min(capacity, marketSize) || marketSize }, [[ofHubs[hub], -1]]),
  );
}

/** What each line carries, at no cost. A line between two islands enters no balance, so that they stay apart. */
function addLineFlows(program: ProgramBuilder, network: Network, { ofNodes }: Balances): number[] {
  const { lines, nodes, islands } = network;
  const inLoops = voltageTerms(program, lines, loopsOf(network));
  return lines.map((line, k) => {
    const { from, to, lower, upper } = line;
    const atEnds: Term[] = separatesIslands(network, line)
      ? []
      : [
          [ofNodes[from], -1],
          [ofNodes[to], 1],
        ];
    const size = islands[nodes[from].island].marketSize;
    return program.variable({ lower, upper, size }, [...atEnds, ...(inLoops.get(k) ?? [])]);
  });
}
