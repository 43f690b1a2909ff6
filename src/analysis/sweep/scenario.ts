/** A scenario: what a caller asks a sweep to vary. */

import type { Case, Change } from "../../model/changes/change.js";
import { InputError } from "../../model/errors/input-error.js";
import { isRecord } from "../../model/validation/values.js";

/** What to vary. Each case is solved at every point of the grid. */
export interface Scenario {
  /** Changes made first, such as `B.marginal_cost=10`. */
  readonly set?: readonly string[];
  /** Axes, such as `A.capacity=0:50:10`. Several make a grid, the last varying fastest. */
  readonly vary?: readonly string[];
  /**
   * Firms that merge at every point, which is then a comparison. A change to demand or to an observation holds on both of
   * its sides, and any other only after the merger.
   */
  readonly merge?: readonly string[];
  /** Inputs that are uncertain, such as `A.marginal_cost*=normal(1,0.1)`. The same draws are made at every point of the grid. */
  readonly draw?: readonly string[];
  /** How many. Default 1,000. */
  readonly draws?: number;
  /** A whole number. Default 1. */
  readonly seed?: number;
  /** Each sets its targets to its values. */
  readonly cases?: readonly { readonly label?: string; readonly values: Readonly<Record<string, number>> }[];
}

/** A scenario as a file can give it, where a case may also scale a number or move a plant to another owner. */
export interface GeneralScenario extends Omit<Scenario, "cases"> {
  readonly cases?: readonly Case[];
}

function isListOf(list: unknown, holds: (item: unknown) => boolean): boolean {
  return Array.isArray(list) && list.every(holds);
}

/** Callers from JavaScript have no types to hold them to the shape. */
function hasShapeOfScenario(scenario: Scenario): boolean {
  if (!isRecord(scenario)) return false;
  const { set = [], vary = [], merge = [], draw = [], draws: _draws, seed: _seed, cases = [], ...others } = scenario;
  const areTexts = [set, vary, merge, draw].every((list) => isListOf(list, (item) => typeof item === "string"));
  const areCases = isListOf(cases, (item) => isRecord(item) && "values" in item && isRecord(item.values));
  return areTexts && areCases && Object.keys(others).length === 0;
}

export function generalised(scenario: Scenario): GeneralScenario {
  if (!hasShapeOfScenario(scenario)) {
    throw new InputError({
      cause: "This is not a scenario.",
      remedy:
        "Give set, vary, merge and draw as lists of text, draws and seed as numbers, and cases as a list of { label, values }.",
    });
  }
  const { cases = [], ...lists } = scenario;
  const changesTo = (values: Readonly<Record<string, number>>): Change[] =>
    Object.entries(values).map(([target, value]) => ({ target, operator: "=", value }));
  return { ...lists, cases: cases.map(({ label, values }) => ({ label, changes: changesTo(values) })) };
}
