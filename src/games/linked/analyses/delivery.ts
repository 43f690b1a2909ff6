/**
 * The most that can be delivered to some markets of an island, whatever it costs. It is a linear program, whose limits are the
 * capacities of the plants, routes, hubs and lines, and the load-flow law. Who sells to whom changes none of those.
 */

import { Budget } from "../../../numeric/budget.js";
import { leastValue } from "../../../numeric/sparse/linear-program.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { capacityOf } from "../../cournot/data/cost.js";
import type { Loop } from "../data/loops.js";
import { loopsOf } from "../data/loops.js";
import type { LinkedMarket } from "../data/market.js";
import type { Geography } from "../data/network.js";
import type { Term } from "../mvi/potential.js";
import { ProgramBuilder, voltageTerms } from "../mvi/potential.js";

/** Plants that together make no more than an allowance. */
export interface Holdback {
  readonly rows: ReadonlySet<number>;
  readonly allowance: number;
}

export interface Order {
  readonly island: number;
  readonly holdback: Holdback;
  /** The markets whose deliveries count, each with the most that it takes. */
  readonly wanted: ReadonlyMap<number, number>;
  /** The most that they take together. It must be finite. */
  readonly total: number;
}

/** What a limit counts for in the program. */
type Measure = (limit: number) => number;

/** No flow exceeds all that is bought, so a limit is cut down to so many times that. A huge one then costs no precision. */
const AMPLE = 2;

/** Further digits are the solver's rounding. Without them, a sum of round capacities comes out round. */
const DIGITS = 12;

export class Delivery {
  private readonly market: LinkedMarket;
  private readonly geography: Geography;
  private readonly loads: readonly number[];
  /** By island. */
  private readonly rowsOn: number[][];
  private readonly wiresOn: number[][];
  private readonly loopsOn: Loop[][];
  /** By market. */
  private readonly rowsAt: number[][];
  private readonly routesTo: number[][];

  constructor(market: LinkedMarket, geography: Geography, loads: readonly number[]) {
    const { places, islands, wires, routes, homes, rowIslands } = geography;
    const islandOf = (wire: number): number => places[wires[wire].from].island;
    const inService = [...wires.keys()].filter((wire) => wires[wire].isInService);
    this.market = market;
    this.geography = geography;
    this.loads = loads;
    this.rowsOn = sorted(rowIslands.keys(), islands.length, (row) => rowIslands[row]);
    this.wiresOn = sorted(inService, islands.length, islandOf);
    this.loopsOn = sorted(loopsOf(geography), islands.length, ([{ wire }]) => islandOf(wire));
    this.rowsAt = sorted(homes.keys(), places.length, (row) => homes[row]);
    this.routesTo = sorted(routes.keys(), places.length, (route) => routes[route].place);
  }

  /** Null if the budget runs out, or the program is not solved. */
  most(order: Order, budget: Budget): number | null {
    const { firms } = this.market;
    const { island, holdback } = order;
    const rivals = this.rowsOn[island].filter((row) => !holdback.rows.has(row));
    const supply = holdback.allowance + sum(rivals.map((row) => capacityOf(firms[row])));
    const size = Math.min(supply, order.total);
    if (size === 0) return 0;
    const others = this.bystanders(order);
    const ample = AMPLE * Math.min(supply, order.total + sum([...others.values()]));
    // A limit that would be lost in rounding beside the rest would also keep the program from being solved.
    const measure: Measure = (limit) => (limit < COMPOUNDED * size ? 0 : Math.min(limit, ample));
    return this.solved({ ...order, total: size }, others, measure, budget);
  }

  /** Deliveries have no limit just if the plants and links that have none can make some, with the rest closed. */
  isUnlimited(order: Order, budget: Budget): boolean | null {
    const measure: Measure = (limit) => (limit < Infinity ? 0 : AMPLE);
    const delivered = this.solved({ ...order, total: 1 }, new Map(), measure, budget);
    // What can be delivered at all can be scaled up. So the answer is 0 or 1.
    return delivered === null ? null : Math.round(delivered) > 0;
  }

  /** An amount that is sure to reach a market, found with no search: from the plants there, or by filling each route in turn. */
  assured(place: number, { rows }: Holdback, enough: number): number {
    const { firms, routes: table = [], hubs = [] } = this.market;
    let total = sum(this.rowsAt[place].map((row) => (rows.has(row) ? 0 : capacityOf(firms[row]))));
    const made = new Map<number, number>();
    const passed = new Map<number | undefined, number>();
    for (const route of this.routesTo[place]) {
      const { row, hub } = this.geography.routes[route];
      if (total >= enough) break;
      if (rows.has(row)) continue;
      const hubCapacity = hub === undefined ? Infinity : (hubs[hub].capacity ?? Infinity);
      const shipment = Math.min(
        capacityOf(firms[row]) - (made.get(row) ?? 0),
        table[route].capacity ?? Infinity,
        hubCapacity - (passed.get(hub) ?? 0),
      );
      made.set(row, (made.get(row) ?? 0) + shipment);
      passed.set(hub, (passed.get(hub) ?? 0) + shipment);
      total += shipment;
    }
    return total;
  }

  /** Under the load-flow law a purchase elsewhere can relieve a full line, so the other markets may buy up to their loads. */
  private bystanders({ island, wanted }: Order): Map<number, number> {
    const { places } = this.geography.islands[island];
    const others = this.loopsOn[island].length > 0 ? places.filter((place) => !wanted.has(place)) : [];
    return new Map(others.map((place) => [place, this.loads[place]]));
  }

  private solved(order: Order, others: ReadonlyMap<number, number>, measure: Measure, budget: Budget): number | null {
    const program = new ProgramBuilder();
    const size = order.total;
    const limited = (limit: number, terms: readonly Term[]): number =>
      program.variable({ lower: 0, upper: measure(limit), size }, terms);
    /** The equation that a limit puts on a sum. */
    const bounded = (limit: number, terms: readonly Term[] = []): number => {
      const equation = program.equation();
      limited(limit, [[equation, 1], ...terms]);
      return equation;
    };

    const { firms, routes: table, hubs = [] } = this.market;
    const { homes, routes, wires } = this.geography;
    const node = once(() => program.equation());
    const allowance = bounded(order.holdback.allowance);
    const heldBack = (row: number): Term[] => (order.holdback.rows.has(row) ? [[allowance, -1]] : []);
    if (table) {
      const plant = once((row) => bounded(capacityOf(firms[row]), heldBack(row)));
      const through = once((hub) => bounded(hubs[hub].capacity ?? Infinity));
      for (const route of [...order.wanted.keys()].flatMap((place) => this.routesTo[place])) {
        const { row, place, hub } = routes[route];
        const viaHub: Term[] = hub === undefined ? [] : [[through(hub), -1]];
        limited(table[route].capacity ?? Infinity, [[plant(row), -1], [node(place), 1], ...viaHub]);
      }
    } else {
      for (const row of this.rowsOn[order.island])
        limited(capacityOf(firms[row]), [[node(homes[row]), 1], ...heldBack(row)]);
    }
    const inLoops = voltageTerms(program, wires, this.loopsOn[order.island]);
    for (const wire of this.wiresOn[order.island]) {
      const { from, to, lower, upper } = wires[wire];
      const terms: Term[] = [[node(from), -1], [node(to), 1], ...(inLoops.get(wire) ?? [])];
      program.variable({ lower: 0 - measure(-lower), upper: measure(upper), size }, terms);
    }
    for (const [place, load] of others) limited(load, [[node(place), -1]]);
    const counted = program.equation();
    for (const [place, most] of order.wanted)
      limited(most, [
        [node(place), -1],
        [counted, 1],
      ]);
    program.variable({ lower: 0, upper: size, slope: -1, size }, [[counted, -1]]);
    const least = leastValue(program, budget);
    return least === null ? null : Number(Math.max(0, -least).toPrecision(DIGITS));
  }
}

/** Some items, in so many numbered lists. */
function sorted<Item>(items: Iterable<Item>, count: number, listOf: (item: Item) => number): Item[][] {
  const lists = Array.from({ length: count }, (): Item[] => []);
  for (const item of items) lists[listOf(item)].push(item);
  return lists;
}

/** Makes each key's equation when it is first asked for. */
function once(make: (key: number) => number): (key: number) => number {
  const made = new Map<number, number>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}
