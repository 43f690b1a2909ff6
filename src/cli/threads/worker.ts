/** What a pool's thread can be asked to do. */

import { Tinypool } from "tinypool";
import type { Task } from "../../analysis/study/stages.js";
import { planSweep } from "../../analysis/sweep/make-plan.js";
import { type SweepJob, tasksFor } from "../../jobs/sweep-tasks.js";
import { type Batch, workThrough } from "./batch.js";
import { type Answer, answer, type LibraryCall } from "./library-call.js";

/** The main thread sets `stop` at Ctrl-C. */
export function answerCall({ call, stop }: { call: LibraryCall; stop: Int32Array }): Answer {
  return answer(call, () => Atomics.load(stop, 0) !== 0);
}

let tasks: Task[] | undefined;

/** The job is the pool's `workerData`, so that it is sent to each thread only once. */
export function workOnBatch({ taskName, inputs }: Batch): unknown[] {
  tasks ??= tasksOf(Tinypool.workerData);
  return workThrough(tasks.find(({ name }) => name === taskName)!, inputs);
}

function tasksOf(job: SweepJob): Task[] {
  return Object.values(tasksFor(planSweep(job.market, job.scenario, job.options), job));
}
