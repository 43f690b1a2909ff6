/** One firm's best reply in linked markets. */

import type { Owner } from "../../model/rows.js";
import { totalOver } from "../../model/rows.js";
import { minimisePieces } from "../../mvi/inner/one-variable.js";
import type { Piecewise } from "../../mvi/pieces/piece.js";
import { plusQuadratic, restrict, snap, valueIn } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import { minimiseSparse } from "../../numeric/sparse/minimise.js";
import { ROUNDING, SOLVED } from "../../numeric/tolerances.js";
import { greatest, sum } from "../../numeric/vectors.js";
import type { Reply, ReplyRequest } from "../game.js";
import type { Depot, Network } from "./network.js";
import { ProgramBuilder } from "./potential.js";
import type { Terms } from "./terms.js";

/** What a firm does, by row, by way and by stall. */
interface Choice {
  output(row: number): number;
  shipment(way: number): number;
  sales(stall: number): number;
}

export class Seller {
  readonly depots: readonly Depot[];
  /** What it does now. */
  readonly standing: Choice;
  private readonly network: Network;
  private readonly terms: Terms;
  private readonly rows: readonly number[];
  private readonly keep: number;

  constructor(network: Network, terms: Terms, { rows }: Owner, depots: readonly Depot[]) {
    const { outputs, shipments } = terms.dispatch;
    this.network = network;
    this.terms = terms;
    this.rows = rows;
    this.depots = depots;
    this.keep = network.keeps[depots[0].owner];
    this.standing = {
      output: (row) => outputs[row],
      shipment: (way) => shipments[way],
      sales: (stall) => terms.sales[stall],
    };
  }

  /** A bound proves the firm content, with no search. Only if it fails is a better plan sought, and then priced in full. */
  bestReply({ budget, precision }: ReplyRequest): Reply {
    const decisionsOf = (plan: Choice): number[] => this.rows.map((row) => plan.output(row));
    const bound = this.mostToGain(this.standing);
    if (bound <= precision) return { gain: bound, decisions: decisionsOf(this.standing), proven: true };
    const plan = this.bestPlan(budget) ?? this.standing;
    const gain = Math.max(0, this.profitOf(plan) - this.profitOf(this.standing));
    return { gain, decisions: decisionsOf(plan), proven: this.mostToGain(plan) <= precision };
  }

  /** For each of a depot's ways: the marginal revenue at its end, less the carriage. */
  netbacks(depot: Depot, plan: Choice): number[] {
    const { ways, stalls } = this.network;
    return depot.ways.map((way) => {
      const { stall } = ways[way];
      const { steepness, forward } = stalls[stall];
      const margin = this.priceFor(stall, plan) - steepness * (plan.sales(stall) - forward);
      return this.keep * margin - this.terms.carriage[way];
    });
  }

  /**
   * Revenue is concave, so it lies below its tangent. With the tangent in its place, a depot does best to send all by the way
   * with the highest netback, and each plant to answer that as a price-taker would. No plan gains more than that one.
   */
  private mostToGain(plan: Choice): number {
    const { islands, costs } = this.network;
    const { credits, charges, dearest } = this.terms;
    let gain = 0;
    for (const depot of this.depots.filter(({ ways }) => ways.length > 0)) {
      const netbacks = this.netbacks(depot, plan);
      const best = greatest(netbacks);
      // A margin this thin is within what the certificate allows on the units moved, or is the rounding of a price, which is
      // its intercept less something. Over a long move it would otherwise add up to a gain.
      const thin = SOLVED * dearest[depot.island] + ROUNDING * islands[depot.island].topPrice;
      depot.ways.forEach((way, k) => (gain += plan.shipment(way) * Math.max(0, best - netbacks[k] - thin)));
      for (const row of depot.rows) {
        const [output, worth] = [plan.output(row), best + credits[row] - charges[row]];
        const reply = minimisePieces(this.withinReach(row), -worth);
        gain += Math.max(
          0,
          valueIn(costs[row], output) - worth * output - reply.bound - thin * Math.abs(reply.at - output),
        );
      }
    }
    return gain;
  }

  /** Profit is concave, so a firm that cannot gain by adding all that its island would buy cannot gain by adding more. */
  private withinReach(row: number): Piecewise {
    const { costs, islands, rowIslands } = this.network;
    return restrict(costs[row], { lo: 0, hi: this.standing.output(row) + islands[rowIslands[row]].reach });
  }

  private priceFor(stall: number, plan: Choice): number {
    const { stallPrices, sales } = this.terms;
    return stallPrices[stall] - this.network.stalls[stall].steepness * (plan.sales(stall) - sales[stall]);
  }

  private get stalls(): number[] {
    return [...new Set(this.depots.flatMap(({ ways }) => ways.map((way) => this.network.ways[way].stall)))];
  }

  private profitOf(plan: Choice): number {
    const { stalls, costs } = this.network;
    const { carriage, credits, charges } = this.terms;
    return sum([
      ...this.stalls.map(
        (stall) => this.keep * this.priceFor(stall, plan) * (plan.sales(stall) - stalls[stall].forward),
      ),
      ...this.depots.flatMap(({ ways }) => ways.map((way) => -carriage[way] * plan.shipment(way))),
      ...this.rows.map(
        (row) => (credits[row] - charges[row]) * plan.output(row) - valueIn(costs[row], plan.output(row)),
      ),
    ]);
  }

  private bestPlan(budget: Budget): Choice | null {
    const { network, terms, keep } = this;
    const { ways, stalls, hubs, islands, costs } = network;
    const program = new ProgramBuilder();
    const sizeOf = (way: number): number => islands[network.depots[ways[way].depot].island].reach;
    const counters = new Map(this.stalls.map((stall) => [stall, program.equation()]));
    const [sales, shipments, pieces] = [
      new Map<number, number>(),
      new Map<number, number>(),
      new Map<number, number[]>(),
    ];
    for (const [stall, counter] of counters) {
      const { steepness, forward } = stalls[stall];
      const slope = -keep * (terms.stallPrices[stall] + steepness * (terms.sales[stall] + forward));
      const size = sizeOf(stalls[stall].ways[0]);
      sales.set(stall, program.variable({ slope, curvature: 2 * keep * steepness, size }, [[counter, -1]]));
    }
    for (const depot of this.depots) {
      const balance = program.equation();
      for (const row of depot.rows) {
        const loss = plusQuadratic(this.withinReach(row), 0, terms.charges[row] - terms.credits[row], 0);
        pieces.set(row, program.plant(loss, islands[depot.island].reach, [[balance, 1]]));
      }
      for (const way of depot.ways) {
        const { stall, capacity, hub } = ways[way];
        const upper = Math.min(capacity, hub === undefined ? Infinity : hubs[hub].capacity);
        shipments.set(
          way,
          program.variable({ lower: 0, upper, slope: terms.carriage[way], size: sizeOf(way) }, [
            [balance, -1],
            [counters.get(stall)!, 1],
          ]),
        );
      }
    }
    const values = minimiseSparse(program, budget)?.values;
    return values
      ? {
          output: (row) => snap(costs[row], totalOver({ rows: pieces.get(row)! }, values), 0),
          shipment: (way) => values[shipments.get(way)!],
          sales: (stall) => values[sales.get(stall)!],
        }
      : null;
  }
}
