/**
 * The `response` parts for terms or a level that are formulas. Response curves are then no longer straight, so they are
 * enclosed by interval arithmetic. The search finds every point that meets the first-order conditions and that no
 * simple move beats; the certificate has the last word on each.
 */
import type { SmoothMvi } from "../../mvi/aggregative.js";
import { width } from "../../numeric/interval.js";
import { narrowToForm } from "../../numeric/propagate.js";
import { greatest, sum } from "../../numeric/vectors.js";
import { type Collector, pointIn, type Region, type RegionalParts } from "../collector.js";
import type { Corners, Verdict } from "../loop.js";
import { marginsCanBalance, statesCanBalance } from "./balance.js";
import { branchBox } from "./branch.js";
import { Dominance } from "./dominance.js";
import { newtonStep } from "./newton.js";
import { narrowGroup } from "./states.js";
import { type Box, isSettled, rangeIn, System } from "./system.js";

/** Widths as fractions of S: of a box that is one point, and of one that Newton's method should have closed by now. */
const POINT = 1e-11;
const STUCK = 1e-9;

export class SmoothParts implements RegionalParts<Box> {
  readonly root: Box;
  private readonly system: System;
  private readonly dominance: Dominance;
  private readonly collector: Collector;
  /** Where the level is finite at S = 0, a box near 0 is measured against this and not against its own S. */
  private readonly leastScale: number;
  private lastStuck: readonly number[] | null = null;

  constructor(mvi: SmoothMvi, collector: Collector) {
    this.system = new System(mvi);
    this.dominance = new Dominance(this.system);
    this.collector = collector;
    this.root = this.system.firstBox();
    this.leastScale = Number.isFinite(mvi.blocks[0].level.value(0)) ? 1e-6 * this.system.greatestTotal : 0;
  }

  reduce(unreduced: Box): Box | null {
    const { system } = this;
    const { lower, upper, states, sides } = unreduced;
    const box = { lower: lower.slice(), upper: upper.slice(), states: [...states], sides };
    const linear = system.linearConditions(box);
    const narrowSums = (): boolean =>
      linear.every((form) => narrowToForm(form, { lo: form.min, hi: form.max }, box.lower, box.upper));
    const extent = (): number => sum(this.widths(box)) + width(rangeIn(box, system.total));
    for (let round = 0, before = extent(); ; round++) {
      const survives =
        narrowSums() &&
        system.groups.every((group) => narrowGroup(box, system, group)) &&
        (round > 0 || (this.dominance.prune(box) && marginsCanBalance(box, system) && statesCanBalance(box, system))) &&
        narrowSums() &&
        (!isSettled(box) || newtonStep(box, system));
      if (!survives) return null;
      const after = extent();
      if (!(after < 0.6 * before)) return box;
      before = after;
    }
  }

  inspect(box: Box): Verdict {
    if (this.collector.interest(this.region(box)) === "none") return "open";
    const total = Math.max(box.upper[this.system.total], this.leastScale);
    const widest = greatest(this.widths(box));
    const centre = box.states.map((states, j) =>
      pointIn(
        rangeIn(box, j),
        states.filter(({ piece }) => !piece).map(({ lo }) => lo),
      ),
    );
    if (widest <= POINT * total) {
      this.collector.offer(centre, "candidate");
      return "solved";
    }
    if (total < 1e-30 * this.system.greatestTotal) return "undecided";
    if (!isSettled(box) || widest > STUCK * total) return "split";
    // A singular solution leaves a cloud of such boxes, which must not pass for so many solutions.
    const isNew = this.lastStuck?.some((x, j) => Math.abs(x - centre[j]) > 1e-4 * total) ?? true;
    if (isNew) this.collector.offer((this.lastStuck = centre), "candidate");
    return "undecided";
  }

  branch(box: Box): Box[] {
    return branchBox(box, this.system, this.collector.interest(this.region(box)) === "narrower");
  }

  corners({ lower, upper }: Box): Corners {
    const { size } = this.system;
    return { lower: Array.from(lower.subarray(0, size)), upper: Array.from(upper.subarray(0, size)) };
  }

  region(box: Box): Region {
    return { total: rangeIn(box, this.system.total), corners: () => this.corners(box) };
  }

  private widths(box: Box): number[] {
    return box.states.map((_, j) => box.upper[j] - box.lower[j]);
  }
}
