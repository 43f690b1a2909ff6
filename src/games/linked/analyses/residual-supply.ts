/**
 * The residual supply index in linked markets: what can be delivered without a firm, over the load. A firm's is the least over
 * its islands and over the single markets that it serves. Each figure that is found lowers the ceiling on the next.
 */

import { groupedBy, ownersOf, totalOver } from "../../../model/rows.js";
import type { Benchmarks, Equilibrium } from "../../../model/solution.js";
import { Budget } from "../../../numeric/budget.js";
import { FEASIBILITY_TOLERANCE } from "../../../numeric/tolerances.js";
import { clamp, sum } from "../../../numeric/vectors.js";
import { supplyEntry } from "../../cournot/analyses/residual-supply.js";
import { capacityOf } from "../../cournot/data/cost.js";
import { geographyOf } from "../data/geography.js";
import type { LinkedMarket } from "../data/market.js";
import type { DeliveryRequest, OutputLimit } from "./delivery.js";
import { Delivery } from "./delivery.js";

/** With no ceiling yet, an index is first sought up to this, and then up to as many times more. */
const STRIDE = 10;

const NO_LIMIT: OutputLimit = { rows: new Set(), allowance: 0 };

export function linkedResidualSupply(
  market: LinkedMarket,
  competitive: Equilibrium | undefined,
  budget: Budget,
): Benchmarks["residualSupply"] {
  const { firms, markets } = market;
  const geography = geographyOf(market);
  const { islands, rowIslands, rowNodes, routes } = geography;
  const loads = markets.map(({ quantity }, k) => quantity ?? competitive?.markets[k].quantity ?? Number.NaN);
  const search = new Search(new Delivery(market, geography, loads), loads, budget);
  const served = firms.map((_, row) => (market.routes ? [] : [rowNodes[row]]));
  for (const { row, node } of routes) served[row].push(node);

  const portfolios = ownersOf(firms).map((owner) =>
    Array.from(groupedBy(owner.rows, (row) => String(rowIslands[row])).values(), (rows): Portfolio => {
      const island = rowIslands[rows[0]];
      const { nodes } = islands[island];
      const load = totalOver({ rows: nodes }, loads);
      const forward = sum(rows.map((row) => firms[row].forward ?? 0));
      const allowance = clamp(forward, 0, sum(rows.map((row) => capacityOf(firms[row]))));
      return {
        island,
        nodes,
        load,
        served: [...new Set(rows.flatMap((row) => served[row]))].filter((node) => loads[node] > 0),
        limited: { rows: new Set(rows), allowance },
        uncovered: (forward - allowance) / load,
        least: Infinity,
        isProven: !Number.isNaN(load),
      };
    }),
  );
  // The islands come first, so that every firm has a figure even if time runs out among the single markets.
  const withLoad = portfolios.flat().filter(({ load }) => load > 0);
  for (const portfolio of withLoad) search.overIsland(portfolio);
  for (const portfolio of withLoad) search.overMarkets(portfolio);
  return ownersOf(firms).map(({ name }, k) => {
    const indices = portfolios[k].filter(({ load }) => load > 0).map(({ least, uncovered }) => least + uncovered);
    return supplyEntry(
      name,
      Math.min(...indices),
      portfolios[k].every(({ isProven }) => isProven),
    );
  });
}

/** A firm's plants on one island. */
interface Portfolio {
  readonly island: number;
  readonly nodes: readonly number[];
  readonly load: number;
  /** The markets with a load in which they stand, or to which they have routes. */
  readonly served: readonly number[];
  /** They still deliver what the firm has sold forward. */
  readonly limited: OutputLimit;
  /** Forward sales beyond their capacity, or purchases, are at no node. They add this to the index of every market. */
  readonly uncovered: number;
  /** The least index so far, and whether every program on the way was solved. */
  least: number;
  isProven: boolean;
}

class Search {
  private readonly delivery: Delivery;
  private readonly loads: readonly number[];
  private readonly budget: Budget;
  /** By island: how much of the load can be met by all the firms. */
  private readonly metByAll = new Map<number, number | null>();

  constructor(delivery: Delivery, loads: readonly number[], budget: Budget) {
    this.delivery = delivery;
    this.loads = loads;
    this.budget = budget;
  }

  /**
   * A surplus in one market makes up for no shortage in another. So if load goes unmet for want of the firm, the index is the
   * part that is met. That finds every group of markets behind a bottleneck.
   */
  overIsland(portfolio: Portfolio): void {
    const { island, limited, load } = portfolio;
    const buyers = portfolio.nodes.filter((node) => this.loads[node] > 0);
    const wanted = new Map(buyers.map((node) => [node, this.loads[node]]));
    const met = this.most(portfolio, { island, limited, wanted, total: load });
    const isShortOf = (amount: number): boolean => met !== null && met < amount - FEASIBILITY_TOLERANCE * load;
    if (isShortOf(load)) {
      const byAll =
        this.metByAll.get(island) ?? this.most(portfolio, { island, limited: NO_LIMIT, wanted, total: load });
      this.metByAll.set(island, byAll);
      if (byAll !== null && isShortOf(byAll)) {
        portfolio.least = met! / load;
        return;
      }
    }
    this.lowerTo(portfolio, buyers);
  }

  /** The markets with the least assured supply come first, since each lets more of the others be passed over. */
  overMarkets(portfolio: Portfolio): void {
    const { delivery, loads } = this;
    const floors = portfolio.served.map((node) => ({
      node,
      floor: delivery.assured(node, portfolio.limited, portfolio.least * loads[node]) / loads[node],
    }));
    for (const { node, floor } of floors.sort((a, b) => a.floor - b.floor))
      if (floor < portfolio.least) this.lowerTo(portfolio, [node]);
  }

  /** Lowers the portfolio's index to that of some markets together, if theirs is less. */
  private lowerTo(portfolio: Portfolio, nodes: readonly number[]): void {
    const { island, limited } = portfolio;
    const load = totalOver({ rows: nodes }, this.loads);
    const wanted = new Map(nodes.map((node) => [node, Infinity]));
    for (let stride = STRIDE; portfolio.least > 0; stride *= STRIDE) {
      const ceiling = Math.min(portfolio.least, stride);
      const request = { island, limited, wanted, total: ceiling * load };
      const delivered = this.most(portfolio, request);
      if (delivered === null) return;
      if (delivered < (1 - FEASIBILITY_TOLERANCE) * request.total) portfolio.least = delivered / load;
      if (portfolio.least <= ceiling) return;
      if (stride === STRIDE && this.delivery.isUnlimited(request, this.budget)) return;
    }
  }

  private most(portfolio: Portfolio, request: DeliveryRequest): number | null {
    const delivered = this.budget.isSpent() ? null : this.delivery.most(request, this.budget);
    if (delivered === null) portfolio.isProven = false;
    return delivered;
  }
}
