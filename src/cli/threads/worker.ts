/** What a pool's thread can be asked to do. */
import { Tinypool } from "tinypool";
import type { Batch, OutputOf, SweepJob, TaskName, Tasks } from "../../jobs/sweep-tasks.js";
import { tasksFor, workThrough } from "../../jobs/sweep-tasks.js";
import type { Answer, Job } from "./library-call.js";
import { answer } from "./library-call.js";

export function answerJob({ job, stop }: { job: Job; stop: Int32Array }): Answer {
  return answer(job, () => Atomics.load(stop, 0) !== 0);
}

let tasks: Tasks | undefined;

/** The sweep itself is the pool's `workerData`, so that it is sent to each thread once. */
export function workOnSweep<Name extends TaskName>(batch: Batch<Name>): OutputOf<Name>[] {
  return workThrough((tasks ??= tasksFor(Tinypool.workerData as SweepJob)), batch);
}
