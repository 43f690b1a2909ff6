/** A sweep as the command runs it: on several threads, writing as it goes, and ready for Ctrl-C. */

import type { SweepPoint } from "../../analysis/studies.js";
import { type Plan, planSweep } from "../../analysis/sweep/plan.js";
import { checkSolvable } from "../../analysis/sweep/point.js";
import { conclusionOf } from "../../analysis/sweep/sweep.js";
import { ThresholdSearch, thresholdAxis } from "../../analysis/sweep/thresholds.js";
import { type Locator, located } from "../../input/market/locate.js";
import { InputError } from "../../model/input-error.js";
import { pastLimit } from "../../model/limits.js";
import { type Digest, SweepSummary } from "../../report/content/sweep/summary.js";
import { extensionOf } from "../../report/export.js";
import type { SubjectOf } from "../../report/subject.js";
import { hasReader } from "../output.js";
import { tuneHeap } from "./heap.js";
import { withProgress } from "./progress.js";
import { Scheduler } from "./scheduler.js";
import { type Destinations, Streams } from "./streams.js";
import { type InputOf, type OutputOf, type SweepJob, type TaskName, tasksFor } from "./tasks.js";

/** A workbook is made from all the points at once, and this many plant or product rows take about a gigabyte. */
const MOST_WORKBOOK_ROWS = 2_000_000;
/** With more points or thresholds than this, a chart shows its corners well enough from the points alone. */
const MOST_FOR_EDGES = { points: 200, thresholds: 100 };

type Swept = SubjectOf<"sweep">;

interface SweepRequest extends Pick<SweepJob, "market" | "scenario" | "options">, Destinations {
  readonly title?: string;
  readonly jobs: number;
  readonly locate: Locator;
}

function jobFor(request: SweepRequest, plan: Plan): SweepJob {
  const { market, scenario, options, rows, paths } = request;
  const [csv, json, workbook] = [".csv", ".json", ".xlsx"].map((extension) =>
    paths.find((path) => extensionOf(path) === extension),
  );
  const count = plan.size * market.firms.length;
  if (workbook && count > MOST_WORKBOOK_ROWS) {
    const cause = pastLimit(count, "rows for this workbook", MOST_WORKBOOK_ROWS);
    throw new InputError({
      file: workbook,
      cause,
      remedy: "Write CSV, which takes any number, or sweep fewer points.",
    });
  }
  return {
    market,
    scenario,
    options,
    rows,
    wants: { csv: Boolean(csv), json: request.json || Boolean(json), point: Boolean(workbook) },
  };
}

async function runStages(
  plan: Plan,
  scheduler: Scheduler,
  streams: Streams,
  isWanted: () => boolean,
): Promise<Omit<Swept, "title">> {
  const each = <Name extends TaskName>(
    task: Name,
    inputs: readonly InputOf<Name>[],
    consume: (output: OutputOf<Name>) => boolean | Promise<boolean>,
  ): Promise<void> =>
    withProgress(task === "point" ? "points" : "steps towards the thresholds", inputs.length, (onProgress) =>
      scheduler.run({ task, inputs, consume, onProgress }, { keepsGaps: task === "point" }),
    );
  const axis = thresholdAxis(plan);
  const search = axis && new ThresholdSearch(plan, axis);
  const summary = new SweepSummary(plan.market);
  const [points, indices, edges]: [SweepPoint[], number[], Digest[]] = [[], [], []];

  await each("point", [...Array(plan.size).keys()], async (output) => {
    const { digest, probe, point } = output;
    summary.add(digest);
    if (probe) search?.add(probe);
    if (point) indices[points.push(point) - 1] = digest.index;
    await streams.add(output);
    if (!isWanted()) scheduler.stop();
    return true;
  });
  if (search) await each("bracket", search.assignments(), (outcome) => search.record(outcome));
  const conclusion = conclusionOf(search, scheduler.isStopped);
  await streams.commit(conclusion);

  const thresholds = search?.thresholds ?? [];
  if (plan.size <= MOST_FOR_EDGES.points && thresholds.length <= MOST_FOR_EDGES.thresholds) {
    await each(
      "edge",
      thresholds.flatMap(({ sides }) => sides),
      (digest) => edges.push(digest) > 0,
    );
  }
  return { kind: "sweep", plan, summary, thresholds, edges, indices, result: { points, ...conclusion } };
}

/**
 * Writes the CSV and JSON outputs, and returns what the others are made from.
 * Returns null, and ends early, if its only output was a pipe that has closed.
 */
export async function runSweep(request: SweepRequest): Promise<Swept | null> {
  const plan = planSweep(request.market, request.scenario, request.options);
  await located(request.locate, () => checkSolvable(plan, request.options));
  const job = jobFor(request, plan);
  const scheduler = new Scheduler(job, tasksFor(job, plan), {
    jobs: request.jobs,
    resourceLimits: tuneHeap(plan.size),
  });
  const streams = new Streams();
  const isWanted = (): boolean => request.paths.length > 0 || hasReader();
  const stop = (): void => scheduler.stop();
  // Not `once`: under npx, one Ctrl-C arrives twice.
  process.on("SIGINT", stop).on("SIGTERM", stop);
  try {
    await streams.open(plan, request);
    const swept = await runStages(plan, scheduler, streams, isWanted);
    return isWanted() ? { ...swept, title: request.title } : null;
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    streams.discard();
    await scheduler.close();
  }
}
