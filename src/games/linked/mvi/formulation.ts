/** Linked markets as an MVI with a potential, and what `check` says that this rests on. */

import type { Corners } from "../../../brb/loop.js";
import { Budget } from "../../../numeric/budget.js";
import { counted } from "../../../words/phrases.js";
import type { Assumption, Formulation } from "../../roles/formulations.js";
import { packed } from "../data/dispatch.js";
import type { Network } from "../data/network.js";
import { Clearing } from "./clearing.js";

/** The MVI's solution lists the program's values, and then its multipliers. */
export function formulationOf(clearing: Clearing, bounds: Corners): Formulation {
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

export function assumptionsOf(network: Network, clearing: Clearing): Assumption[] {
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
