/**
 * Linked markets as a convex program (Hobbs 2001). Firms take the price of transport as given, so the equilibrium maximises
 *
 *     Σ (a Q − b Q² / 2) − costs − transport − Σ perceivedSlope × (sales − forward)² / 2
 *
 * over markets and positions, and the multipliers of the limits are the fees. A firm that keeps only part of the price acts as if
 * its costs were higher in proportion.
 *
 * The equilibria are just its maximisers, with one set of prices and of strategic sales, on these assumptions:
 *
 * - Costs are convex (`convexCosts`), so that a plant's pieces fill in order, and the shared constraints are linear (`gameOf`).
 * - Demand is linear and falls, and no firm leads or holds a stake (`checkLinked`).
 * - Firms that pay one fee keep one part of the price, or dividing by that part would give each a fee of its own. In a pool
 *   the lines' fee comes off the price before tax, so there they may differ (`checkTrading`).
 * - In a pool a firm has one conduct on an island, and only there has it sold forward (`checkTrading`).
 */

import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { rangeOf, timesFactor } from "../../../mvi/pieces/piece.js";
import { exactly } from "../../../numeric/interval.js";
import type { LinearConstraint } from "../../../numeric/linear/linear-constraint.js";
import type { SparseProgram, Variable } from "../../../numeric/sparse/program.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { greatest, maxNorm, sum } from "../../../numeric/vectors.js";
import { linearConstraints } from "../../shared/data/constraints.js";
import { separatesIslands } from "../data/geography.js";
import type { Loop } from "../data/loops.js";
import { loopsOf } from "../data/loops.js";
import type { Line, Network } from "../data/network.js";

/** The program, and where each part of the network is in it. A missing equation is −1. */
export interface Potential extends SparseProgram {
  /** A plant has a variable for each piece of its cost. */
  readonly pieces: readonly (readonly number[])[];
  readonly shipments: readonly number[];
  readonly flows: readonly number[];
  readonly quantities: readonly number[];
  readonly hubFlows: readonly number[];
  readonly sums: readonly number[];
  /** The equation of each market's balance on the lines. */
  readonly nodeBalances: readonly number[];
}

/** An equation, and a variable's weight in it. */
export type Term = readonly [equation: number, weight: number];

export class ProgramBuilder implements SparseProgram {
  readonly variables: Variable[] = [];
  readonly totals: number[] = [];

  equation(): number {
    return this.totals.push(0) - 1;
  }

  /** By default it is free, and costs nothing. */
  variable(given: Partial<Variable> & Pick<Variable, "size">, terms: readonly Term[]): number {
    const { lower = -Infinity, upper = Infinity, slope = 0, curvature = 0, curve, size } = given;
    const [equations, weights]: number[][] = [[], []];
    for (const [equation, weight] of terms) {
      if (equation < 0 || weight === 0) continue;
      equations.push(equation);
      weights.push(weight);
    }
    const marketSize = Math.max(-lower, upper);
    return (
      this.variables.push({
        lower,
        upper,
        slope,
        curvature,
        curve,
        size: marketSize > 0 && marketSize < size ? marketSize : size,
        equations,
        weights,
      }) - 1
    );
  }

  /** The first piece's variable is the output itself, and each later one's is what that piece adds. */
  plant(cost: Piecewise, size: number, terms: readonly Term[]): number[] {
    return cost.map((piece, k) => {
      const { lo, hi, linear, quadratic, smooth } = piece;
      const start = k === 0 ? 0 : lo;
      // A formula such as q^1.5 bends without limit at 0, which would hold the plant there.
      const inside = (x: number): number => Math.min(hi, Math.max(start + x, lo + COMPOUNDED * (hi - lo)));
      const curve = smooth && {
        slope: (x: number): number => smooth.slope(Math.min(hi, start + x)),
        curvature: (x: number): number => smooth.curvatures(exactly(inside(x))).hi,
      };
      const slope = linear + 2 * quadratic * start;
      return this.variable(
        { lower: lo - start, upper: hi - start, slope, curvature: 2 * quadratic, curve: curve ?? undefined, size },
        terms,
      );
    });
  }
}

export function potentialOf(network: Network): Potential {
  const { trade, nodes, islands, rowNodes, sources, positions, paths, hubs, costs, keptShares } = network;
  const program = new ProgramBuilder();
  const nodeBalances = nodes.map(() => (trade === "routes" ? -1 : program.equation()));
  const salesBalances = nodes.map(({ demand }) => (trade === "pool" || !demand ? -1 : program.equation()));
  const sourceBalances = sources.map(() => program.equation());
  const hubBalances = hubs.map(() => program.equation());
  const shared = sharedSums(network, program);

  const quantities = nodes.map(({ demand, island }, k) => {
    // A junction buys nothing at any price, so this variable's reduced cost is its nodal price.
    if (!demand)
      return program.variable({ lower: 0, upper: 0, size: islands[island].marketSize }, [[nodeBalances[k], -1]]);
    const { intercept, slope } = demand;
    // Elsewhere a market buys the sum of some shipments, which cannot be negative.
    const lower = trade === "pool" ? 0 : -Infinity;
    return program.variable({ lower, slope: -intercept, curvature: slope, size: intercept / slope }, [
      [nodeBalances[k], -1],
      [salesBalances[k], -1],
    ]);
  });

  const pieces = Array<number[]>(costs.length);
  const supplies = sources.map(({ owner, island, rows }, source) => {
    const { marketSize } = islands[island];
    for (const row of rows) {
      const terms: Term[] = [[sourceBalances[source], 1], [nodeBalances[rowNodes[row]] ?? -1, 1], ...shared.terms[row]];
      pieces[row] = program.plant(timesFactor(costs[row], 1 / keptShares[owner]), marketSize, terms);
    }
    return Math.min(marketSize, sum(rows.map((row) => rangeOf(costs[row]).hi))) || marketSize;
  });

  const shipments = Array<number>(paths.length);
  for (const { owner, node, perceivedSlope, forward, paths: own } of positions) {
    const room = node === null ? Infinity : program.variables[quantities[node]].size;
    const sizes = own.map((path) => Math.min(room, supplies[paths[path].source]));
    // A position with one way needs no variable of its own for the sales.
    const total = own.length > 1 && perceivedSlope > 0 ? program.equation() : -1;
    if (total >= 0) program.variable({ curvature: perceivedSlope, size: Math.min(room, sum(sizes)) }, [[total, -1]]);
    own.forEach((path, k) => {
      const { source, cost, capacity, hub } = paths[path];
      const lower = node === null ? -Infinity : 0;
      const slope = cost / keptShares[owner] - perceivedSlope * forward;
      shipments[path] = program.variable(
        { lower, upper: capacity, slope, curvature: total < 0 ? perceivedSlope : 0, size: sizes[k] },
        [
          [sourceBalances[source], -1],
          [node === null ? -1 : salesBalances[node], 1],
          [total, 1],
          [hub === undefined ? -1 : hubBalances[hub], 1],
        ],
      );
    });
  }

  const marketSize = sum(islands.map((island) => island.marketSize));
  const hubFlows = hubs.map(({ capacity }, k) =>
    program.variable({ upper: capacity, size: Math.min(capacity, marketSize) || marketSize }, [[hubBalances[k], -1]]),
  );
  const flows = flowsIn(network, program, nodeBalances);
  const { variables, totals } = program;
  return { variables, totals, pieces, shipments, flows, quantities, hubFlows, sums: shared.sums, nodeBalances };
}

function flowsIn(network: Network, program: ProgramBuilder, nodeBalances: readonly number[]): number[] {
  const { lines, nodes, islands } = network;
  const terms = lines.map((line): Term[] =>
    separatesIslands(network, line)
      ? []
      : [
          [nodeBalances[line.from], -1],
          [nodeBalances[line.to], 1],
        ],
  );
  const inLoops = voltageTerms(program, lines, loopsOf(network));
  return lines.map(({ from, lower, upper }, k) =>
    program.variable({ lower, upper, size: islands[nodes[from].island].marketSize }, [
      ...terms[k],
      ...(inLoops.get(k) ?? []),
    ]),
  );
}

/** Adds an equation for each loop, and gives each line's terms in those. */
export function voltageTerms(
  program: ProgramBuilder,
  lines: readonly Line[],
  loops: readonly Loop[],
): Map<number, Term[]> {
  const terms = new Map<number, Term[]>();
  for (const loop of loops) {
    const equation = program.equation();
    const largest = greatest(loop.map(({ line }) => lines[line].reactance!));
    for (const { line, sign } of loop) {
      if (!terms.has(line)) terms.set(line, []);
      terms.get(line)!.push([equation, (sign * lines[line].reactance!) / largest]);
    }
  }
  return terms;
}

/** Each shared constraint bounds a variable that equals its sum. That is measured in units of the heaviest row's output. */
function sharedSums(
  { constraints, costs, islands, rowIslands }: Network,
  program: ProgramBuilder,
): { sums: number[]; terms: Term[][] } {
  const terms = costs.map((): Term[] => []);
  const sums = linearConstraints(constraints).map((constraint) => {
    const { indices, weights, min, max } = constraint;
    const [equation, unit] = [program.equation(), heaviestWeight(constraint)];
    indices.forEach((row, k) => terms[row].push([equation, weights[k] / unit]));
    const size = greatest(indices.map((row) => islands[rowIslands[row]].marketSize));
    return program.variable({ lower: min / unit, upper: max / unit, size: Math.max(size, 0) || 1 }, [[equation, -1]]);
  });
  return { sums, terms };
}

export function heaviestWeight({ weights }: LinearConstraint): number {
  return maxNorm(weights) || 1;
}
