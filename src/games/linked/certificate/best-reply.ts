/**
 * One firm's best reply in linked markets. Its profit is concave: costs are convex, which `convexCosts` checks, and validation
 * allows no conduct below 0, no demand that rises, and no tax that takes the whole price.
 */

import type { Owner } from "../../../model/rows.js";
import { totalOver } from "../../../model/rows.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import { plusQuadratic, rangeOf, restrict, snap, valueIn } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { minimiseSparse } from "../../../numeric/sparse/minimise.js";
import { NEAR, ROUNDING, SOLVED } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import type { Reply, ReplyRequest } from "../../roles/objectives.js";
import { REMOTE, TOO_REMOTE } from "../../shared/mvi/derived-bounds.js";
import type { Depot, Network } from "../data/network.js";
import { ProgramBuilder } from "../mvi/potential.js";
import type { Terms } from "./prices-and-fees.js";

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
   *
   * It assumes that the plan ships what it makes, which `faultsOf` checks, and no limit on a route, so a full one needs its fee.
   * It looks as far as adding all that the island would buy. By concavity, a longer move gains no faster than that one.
   */
  private mostToGain(plan: Choice): number {
    const { islands, costs } = this.network;
    const { credits, charges, scales } = this.terms;
    let gain = 0;
    for (const depot of this.depots.filter(({ ways }) => ways.length > 0)) {
      const { reach, topPrice } = islands[depot.island];
      const netbacks = this.netbacks(depot, plan);
      const best = greatest(netbacks);
      // A margin this thin is within what the certificate allows on the units moved, or is the rounding of a price, which is
      // its intercept less something. Over a long move it would otherwise add up to a gain.
      const thin = SOLVED * greatest(depot.rows.map((row) => scales[row])) + ROUNDING * this.keep * topPrice;
      depot.ways.forEach((way, k) => (gain += plan.shipment(way) * Math.max(0, best - netbacks[k] - thin)));
      for (const row of depot.rows) {
        const output = plan.output(row);
        const worth = best + credits[row] - charges[row];
        // The margin comes off before the reply is sought. Taken off after, a long move would hide the gain of a short one.
        const gainWithin = (range: Interval, price: number): number =>
          valueIn(costs[row], output) - price * output - minimisePieces(restrict(costs[row], range), -price).bound;
        const byCutting = gainWithin({ lo: 0, hi: output }, worth + thin);
        const byAdding = gainWithin({ lo: output, hi: output + reach }, worth - thin);
        gain += Math.max(0, byCutting, byAdding);
      }
    }
    return gain;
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

  /**
   * A reply is sought within a stride, which grows until it holds no plant back. If it always does, the gain has no limit worth
   * the name, as for a price-taker with a constant cost and no capacity. The first plan then stands for it.
   */
  private bestPlan(budget: Budget): Choice | null {
    const { costs } = this.network;
    let first: Choice | null = null;
    for (let stride = 1; stride <= TOO_REMOTE; stride *= REMOTE) {
      const plan = this.bestPlanWithin(stride, budget);
      if (!plan) break;
      const isHeldBack = (row: number): boolean => {
        const furthest = this.furthest(row, stride);
        return furthest < rangeOf(costs[row]).hi && plan.output(row) >= (1 - NEAR) * furthest;
      };
      if (!this.rows.some(isHeldBack)) return plan;
      first ??= plan;
    }
    return first;
  }

  /** A plant's output if it adds so many times what its island would buy. */
  private furthest(row: number, stride: number): number {
    const { islands, rowIslands } = this.network;
    return this.standing.output(row) + stride * islands[rowIslands[row]].reach;
  }

  private bestPlanWithin(stride: number, budget: Budget): Choice | null {
    const { network, terms, keep } = this;
    const { ways, stalls, hubs, islands, costs } = network;
    const program = new ProgramBuilder();
    const sizeOf = (way: number): number => stride * islands[network.depots[ways[way].depot].island].reach;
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
        const cost = restrict(costs[row], { lo: 0, hi: this.furthest(row, stride) });
        const loss = plusQuadratic(cost, 0, terms.charges[row] - terms.credits[row], 0);
        pieces.set(row, program.plant(loss, stride * islands[depot.island].reach, [[balance, 1]]));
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
