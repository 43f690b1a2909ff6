/**
 * The `response` parts for a smooth F of any shape. Where a theorem allows only one solution, finding it settles the
 * first box. Otherwise boxes are narrowed by intervals, which is only worth trying among a few variables.
 */

import type { Enclosures, NonlinearMvi } from "../../mvi/nonlinear.js";
import type { Interval } from "../../numeric/interval.js";
import {
  add,
  contains,
  divide,
  exactly,
  intersect,
  magnitude,
  midpoint,
  multiply,
  scale,
  subtract,
  width,
} from "../../numeric/interval.js";
import { factor } from "../../numeric/linear/linear-system.js";
import { GOLDEN_SECTION } from "../../numeric/local-methods/roots.js";
import { SOLVED } from "../../numeric/tolerances.js";
import { greatest, sum, zeros } from "../../numeric/vectors.js";
import type { Standing } from "../collector.js";
import type { EnumeratingParts, Finding } from "../enumerate.js";
import { pointIn } from "../enumerate.js";
import type { Corners } from "../loop.js";

type Ranges = readonly Interval[];

/** The operations that a search may take. They are counted, not timed, so that every run ends alike. */
const MOST_EFFORT = 10_000_000;
/** With room for fewer boxes than this, none is tried. */
const FEWEST_BOXES = 10;
/** Another round of reduction is made if the last left less than this part of the box. */
const SHRINKAGE = 0.8;

export class NonlinearParts implements EnumeratingParts<Ranges> {
  readonly root: Ranges;
  readonly standing: Standing;
  private readonly mvi: NonlinearMvi;
  private readonly only: number[] | undefined;
  private roundsLeft: number;

  /** `only` is a solution that is known to be the only one. */
  constructor(mvi: NonlinearMvi, only?: number[]) {
    this.mvi = mvi;
    this.root = mvi.box;
    this.only = only;
    this.standing = this.only ? "solution" : "candidate";
    const rounds = mvi.enclosures && !this.only ? MOST_EFFORT / mvi.enclosures.effort : 0;
    this.roundsLeft = rounds < FEWEST_BOXES ? 0 : rounds;
  }

  reduce(unreduced: Ranges): Ranges | null {
    const { enclosures, bounds } = this.mvi;
    let box = unreduced;
    while (enclosures && this.roundsLeft-- > 0) {
      const narrowed = enclosures.narrow(box);
      const next = narrowed && gaussSeidel(narrowed, bounds, enclosures);
      if (!next || !(sum(next.map(width)) < SHRINKAGE * sum(box.map(width)))) return next;
      box = next;
    }
    return box;
  }

  examine(box: Ranges): Finding {
    if (this.only) return { vertices: [this.only] };
    if (this.roundsLeft <= 0) return "unresolved";
    const { bounds, enclosures } = this.mvi;
    if (box.some((range) => width(range) > SOLVED * magnitude(range))) return "split";
    const sample = box.map((range, j) => pointIn(range, [bounds[j].lo, bounds[j].hi]));
    return { ...this.corners(box), samples: [sample], leeway: enclosures!.steepest * sum(box.map(width)) };
  }

  branch(box: Ranges): Ranges[] {
    const widths = box.map((range) => (width(range) > SOLVED * magnitude(range) ? width(range) : 0));
    const j = widths.indexOf(greatest(widths));
    const { lo, hi } = box[j];
    const cut = lo + GOLDEN_SECTION * (hi - lo);
    return [box.with(j, { lo: cut, hi }), box.with(j, { lo, hi: cut })];
  }

  corners(box: Ranges): Corners {
    return { lower: box.map(({ lo }) => lo), upper: box.map(({ hi }) => hi) };
  }

  total(): null {
    return null;
  }
}

/**
 * One step of the interval Newton method (Hansen and Sengupta 1981). A variable that is clear of its bounds has F_j = 0 at
 * a solution, so `F_j(centre) + J (x − centre)` holds 0. Multiplied by the inverse of J's middle, each row bounds one variable.
 */
function gaussSeidel(box: Ranges, bounds: Ranges, enclosures: Enclosures): Ranges | null {
  const isClear = (j: number): boolean => box[j].lo > bounds[j].lo && box[j].hi < bounds[j].hi;
  const free = [...box.keys()].filter((j) => width(box[j]) > 0 && isClear(j));
  const centre = box.map((range) => exactly(midpoint(range)));
  const [values, jacobian] = [enclosures.values(centre), enclosures.jacobian(box)];
  const solveTransposed = factor(free.map((k) => free.map((j) => midpoint(jacobian[j][k]))));
  if (!solveTransposed) return box;
  const next = [...box];
  for (const [place, j] of free.entries()) {
    const weights = solveTransposed(zeros(free.length).with(place, 1));
    const mixed = (entry: (row: number) => Interval): Interval =>
      free.reduce((total, row, e) => add(total, scale(entry(row), weights[e])), exactly(0));
    const slopes = box.map((_, k) => mixed((row) => jacobian[row][k]));
    if (!weights.every(Number.isFinite) || contains(slopes[j], 0)) continue;
    const rest = slopes.reduce(
      (total, slope, k) => (k === j ? total : add(total, multiply(slope, subtract(next[k], centre[k])))),
      mixed((row) => values[row]),
    );
    const range = intersect(next[j], subtract(centre[j], divide(rest, slopes[j])));
    if (!range) return null;
    next[j] = range;
  }
  return next;
}
