/**
 * The `response` parts for terms or a price that are formulas. Response curves are then no longer straight, so they are
 * enclosed by interval arithmetic. The search finds every point that meets the first-order conditions and that no
 * simple move beats; the certificate has the last word on each.
 */

import type { SmoothMvi } from "../../../mvi/aggregative.js";
import type { Interval } from "../../../numeric/interval.js";
import { width } from "../../../numeric/interval.js";
import { narrowToForm } from "../../../numeric/interval-methods/propagate.js";
import { NEAR, SLIVER, SMALLEST_JUMP, SOLVED, STUCK, VANISHING } from "../../../numeric/tolerances.js";
import { greatest, sum, zeros } from "../../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../../enumerate.js";
import type { Corners } from "../../loop.js";
import { marginsCanBalance, statesCanBalance } from "./balance.js";
import type { Box } from "./box.js";
import { hasOneStateEach, rangeIn } from "./box.js";
import { branchBox } from "./branch.js";
import { Dominance } from "./dominance.js";
import { enclosureOf } from "./enclosure.js";
import { KktSystem } from "./kkt-system.js";
import { Leaps } from "./leaps.js";
import { narrowByNewton } from "./linearise.js";
import { narrowBlock } from "./states.js";
import { breakTies, tradersIn } from "./ties.js";

/** Another round of reduction is made if the last left less than this part of the box. */
const SHRINKAGE = 0.6;

export class SmoothParts implements EnumeratingParts<Box> {
  readonly root: Box;
  readonly standing = "candidate";
  /** A price that is infinite at S = 0 has no first-order conditions there. */
  readonly singularPoints: number[][];
  private readonly system: KktSystem;
  private readonly dominance: Dominance;
  private readonly leaps: Leaps | null;
  private readonly traders: number[][];
  /** Where the price is finite at S = 0, a box near 0 is measured against this and not against its own S. */
  private readonly leastScale: number;
  private lastStuck: readonly number[] | null = null;

  constructor(mvi: SmoothMvi) {
    this.system = new KktSystem(mvi);
    this.leaps = mvi.isSmoothThroughout ? new Leaps(this.system) : null;
    this.dominance = new Dominance(this.system, this.leaps);
    this.traders = tradersIn(this.system);
    this.root = this.system.firstBox();
    const isFinite = Number.isFinite(mvi.blocks[0].price.value(0));
    const canBeZero =
      this.root.lower[this.system.total] === 0 && mvi.constraints.every(({ min, max }) => min <= 0 && max >= 0);
    this.leastScale = isFinite ? SLIVER * this.system.greatestTotal : 0;
    this.singularPoints = !isFinite && canBeZero ? [zeros(this.system.size)] : [];
  }

  reduce(unreduced: Box): Box | null {
    const { system } = this;
    const { lower, upper, states, sides, trimmedFrom } = unreduced;
    const box = { lower: lower.slice(), upper: upper.slice(), states: [...states], sides, trimmedFrom };
    const linear = system.linearConditions(box);
    const narrowSums = (): boolean =>
      linear.every((form) => narrowToForm(form, { lo: form.min, hi: form.max }, box.lower, box.upper));
    const extent = (): number => sum(this.widths(box)) + width(rangeIn(box, system.total));
    const passesWholeBoxTests = (): boolean =>
      this.dominance.prune(box) && marginsCanBalance(box, system) && statesCanBalance(box, system);
    if (!narrowSums() || this.leaps?.trim(box) === false) return null;
    let before = extent();
    for (let round = 0; ; round++) {
      if (!narrowSums() || !system.blocks.every((block) => narrowBlock(box, system, block))) return null;
      // These cost more than the rest, and are tried once.
      if (round === 0 && !passesWholeBoxTests()) return null;
      if (!this.traders.every((set) => breakTies(box, set)) || !narrowSums()) return null;
      if (hasOneStateEach(box) && !narrowByNewton(box, system)) return null;
      const after = extent();
      if (!(after < SHRINKAGE * before)) break;
      before = after;
    }
    return !hasOneStateEach(box) || this.dominance.pruneAfterLeaps(box) ? box : null;
  }

  examine(box: Box): Finding {
    const { system, root } = this;
    const total = Math.max(box.upper[system.total], this.leastScale);
    const widths = this.widths(box);
    const widest = greatest(widths);
    // A variable far smaller than S must be narrow on its own scale too.
    const isNarrow = (j: number): boolean => box.states[j].length === 1 || widths[j] <= NEAR * width(rangeIn(root, j));
    if (widest <= SOLVED * total && widths.every((_, j) => isNarrow(j))) return enclosureOf(box, system);
    if (total < VANISHING.search * system.greatestTotal) return "unresolved";
    if (!hasOneStateEach(box) || widest > STUCK * total) return "split";
    // A singular solution leaves a cloud of such boxes, which must not pass for so many solutions.
    const enclosure = enclosureOf(box, system);
    const [centre] = enclosure.samples;
    if (this.lastStuck?.every((x, j) => Math.abs(x - centre[j]) <= SMALLEST_JUMP * total)) return "unresolved";
    this.lastStuck = centre;
    return enclosure;
  }

  branch(box: Box, wantsNarrower: () => boolean): Box[] {
    return branchBox(box, this.system, wantsNarrower());
  }

  corners({ lower, upper }: Box): Corners {
    const { size } = this.system;
    return { lower: Array.from(lower.subarray(0, size)), upper: Array.from(upper.subarray(0, size)) };
  }

  total(box: Box): Interval {
    return rangeIn(box, this.system.total);
  }

  private widths(box: Box): number[] {
    return box.states.map((_, j) => box.upper[j] - box.lower[j]);
  }
}
