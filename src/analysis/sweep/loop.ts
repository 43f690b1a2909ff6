/**
 * The one loop of a sweep, for the library, the command and the page: solve every point, then search between the points
 * for thresholds. The caller says what is kept of each point, and where the stages run.
 */

import type { SolveOptions } from "../../model/options.js";
import type { Warning } from "../../model/solution.js";
import { doubtsFit } from "../../model/warnings.js";
import { type DrawResult, drawResultOf } from "../draws/draw-result.js";
import { DrawTally, drawWarnings } from "../draws/tally.js";
import type { Sweep, SweepPoint } from "../results.js";
import { entryTask } from "../study/solve-entry.js";
import type { Stage, Task } from "../study/stages.js";
import { type Plan, studyOf } from "./plan.js";
import { type AxisPoint, axisPointOf } from "./thresholds/axis-point.js";
import type { BracketResult } from "./thresholds/bisection.js";
import type { BracketToSearch, LocatedThreshold } from "./thresholds/search.js";
import { searchBracket, ThresholdSearch, thresholdAxis } from "./thresholds/search.js";

export const THRESHOLD_STEPS = "steps towards the thresholds";

/** All of a sweep's result but its points. */
export type Conclusion = Omit<Sweep, "points">;

/** What the caller keeps of a point, and what the loop itself needs of it. */
interface PointOutput<Kept> {
  readonly kept: Kept;
  readonly duration: number;
  /** Of the calibration, each saying which point it is of. */
  readonly doubts: readonly Warning[];
  readonly onAxis?: AxisPoint;
  readonly draw?: DrawResult;
}

export interface SweepTasks<Kept> {
  readonly point: Task<number, PointOutput<Kept>>;
  readonly bracket: Task<BracketToSearch, BracketResult>;
}

/** `keep` runs on the thread that solved the point. */
export function sweepTasks<Kept>(
  plan: Plan,
  options: SolveOptions,
  keep: (point: SweepPoint, index: number) => Kept,
): SweepTasks<Kept> {
  const axis = thresholdAxis(plan);
  return {
    point: entryTask(studyOf(plan), options, (solved, { label, duration, values }, index) => {
      const { result, comparison = null } = solved;
      const point = { label, values, result, ...(plan.merger && { comparison }) };
      return {
        kept: keep(point, index),
        duration,
        doubts: result.warnings
          .filter(doubtsFit)
          .map(({ code, message }) => ({ code, message: `At ${label}: ${message}` })),
        onAxis: axis && axisPointOf(axis.values[index], solved),
        draw: plan.sample && drawResultOf(point),
      };
    }),
    bracket: {
      name: "bracket",
      perform: (bracket, shouldStop) => searchBracket(plan, bracket, { ...options, shouldStop }),
    },
  };
}

/** Run its `stages`, to their end or not, and then read its `conclusion`. */
export class SweepLoop<Kept> {
  private readonly plan: Plan;
  private readonly tasks: SweepTasks<Kept>;
  private readonly search?: ThresholdSearch;
  private readonly tally?: DrawTally;
  /** The first of each code. */
  private readonly doubts = new Map<string, Warning>();
  private pointsSolved = 0;

  constructor(plan: Plan, tasks: SweepTasks<Kept>) {
    const axis = thresholdAxis(plan);
    this.plan = plan;
    this.tasks = tasks;
    this.search = axis && new ThresholdSearch(plan, axis);
    this.tally = plan.sample && new DrawTally(plan, plan.sample);
  }

  *stages(onPoint: (kept: Kept, duration: number) => void): Generator<Stage> {
    const { plan, tasks, search, tally } = this;
    yield {
      task: tasks.point,
      inputs: [...Array(plan.size).keys()],
      noun: "points",
      consume: ({ kept, duration, doubts, onAxis, draw }: PointOutput<Kept>, index) => {
        this.pointsSolved++;
        for (const doubt of doubts) if (!this.doubts.has(doubt.code)) this.doubts.set(doubt.code, doubt);
        if (onAxis) search?.add(onAxis);
        if (draw) tally?.add(index, draw);
        onPoint(kept, duration);
      },
    };
    if (!search) return;
    yield {
      task: tasks.bracket,
      inputs: search.bracketsToSearch(),
      noun: THRESHOLD_STEPS,
      consume: (result: BracketResult, index) => search.record(index, result),
      hasEnough: () => search.isOutOfEffort,
    };
  }

  get thresholds(): LocatedThreshold[] {
    return this.search?.thresholds ?? [];
  }

  conclusion(): Conclusion {
    const { plan, search } = this;
    const uncertainty = this.tally?.uncertainty;
    return {
      ...uncertainty,
      thresholds: this.thresholds.map(({ at, event }) => ({ at, event })),
      partial: this.pointsSolved < plan.size || (search !== undefined && !search.isOver),
      warnings: [
        ...(uncertainty ? drawWarnings(uncertainty.counts) : (search?.warnings ?? [])),
        ...this.doubts.values(),
      ],
    };
  }
}
