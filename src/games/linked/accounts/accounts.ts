/** What is sold, paid and earned at a dispatch, by plant and by market. */

import type { Owner } from "../../../model/rows.js";
import { totalOver } from "../../../model/rows.js";
import type { ConstraintOutcome, SaleOutcome } from "../../../model/solution.js";
import type { Point } from "../../../mvi/general/field.js";
import { valueIn } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { ENTIRE } from "../../../numeric/interval.js";
import { dot, greatest, sum, zeros } from "../../../numeric/vectors.js";
import { lastUnitMarkup } from "../../cournot/accounts/accounts.js";
import { lastMarginalCost } from "../../cournot/data/cost.js";
import type { Account, Accounts, MarketAccount, NetworkAccount } from "../../roles/accounts.js";
import type { Incentive } from "../../roles/objectives.js";
import type { SharedConstraint } from "../../shared/data/constraints.js";
import { slackOf } from "../../shared/data/constraints.js";
import type { PricesAndFees } from "../certificate/prices-and-fees.js";
import { pricesAndFeesAt } from "../certificate/prices-and-fees.js";
import { pricesAt, unpacked } from "../data/dispatch.js";
import type { Network, Source } from "../data/network.js";
import { linksAt } from "./links.js";

/** The means over what a source ships. If it is idle, they are those of its best path. */
interface MeanSale {
  readonly price: number;
  readonly transport: number;
}

export class LinkedAccounts implements Accounts {
  private readonly network: Network;

  constructor(network: Network) {
    this.network = network;
  }

  quantitiesAt(point: Point): Point {
    return point.slice(0, this.network.names.length);
  }

  rowsAt(point: Point): (owner: Owner) => Account[] {
    const accounts = this.accountsOn(pricesAndFeesAt(this.network, point));
    return ({ rows }) => rows.map((row) => accounts[row]);
  }

  marketsAt(point: Point): MarketAccount[] {
    const dispatch = unpacked(this.network, point);
    const prices = pricesAt(this.network, dispatch);
    return this.network.nodes.map(({ name, demand }, k) => {
      const quantity = dispatch.quantities[k];
      return {
        market: name,
        price: prices[k],
        quantity,
        consumerSurplus: ((demand?.slope ?? 0) * quantity * quantity) / 2,
      };
    });
  }

  priceAt(point: Point): number {
    const markets = this.marketsAt(point).filter((_, k) => this.network.nodes[k].demand);
    const prices = markets.map(({ price }) => price);
    const quantities = markets.map(({ quantity }) => quantity);
    return sum(quantities) > 0 ? dot(prices, quantities) / sum(quantities) : sum(prices) / prices.length;
  }

  priceRange(): Interval {
    return ENTIRE;
  }

  lerner(accounts: readonly Account[], incentives: readonly Incentive[]): number | null {
    return lastUnitMarkup(accounts, incentives);
  }

  networkAt(point: Point): NetworkAccount {
    const { network } = this;
    const faced = pricesAndFeesAt(network, point);
    const { outputs, constraintFees } = faced.dispatch;
    const links = linksAt(network, faced.dispatch);
    const { sales, surpluses } = this.salesOn(faced);
    const produced = zeros(network.nodes.length);
    network.rowNodes.forEach((node, row) => {
      produced[node] += outputs[row];
    });
    return {
      markets: this.marketsAt(point).map((market, k) => ({
        ...market,
        producerSurplus: surpluses[k],
        ...(network.trade !== "routes" && { output: produced[k] }),
      })),
      links,
      sales,
      congestionRent: sum(links.map(({ rent }) => rent)),
      constraints: network.constraints.map((constraint, k) => constraintAt(constraint, outputs, constraintFees[k])),
      charges: faced.charges,
    };
  }

  /** A plant's cost includes the transport of its output. */
  private accountsOn(faced: PricesAndFees): Account[] {
    const { market, trade, sources, costs, rowNodes } = this.network;
    const { outputs, nodalPrices } = faced.dispatch;
    const accounts = Array<Account>(outputs.length);
    for (const source of sources) {
      const sale = trade === "pool" || source.paths.length === 0 ? null : this.meanSaleOf(source, faced);
      for (const row of source.rows) {
        const quantity = outputs[row];
        const transport = sale ? sale.transport - faced.credits[row] : 0;
        accounts[row] = {
          quantity,
          price: sale?.price ?? (quantity > 0 ? nodalPrices : faced.prices)[rowNodes[row]],
          cost: valueIn(costs[row], quantity) + transport * quantity,
          sunkCost: market.firms[row].sunk_cost ?? 0,
          marginalCost: lastMarginalCost(costs[row], quantity) + transport,
        };
      }
    }
    return accounts;
  }

  private meanSaleOf({ paths }: Source, { dispatch, positionPrices, transport }: PricesAndFees): MeanSale {
    const prices = paths.map((path) => positionPrices[this.network.paths[path].position]);
    const costs = paths.map((path) => transport[path]);
    const shipped = paths.map((path) => dispatch.shipments[path]);
    const total = sum(shipped);
    if (total > 0) return { price: dot(shipped, prices) / total, transport: dot(shipped, costs) / total };
    const nets = prices.map((price, k) => price - costs[k]);
    const best = nets.indexOf(greatest(nets));
    return { price: prices[best], transport: costs[best] };
  }

  /** What each firm sells in each market where it can, and the profit made there, with output at its mean cost. */
  private salesOn(faced: PricesAndFees): { sales: SaleOutcome[]; surpluses: number[] } {
    const { trade, owners, nodes, sources, positions, paths, rowNodes, costs, keptShares } = this.network;
    const { outputs, shipments } = faced.dispatch;
    const sold = owners.map(() => new Map<number, number>());
    const surpluses = zeros(nodes.length);
    const sell = (owner: number, node: number, quantity: number, profit: number): void => {
      sold[owner].set(node, (sold[owner].get(node) ?? 0) + quantity);
      surpluses[node] += profit;
    };
    for (const { owner, rows, paths: own } of sources) {
      const profits = rows.map((row) => faced.credits[row] * outputs[row] - valueIn(costs[row], outputs[row]));
      if (trade === "pool") {
        rows.forEach((row, k) => sell(owner, rowNodes[row], outputs[row], profits[k]));
        continue;
      }
      const output = totalOver({ rows }, outputs);
      for (const path of own) {
        const node = positions[paths[path].position].node!;
        const margin = keptShares[owner] * faced.prices[node] - faced.transport[path];
        // A formula may cost something at no output. That is spread evenly over the markets that could be served.
        const part = output > 0 ? shipments[path] / output : 1 / own.length;
        sell(owner, node, shipments[path], margin * shipments[path] + part * sum(profits));
      }
      if (own.length === 0) for (const [k, row] of rows.entries()) surpluses[rowNodes[row]] += profits[k];
    }
    const sales = owners.flatMap(({ name }, owner) =>
      [...sold[owner]]
        .sort(([a], [b]) => a - b)
        .map(([node, quantity]) => ({ firm: name, market: nodes[node].name, quantity })),
    );
    return { sales, surpluses };
  }
}

function constraintAt(constraint: SharedConstraint, outputs: Point, fee: number): ConstraintOutcome {
  const { name, min, max } = constraint;
  const value = constraint.value(outputs);
  const slack = slackOf(constraint, outputs);
  let binding: ConstraintOutcome["binding"] = null;
  if (value >= max - slack && fee >= 0) binding = "max";
  else if (value <= min + slack) binding = "min";
  return { name, value, binding, shadowPrice: Math.abs(fee) };
}
