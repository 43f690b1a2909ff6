/** Which plants run. Many equilibria often differ in little else, and this can be proven even where they are too many to list. */
import type { Corners } from "../../brb/loop.js";
import type { RowBase } from "../../model/market.js";
import { groupedBy, ownersOf } from "../../model/rows.js";
import type { Solution } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";

/** Each open region costs a look at every row. Beyond so many looks, nothing is claimed. */
const MOST_LOOKS = 5e6;

/** Notes, for each row, whether some equilibrium may have it running, and whether some may have it idle. */
export class RunningTally {
  private readonly mayRun: Uint8Array;
  private readonly mayIdle: Uint8Array;

  constructor(size: number) {
    this.mayRun = new Uint8Array(size);
    this.mayIdle = new Uint8Array(size);
  }

  add(lower: Point, upper: Point = lower): void {
    for (let row = 0; row < this.mayRun.length; row++) {
      if (upper[row] > 0) this.mayRun[row] = 1;
      if (lower[row] <= 0) this.mayIdle[row] = 1;
    }
  }

  /** `open` give the corners of the regions that may hold further equilibria. Undefined if no plant is in doubt. */
  result(rows: readonly RowBase[], open: readonly (() => Corners)[]): Solution["running"] {
    if (open.length * rows.length > MOST_LOOKS) return undefined;
    for (const corners of open) {
      const { lower, upper } = corners();
      this.add(lower, upper);
    }
    const all = [...rows.keys()];
    if (!all.some((row) => this.mayRun[row] && this.mayIdle[row])) return undefined;
    const running = { always: [] as number[], never: [] as number[], inDoubt: [] as number[] };
    // Which of a firm's equal plants is shown running is only a convention.
    const keyOf = (row: number): string => JSON.stringify({ ...rows[row], plant: undefined, labels: undefined });
    const twins = ownersOf(rows).flatMap((owner) =>
      owner.rows.length === 1 ? [owner.rows] : [...groupedBy(owner.rows, keyOf).values()],
    );
    for (const group of twins) {
      const [runs, idles] = [this.mayRun, this.mayIdle].map((may) => group.some((row) => may[row]));
      running[runs && idles ? "inDoubt" : runs ? "always" : "never"].push(...group);
    }
    for (const list of Object.values(running)) list.sort((a, b) => a - b);
    return running;
  }
}
