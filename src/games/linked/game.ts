import type { Corners } from "../../brb/loop.js";
import { totalOver } from "../../model/rows.js";
import type { Point } from "../../mvi/general/field.js";
import { rangeOf, snap } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import { counted } from "../../words/phrases.js";
import type { Assumption, Formulation } from "../roles/formulations.js";
import type { Game } from "../roles/game.js";
import type { Ties } from "../roles/strategies.js";
import { weightedSums } from "../shared/data/constraints.js";
import { LinkedAccounts } from "./accounts/accounts.js";
import { linkedWarnings } from "./accounts/warnings.js";
import { completed } from "./certificate/claimed-dispatch.js";
import { violationsOf } from "./certificate/market-clearing.js";
import { LinkedObjectives } from "./certificate/objectives.js";
import { packed } from "./data/dispatch.js";
import type { Network } from "./data/network.js";
import { Clearing } from "./mvi/clearing.js";

/** Its points are whole dispatches. The firms pay for the shared constraints as they do for links, so those bind no reply. */
export function linkedGame(network: Network): Game {
  const { market, owners, names, costs } = network;
  const clearing = new Clearing(network);
  const lower = costs.map((cost) => rangeOf(cost).lo);
  const upper = costs.map((cost) => rangeOf(cost).hi);
  const nearestAllowed = (point: Point): number[] =>
    point.map((value, row) => (row < costs.length ? snap(costs[row], value, 0) : value));
  return {
    market,
    owners,
    names,
    lower,
    upper,
    constraints: [],
    objectives: new LinkedObjectives(network),
    accounts: new LinkedAccounts(network),
    strategies: {
      nearestAllowed,
      completed: (outputs, tolerance, budget) =>
        completed(network, clearing, nearestAllowed(outputs), tolerance, budget),
      violationsAt: (point, tolerance) => violationsOf(network, point, tolerance),
      conflict: (budget) => clearing.conflict(budget),
    },
    equivalence: {
      identity: (point) => owners.map((owner) => totalOver(owner, point)),
      tiedWith: (_, budget) => tiedDispatches(network, clearing, budget),
    },
    formulations: {
      response: () => formulationOf(clearing, { lower, upper }),
      monotonic: () => ({
        refusal: "The monotonic method cannot take linked markets.",
        assumptions: assumptionsOf(network, clearing),
      }),
    },
    commentary: { warnings: (points) => linkedWarnings(network, clearing, points) },
  };
}

function formulationOf(clearing: Clearing, bounds: Corners): Formulation {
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
    cornersOf: () => bounds,
  };
}

function assumptionsOf(network: Network, clearing: Clearing): Assumption[] {
  const { nodes, islands } = network;
  const { variables, totals } = clearing.potential;
  const size = `${counted(variables.length, "variable")} and ${counted(totals.length, "equation")}`;
  return [
    {
      name: "Demand is linear",
      proven: true,
      detail: `It falls in each of ${counted(nodes.filter(({ demand }) => demand).length, "market")}, on ${counted(islands.length, "island")}.`,
    },
    { name: "Costs are convex", proven: true, detail: "No marginal cost falls, and none jumps as a plant starts." },
    { name: "F has a potential", proven: true, detail: `The equilibria minimise a convex function, with ${size}.` },
  ];
}

function tiedDispatches(network: Network, clearing: Clearing, budget: Budget): Ties {
  const ends = weightedSums(network.market, network.constraints).map(({ weights }) =>
    clearing.extremes(weights, budget),
  );
  return { points: ends.flatMap((each) => each?.map(packed) ?? []), isComplete: !ends.includes(null) };
}
