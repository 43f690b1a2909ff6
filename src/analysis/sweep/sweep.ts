import type { Market } from "../../games/kinds.js";
import { fitted } from "../../games/kinds.js";
import type { ObservedModel } from "../../games/shared/analyses/observed-model.js";
import type { SolveOptions } from "../../model/options.js";
import { Budget } from "../../numeric/budget.js";
import { readingOfDraw } from "../draws/draw-result.js";
import { DrawTally, drawWarnings } from "../draws/tally.js";
import type { Sweep, SweepPoint } from "../results.js";
import { checkSolvable, solveChanged } from "../study/solve-entry.js";
import { generalised, type Plan, planSweep, type Scenario, settingAt } from "./plan.js";
import { type Probe, probeOf } from "./thresholds/axis-point.js";
import { searchBracket, ThresholdSearch, thresholdAxis } from "./thresholds/search.js";

export type { Scenario } from "./plan.js";

/** One point of a plan and, if thresholds are sought, its probe. */
export function solvePoint(plan: Plan, index: number, options: SolveOptions): { point: SweepPoint; probe?: Probe } {
  const { label, values, changes } = settingAt(plan, index);
  const solved = solveChanged(plan, changes, options, true);
  const axis = thresholdAxis(plan);
  return {
    point: { label, values, result: solved.result, ...(plan.merger && { comparison: solved.comparison ?? null }) },
    probe: axis && probeOf(axis.values[index], solved),
  };
}

/** All of a sweep's result but its points. */
export function conclusionOf(
  search: ThresholdSearch | undefined,
  tally: DrawTally | undefined,
  partial: boolean,
): Omit<Sweep, "points"> {
  const thresholds = search?.thresholds.map(({ at, event }) => ({ at, event })) ?? [];
  const uncertainty = tally?.uncertainty;
  return {
    ...uncertainty,
    thresholds,
    partial,
    warnings: uncertainty ? drawWarnings(uncertainty.counts) : (search?.warnings ?? []),
  };
}

/**
 * Solves the market at every point of a scenario and, along a single axis, locates the thresholds between them.
 * The time limit applies to each point. `shouldStop` ends the sweep, keeping the points that were finished.
 * Throws an `InputError` for a scenario or method that does not fit the market; a point that is invalid is only marked.
 */
export function sweep(market: Market | ObservedModel, scenario: Scenario, options: SolveOptions = {}): Sweep {
  const plan = planSweep(fitted<Market>(market), generalised(scenario), options);
  checkSolvable(plan, options);
  const axis = thresholdAxis(plan);
  const search = axis && new ThresholdSearch(plan, axis);
  const tally = plan.sample && new DrawTally(plan, plan.sample);
  const run = new Budget(Infinity, options.shouldStop);
  const stoppable = { ...options, shouldStop: () => run.isSpent() };
  const points: SweepPoint[] = [];
  while (points.length < plan.size && !run.isSpent()) {
    const { point, probe } = solvePoint(plan, points.length, stoppable);
    if (run.reason !== null) break;
    tally?.add(points.length, readingOfDraw(point));
    points.push(point);
    if (probe) search?.add(probe);
  }
  for (const assignment of search?.assignments() ?? []) {
    if (run.reason !== null || !search?.record(searchBracket(plan, assignment, stoppable))) break;
  }
  return { points, ...conclusionOf(search, tally, run.reason !== null) };
}
