/** The stages of a sweep that is to be reported. Where the work is done, and what becomes of each point, is the caller's. */

import { DrawTally } from "../analysis/draws/tally.js";
import type { Sweep, SweepPoint } from "../analysis/results.js";
import type { Plan } from "../analysis/sweep/plan.js";
import { conclusionOf } from "../analysis/sweep/sweep.js";
import { ThresholdSearch, thresholdAxis } from "../analysis/sweep/thresholds/search.js";
import type { SubjectOf } from "../report/subject.js";
import type { PointSummary } from "../report/sweep/point-summary.js";
import { SweepSummary } from "../report/sweep/summary.js";
import type { InputOf, OutputOf, PointOutput, TaskName } from "./sweep-tasks.js";

/** With more points or thresholds than this, a chart shows its corners well enough from the points alone. */
const MOST_FOR_EDGES = { points: 200, thresholds: 100 };

export interface SweepRunner {
  /** Gives `consume` each input's output, in order, until it returns false. */
  each<Name extends TaskName>(
    task: Name,
    inputs: readonly InputOf<Name>[],
    consume: (output: OutputOf<Name>) => boolean | Promise<boolean>,
  ): Promise<void>;
  isStopped(): boolean;
  onPoint?(output: PointOutput): Promise<void>;
  onConclusion?(conclusion: Omit<Sweep, "points">): Promise<void>;
}

/** What a task's inputs are, for a progress bar. */
export function stepsOf(task: TaskName): string {
  return task === "point" ? "points" : "steps towards the thresholds";
}

export async function runStages(plan: Plan, runner: SweepRunner): Promise<SubjectOf<"sweep">> {
  const axis = thresholdAxis(plan);
  const search = axis && new ThresholdSearch(plan, axis);
  const tally = plan.sample && new DrawTally(plan, plan.sample);
  const summary = new SweepSummary(plan.market);
  const [points, indices, edges]: [SweepPoint[], number[], PointSummary[]] = [[], [], []];

  await runner.each("point", [...Array(plan.size).keys()], async (output) => {
    const { digest, probe, reading, point } = output;
    summary.add(digest);
    if (probe) search?.add(probe);
    if (reading) tally?.add(digest.index, reading);
    if (point) indices[points.push(point) - 1] = digest.index;
    await runner.onPoint?.(output);
    return true;
  });
  if (search) await runner.each("bracket", search.assignments(), (outcome) => search.record(outcome));
  const conclusion = conclusionOf(search, tally, runner.isStopped());
  await runner.onConclusion?.(conclusion);

  const thresholds = search?.thresholds ?? [];
  if (plan.size <= MOST_FOR_EDGES.points && thresholds.length <= MOST_FOR_EDGES.thresholds)
    await runner.each(
      "edge",
      thresholds.flatMap(({ sides }) => sides),
      (digest) => edges.push(digest) > 0,
    );
  return { kind: "sweep", plan, summary, thresholds, edges, indices, result: { points, ...conclusion } };
}
