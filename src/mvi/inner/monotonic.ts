/**
 * The inner problem (16) in general, by monotonic optimisation: reduce a box by the constraints and the best value so
 * far, bound it, and split. For increasing black boxes the enclosures used here are the values at the two corners, as
 * in Tuy's method (2000). A formula needs no tilt to be enclosed, and its second derivatives give a much tighter bound.
 *
 * `proven` assumes only that the enclosures hold. A box is dropped by a comparison that is true, so NaN keeps it.
 */
import { Heap } from "../../numeric/heap.js";
import { type Interval, midpoint, width } from "../../numeric/interval.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { greatest } from "../../numeric/vectors.js";
import { feasibleNear } from "../general/feasible.js";
import type { Box, Field, FieldConstraint, Point } from "../general/field.js";
import { type Approach, stationaryNear } from "../general/polish.js";
import type { Goal, Minimum } from "./minimum.js";
import { taylorBound } from "./taylor-bound.js";

/** A feasible point is sought in each of the first boxes, and then in one of every so many. */
const LOOKS = { atFirst: 200, period: 16 };
/** An edge is cut in steps of no less than one of so many slices. */
const SLICES = 16;

export interface GeneralProgram {
  readonly objective: Field;
  readonly constraints: readonly FieldConstraint[];
  readonly box: Box;
}

export function minimiseMonotonic(program: GeneralProgram, goal: Goal): Minimum {
  return new Search(program, goal).run();
}

class Search {
  private readonly program: GeneralProgram;
  private readonly goal: Goal;
  private point: Point | null;
  private value: number;
  private multipliers: readonly number[];

  constructor(program: GeneralProgram, goal: Goal) {
    this.program = program;
    this.goal = goal;
    this.point = goal.start ?? null;
    this.value = goal.start ? program.objective.value(goal.start) : Infinity;
    this.multipliers = program.constraints.map(() => 0);
  }

  run(): Minimum {
    const { budget, precision, enough = -Infinity } = this.goal;
    const root = this.program.box;
    this.polish(root.map(midpoint), "smoothed");
    if (this.goal.start) this.improve(this.goal.start);
    const waiting = new Heap<Box>();
    waiting.push(root, Infinity);
    let proven = true;
    let count = 0;
    do {
      const box = this.reduce(waiting.pop()!);
      const bound = box ? this.bound(box) : Infinity;
      if (!box || bound >= this.value - precision) continue;
      // Finding a feasible point costs far more than a bound, and late in a search it seldom improves on the best.
      if (this.point !== null) count++;
      const looks = this.point === null || count < LOOKS.atFirst || count % LOOKS.period === 0;
      const candidate = looks ? feasibleNear(box.map(midpoint), box, this.program.constraints) : null;
      if (candidate && this.consider(candidate)) this.improve(candidate);
      const shares = box.map((range, i) => width(range) / width(root[i]) || 0);
      const i = shares.indexOf(greatest(shares));
      if (shares[i] < ROUNDING) {
        proven &&= bound >= this.value - precision;
        continue;
      }
      const cut = midpoint(box[i]);
      waiting.push(box.with(i, { lo: box[i].lo, hi: cut }), -bound);
      waiting.push(box.with(i, { lo: cut, hi: box[i].hi }), -bound);
    } while (waiting.size > 0 && !(this.value < enough) && !budget.isSpent());
    // An overflow in the best value or the precision would have dropped every box.
    const isJudged = Number.isFinite(precision) && (this.point === null || Number.isFinite(this.value));
    return { point: this.point, value: this.value, proven: proven && isJudged && waiting.size === 0 };
  }

  /** Keeps a feasible point if it is the best so far. True if it is better by more than the precision. */
  private consider(point: Point): boolean {
    const value = this.program.objective.value(point);
    const isProgress = value < this.value - this.goal.precision;
    if (value < this.value) {
      this.point = point;
      this.value = value;
    }
    return isProgress;
  }

  private improve(start: Point): void {
    this.polish(start, "downhill");
    this.polish(this.point ?? start, "direct");
  }

  private polish(start: Point, approach: Approach): void {
    const { objective, box, constraints } = this.program;
    const found = stationaryNear(
      start,
      { slope: (y) => objective.gradient(y), box, constraints, budget: this.goal.budget },
      approach,
    );
    const point = feasibleNear(found.point, box, constraints);
    if (point === null) return;
    if (objective.value(point) <= this.value + this.goal.precision) this.multipliers = found.multipliers;
    this.consider(point);
  }

  /** Cuts from both ends of each edge the slices that are infeasible or cannot improve on the best value. */
  private reduce(unreduced: Box): Box | null {
    if (this.isHopeless(unreduced)) return null;
    const box = [...unreduced];
    box.forEach(({ lo, hi }, i) => {
      const canCut = (slice: Interval): boolean => width(slice) > 0 && this.isHopeless(box.with(i, slice));
      const thinnest = (hi - lo) / SLICES;
      const fromLo = canCut({ lo, hi: lo + thinnest });
      const fromHi = canCut({ lo: hi - thinnest, hi });
      for (let step = (SLICES / 2) * thinnest; step >= thinnest && (fromLo || fromHi); step /= 2) {
        if (fromLo && lo + step < hi && canCut({ lo, hi: lo + step })) lo += step;
        if (fromHi && hi - step > lo && canCut({ lo: hi - step, hi })) hi -= step;
      }
      box[i] = { lo, hi };
    });
    return box;
  }

  private isHopeless(box: Box): boolean {
    const { objective, constraints } = this.program;
    const isBroken = ({ field, min, max }: FieldConstraint): boolean => {
      const { lo, hi } = field.range(box);
      return lo - max > ROUNDING * Math.abs(max) || min - hi > ROUNDING * Math.abs(min);
    };
    return constraints.some(isBroken) || objective.range(box).lo >= this.value - this.goal.precision;
  }

  private bound(box: Box): number {
    const { objective, constraints } = this.program;
    if (!objective.hessian) return objective.range(box).lo;
    const choices = [this.multipliers];
    if (this.multipliers.some((value) => value !== 0)) choices.push(this.multipliers.map(() => 0));
    const bounds = choices.map((multipliers) =>
      taylorBound(objective, constraints, multipliers, { box, best: this.point }),
    );
    return Math.max(objective.range(box).lo, ...bounds);
  }
}
