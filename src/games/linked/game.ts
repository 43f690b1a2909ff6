import { InputError } from "../../model/errors/input-error.js";
import type { Owner } from "../../model/rows.js";
import { totalOver } from "../../model/rows.js";
import type { Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { rangeOf, snap } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import { counted } from "../../words/phrases.js";
import { weightedSums } from "../constraints.js";
import type { Accounts, Assumption, Completion, Formulation, Game, Objectives, Ties } from "../game.js";
import { LinkedAccounts } from "./accounts.js";
import { Clearing } from "./clearing.js";
import { completed } from "./completion.js";
import { packed } from "./dispatch.js";
import { faultsOf } from "./faults.js";
import type { LinkedMarket } from "./market.js";
import type { Network } from "./network.js";
import { LinkedObjectives } from "./objectives.js";
import { linkedWarnings } from "./warnings.js";

/** Its points are whole dispatches. The firms pay for the shared constraints as they do for links, so those bind no reply. */
export class LinkedGame implements Game {
  readonly market: LinkedMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints = [];
  readonly objectives: Objectives;
  readonly accounts: Accounts;
  private readonly network: Network;
  private readonly clearing: Clearing;

  constructor(network: Network) {
    this.network = network;
    ({ market: this.market, owners: this.owners, names: this.names } = network);
    this.lower = network.costs.map((cost) => rangeOf(cost).lo);
    this.upper = network.costs.map((cost) => rangeOf(cost).hi);
    this.objectives = new LinkedObjectives(network);
    this.accounts = new LinkedAccounts(network);
    this.clearing = new Clearing(network);
  }

  formulate(): Formulation {
    const { clearing } = this;
    const { length } = clearing.potential.variables;
    const minimiser = (budget: Budget): number[] | null => {
      const optimum = clearing.optimum(budget);
      return optimum && Array.from(optimum.values).concat(Array.from(optimum.multipliers));
    };
    return {
      mvi: { structure: "potential", program: clearing.potential, minimiser },
      pointOf: (all) =>
        packed(
          clearing.dispatchAt({
            values: new Float64Array(all.slice(0, length)),
            multipliers: new Float64Array(all.slice(length)),
          }),
        ),
      cornersOf: () => this,
    };
  }

  formulas(): never {
    throw new InputError({
      column: "method",
      cause: "The monotonic method cannot take linked markets.",
      remedy: "Leave the method out.",
    });
  }

  assumptions(): Assumption[] {
    const { places, islands } = this.network;
    const { variables, totals } = this.clearing.potential;
    const size = `${counted(variables.length, "variable")} and ${counted(totals.length, "equation")}`;
    return [
      {
        name: "Demand is linear",
        proven: true,
        detail: `It falls in each of ${counted(places.filter(({ demand }) => demand).length, "market")}, on ${counted(islands.length, "island")}.`,
      },
      { name: "Costs are convex", proven: true, detail: "No marginal cost falls, and none jumps as a plant starts." },
      { name: "F has a potential", proven: true, detail: `The equilibria minimise a convex function, with ${size}.` },
    ];
  }

  nearestAllowed(point: Point): number[] {
    const { costs } = this.network;
    return point.map((value, row) => (row < costs.length ? snap(costs[row], value, 0) : value));
  }

  completed(outputs: Point, tolerance: number, budget: Budget): Completion {
    return completed(this.network, this.clearing, this.nearestAllowed(outputs), tolerance, budget);
  }

  faultsAt(point: Point, tolerance: number): string[] {
    return faultsOf(this.network, point, tolerance);
  }

  conflict(budget: Budget): string[] | null {
    return this.clearing.conflict(budget);
  }

  representative(point: Point): Point {
    return point;
  }

  identity(point: Point): Point {
    return this.owners.map((owner) => totalOver(owner, point));
  }

  tiedWith(_point: Point, budget: Budget): Ties {
    const ends = weightedSums(this.market, this.network.constraints).map(({ weights }) =>
      this.clearing.extremes(weights, budget),
    );
    return { points: ends.flatMap((each) => each?.map(packed) ?? []), isComplete: !ends.includes(null) };
  }

  whyNone(): null {
    return null;
  }

  warnings(points: readonly Point[]): Warning[] {
    return linkedWarnings(this.network, this.clearing, points);
  }
}
