/** The equilibrium of a network: its potential's minimiser, with the ties settled and read back as a dispatch. */

import { rangeOf, snap } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import { conflictingBounds } from "../../../numeric/sparse/infeasible.js";
import type { Minimised } from "../../../numeric/sparse/minimise.js";
import { minimiseSparse } from "../../../numeric/sparse/minimise.js";
import type { Iterate, Variable } from "../../../numeric/sparse/program.js";
import { reducedCost } from "../../../numeric/sparse/program.js";
import type { Preference } from "../../../numeric/sparse/ties.js";
import { hasOpenCost, INDIFFERENT, leastPrices, preferredValues } from "../../../numeric/sparse/ties.js";
import { FEW_OPERATIONS, SLIVER, SOLVED } from "../../../numeric/tolerances.js";
import { dot, greatest, maxNorm, sum } from "../../../numeric/vectors.js";
import { capacityOf } from "../../cournot/data/cost.js";
import { linearConstraints } from "../../shared/data/constraints.js";
import { REMOTE } from "../../shared/mvi/derived-bounds.js";
import { isCutShort } from "../data/costs.js";
import type { Dispatch } from "../data/dispatch.js";
import type { Network, Place } from "../data/network.js";
import { linkNames } from "../data/network.js";
import type { Potential } from "./potential.js";
import { heaviestWeight, potentialOf } from "./potential.js";

export class Clearing {
  readonly potential: Potential;
  private readonly network: Network;

  /** The optimum as it was found, amid any others, and the one that is reported. */
  private found?: { readonly any: Minimised; readonly chosen: Iterate };

  constructor(network: Network) {
    this.network = network;
    this.potential = potentialOf(network);
  }

  /**
   * Plants that tie share in proportion to capacity, and then so do links. Where several sets of fees clear the markets, the
   * least are taken, and then the least nodal prices where nothing is bought. Null if the budget runs out, or no point is feasible.
   */
  optimum(budget: Budget): Iterate | null {
    if (this.found) return this.found.chosen;
    const { potential } = this;
    const { variables, pieces, shipments, flows, sums, quantities } = potential;
    const sharing = (optimum: Minimised | null, among: readonly number[]): Minimised | null => {
      const own = new Set(among);
      const share = ({ lower, upper, size }: Variable): Preference => ({
        slope: 0,
        curvature: 1 / Math.min(Math.max(-lower, upper), REMOTE * size),
      });
      return (
        optimum && preferredValues(potential, optimum, (j) => (own.has(j) ? share(variables[j]) : INDIFFERENT), budget)
      );
    };
    const any = minimiseSparse(potential, budget);
    const shared = sharing(sharing(any, pieces.flat()), [...shipments, ...flows]);
    const charged =
      shared &&
      leastPrices(potential, shared, new Set([...this.links.filter((j) => this.hasFee(j, shared)), ...sums]), budget);
    const chosen =
      charged && leastPrices(potential, charged, new Set(this.network.trade === "pool" ? quantities : []), budget);
    if (any && chosen) this.found = { any, chosen };
    return chosen;
  }

  /** The variables of the lines, or of the routes and then the hubs. */
  get links(): number[] {
    const { flows, shipments, hubFlows } = this.potential;
    return this.network.trade === "routes" ? [...shipments, ...hubFlows] : [...flows];
  }

  /** What the equilibrium leaves open, once it has been found: firms' outputs, junctions' prices, and links' flows and fees. */
  get open(): Record<"owners" | "junctions" | "flows" | "fees", number[]> & { hasSales: boolean } {
    const { potential, links, network } = this;
    if (!this.found) return { owners: [], junctions: [], flows: [], fees: [], hasSales: false };
    const { any } = this.found;
    const moves = (own: readonly number[]): boolean => {
      const drifts = own.map((j) => any.tieDirection.values[j]);
      return Math.abs(sum(drifts)) > SLIVER * maxNorm(drifts);
    };
    // Above the worth of its first unit, any fee keeps a closed link empty. That is no tie, unless two of them bar one way.
    const isClosed = (j: number): boolean => potential.variables[j].upper === 0 && any.values[j] === 0;
    const barredTwice = new Set(
      network.ways.flatMap(({ hub }, way) => {
        const pair = hub === undefined ? [] : [potential.shipments[way], potential.hubFlows[hub]];
        return pair.every(isClosed) ? pair : [];
      }),
    );
    const hasOpenFee = (j: number): boolean =>
      this.hasFee(j, any) && (!isClosed(j) || barredTwice.has(j)) && hasOpenCost(potential.variables[j], any);
    const drifts = potential.nodes.map((node) => any.tieDirection.multipliers[node]);
    const isLoose = ({ demand, island }: Place, k: number): boolean => {
      // In bilateral trading only differences count, so a junction is measured from a market that has buyers.
      const base =
        network.trade === "pool"
          ? undefined
          : network.islands[island].places.find((place) => network.places[place].demand);
      return !demand && Math.abs(drifts[k] - (base === undefined ? 0 : drifts[base])) > SLIVER;
    };
    return {
      owners: [...network.owners.keys()].filter((k) =>
        moves(network.owners[k].rows.flatMap((row) => potential.pieces[row])),
      ),
      junctions: network.places.flatMap((place, k) => (isLoose(place, k) ? k : [])),
      flows: [...links.keys()].filter((k) => moves([links[k]])),
      fees: [...links.keys()].filter((k) => hasOpenFee(links[k])),
      hasSales: network.trade === "bilateral" && potential.shipments.some((j) => moves([j])),
    };
  }

  /** The equilibria at which a weighted sum of the outputs is least and greatest. Null if they were not found. */
  extremes(weights: readonly number[], budget: Budget): Dispatch[] | null {
    const { any, chosen } = this.found!;
    const byVariable = new Map(this.potential.pieces.flatMap((own, row) => own.map((j) => [j, weights[row]])));
    const ends = [1, -1].map((sign) =>
      preferredValues(
        this.potential,
        any,
        (j) => (byVariable.get(j) ? { slope: sign * byVariable.get(j)!, curvature: 0 } : INDIFFERENT),
        budget,
      ),
    );
    const isOpen = [...byVariable].some(([j, weight]) => weight !== 0 && any.tieDirection.values[j] !== 0);
    if (ends.includes(null) || (isOpen && ends.includes(any))) return null;
    return ends.flatMap((end) =>
      end === any ? [] : this.dispatchAt({ values: end!.values, multipliers: chosen.multipliers }),
    );
  }

  dispatchAt({ values, multipliers }: Iterate): Dispatch {
    const { network, potential } = this;
    const { variables } = potential;
    const { keeps, ways, depots, costs } = network;
    // A variable that only rounding keeps from a bound, or from 0, is there.
    const valueOf = (j: number): number => {
      const { lower, upper, size } = variables[j];
      return [lower, upper, 0].find((end) => Math.abs(values[j] - end) <= FEW_OPERATIONS * size) ?? values[j];
    };
    const feeOf = (j: number): number => {
      const { cost, size } = reducedCost(variables[j], values[j], multipliers);
      return Math.abs(cost) > SOLVED * size && valueOf(j) === variables[j][cost < 0 ? "upper" : "lower"] ? -cost : 0;
    };
    const quantities = potential.quantities.map(valueOf);
    // Fees that several firms pay need one tax share for all, so any firm's will do for those.
    return {
      outputs: potential.pieces.map((own, row) =>
        snap(costs[row], sum(own.map(valueOf)), FEW_OPERATIONS * sum(own.map(valueOf))),
      ),
      shipments: potential.shipments.map(valueOf),
      flows: potential.flows.map(valueOf),
      quantities,
      nodalPrices: this.levelled(
        potential.nodes.map((node) => (node < 0 ? 0 : multipliers[node])),
        quantities,
      ),
      tolls: potential.flows.map(feeOf),
      wayFees: potential.shipments.map((j, way) => keeps[depots[ways[way].depot].owner] * Math.max(0, feeOf(j))),
      hubFees: potential.hubFlows.map((j) => keeps[0] * feeOf(j)),
      constraintFees: linearConstraints(network.constraints).map(
        (constraint, k) => (keeps[0] * feeOf(potential.sums[k])) / heaviestWeight(constraint),
      ),
    };
  }

  /**
   * The names of limits that cannot be met together. Empty if all can, and null if that is not decided.
   * The end of a formula's range is no limit, so the proof is given the plant's capacity in its place.
   */
  conflict(budget: Budget): string[] | null {
    const { network, potential, links } = this;
    const variables = [...potential.variables];
    network.market.firms.forEach((plant, row) => {
      if (!isCutShort(plant, network.costs[row])) return;
      const last = potential.pieces[row].at(-1)!;
      const upper = variables[last].upper + capacityOf(plant) - rangeOf(network.costs[row]).hi;
      variables[last] = { ...variables[last], upper };
    });
    const bounds = conflictingBounds({ variables, totals: potential.totals }, budget);
    if (!bounds) return null;
    const names = new Map([
      ...linkNames(network.market).map((name, k) => [links[k], name] as const),
      ...network.constraints.map(({ name }, k) => [potential.sums[k], name] as const),
      ...potential.pieces.flatMap((own, row) => own.map((j) => [j, `${network.names[row]}'s output`] as const)),
    ]);
    return [...new Set(bounds.flatMap((j) => names.get(j) ?? []))];
  }

  /** Whether a link's reduced cost is a fee. That of an unused route is only what it would lose. */
  private hasFee(j: number, { values }: Iterate): boolean {
    const { upper, size } = this.potential.variables[j];
    return this.network.trade !== "routes" || upper - values[j] <= SOLVED * size;
  }

  /** In bilateral trading only the differences of nodal prices count. They are set level with the prices paid, on average. */
  private levelled(nodalPrices: number[], quantities: readonly number[]): number[] {
    const { trade, islands, places } = this.network;
    if (trade !== "bilateral") return nodalPrices;
    const rises = islands.map((island) => {
      const buyers = island.places.filter((place) => places[place].demand);
      const gaps = buyers.map(
        (k) => places[k].demand!.intercept - places[k].demand!.slope * quantities[k] - nodalPrices[k],
      );
      const weights = buyers.map((k) => quantities[k]);
      return sum(weights) > 0
        ? dot(weights, gaps) / sum(weights)
        : buyers.length > 0
          ? greatest(gaps)
          : -nodalPrices[island.places[0]];
    });
    return nodalPrices.map((price, k) => price + rises[places[k].island]);
  }
}
