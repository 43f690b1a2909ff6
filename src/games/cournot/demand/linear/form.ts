/** Linear demand as a model gives it: its keys, checks and changes, and a first model. */

import type { InputProblem } from "../../../../model/errors/input-error.js";
import { Problems } from "../../../../model/errors/problems.js";
import { figure, given } from "../../../../words/numbers.js";
import type { DemandFlags } from "../../../roles/first-model.js";
import { cournotCalibrator } from "../../analyses/calibrate.js";
import { draftCournot } from "../../data/draft/draft.js";
import type { AnyCournotMarket, Demand } from "../../data/market.js";
import type { DemandForm } from "../form.js";
import { changedKey, checkPositive, EITHER_KEYS, hasAnyOf, LINE_KEYS, POINT_KEYS, pointInWords } from "../keys.js";
import { demandLine } from "./curve.js";
import { checkOwnLines, hasOwnLine, linesOf, OWN_LINE_COLUMNS } from "./own-lines.js";

export const linearDemand: DemandForm = {
  type: "linear",
  columns: OWN_LINE_COLUMNS,
  validate,
  demandsOf: linesOf,
  // A line through a point also has an intercept and a slope; a bare line has no one point.
  changed: (demand, change, key) =>
    changedKey(
      key in demand ? demand : { ...demandLine(demand), ...(demand.cap !== undefined && { cap: demand.cap }) },
      change,
      key,
    ),
  describe,
  hasOwnPrices: ({ firms }) => firms.some(hasOwnLine),
  calibrator: cournotCalibrator,
  firstModel: {
    starter: {
      market: {
        game: "cournot",
        title: "Three producers",
        units: { price: "$/t", quantity: "kt" },
        demand: { intercept: 100, slope: 1 },
        firms: [
          { firm: "North", marginal_cost: 10, capacity: 25 },
          { firm: "South", marginal_cost: 20, capacity: 40 },
          { firm: "West", marginal_cost: 25, capacity: 40 },
        ],
      },
      scenario: { title: "North's capacity", vary: ["North.capacity=0:40:5"] },
    },
    draft: draftCournot,
    alone: { keys: keysFromFlags },
  },
};

function validate(problems: Problems, { demand, firms, stakes }: AnyCournotMarket): void {
  const before = problems.count;
  if (demand && hasAnyOf(demand, LINE_KEYS) === hasAnyOf(demand, POINT_KEYS)) {
    problems.add({ column: "demand", cause: "Demand takes exactly one of two forms.", remedy: EITHER_KEYS });
  } else if (demand) checkPositive(problems, demand, hasAnyOf(demand, LINE_KEYS) ? LINE_KEYS : POINT_KEYS);
  if (problems.count > before) return;
  if (firms.some(hasOwnLine)) {
    if (demand?.cap !== undefined)
      problems.add({
        column: "demand.cap",
        cause: "A cap cannot be combined with firms' own demand lines.",
        remedy: "Give one demand for all.",
      });
    if (stakes?.length)
      problems.add({
        column: "stakes",
        cause: "Stakes cannot be combined with firms' own demand lines.",
        remedy: "Give one demand for all.",
      });
    for (const key of ["intercept", "slope"] as const)
      checkOwnLines(problems, firms, key, demand && demandLine(demand));
  } else if (!demand) problems.add({ column: "demand", cause: "The market has no demand curve.", remedy: EITHER_KEYS });
}

function describe(market: AnyCournotMarket): string {
  const demand = market.demand as Demand | undefined;
  if (!demand) return "Demand: each firm has its own line.";
  if ("intercept" in demand)
    return `Demand: price = ${given(demand.intercept)} − ${given(demand.slope)} × total output.`;
  const { intercept, slope } = demandLine(demand);
  const line = `price = ${figure(intercept)} − ${figure(slope)} × total output`;
  return `Demand: ${line}, the line with an elasticity of ${given(Math.abs(demand.elasticity))} at ${pointInWords(demand)}.`;
}

function keysFromFlags(
  hasColumn: (name: string) => boolean,
  { demand, crossPrice }: DemandFlags,
): { keys: object } | InputProblem {
  if (crossPrice !== undefined)
    return { cause: "A Cournot table has no cross effects.", remedy: "Leave out --cross-price." };
  const isExactly = (keys: object): boolean => Object.keys(demand ?? {}).join() === Object.keys(keys).join();
  if (isExactly(LINE_KEYS) || isExactly(POINT_KEYS)) return { keys: { demand } };
  if (!demand && OWN_LINE_COLUMNS.some(({ name }) => hasColumn(name))) return { keys: {} };
  return {
    cause: "A firms table alone has no demand curve.",
    remedy: "Give both --intercept and --slope, or all of --price, --quantity and --elasticity, or use a model file.",
  };
}
