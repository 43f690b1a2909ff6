/**
 * One firm's best reply in linked markets. Its profit is concave: costs are convex, which `convexCosts` checks, and validation
 * allows no conduct below 0, no demand that rises, and no tax that takes the whole price.
 */

import type { Owner } from "../../../model/rows.js";
import { totalOver } from "../../../model/rows.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import { plusQuadratic, rangeOf, restrict, snap, valueIn } from "../../../mvi/pieces/piece.js";
import { ProgramBuilder } from "../../../mvi/program-builder.js";
import { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { minimiseSparse } from "../../../numeric/sparse/minimise.js";
import { NEAR, SOLVED } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import type { Reply, ReplyRequest } from "../../roles/objectives.js";
import { REMOTE, TOO_REMOTE } from "../../shared/mvi/derived-bounds.js";
import { roundingOfPrice } from "../data/dispatch.js";
import type { Network, Source } from "../data/network.js";
import type { PricesAndFees } from "./prices-and-fees.js";

/** What a firm does, by row, by path and by position. */
interface Plan {
  output(row: number): number;
  shipment(path: number): number;
  sales(position: number): number;
}

/** The firm picks outputs and shipments, and takes the fees and its rivals' sales as given. */
export class FirmProblem {
  readonly sources: readonly Source[];
  /** What it does now. */
  readonly current: Plan;
  private readonly network: Network;
  private readonly faced: PricesAndFees;
  private readonly rows: readonly number[];
  private readonly keep: number;

  constructor(network: Network, faced: PricesAndFees, { rows }: Owner, sources: readonly Source[]) {
    const { outputs, shipments } = faced.dispatch;
    this.network = network;
    this.faced = faced;
    this.rows = rows;
    this.sources = sources;
    this.keep = network.keptShares[sources[0].owner];
    this.current = {
      output: (row) => outputs[row],
      shipment: (path) => shipments[path],
      sales: (position) => faced.sales[position],
    };
  }

  /** A bound proves that the firm gains nothing, with no search. Only if it fails is a better plan sought, and then priced in full. */
  bestReply({ budget, precision }: ReplyRequest): Reply {
    const decisionsOf = (plan: Plan): number[] => this.rows.map((row) => plan.output(row));
    const bound = this.mostToGain(this.current);
    if (bound <= precision) return { gain: bound, decisions: decisionsOf(this.current), proven: true };
    const plan = this.bestPlan(budget) ?? this.current;
    const gain = Math.max(0, this.profitOf(plan) - this.profitOf(this.current));
    return { gain, decisions: decisionsOf(plan), proven: this.mostToGain(plan) <= precision };
  }

  /** For each of a source's paths: the marginal revenue at its end, less the transport. */
  netbacks(source: Source, plan: Plan): number[] {
    const { paths, positions } = this.network;
    return source.paths.map((path) => {
      const { position } = paths[path];
      const { perceivedSlope, forward } = positions[position];
      const margin = this.priceFor(position, plan) - perceivedSlope * (plan.sales(position) - forward);
      return this.keep * margin - this.faced.transport[path];
    });
  }

  /**
   * Revenue is concave, so it lies below its tangent. With the tangent in its place, a source does best to send all by the path
   * with the highest netback, and each plant to answer that as a price-taker would. No plan gains more than that one.
   *
   * It assumes that the plan ships what it makes, which `violationsOf` checks, and no limit on a route, so a full one needs its fee.
   * It looks as far as adding all that the island would buy. By concavity, a longer move gains no faster than that one.
   */
  private mostToGain(plan: Plan): number {
    const { islands, costs } = this.network;
    const { credits, charges, scales } = this.faced;
    let gain = 0;
    for (const source of this.sources.filter(({ paths }) => paths.length > 0)) {
      const { marketSize, topPrice } = islands[source.island];
      const netbacks = this.netbacks(source, plan);
      const best = greatest(netbacks);
      // A margin this thin is within what the certificate allows on the units moved, or is the rounding of a price, which is
      // its intercept less something. Over a long move it would otherwise add up to a gain.
      const scale = greatest(source.rows.map((row) => scales[row]));
      const thin = SOLVED * scale + roundingOfPrice(this.keep * topPrice, scale);
      source.paths.forEach((path, k) => {
        gain += plan.shipment(path) * Math.max(0, best - netbacks[k] - thin);
      });
      for (const row of source.rows) {
        const output = plan.output(row);
        const worth = best + credits[row] - charges[row];
        // The margin comes off before the reply is sought. Taken off after, a long move would hide the gain of a short one.
        const gainWithin = (range: Interval, price: number): number =>
          valueIn(costs[row], output) - price * output - minimisePieces(restrict(costs[row], range), -price).bound;
        const byCutting = gainWithin({ lo: 0, hi: output }, worth + thin);
        const byAdding = gainWithin({ lo: output, hi: output + marketSize }, worth - thin);
        gain += Math.max(0, byCutting, byAdding);
      }
    }
    return gain;
  }

  private priceFor(position: number, plan: Plan): number {
    const { positionPrices, sales } = this.faced;
    return (
      positionPrices[position] -
      this.network.positions[position].perceivedSlope * (plan.sales(position) - sales[position])
    );
  }

  private get positions(): number[] {
    return [...new Set(this.sources.flatMap(({ paths }) => paths.map((path) => this.network.paths[path].position)))];
  }

  private profitOf(plan: Plan): number {
    const { positions, costs } = this.network;
    const { transport, credits, charges } = this.faced;
    return sum([
      ...this.positions.map(
        (position) => this.keep * this.priceFor(position, plan) * (plan.sales(position) - positions[position].forward),
      ),
      ...this.sources.flatMap(({ paths }) => paths.map((path) => -transport[path] * plan.shipment(path))),
      ...this.rows.map(
        (row) => (credits[row] - charges[row]) * plan.output(row) - valueIn(costs[row], plan.output(row)),
      ),
    ]);
  }

  /**
   * A reply is sought within a multiple of the market's size, which grows until it holds no plant back. If it always does, the
   * gain is as good as unlimited, as for a price-taker with a constant cost and no capacity. The first plan then stands for it.
   */
  private bestPlan(budget: Budget): Plan | null {
    const { costs } = this.network;
    let first: Plan | null = null;
    for (let multiple = 1; multiple <= TOO_REMOTE; multiple *= REMOTE) {
      const plan = this.bestPlanWithin(multiple, budget);
      if (!plan) break;
      const isHeldBack = (row: number): boolean => {
        const furthest = this.furthest(row, multiple);
        return furthest < rangeOf(costs[row]).hi && plan.output(row) >= (1 - NEAR) * furthest;
      };
      if (!this.rows.some(isHeldBack)) return plan;
      first ??= plan;
    }
    return first;
  }

  /** A plant's output if it adds so many times what its island would buy. */
  private furthest(row: number, multiple: number): number {
    const { islands, rowIslands } = this.network;
    return this.current.output(row) + multiple * islands[rowIslands[row]].marketSize;
  }

  private bestPlanWithin(multiple: number, budget: Budget): Plan | null {
    const { network, faced, keep } = this;
    const { paths, positions, hubs, islands, costs } = network;
    const program = new ProgramBuilder();
    const sizeOf = (path: number): number => multiple * islands[network.sources[paths[path].source].island].marketSize;
    const salesBalances = new Map(this.positions.map((position) => [position, program.equation()]));
    const sales = new Map<number, number>();
    const shipments = new Map<number, number>();
    const pieces = new Map<number, number[]>();
    for (const [position, balance] of salesBalances) {
      const { perceivedSlope, forward } = positions[position];
      const slope = -keep * (faced.positionPrices[position] + perceivedSlope * (faced.sales[position] + forward));
      const size = sizeOf(positions[position].paths[0]);
      sales.set(position, program.variable({ slope, curvature: 2 * keep * perceivedSlope, size }, [[balance, -1]]));
    }
    for (const source of this.sources) {
      const balance = program.equation();
      for (const row of source.rows) {
        const cost = restrict(costs[row], { lo: 0, hi: this.furthest(row, multiple) });
        const loss = plusQuadratic(cost, 0, faced.charges[row] - faced.credits[row], 0);
        pieces.set(row, program.convexTerm(loss, multiple * islands[source.island].marketSize, [[balance, 1]]));
      }
      for (const path of source.paths) {
        const { position, capacity, hub } = paths[path];
        const upper = Math.min(capacity, hub === undefined ? Infinity : hubs[hub].capacity);
        shipments.set(
          path,
          program.variable({ lower: 0, upper, slope: faced.transport[path], size: sizeOf(path) }, [
            [balance, -1],
            [salesBalances.get(position)!, 1],
          ]),
        );
      }
    }
    const values = minimiseSparse(program, budget)?.values;
    return values
      ? {
          output: (row) => snap(costs[row], totalOver({ rows: pieces.get(row)! }, values), 0),
          shipment: (path) => values[shipments.get(path)!],
          sales: (position) => values[sales.get(position)!],
        }
      : null;
  }
}
