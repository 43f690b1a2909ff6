/** Files are written as drafts beside their destinations. A signal that ends the process must not leave one behind. */
import { readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const destinations = new Set<string>();
let draftsNamed = 0;

/** Only the main thread hears signals. It tries each destination first, and so also covers another thread's draft. */
export function newDraftFor(destination: string): string {
  if (destinations.size === 0) for (const signal of ENDING_SIGNALS) process.prependListener(signal, endOn);
  destinations.add(destination);
  const draft = `${prefixOf(destination)}${draftsNamed}.part`;
  draftsNamed++;
  return draft;
}

function prefixOf(destination: string): string {
  return `${destination}.${process.pid}-`;
}

/** If there is another listener, the work is being stopped in good order. */
function endOn(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  try {
    for (const destination of destinations) {
      const folder = dirname(destination);
      const prefix = basename(prefixOf(destination));
      const drafts = readdirSync(folder).filter((name) => name.startsWith(prefix) && name.endsWith(".part"));
      for (const name of drafts) rmSync(join(folder, name), { force: true });
    }
  } finally {
    process.off(signal, endOn).kill(process.pid, signal);
  }
}
