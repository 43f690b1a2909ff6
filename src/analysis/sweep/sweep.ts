/** The library's `sweep`, which runs the loop on the calling thread and keeps every point. */

import type { Market } from "../../games/kinds.js";
import { fitted } from "../../games/kinds.js";
import type { ObservedModel } from "../../games/shared/analyses/observed-model.js";
import type { SolveOptions } from "../../model/options.js";
import type { Sweep, SweepPoint } from "../results.js";
import { settingsOf } from "../solve/checked-options.js";
import { fitInTime } from "../solve/clock.js";
import { runStages } from "../study/stages.js";
import { SweepLoop, sweepTasks } from "./loop.js";
import { checkSolvable, planSweep } from "./make-plan.js";
import { generalised, type Scenario } from "./scenario.js";

export type { Scenario } from "./scenario.js";

/**
 * Solves the market at every point of a scenario and, along a single axis, locates the thresholds between them.
 * The time limit applies to each point. `shouldStop` ends the sweep, keeping the points that were finished.
 * Throws an `InputError` for a scenario or method that does not fit the market; a point that is invalid is only marked.
 */
export function sweep(market: Market | ObservedModel, scenario: Scenario, options: SolveOptions = {}): Sweep {
  const ready = fitInTime(settingsOf(options).budget, () => fitted<Market>(market));
  const plan = planSweep(ready, generalised(scenario), options);
  checkSolvable(plan, options);
  const points: SweepPoint[] = [];
  const tasks = sweepTasks(plan, options, (point) => point);
  const loop = new SweepLoop(plan, tasks);
  const stages = loop.stages((point) => points.push(point));
  runStages(stages, { shouldStop: options.shouldStop });
  return { points, ...loop.conclusion() };
}
