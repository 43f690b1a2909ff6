/**
 * The `response` parts for a smooth F of any shape, where no theorem says how many solutions there are. Boxes are
 * narrowed by the game's enclosures and the interval Newton method, which is only worth trying among a few variables.
 * With many, or with no enclosures, nothing is searched and the first box stays open.
 */

import type { Enclosures, NonlinearMvi } from "../../mvi/nonlinear.js";
import type { Interval } from "../../numeric/interval.js";
import { exactly, magnitude, midpoint, width } from "../../numeric/interval.js";
import { intervalNewtonStep } from "../../numeric/interval-methods/newton.js";
import { GOLDEN_SECTION } from "../../numeric/local-methods/golden-section.js";
import { SOLVED } from "../../numeric/tolerances.js";
import { greatest, sum } from "../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../enumerate.js";
import { pointIn } from "../enumerate.js";
import type { Corners } from "../loop.js";
import { cornersOfRanges } from "../loop.js";

type Ranges = readonly Interval[];

/** The operations that a search may take. They are counted, not timed, so that every run ends alike. */
const MOST_EFFORT = 10_000_000;
/** With room for fewer boxes than this, none is tried. */
const FEWEST_BOXES = 10;
/** Another round of reduction is made if the last left less than this part of the box. */
const SHRINKAGE = 0.8;

export class IntervalNewtonParts implements EnumeratingParts<Ranges> {
  readonly root: Ranges;
  readonly standing = "candidate";
  private readonly mvi: NonlinearMvi;

  private roundsLeft: number;

  constructor(mvi: NonlinearMvi) {
    this.mvi = mvi;
    this.root = mvi.box;
    const rounds = mvi.enclosures ? MOST_EFFORT / mvi.enclosures.effort : 0;
    this.roundsLeft = rounds < FEWEST_BOXES ? 0 : rounds;
  }

  reduce(unreduced: Ranges): Ranges | null {
    const { enclosures, bounds, hasNone } = this.mvi;
    if (hasNone) return null;
    let box = unreduced;
    while (enclosures && this.roundsLeft > 0) {
      this.roundsLeft--;
      const narrowed = enclosures.narrow(box);
      const next = narrowed && narrowInterior(narrowed, bounds, enclosures);
      if (!next || !(sum(next.map(width)) < SHRINKAGE * sum(box.map(width)))) return next;
      box = next;
    }
    return box;
  }

  examine(box: Ranges): Finding {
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
    return cornersOfRanges(box);
  }

  total(): null {
    return null;
  }
}

/** A variable that is clear of its bounds has `F_j = 0` at a solution. The others are parameters of those equations. */
function narrowInterior(box: Ranges, bounds: Ranges, enclosures: Enclosures): Ranges | null {
  const isClear = (j: number): boolean => box[j].lo > bounds[j].lo && box[j].hi < bounds[j].hi;
  const unknowns = [...box.keys()].filter((j) => width(box[j]) > 0 && isClear(j));
  const centre = box.map(midpoint);
  const values = enclosures.values(centre.map(exactly));
  const jacobian = enclosures.jacobian(box);
  return intervalNewtonStep(box, {
    centre,
    values: unknowns.map((j) => values[j]),
    jacobian: unknowns.map((j) => jacobian[j]),
    unknowns,
  });
}
