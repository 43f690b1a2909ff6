/** Which plants run. Many equilibria often differ in little else, and this can be proven even where they are too many to list. */
import type { Corners } from "../../brb/loop.js";
import type { Solution } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { SOLVED } from "../../numeric/tolerances.js";
import { sum } from "../../numeric/vectors.js";

/** Each open region costs a look at every row. Beyond so many looks, nothing is claimed. */
const MOST_LOOKS = 5e6;

/** Notes, for each row, whether some equilibrium may have it running, and whether some may have it idle. */
export class RunningTally {
  private readonly mayRun: Uint8Array;
  private readonly mayIdle: Uint8Array;
  private readonly floors: Point;

  /** `floors` are the least that each row may produce. */
  constructor(floors: Point) {
    this.floors = floors;
    this.mayRun = new Uint8Array(floors.length);
    this.mayIdle = new Uint8Array(floors.length);
  }

  /** A lower bound is a difference of larger outputs, so one that is above 0 only by their rounding does not show that a row runs. */
  add(lower: Point, upper: Point = lower): void {
    const rounding = SOLVED * sum(upper);
    for (let row = 0; row < this.mayRun.length; row++) {
      if (upper[row] > 0) this.mayRun[row] = 1;
      if (!(lower[row] > rounding) && this.floors[row] === 0) this.mayIdle[row] = 1;
    }
  }

  /** `open` give the corners of the regions that may hold further equilibria. Undefined if no plant is in doubt. */
  result(open: readonly (() => Corners)[]): Solution["running"] {
    const { mayRun, mayIdle } = this;
    if (open.length * mayRun.length > MOST_LOOKS) return undefined;
    for (const corners of open) {
      const { lower, upper } = corners();
      this.add(lower, upper);
    }
    const rows = [...mayRun.keys()];
    const inDoubt = rows.filter((row) => mayRun[row] && mayIdle[row]);
    return inDoubt.length > 0
      ? { always: rows.filter((row) => !mayIdle[row]), never: rows.filter((row) => !mayRun[row]), inDoubt }
      : undefined;
  }
}
