import type { Owner } from "../../../model/rows.js";
import { totalOver } from "../../../model/rows.js";
import type { LinkOutcome, SaleOutcome } from "../../../model/solution.js";
import type { Point } from "../../../mvi/general/field.js";
import { valueIn } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { ENTIRE } from "../../../numeric/interval.js";
import { FEASIBILITY_TOLERANCE } from "../../../numeric/tolerances.js";
import { dot, greatest, sum, zeros } from "../../../numeric/vectors.js";
import { lastUnitMarkup } from "../../cournot/accounts/accounts.js";
import { lastMarginalCost } from "../../cournot/data/cost.js";
import type { Account, Accounts, MarketAccount, NetworkAccount } from "../../roles/accounts.js";
import type { Incentive } from "../../roles/objectives.js";
import { constraintSize } from "../../shared/data/constraints.js";
import type { Terms } from "../certificate/prices-and-fees.js";
import { termsAt } from "../certificate/prices-and-fees.js";
import type { Dispatch } from "../data/dispatch.js";
import { hubFlows, pricesAt, unpacked } from "../data/dispatch.js";
import { partsIslands } from "../data/geography.js";
import type { Depot, Network } from "../data/network.js";
import { linkNames } from "../data/network.js";

/** The means over what a depot ships. If it is idle, they are those of its best way. */
interface Delivery {
  readonly price: number;
  readonly carriage: number;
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
    const accounts = this.accountsOn(termsAt(this.network, point));
    return ({ rows }) => rows.map((row) => accounts[row]);
  }

  marketsAt(point: Point): MarketAccount[] {
    const dispatch = unpacked(this.network, point);
    const prices = pricesAt(this.network, dispatch);
    return this.network.places.map(({ name, demand }, k) => {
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
    const markets = this.marketsAt(point).filter((_, k) => this.network.places[k].demand);
    const [prices, quantities] = [markets.map(({ price }) => price), markets.map(({ quantity }) => quantity)];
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
    const terms = termsAt(network, point);
    const { outputs, constraintFees } = terms.dispatch;
    const links = linksAt(network, terms.dispatch);
    const { sales, surpluses } = this.salesOn(terms);
    const produced = zeros(network.places.length);
    network.homes.forEach((place, row) => (produced[place] += outputs[row]));
    return {
      markets: this.marketsAt(point).map((market, k) => ({
        ...market,
        producerSurplus: surpluses[k],
        ...(network.trade !== "routes" && { output: produced[k] }),
      })),
      links,
      sales,
      congestionRent: sum(links.map(({ rent }) => rent)),
      constraints: network.constraints.map((constraint, k) => {
        const { name, min, max } = constraint;
        const [value, slack] = [constraint.value(outputs), FEASIBILITY_TOLERANCE * constraintSize(constraint, outputs)];
        const binding = value >= max - slack && constraintFees[k] >= 0 ? "max" : value <= min + slack ? "min" : null;
        return { name, value, binding, shadowPrice: Math.abs(constraintFees[k]) };
      }),
      charges: terms.charges,
    };
  }

  /** A plant's cost includes the carriage of its output. */
  private accountsOn(terms: Terms): Account[] {
    const { market, trade, depots, costs, homes } = this.network;
    const { outputs, nodalPrices } = terms.dispatch;
    const accounts = Array<Account>(outputs.length);
    for (const depot of depots) {
      const delivery = trade === "pool" || depot.ways.length === 0 ? null : this.deliveryOf(depot, terms);
      for (const row of depot.rows) {
        const quantity = outputs[row];
        const carriage = delivery ? delivery.carriage - terms.credits[row] : 0;
        accounts[row] = {
          quantity,
          price: delivery?.price ?? (quantity > 0 ? nodalPrices : terms.prices)[homes[row]],
          cost: valueIn(costs[row], quantity) + carriage * quantity,
          sunkCost: market.firms[row].sunk_cost ?? 0,
          marginalCost: lastMarginalCost(costs[row], quantity) + carriage,
        };
      }
    }
    return accounts;
  }

  private deliveryOf({ ways }: Depot, { dispatch, stallPrices, carriage }: Terms): Delivery {
    const prices = ways.map((way) => stallPrices[this.network.ways[way].stall]);
    const costs = ways.map((way) => carriage[way]);
    const shipped = ways.map((way) => dispatch.shipments[way]);
    const total = sum(shipped);
    if (total > 0) return { price: dot(shipped, prices) / total, carriage: dot(shipped, costs) / total };
    const nets = prices.map((price, k) => price - costs[k]);
    const best = nets.indexOf(greatest(nets));
    return { price: prices[best], carriage: costs[best] };
  }

  /** What each firm sells in each market where it can, and the profit made there, with output at its mean cost. */
  private salesOn(terms: Terms): { sales: SaleOutcome[]; surpluses: number[] } {
    const { trade, owners, places, depots, stalls, ways, homes, costs, keeps } = this.network;
    const { outputs, shipments } = terms.dispatch;
    const sold = owners.map(() => new Map<number, number>());
    const surpluses = zeros(places.length);
    const sell = (owner: number, place: number, quantity: number, profit: number): void => {
      sold[owner].set(place, (sold[owner].get(place) ?? 0) + quantity);
      surpluses[place] += profit;
    };
    for (const { owner, rows, ways: own } of depots) {
      const profits = rows.map((row) => terms.credits[row] * outputs[row] - valueIn(costs[row], outputs[row]));
      if (trade === "pool") {
        rows.forEach((row, k) => sell(owner, homes[row], outputs[row], profits[k]));
        continue;
      }
      const output = totalOver({ rows }, outputs);
      for (const way of own) {
        const place = stalls[ways[way].stall].place!;
        const margin = keeps[owner] * terms.prices[place] - terms.carriage[way];
        // A formula may cost something at no output. That is spread evenly over the markets that could be served.
        const part = output > 0 ? shipments[way] / output : 1 / own.length;
        sell(owner, place, shipments[way], margin * shipments[way] + part * sum(profits));
      }
      if (own.length === 0) rows.forEach((row, k) => (surpluses[homes[row]] += profits[k]));
    }
    const sales = owners.flatMap(({ name }, owner) =>
      [...sold[owner]]
        .sort(([a], [b]) => a - b)
        .map(([place, quantity]) => ({ firm: name, market: places[place].name, quantity })),
    );
    return { sales, surpluses };
  }
}

function linksAt(network: Network, dispatch: Dispatch): LinkOutcome[] {
  const { trade, wires, routes, ways, hubs, places, names, keeps } = network;
  const { flows, shipments, tolls, wayFees, hubFees } = dispatch;
  const [titles, through] = [linkNames(network.market), hubFlows(network, dispatch)];
  const links: LinkOutcome[] = [];
  const add = (
    type: LinkOutcome["type"],
    [from, to]: (string | null)[],
    flow: number,
    capacity: number,
    shadowPrice: number | null,
  ): void => {
    const full = Math.abs(flow) >= (1 - FEASIBILITY_TOLERANCE) * capacity;
    const rent = (shadowPrice ?? 0) * Math.abs(flow);
    links.push({
      name: titles[links.length],
      type,
      from,
      to,
      flow,
      capacity: capacity < Infinity ? capacity : null,
      full,
      shadowPrice,
      rent,
    });
  };
  wires.forEach((wire, k) => {
    const { from, to, lower, upper, reactance, isInService } = wire;
    const fee = Math.abs(tolls[k]) * (trade === "bilateral" ? keeps[0] : 1);
    // A line that comes into service may change the load-flow law, or join two islands. Its first unit then has no price.
    const shadowPrice = isInService || (reactance === undefined && !partsIslands(network, wire)) ? fee : null;
    add(
      "line",
      [places[from].name, places[to].name],
      flows[k],
      (flows[k] || tolls[k] || upper || -1) > 0 ? upper : 0 - lower,
      shadowPrice,
    );
  });
  routes.forEach(({ row, place }, k) =>
    add("route", [names[row], places[place].name], shipments[k], ways[k].capacity, wayFees[k]),
  );
  hubs.forEach(({ capacity }, k) => add("hub", [null, null], through[k], capacity, hubFees[k]));
  return links;
}
