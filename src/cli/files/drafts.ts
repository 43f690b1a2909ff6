/** Files are written as drafts beside their destinations. A signal that ends the process must not leave one behind. */
import { readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const destinations = new Set<string>();
let draftsNamed = 0;

export function newDraftFor(destination: string): string {
  const draft = `${prefixOf(destination)}${draftsNamed}.part`;
  draftsNamed++;
  return draft;
}

/** Only the main thread hears signals, so it must also guard the drafts that another thread writes. */
export function guardDrafts(destination: string): void {
  if (destinations.size === 0) for (const signal of ENDING_SIGNALS) process.prependListener(signal, endOn);
  destinations.add(destination);
}

/** A listener holds a signal back for as long as the thread is busy, so there is one only while there are drafts. */
export function releaseDrafts(destination: string): void {
  destinations.delete(destination);
  if (destinations.size === 0) for (const signal of ENDING_SIGNALS) process.off(signal, endOn);
}

/** Those of every thread. */
export function removeDrafts(destination: string): void {
  const folder = dirname(destination);
  const prefix = basename(prefixOf(destination));
  const drafts = readdirSync(folder).filter((name) => name.startsWith(prefix) && name.endsWith(".part"));
  for (const name of drafts) rmSync(join(folder, name), { force: true });
  releaseDrafts(destination);
}

function prefixOf(destination: string): string {
  return `${destination}.${process.pid}-`;
}

/** If there is another listener, the work is being stopped in good order. */
function endOn(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  try {
    destinations.forEach(removeDrafts);
  } finally {
    process.off(signal, endOn).kill(process.pid, signal);
  }
}
