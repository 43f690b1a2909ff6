/** A sweep as the command runs it: on several threads, writing as it goes, and ready for Ctrl-C. */

import { setFlagsFromString } from "node:v8";
import { checkSolvable, planSweep } from "../../analysis/sweep/make-plan.js";
import type { Plan } from "../../analysis/sweep/plan.js";
import { type Locator, located } from "../../input/locate-problems.js";
import { reportedSweep } from "../../jobs/reported-sweep.js";
import type { SweepJob } from "../../jobs/sweep-tasks.js";
import { InputError } from "../../model/errors/input-error.js";
import { pastLimit } from "../../model/size-limits.js";
import type { SubjectOf } from "../../report/subject.js";
import { extensionOf } from "../files/reports.js";
import { hasReader } from "../standard-streams.js";
import { CtrlC } from "../threads/ctrl-c.js";
import { Scheduler } from "../threads/scheduler.js";
import { withProgress } from "./progress.js";
import { type Destinations, StreamedOutputs } from "./streamed-outputs.js";

/** A workbook is made from all the points at once, and this many plant or product rows take about a gigabyte. */
const MOST_WORKBOOK_ROWS = 2_000_000;

/** Over so many points, V8 left to itself lets garbage add a third to the peak memory. */
const POINTS_FOR_TIGHT_HEAP = 10_000;

interface SweepRequest extends Pick<SweepJob, "market" | "scenario" | "options">, Destinations {
  readonly title?: string;
  readonly jobs: number;
  readonly locate: Locator;
}

function jobFor(request: SweepRequest, plan: Plan): SweepJob {
  const { market, scenario, options, rows, paths } = request;
  const pathEnding = (extension: string): string | undefined => paths.find((path) => extensionOf(path) === extension);
  const workbook = pathEnding(".xlsx");
  const count = plan.size * market.firms.length;
  if (workbook && count > MOST_WORKBOOK_ROWS) {
    const cause = pastLimit(count, "rows for this workbook", MOST_WORKBOOK_ROWS);
    throw new InputError({
      file: workbook,
      cause,
      remedy: "Write CSV, which takes any number, or sweep fewer points.",
    });
  }
  const wants = {
    csv: pathEnding(".csv") !== undefined,
    json: request.json || pathEnding(".json") !== undefined,
    point: workbook !== undefined,
  };
  return { market, scenario, options, rows, wants };
}

/**
 * Writes the CSV and JSON outputs, and returns what the others are made from.
 * Returns null, and ends early, if its only output was a pipe that has closed.
 */
export async function runSweep(request: SweepRequest): Promise<SubjectOf<"sweep"> | null> {
  const plan = planSweep(request.market, request.scenario, request.options);
  await located(request.locate, () => checkSolvable(plan, request.options));
  const job = jobFor(request, plan);
  if (plan.size >= POINTS_FOR_TIGHT_HEAP) setFlagsFromString("--heap-growing-percent=30");
  const outputs = new StreamedOutputs();
  const sweep = reportedSweep(plan, job, (point) => outputs.add(point));
  const scheduler = new Scheduler({ jobs: request.jobs, rows: job.market.firms.length, workerData: job });
  const isWanted = (): boolean => request.paths.length > 0 || hasReader();
  const stop = (): void => scheduler.stop();
  const afterOutput = async (): Promise<void> => {
    await outputs.printPending();
    if (!isWanted()) stop();
  };
  const ctrlC = new CtrlC(stop);
  process.on("SIGTERM", stop);
  try {
    await outputs.open(plan, request);
    for (const stage of sweep.stages)
      await withProgress(stage.noun, stage.inputs.length, (onProgress) =>
        scheduler.run(stage, { onProgress, afterOutput }),
      );
    await ctrlC.close();
    const subject = sweep.subject();
    await outputs.commit(subject.result);
    return isWanted() ? { ...subject, title: request.title } : null;
  } finally {
    await ctrlC.close();
    process.off("SIGTERM", stop);
    outputs.discard();
    await scheduler.close();
  }
}
