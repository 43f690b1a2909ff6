/** The page's side of the worker. A newer request cancels an older one. */
import type { Message, Progress, Request, Verbs, Workspace } from "../protocol.js";

/** A request that has run this long is cancelled by ending its worker. A shorter one is let finish, since a new worker is slow at first. */
const PATIENCE_MILLISECONDS = 250;

interface Job {
  readonly request: Request;
  /** What the worker must have open. */
  readonly workspace: Workspace;
  /** With null, if it was cancelled. */
  readonly resolve: (answer: unknown) => void;
  readonly reject: (error: Error) => void;
}

export class WorkerClient {
  onProgress: (progress: Progress | null) => void = () => {};
  private readonly address: string;
  private worker: Worker;
  /** The workspace that the worker has read. */
  private openWorkspace: Workspace | null = null;
  /** While `isOpening`, the worker is reading the job's workspace, and the job itself is still to be sent. */
  private running: { job: Job; since: number; isOpening: boolean } | null = null;
  private waiting: Job | null = null;
  private timer?: ReturnType<typeof setTimeout>;

  /** `address` is that of the worker's code. */
  constructor(address: string) {
    this.address = address;
    this.worker = this.startWorker();
  }

  /** Null if it was cancelled. */
  ask<Verb extends keyof Verbs>(
    workspace: Workspace,
    verb: Verb,
    ask: Verbs[Verb]["ask"],
  ): Promise<Verbs[Verb]["answer"] | null> {
    return new Promise((resolve, reject) => {
      this.waiting?.resolve(null);
      this.waiting = { request: { verb, ask } as Request, workspace, resolve: resolve as Job["resolve"], reject };
      this.sendWaiting();
    });
  }

  stop(): void {
    this.waiting?.resolve(null);
    this.waiting = null;
    this.abandon();
  }

  private abandon(): void {
    if (!this.running) return;
    this.worker.terminate();
    this.running.job.resolve(null);
    this.worker = this.startWorker();
    this.openWorkspace = null;
    this.running = null;
    this.onProgress(null);
  }

  private sendWaiting(): void {
    clearTimeout(this.timer);
    const { running, waiting } = this;
    if (!waiting) return;
    if (running) {
      // Reading the files again would only have to be done once more.
      if (running.isOpening && running.job.workspace === waiting.workspace) return;
      const left = running.since + PATIENCE_MILLISECONDS - performance.now();
      if (left > 0) {
        this.timer = setTimeout(() => this.sendWaiting(), left);
        return;
      }
      this.abandon();
    }
    this.waiting = null;
    this.send(waiting);
  }

  private send(job: Job): void {
    const isOpening = job.request.verb !== "open" && this.openWorkspace !== job.workspace;
    this.running = { job, since: performance.now(), isOpening };
    this.openWorkspace = job.workspace;
    this.worker.postMessage(isOpening ? { verb: "open", ask: job.workspace } : job.request);
  }

  private receive(message: Message): void {
    if ("progress" in message) return this.onProgress(message.progress);
    const { job, isOpening } = this.running!;
    this.running = null;
    if (isOpening && !this.waiting && "answer" in message) return this.send(job);
    this.onProgress(null);
    if ("failure" in message) job.reject(new Error(message.failure));
    else job.resolve(isOpening ? null : message.answer);
    this.sendWaiting();
  }

  private startWorker(): Worker {
    const worker = new Worker(this.address);
    const whileCurrent = (message: Message): void => {
      if (worker === this.worker && this.running) this.receive(message);
    };
    worker.addEventListener("message", ({ data }: MessageEvent<Message>) => whileCurrent(data));
    worker.addEventListener("error", ({ message }) =>
      whileCurrent({ failure: `The solver has failed. ${message ?? ""}` }),
    );
    return worker;
  }
}
