/** The first Ctrl-C stops the work in good order. The next finds no listener, so the system ends the process at once. */

import { setTimeout as after } from "node:timers/promises";

/** Under npx each Ctrl-C arrives twice, within this time. */
const ECHO_MILLISECONDS = 150;

export class CtrlC {
  private readonly stop: () => void;
  private echo: Promise<unknown> | undefined;

  /** Listens until it is closed. */
  constructor(stop: () => void) {
    this.stop = stop;
    process.on("SIGINT", this.press);
  }

  readonly press = (): void => {
    this.echo ??= after(ECHO_MILLISECONDS).then(() => process.off("SIGINT", this.press));
    this.stop();
  };

  /** Comes before any long work on this thread, during which a listener would hold a signal back. */
  async close(): Promise<void> {
    await this.echo;
    process.off("SIGINT", this.press);
  }
}
