import { parentPort, workerData } from "node:worker_threads";
import { solve } from "../../analysis/solve.js";
import { InputError } from "../../model/input-error.js";
import type { Answer, Job, Results } from "./job.js";

const stop = workerData as Int32Array;

async function perform(job: Job): Promise<Results[Job["verb"]]> {
  const options = { ...job.options, shouldStop: (): boolean => Atomics.load(stop, 0) !== 0 };
  switch (job.verb) {
    case "solve": {
      if (!job.trace) return solve(job.model, options);
      const { traced } = await import("../../report/trace.js");
      return traced(job.trace.path, job.trace.inputs, (onBox) => solve(job.model, { ...options, onBox }));
    }
    case "verify":
      return (await import("../../analysis/verify.js")).verify(job.model, job.point, options);
    case "compare": {
      const { compare, marketAfter } = await import("../../analysis/compare.js");
      return {
        after: marketAfter(job.market, job.intervention),
        comparison: compare(job.market, job.intervention, options),
      };
    }
    case "calibrate":
      return (await import("../../analysis/calibrate.js")).calibrate(job.observed, options);
  }
}

async function answer(job: Job): Promise<Answer> {
  try {
    return { result: await perform(job) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

parentPort?.once("message", (job: Job) => void answer(job).then((message) => parentPort?.postMessage(message)));
