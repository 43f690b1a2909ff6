/** A sweep as the command and the page run it: the library's loop, and what a report needs gathered along the way. */

import type { SweepPoint } from "../analysis/results.js";
import type { Stage } from "../analysis/study/stages.js";
import { SweepLoop, THRESHOLD_STEPS } from "../analysis/sweep/loop.js";
import type { Plan } from "../analysis/sweep/plan.js";
import type { SubjectOf } from "../report/subject.js";
import type { PointSummary } from "../report/sweep/point-summary.js";
import { SweepSummary } from "../report/sweep/summary.js";
import { type ReportedPoint, type SweepJob, tasksFor } from "./sweep-tasks.js";

/** With more points or thresholds than this, a chart shows its corners well enough from the points alone. */
const MOST_FOR_EDGES = { points: 200, thresholds: 100 };

interface ReportedSweep {
  readonly stages: Iterable<Stage>;
  /** What to report, once the stages have been run, to their end or not. */
  subject(): SubjectOf<"sweep">;
}

export function reportedSweep(plan: Plan, job: SweepJob, onPoint?: (point: ReportedPoint) => void): ReportedSweep {
  const tasks = tasksFor(plan, job);
  const loop = new SweepLoop(plan, tasks);
  const summary = new SweepSummary(plan.market);
  const points: SweepPoint[] = [];
  const indices: number[] = [];
  const edges: PointSummary[] = [];

  function gather(reported: ReportedPoint, duration: number): void {
    const { point } = reported;
    summary.add(reported.summary, duration);
    if (point) {
      points.push(point);
      indices.push(reported.summary.index);
    }
    onPoint?.(reported);
  }

  function* stages(): Generator<Stage> {
    yield* loop.stages(gather);
    const { thresholds } = loop;
    if (plan.size > MOST_FOR_EDGES.points || thresholds.length > MOST_FOR_EDGES.thresholds) return;
    yield {
      task: tasks.edge,
      inputs: thresholds.flatMap(({ sides }) => sides),
      noun: THRESHOLD_STEPS,
      consume: (edge: PointSummary) => edges.push(edge),
    };
  }

  return {
    stages: stages(),
    subject() {
      const result = { points, ...loop.conclusion() };
      return { kind: "sweep", plan, summary, thresholds: loop.thresholds, edges, indices, result };
    },
  };
}
