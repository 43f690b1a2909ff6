/** A sweep as the command runs it: on several threads, writing as it goes, and ready for Ctrl-C. */

import { checkSolvable } from "../../analysis/study/solve-entry.js";
import { type Plan, planSweep } from "../../analysis/sweep/plan.js";
import { type Locator, located } from "../../input/locate-problems.js";
import type { SweepRunner } from "../../jobs/reported-sweep.js";
import { runStages, stepsOf } from "../../jobs/reported-sweep.js";
import type { SweepJob } from "../../jobs/sweep-tasks.js";
import { tasksFor } from "../../jobs/sweep-tasks.js";
import { InputError } from "../../model/errors/input-error.js";
import { pastLimit } from "../../model/size-limits.js";
import type { SubjectOf } from "../../report/subject.js";
import { extensionOf } from "../files/reports.js";
import { hasReader } from "../standard-streams.js";
import { Scheduler } from "../threads/scheduler.js";
import { tuneHeap } from "./heap.js";
import { withProgress } from "./progress.js";
import { type Destinations, Streams } from "./streamed-outputs.js";

/** A workbook is made from all the points at once, and this many plant or product rows take about a gigabyte. */
const MOST_WORKBOOK_ROWS = 2_000_000;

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

function runnerOn(scheduler: Scheduler, streams: Streams, isWanted: () => boolean): SweepRunner {
  return {
    each: (task, inputs, consume) =>
      withProgress(stepsOf(task), inputs.length, (onProgress) =>
        scheduler.run({ task, inputs, consume, onProgress }, { keepsGaps: task === "point" }),
      ),
    isStopped: () => scheduler.isStopped,
    async onPoint(output) {
      await streams.add(output);
      if (!isWanted()) scheduler.stop();
    },
    onConclusion: (conclusion) => streams.commit(conclusion),
  };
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
    const swept = await runStages(plan, runnerOn(scheduler, streams, isWanted));
    return isWanted() ? { ...swept, title: request.title } : null;
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    streams.discard();
    await scheduler.close();
  }
}
