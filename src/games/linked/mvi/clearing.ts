/** Clears the markets: minimises the potential, and breaks ties by fixed rules. If no point is feasible, it says why. */

import { rangeOf } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import { conflictingBounds } from "../../../numeric/sparse/infeasible.js";
import type { Minimised } from "../../../numeric/sparse/minimise.js";
import { minimiseSparse } from "../../../numeric/sparse/minimise.js";
import type { Iterate } from "../../../numeric/sparse/program.js";
import type { Preference } from "../../../numeric/sparse/ties.js";
import { INDIFFERENT, leastPrices, preferredValues } from "../../../numeric/sparse/ties.js";
import { capacityOf } from "../../cournot/data/cost.js";
import { REMOTE } from "../../shared/mvi/derived-bounds.js";
import { isCutShort } from "../data/costs.js";
import type { Dispatch } from "../data/dispatch.js";
import { linkNames } from "../data/geography.js";
import type { Network } from "../data/network.js";
import type { Potential } from "./potential.js";
import { potentialOf } from "./potential.js";
import { readDispatch } from "./read-dispatch.js";
import type { OpenFigures } from "./ties.js";
import { hasFee, NOTHING_OPEN, openFigures } from "./ties.js";

export class Clearing {
  readonly potential: Potential;
  private readonly network: Network;

  /** `any` is the optimum as the solver found it, and `chosen` is the one that is reported. */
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
    const any = minimiseSparse(this.potential, budget);
    const shared = any && this.withTiesShared(any, budget);
    const chosen = shared && this.withLeastPrices(shared, budget);
    if (any && chosen) this.found = { any, chosen };
    return chosen;
  }

  dispatchAt(solution: Iterate): Dispatch {
    return readDispatch(this.network, this.potential, solution);
  }

  /** What the equilibrium leaves open, once it has been found. */
  get open(): OpenFigures {
    return this.found ? openFigures(this.network, this.potential, this.found.any) : NOTHING_OPEN;
  }

  /** The equilibria at which a weighted sum of the outputs is least and greatest. Null if they were not found. */
  extremes(weights: readonly number[], budget: Budget): Dispatch[] | null {
    const { any, chosen } = this.found!;
    const byVariable = new Map(this.potential.pieces.flatMap((own, row) => own.map((j) => [j, weights[row]])));
    const ends = [1, -1].map((sign) => {
      const preference = (j: number): Preference => {
        const weight = byVariable.get(j);
        return weight ? { slope: sign * weight, curvature: 0 } : INDIFFERENT;
      };
      return preferredValues(this.potential, any, preference, budget);
    });
    const isOpen = [...byVariable].some(([j, weight]) => weight !== 0 && any.tieDirection.values[j] !== 0);
    if (ends.includes(null) || (isOpen && ends.includes(any))) return null;
    return ends.flatMap((end) =>
      end === any ? [] : this.dispatchAt({ values: end!.values, multipliers: chosen.multipliers }),
    );
  }

  /**
   * The names of limits that cannot be met together. Empty if all can, and null if that is not decided.
   * The end of a formula's range is no limit, so the proof is given the plant's capacity in its place.
   */
  conflict(budget: Budget): string[] | null {
    const { network, potential } = this;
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
      ...linkNames(network.market).map((name, k) => [potential.links[k], name] as const),
      ...network.constraints.map(({ name }, k) => [potential.sums[k], name] as const),
      ...potential.pieces.flatMap((own, row) => own.map((j) => [j, `${network.names[row]}'s output`] as const)),
    ]);
    return [...new Set(bounds.flatMap((j) => names.get(j) ?? []))];
  }

  /** The least sum of squares, each over its capacity, shares a total in proportion to capacity. */
  private withTiesShared(optimum: Minimised, budget: Budget): Minimised | null {
    const { variables, pieces, shipments, flows } = this.potential;
    const sharedAmong = (tied: ReadonlySet<number>, from: Minimised): Minimised | null => {
      const preference = (j: number): Preference => {
        if (!tied.has(j)) return INDIFFERENT;
        const { lower, upper, size } = variables[j];
        return { slope: 0, curvature: 1 / Math.min(Math.max(-lower, upper), REMOTE * size) };
      };
      return preferredValues(this.potential, from, preference, budget);
    };
    const byPlants = sharedAmong(new Set(pieces.flat()), optimum);
    return byPlants && sharedAmong(new Set([...shipments, ...flows]), byPlants);
  }

  private withLeastPrices(optimum: Minimised, budget: Budget): Iterate | null {
    const { network, potential } = this;
    const { variables, links, sums, quantities } = potential;
    const charging = links.filter((j) => hasFee(network, variables[j], optimum.values[j]));
    const withLeastFees = leastPrices(potential, optimum, new Set([...charging, ...sums]), budget);
    const priced = new Set(network.trade === "pool" ? quantities : []);
    return withLeastFees && leastPrices(potential, withLeastFees, priced, budget);
  }
}
