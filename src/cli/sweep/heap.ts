/** V8's defaults suit neither kind of sweep, so memory is traded for speed in a short one and back in a long one. */
import { setFlagsFromString } from "node:v8";
import type { ResourceLimits } from "node:worker_threads";

const FEWEST_POINTS_OF_LONG = 10_000;

/** Tunes this process for a sweep of so many points, and returns the limits for its workers. */
export function tuneHeap(points: number): ResourceLimits {
  // A point with many equilibria outlives a small young generation, and copying it takes a third of the time.
  if (points < FEWEST_POINTS_OF_LONG) return { maxYoungGenerationSizeMb: 192 };
  // Left alone, garbage would grow to three times what is live.
  setFlagsFromString("--heap-growing-percent=30");
  return {};
}
