/**
 * The `response` parts for terms or a level that are formulas. Response curves are then no longer straight, so they are
 * enclosed by interval arithmetic. The search finds every point that meets the first-order conditions and that no
 * simple move beats; the certificate has the last word on each.
 */
import type { SmoothMvi } from "../../mvi/aggregative.js";
import { width } from "../../numeric/interval.js";
import { narrowToForm } from "../../numeric/propagate.js";
import { greatest, maxNorm, sum } from "../../numeric/vectors.js";
import { type Collector, pointIn, type Region, type RegionalParts } from "../collector.js";
import type { Corners, Verdict } from "../loop.js";
import { Dominance } from "./dominance.js";
import { newtonStep } from "./newton.js";
import { narrowGroup, sharesCanBalance } from "./states.js";
import { type Box, rangeIn, type Side, System } from "./system.js";

/** Widths as fractions of S: of a box that is one point, and of one that Newton's method should have closed by now. */
const POINT = 1e-11;
const STUCK = 1e-9;

/** With no more mixes of states than this, trying each with Newton's method beats narrowing S and the multipliers. */
const FEW_MIXES = 100;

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
    this.leastScale = Number.isFinite(mvi.blocks[0].level.value(0)) ? 1e-4 * this.root.upper[this.system.total] : 0;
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
        (round > 0 || (this.dominance.prune(box) && (this.leastScale > 0 || sharesCanBalance(box, system)))) &&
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
    if (total < 1e-30 * this.root.upper[this.system.total]) return "undecided";
    if (!isSettled(box) || widest > STUCK * total) return "split";
    // A singular solution leaves a cloud of such boxes, which must not pass for so many solutions.
    const isNew = this.lastStuck?.some((x, j) => Math.abs(x - centre[j]) > 1e-4 * total) ?? true;
    if (isNew) this.collector.offer((this.lastStuck = centre), "candidate");
    return "undecided";
  }

  branch(box: Box): Box[] {
    const undecided = box.sides.indexOf(null);
    if (undecided >= 0) return this.splitSides(box, undecided);
    const { size, total, firstMultiplier } = this.system;
    const widest = (indices: readonly number[]): { index: number; share: number } => {
      const shares = indices.map((index) => this.relativeWidth(box, index));
      return { index: indices[shares.indexOf(greatest(shares))], share: greatest(shares) };
    };
    const indices = [...box.lower.keys()];
    if (isSettled(box)) return this.splitRange(box, widest(indices).index);

    const spreads = box.states.map((states) => greatest(states.map(width)));
    const jumps = this.widths(box).map((whole, j) => (box.states[j].length > 1 ? whole - spreads[j] : -Infinity));
    const shared = widest([total, ...indices.slice(firstMultiplier)]);
    const wantsNarrower = this.collector.interest(this.region(box)) === "narrower";
    const mixes = box.states.reduce((count, states) => count * states.length, 1);
    const isWide = shared.share > 0.02 && box.upper[total] > 1e-9 * this.root.upper[total];
    const isBlurred = mixes > FEW_MIXES && (isWide || sum(spreads) > greatest(jumps));
    if ((wantsNarrower || isBlurred) && shared.share > 1e-3 / size) {
      return this.splitRange(box, shared.index);
    }
    const j = jumps.indexOf(greatest(jumps));
    return box.states[j].map((state) => ({ ...box, states: box.states.with(j, [state]) }));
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

  /** The size of a multiplier that would matter in this box. */
  private typicalMultiplier(box: Box, index: number): number {
    const { groups, mvi, total, firstMultiplier } = this.system;
    const levels = groups.map(({ level }) => Math.abs(level.value(box.upper[total] / 2)));
    return greatest(levels) / maxNorm(mvi.constraints[index - firstMultiplier].weights) || 1;
  }

  private relativeWidth(box: Box, index: number): number {
    const { lo, hi } = rangeIn(box, index);
    // S and the multipliers mostly settle the variables, so those are split only once far wider.
    if (index < this.system.firstMultiplier)
      return ((index < this.system.size ? 0.05 : 1) * (hi - lo)) / box.upper[this.system.total];
    const typical = this.typicalMultiplier(box, index);
    if (Number.isFinite(hi - lo)) return (hi - lo) / (typical + Math.max(hi, -lo));
    return Math.max(lo, -hi) < 100 * typical ? 1 : 0;
  }

  private splitSides(box: Box, k: number): Box[] {
    const index = this.system.firstMultiplier + k;
    const ranges: Record<Side, [number, number]> = { min: [-Infinity, 0], max: [0, Infinity], slack: [0, 0] };
    return (["min", "max", "slack"] as const)
      .filter((side) => side === "slack" || Number.isFinite(this.system.mvi.constraints[k][side]))
      .map((side) => ({
        ...box,
        lower: box.lower.with(index, ranges[side][0]),
        upper: box.upper.with(index, ranges[side][1]),
        sides: box.sides.with(k, side),
      }));
  }

  private splitRange(box: Box, index: number): Box[] {
    const { lo, hi } = rangeIn(box, index);
    const outward = (): number => (hi > 0 ? 1 : -1) * (4 * Math.max(lo, -hi) + this.typicalMultiplier(box, index));
    const cut = Number.isFinite(hi - lo) ? (lo + hi) / 2 : outward();
    const halves = [
      { ...box, upper: box.upper.with(index, cut) },
      { ...box, lower: box.lower.with(index, cut) },
    ];
    // The unbounded half goes last.
    return hi === Infinity ? halves.reverse() : halves;
  }
}

function isSettled({ states, sides }: Box): boolean {
  return states.every((left) => left.length === 1) && !sides.includes(null);
}
