/** The progress bar of a long sweep. */

import { SingleBar } from "cli-progress";
import { standardStreams } from "../standard-streams.js";

/** A short run shows no bar. A log, which keeps every line, gets them seldom. */
const MILLISECONDS = { beforeBar: 1_000, betweenLogLines: 5_000, betweenUpdates: 200 };

function timeText(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Shows on standard error how far `work` has come, and the time left at its pace so far. */
export async function withProgress(
  noun: string,
  total: number,
  work: (report: (done: number) => void) => Promise<void>,
): Promise<void> {
  const started = performance.now();
  const { stderr } = standardStreams();
  const bar = new SingleBar({
    stream: stderr,
    format: `{bar} {value}/{total} ${noun}, {left}`,
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: true,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: MILLISECONDS.betweenLogLines,
  });
  let done = 0;
  const delay = stderr.isTTY ? MILLISECONDS.beforeBar : MILLISECONDS.betweenLogLines;
  const show = (): void => {
    const elapsed = performance.now() - started;
    const seconds = ((elapsed / 1000) * (total - done)) / done;
    const payload = { left: done > 0 ? `${timeText(seconds)} left` : "time left unknown" };
    if (bar.isActive) bar.update(done, payload);
    else if (elapsed >= delay) bar.start(total, done, payload);
  };
  const timer = setInterval(show, MILLISECONDS.betweenUpdates);
  try {
    await work((count) => {
      done = count;
    });
  } finally {
    clearInterval(timer);
    if (bar.isActive) show();
    bar.stop();
  }
}
