/** The page's side of the worker. A newer request cancels an older one. */
import type { Message, Progress, Request, Verbs, Workspace } from "../protocol.js";

/** A request that has run this long is cancelled by ending its worker. A shorter one is let finish, since a new worker is slow at first. */
const PATIENCE_MILLISECONDS = 250;

interface Job {
  readonly request: Request;
  /** What the worker must have open. */
  readonly workspace: Workspace;
  /** With null, if it was cancelled. */
  readonly settle: (answer: unknown) => void;
  readonly fail: (error: Error) => void;
}

export class WorkerClient {
  onProgress: (progress: Progress | null) => void = () => {};
  private readonly address: string;
  private worker: Worker;
  private hasOpen: Workspace | null = null;
  private running: { job: Job; since: number; isOpening: boolean } | null = null;
  private waiting: Job | null = null;
  private timer?: ReturnType<typeof setTimeout>;

  /** `address` is that of the worker's code. */
  constructor(address: string) {
    this.address = address;
    this.worker = this.started();
  }

  /** Null if it was cancelled. */
  ask<Verb extends keyof Verbs>(
    workspace: Workspace,
    verb: Verb,
    ask: Verbs[Verb]["ask"],
  ): Promise<Verbs[Verb]["answer"] | null> {
    return new Promise((settle, fail) => {
      this.waiting?.settle(null);
      this.waiting = { request: { verb, ask } as Request, workspace, settle: settle as Job["settle"], fail };
      this.next();
    });
  }

  stop(): void {
    this.waiting?.settle(null);
    this.waiting = null;
    this.abandon();
  }

  private abandon(): void {
    if (!this.running) return;
    this.worker.terminate();
    this.running.job.settle(null);
    [this.worker, this.hasOpen, this.running] = [this.started(), null, null];
    this.onProgress(null);
  }

  private next(): void {
    clearTimeout(this.timer);
    const { running, waiting } = this;
    if (!waiting) return;
    if (running) {
      // Reading the files again would only have to be done once more.
      if (running.isOpening && running.job.workspace === waiting.workspace) return;
      const left = running.since + PATIENCE_MILLISECONDS - performance.now();
      if (left > 0) this.timer = setTimeout(() => this.next(), left);
      if (left > 0) return;
      this.abandon();
    }
    this.waiting = null;
    this.send(waiting);
  }

  private send(job: Job): void {
    const isOpening = job.request.verb !== "open" && this.hasOpen !== job.workspace;
    this.running = { job, since: performance.now(), isOpening };
    this.hasOpen = job.workspace;
    this.worker.postMessage(isOpening ? { verb: "open", ask: job.workspace } : job.request);
  }

  private receive(message: Message): void {
    if ("progress" in message) return this.onProgress(message.progress);
    const { job, isOpening } = this.running!;
    this.running = null;
    if (isOpening && !this.waiting && "answer" in message) return this.send(job);
    this.onProgress(null);
    if ("failure" in message) job.fail(new Error(message.failure));
    else job.settle(isOpening ? null : message.answer);
    this.next();
  }

  private started(): Worker {
    const worker = new Worker(this.address);
    const whileCurrent = (message: Message): unknown => worker === this.worker && this.running && this.receive(message);
    worker.addEventListener("message", ({ data }: MessageEvent<Message>) => whileCurrent(data));
    worker.addEventListener("error", ({ message }) =>
      whileCurrent({ failure: `The solver has failed. ${message ?? ""}` }),
    );
    return worker;
  }
}
