/**
 * Linked markets as a convex program (Hobbs 2001). Firms take the price of transport as given, so the equilibrium maximises
 *
 *     Σ (a Q − b Q² / 2) − costs − transport − Σ steepness × (sales − forward)² / 2
 *
 * over markets and stalls, and the multipliers of the limits are the fees. A firm that keeps only part of the price acts as if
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
import { partsIslands } from "../data/islands.js";
import type { Loop } from "../data/loops.js";
import { loopsOf } from "../data/loops.js";
import type { Network, Wire } from "../data/network.js";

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
  readonly nodes: readonly number[];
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
    const reach = Math.max(-lower, upper);
    return (
      this.variables.push({
        lower,
        upper,
        slope,
        curvature,
        curve,
        size: reach > 0 && reach < size ? reach : size,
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
  const { trade, places, islands, homes, depots, stalls, ways, hubs, costs, keeps } = network;
  const program = new ProgramBuilder();
  const nodes = places.map(() => (trade === "routes" ? -1 : program.equation()));
  const counters = places.map(({ demand }) => (trade === "pool" || !demand ? -1 : program.equation()));
  const depotSums = depots.map(() => program.equation());
  const hubSums = hubs.map(() => program.equation());
  const shared = sharedSums(network, program);

  const quantities = places.map(({ demand, island }, k) => {
    // A junction buys nothing at any price, so this variable's reduced cost is its nodal price.
    if (!demand) return program.variable({ lower: 0, upper: 0, size: islands[island].reach }, [[nodes[k], -1]]);
    const { intercept, slope } = demand;
    // Elsewhere a market buys the sum of some shipments, which cannot be negative.
    const lower = trade === "pool" ? 0 : -Infinity;
    return program.variable({ lower, slope: -intercept, curvature: slope, size: intercept / slope }, [
      [nodes[k], -1],
      [counters[k], -1],
    ]);
  });

  const pieces = Array<number[]>(costs.length);
  const supplies = depots.map(({ owner, island, rows }, depot) => {
    const { reach } = islands[island];
    for (const row of rows) {
      const terms: Term[] = [[depotSums[depot], 1], [nodes[homes[row]] ?? -1, 1], ...shared.terms[row]];
      pieces[row] = program.plant(timesFactor(costs[row], 1 / keeps[owner]), reach, terms);
    }
    return Math.min(reach, sum(rows.map((row) => rangeOf(costs[row]).hi))) || reach;
  });

  const shipments = Array<number>(ways.length);
  for (const { owner, place, steepness, forward, ways: own } of stalls) {
    const room = place === null ? Infinity : program.variables[quantities[place]].size;
    const sizes = own.map((way) => Math.min(room, supplies[ways[way].depot]));
    // A stall with one way needs no variable of its own for the sales.
    const total = own.length > 1 && steepness > 0 ? program.equation() : -1;
    if (total >= 0) program.variable({ curvature: steepness, size: Math.min(room, sum(sizes)) }, [[total, -1]]);
    own.forEach((way, k) => {
      const { depot, cost, capacity, hub } = ways[way];
      const lower = place === null ? -Infinity : 0;
      const slope = cost / keeps[owner] - steepness * forward;
      shipments[way] = program.variable(
        { lower, upper: capacity, slope, curvature: total < 0 ? steepness : 0, size: sizes[k] },
        [
          [depotSums[depot], -1],
          [place === null ? -1 : counters[place], 1],
          [total, 1],
          [hub === undefined ? -1 : hubSums[hub], 1],
        ],
      );
    });
  }

  const reach = sum(islands.map((island) => island.reach));
  const hubFlows = hubs.map(({ capacity }, k) =>
    program.variable({ upper: capacity, size: Math.min(capacity, reach) || reach }, [[hubSums[k], -1]]),
  );
  const flows = flowsIn(network, program, nodes);
  const { variables, totals } = program;
  return { variables, totals, pieces, shipments, flows, quantities, hubFlows, sums: shared.sums, nodes };
}

function flowsIn(network: Network, program: ProgramBuilder, nodes: readonly number[]): number[] {
  const { wires, places, islands } = network;
  const terms = wires.map((wire): Term[] =>
    partsIslands(network, wire)
      ? []
      : [
          [nodes[wire.from], -1],
          [nodes[wire.to], 1],
        ],
  );
  const inLoops = voltageTerms(program, wires, loopsOf(network));
  return wires.map(({ from, lower, upper }, k) =>
    program.variable({ lower, upper, size: islands[places[from].island].reach }, [
      ...terms[k],
      ...(inLoops.get(k) ?? []),
    ]),
  );
}

/** Adds an equation for each loop, and gives each line's terms in those. */
export function voltageTerms(
  program: ProgramBuilder,
  wires: readonly Wire[],
  loops: readonly Loop[],
): Map<number, Term[]> {
  const terms = new Map<number, Term[]>();
  for (const loop of loops) {
    const equation = program.equation();
    const largest = greatest(loop.map(({ wire }) => wires[wire].reactance!));
    for (const { wire, sign } of loop) {
      if (!terms.has(wire)) terms.set(wire, []);
      terms.get(wire)!.push([equation, (sign * wires[wire].reactance!) / largest]);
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
    const size = greatest(indices.map((row) => islands[rowIslands[row]].reach));
    return program.variable({ lower: min / unit, upper: max / unit, size: Math.max(size, 0) || 1 }, [[equation, -1]]);
  });
  return { sums, terms };
}

export function heaviestWeight({ weights }: LinearConstraint): number {
  return maxNorm(weights) || 1;
}
