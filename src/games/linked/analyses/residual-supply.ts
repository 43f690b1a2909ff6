/**
 * The residual supply index in linked markets: what can be delivered without a firm, over the load. A firm's is the least over
 * its islands and over the single markets that it serves. Each figure that is found lowers the ceiling on the next.
 */

import { groupedBy, ownersOf, totalOver } from "../../../model/rows.js";
import type { Benchmarks, Equilibrium } from "../../../model/solution.js";
import { Budget } from "../../../numeric/budget.js";
import { FEASIBILITY_TOLERANCE } from "../../../numeric/tolerances.js";
import { clamp, sum } from "../../../numeric/vectors.js";
import { supplyEntry } from "../../cournot/analyses/benchmarks.js";
import { capacityOf } from "../../cournot/data/cost.js";
import { geographyOf } from "../data/geography.js";
import type { LinkedMarket } from "../data/market.js";
import type { Holdback, Order } from "./delivery.js";
import { Delivery } from "./delivery.js";

/** With no ceiling yet, an index is first sought up to this, and then up to as many times more. */
const STRIDE = 10;

const NOBODY: Holdback = { rows: new Set(), allowance: 0 };

export function linkedResidualSupply(
  market: LinkedMarket,
  competitive: Equilibrium | undefined,
  budget: Budget,
): Benchmarks["residualSupply"] {
  const { firms, markets } = market;
  const geography = geographyOf(market);
  const { islands, rowIslands, homes, routes } = geography;
  const loads = markets.map(({ quantity }, k) => quantity ?? competitive?.markets[k].quantity ?? Number.NaN);
  const search = new Search(new Delivery(market, geography, loads), loads, budget);
  const served = firms.map((_, row) => (market.routes ? [] : [homes[row]]));
  for (const { row, place } of routes) served[row].push(place);

  const holdings = ownersOf(firms).map((owner) =>
    Array.from(groupedBy(owner.rows, (row) => String(rowIslands[row])).values(), (rows): Holding => {
      const island = rowIslands[rows[0]];
      const { places } = islands[island];
      const load = totalOver({ rows: places }, loads);
      const forward = sum(rows.map((row) => firms[row].forward ?? 0));
      const allowance = clamp(forward, 0, sum(rows.map((row) => capacityOf(firms[row]))));
      return {
        island,
        places,
        load,
        served: [...new Set(rows.flatMap((row) => served[row]))].filter((place) => loads[place] > 0),
        holdback: { rows: new Set(rows), allowance },
        onPaper: (forward - allowance) / load,
        least: Infinity,
        isProven: !Number.isNaN(load),
      };
    }),
  );
  // The islands come first, so that every firm has a figure even if time runs out among the single markets.
  const withLoad = holdings.flat().filter(({ load }) => load > 0);
  for (const holding of withLoad) search.overIsland(holding);
  for (const holding of withLoad) search.overMarkets(holding);
  return ownersOf(firms).map(({ name }, k) => {
    const indices = holdings[k].filter(({ load }) => load > 0).map(({ least, onPaper }) => least + onPaper);
    return supplyEntry(
      name,
      Math.min(...indices),
      holdings[k].every(({ isProven }) => isProven),
    );
  });
}

/** A firm's plants on one island. */
interface Holding {
  readonly island: number;
  readonly places: readonly number[];
  readonly load: number;
  /** The markets with a load in which they stand, or to which they have routes. */
  readonly served: readonly number[];
  /** They still deliver what the firm has sold forward. */
  readonly holdback: Holdback;
  /** Forward sales beyond their capacity, or purchases, are at no place. They add this to the index of every market. */
  readonly onPaper: number;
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
  overIsland(holding: Holding): void {
    const { island, holdback, load } = holding;
    const buyers = holding.places.filter((place) => this.loads[place] > 0);
    const wanted = new Map(buyers.map((place) => [place, this.loads[place]]));
    const met = this.most(holding, { island, holdback, wanted, total: load });
    const isShortOf = (amount: number): boolean => met !== null && met < amount - FEASIBILITY_TOLERANCE * load;
    if (isShortOf(load)) {
      const byAll = this.metByAll.get(island) ?? this.most(holding, { island, holdback: NOBODY, wanted, total: load });
      this.metByAll.set(island, byAll);
      if (byAll !== null && isShortOf(byAll)) {
        holding.least = met! / load;
        return;
      }
    }
    this.lower(holding, buyers);
  }

  /** The markets with the least assured supply come first, since each lets more of the others be passed over. */
  overMarkets(holding: Holding): void {
    const { delivery, loads } = this;
    const floors = holding.served.map((place) => ({
      place,
      floor: delivery.assured(place, holding.holdback, holding.least * loads[place]) / loads[place],
    }));
    for (const { place, floor } of floors.sort((a, b) => a.floor - b.floor))
      if (floor < holding.least) this.lower(holding, [place]);
  }

  /** Lowers the holding's index to that of some markets together, if theirs is less. */
  private lower(holding: Holding, places: readonly number[]): void {
    const { island, holdback } = holding;
    const load = totalOver({ rows: places }, this.loads);
    const wanted = new Map(places.map((place) => [place, Infinity]));
    for (let stride = STRIDE; holding.least > 0; stride *= STRIDE) {
      const ceiling = Math.min(holding.least, stride);
      const order = { island, holdback, wanted, total: ceiling * load };
      const delivered = this.most(holding, order);
      if (delivered === null) return;
      if (delivered < (1 - FEASIBILITY_TOLERANCE) * order.total) holding.least = delivered / load;
      if (holding.least <= ceiling) return;
      if (stride === STRIDE && this.delivery.isUnlimited(order, this.budget)) return;
    }
  }

  private most(holding: Holding, order: Order): number | null {
    const delivered = this.budget.isSpent() ? null : this.delivery.most(order, this.budget);
    if (delivered === null) holding.isProven = false;
    return delivered;
  }
}
