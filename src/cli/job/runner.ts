import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { InputError } from "../../model/input-error.js";
import type { Answer, Job, Results } from "./job.js";

/**
 * Runs one library call on a second thread. The library is synchronous, so only then can this one hear Ctrl-C, and ask
 * it to return what it has. Made before the files are read, the thread loads the solver meanwhile.
 */
export class Runner {
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker = new Worker(new URL("worker.js", import.meta.url), { workerData: this.stop });

  constructor() {
    this.worker.unref();
  }

  /** `locate` turns a row of the market into a file and a line. */
  async run<Verb extends Job["verb"]>(
    job: Job & { verb: Verb },
    locate: (error: InputError) => InputError,
  ): Promise<Results[Verb]> {
    // A later Ctrl-C ends the process. An immediate one does not, since under npx each arrives twice.
    const interrupt = (): void => {
      Atomics.store(this.stop, 0, 1);
      setTimeout(() => process.off("SIGINT", interrupt), 500).unref();
    };
    process.on("SIGINT", interrupt);
    try {
      this.worker.ref();
      this.worker.postMessage(job);
      const [answer] = (await once(this.worker, "message")) as [Answer];
      if ("problems" in answer) throw locate(new InputError(answer.problems));
      return answer.result as Results[Verb];
    } finally {
      if (Atomics.load(this.stop, 0) === 0) process.off("SIGINT", interrupt);
      this.worker.unref();
    }
  }
}
