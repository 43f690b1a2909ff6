/**
 * The most that can be delivered to some markets of an island, whatever it costs. It is a linear program, whose limits are the
 * capacities of the plants, routes, hubs and lines, and the load-flow law. Who sells to whom changes none of those.
 */

import type { Term } from "../../../mvi/program-builder.js";
import { ProgramBuilder } from "../../../mvi/program-builder.js";
import { Budget } from "../../../numeric/budget.js";
import { leastValue } from "../../../numeric/sparse/linear-program.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { capacityOf } from "../../cournot/data/cost.js";
import type { Geography } from "../data/geography.js";
import type { Loop } from "../data/loops.js";
import { loopsOf } from "../data/loops.js";
import type { LinkedMarket } from "../data/market.js";
import { voltageTerms } from "../mvi/voltage-law.js";

/** Plants that together make no more than an allowance. */
export interface OutputLimit {
  readonly rows: ReadonlySet<number>;
  readonly allowance: number;
}

export interface DeliveryRequest {
  readonly island: number;
  readonly limited: OutputLimit;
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
  private readonly linesOn: number[][];
  private readonly loopsOn: Loop[][];
  /** By market. */
  private readonly rowsAt: number[][];
  private readonly routesTo: number[][];

  constructor(market: LinkedMarket, geography: Geography, loads: readonly number[]) {
    const { nodes, islands, lines, routes, rowNodes, rowIslands } = geography;
    const islandOf = (line: number): number => nodes[lines[line].from].island;
    const inService = [...lines.keys()].filter((line) => lines[line].isInService);
    this.market = market;
    this.geography = geography;
    this.loads = loads;
    this.rowsOn = inLists(rowIslands.keys(), islands.length, (row) => rowIslands[row]);
    this.linesOn = inLists(inService, islands.length, islandOf);
    this.loopsOn = inLists(loopsOf(geography), islands.length, ([{ line }]) => islandOf(line));
    this.rowsAt = inLists(rowNodes.keys(), nodes.length, (row) => rowNodes[row]);
    this.routesTo = inLists(routes.keys(), nodes.length, (route) => routes[route].node);
  }

  /** Null if the budget runs out, or the program is not solved. */
  most(request: DeliveryRequest, budget: Budget): number | null {
    const { firms } = this.market;
    const { island, limited } = request;
    const rivals = this.rowsOn[island].filter((row) => !limited.rows.has(row));
    const supply = limited.allowance + sum(rivals.map((row) => capacityOf(firms[row])));
    const size = Math.min(supply, request.total);
    if (size === 0) return 0;
    const others = this.otherBuyers(request);
    const ample = AMPLE * Math.min(supply, request.total + sum([...others.values()]));
    // A limit that would be lost in rounding beside the rest would also keep the program from being solved.
    const measure: Measure = (limit) => (limit < COMPOUNDED * size ? 0 : Math.min(limit, ample));
    return this.solved({ ...request, total: size }, others, measure, budget);
  }

  /** Deliveries have no limit just if the plants and links that have none can make some, with the rest closed. */
  isUnlimited(request: DeliveryRequest, budget: Budget): boolean | null {
    const measure: Measure = (limit) => (limit < Infinity ? 0 : AMPLE);
    const delivered = this.solved({ ...request, total: 1 }, new Map(), measure, budget);
    // What can be delivered at all can be scaled up. So the answer is 0 or 1.
    return delivered === null ? null : Math.round(delivered) > 0;
  }

  /** An amount that is sure to reach a market, found with no search: from the plants there, or by filling each route in turn. */
  assured(node: number, { rows }: OutputLimit, enough: number): number {
    const { firms, routes: table = [], hubs = [] } = this.market;
    let total = sum(this.rowsAt[node].map((row) => (rows.has(row) ? 0 : capacityOf(firms[row]))));
    const made = new Map<number, number>();
    const passed = new Map<number | undefined, number>();
    for (const route of this.routesTo[node]) {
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
  private otherBuyers({ island, wanted }: DeliveryRequest): Map<number, number> {
    const { nodes } = this.geography.islands[island];
    const others = this.loopsOn[island].length > 0 ? nodes.filter((node) => !wanted.has(node)) : [];
    return new Map(others.map((node) => [node, this.loads[node]]));
  }

  private solved(
    request: DeliveryRequest,
    others: ReadonlyMap<number, number>,
    measure: Measure,
    budget: Budget,
  ): number | null {
    const program = new ProgramBuilder();
    const size = request.total;
    const variableUpTo = (limit: number, terms: readonly Term[]): number =>
      program.variable({ lower: 0, upper: measure(limit), size }, terms);
    /** The equation that a limit puts on a sum. */
    const bounded = (limit: number, terms: readonly Term[] = []): number => {
      const equation = program.equation();
      variableUpTo(limit, [[equation, 1], ...terms]);
      return equation;
    };

    const { firms, routes: table, hubs = [] } = this.market;
    const { rowNodes, routes, lines } = this.geography;
    const balanceAt = memoised(() => program.equation());
    const allowance = bounded(request.limited.allowance);
    const limitTerms = (row: number): Term[] => (request.limited.rows.has(row) ? [[allowance, -1]] : []);
    if (table) {
      const plant = memoised((row) => bounded(capacityOf(firms[row]), limitTerms(row)));
      const through = memoised((hub) => bounded(hubs[hub].capacity ?? Infinity));
      for (const route of [...request.wanted.keys()].flatMap((node) => this.routesTo[node])) {
        const { row, node, hub } = routes[route];
        const viaHub: Term[] = hub === undefined ? [] : [[through(hub), -1]];
        variableUpTo(table[route].capacity ?? Infinity, [[plant(row), -1], [balanceAt(node), 1], ...viaHub]);
      }
    } else {
      for (const row of this.rowsOn[request.island])
        variableUpTo(capacityOf(firms[row]), [[balanceAt(rowNodes[row]), 1], ...limitTerms(row)]);
    }
    const inLoops = voltageTerms(program, lines, this.loopsOn[request.island]);
    for (const line of this.linesOn[request.island]) {
      const { from, to, lower, upper } = lines[line];
      const terms: Term[] = [[balanceAt(from), -1], [balanceAt(to), 1], ...(inLoops.get(line) ?? [])];
      program.variable({ lower: 0 - measure(-lower), upper: measure(upper), size }, terms);
    }
    for (const [node, load] of others) variableUpTo(load, [[balanceAt(node), -1]]);
    const counted = program.equation();
    for (const [node, most] of request.wanted)
      variableUpTo(most, [
        [balanceAt(node), -1],
        [counted, 1],
      ]);
    program.variable({ lower: 0, upper: size, slope: -1, size }, [[counted, -1]]);
    const least = leastValue(program, budget);
    return least === null ? null : Number(Math.max(0, -least).toPrecision(DIGITS));
  }
}

/** Some items, in so many numbered lists. */
function inLists<Item>(items: Iterable<Item>, count: number, listOf: (item: Item) => number): Item[][] {
  const lists = Array.from({ length: count }, (): Item[] => []);
  for (const item of items) lists[listOf(item)].push(item);
  return lists;
}

/** Makes each key's equation when it is first asked for. */
function memoised(make: (key: number) => number): (key: number) => number {
  const made = new Map<number, number>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key)!;
  };
}
