/** Puts the MVI, certificate and accounts of linked markets together as a `Game`. */

import { totalOver } from "../../model/rows.js";
import type { Point } from "../../mvi/general/field.js";
import { rangeOf, snap } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import type { Game } from "../roles/game.js";
import type { Ties } from "../roles/strategies.js";
import { weightedSums } from "../shared/data/constraints.js";
import { LinkedAccounts } from "./accounts/accounts.js";
import { linkedWarnings } from "./accounts/warnings.js";
import { dispatchForClaim } from "./certificate/claimed-dispatch.js";
import { violationsOf } from "./certificate/market-clearing.js";
import { LinkedObjectives } from "./certificate/objectives.js";
import { packed } from "./data/dispatch.js";
import type { Network } from "./data/network.js";
import { Clearing } from "./mvi/clearing.js";
import { assumptionsOf, formulationOf } from "./mvi/formulation.js";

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
        dispatchForClaim(network, clearing, nearestAllowed(outputs), tolerance, budget),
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

function tiedDispatches(network: Network, clearing: Clearing, budget: Budget): Ties {
  const ends = weightedSums(network.market, network.constraints).map(({ weights }) =>
    clearing.extremes(weights, budget),
  );
  return { points: ends.flatMap((each) => each?.map(packed) ?? []), isComplete: !ends.includes(null) };
}
