/**
 * The `response` parts for any MVI with a linear F: contract, split when that stalls, and solve on single arcs.
 * Where own effects dominate, contraction alone closes the first box. Where F is strongly monotone, pivoting does.
 */

import type { ArcSystem } from "../../mvi/arc-system.js";
import { type Arc, isCorner, leaps } from "../../mvi/pieces/arcs.js";
import type { Budget } from "../../numeric/budget.js";
import type { Interval } from "../../numeric/interval.js";
import { ROUNDING, SOLVED } from "../../numeric/tolerances.js";
import { greatest } from "../../numeric/vectors.js";
import { type Standing } from "../collector.js";
import type { EnumeratingParts, Finding } from "../enumerate.js";
import { pointIn } from "../enumerate.js";
import type { Corners } from "../loop.js";
import { type Box, firstBox, leewayOver, type Sizes, sizesOf } from "./box.js";
import { contract } from "./contract.js";
import { arcsOfOnlySolution } from "./pivot.js";
import { solutionsOn } from "./solve-on-arcs.js";

/** With no more undecided variables than this, trying their arcs beats narrowing a sum or a multiplier. */
const FEW = 4;
/** In typical sizes: a sum or a multiplier is not split this far out, since arcs then decide more. */
const FAR_OUT = 4;
/** Nor is one that is this narrow. @heuristic */
const NARROWEST_SPLIT = 0.0001;

/** In typical sizes. A shorter leap is not worth narrowing them for. */
const SHORTEST_LEAP = 0.25;

interface AffineSettings {
  /** Whether meeting the first-order conditions is enough. */
  readonly standing: Standing;
  readonly budget: Budget;
  /** Each shrinks a box by something that is known of solutions beyond those conditions. */
  readonly cuts?: readonly ((box: Box) => Box | null)[];
  /** The cuts can tell whether a variable leaps once its t is known to within this, for each unit of the leap. */
  readonly sharpness?: number;
}

export class AffineParts implements EnumeratingParts<Box> {
  readonly root: Box;
  readonly standing: Standing;
  private readonly system: ArcSystem;
  private readonly settings: AffineSettings;
  private readonly sizes: Sizes;

  constructor(system: ArcSystem, settings: AffineSettings) {
    this.system = system;
    this.standing = settings.standing;
    this.settings = settings;
    this.root = firstBox(system);
    this.sizes = sizesOf(system);
  }

  reduce(box: Box): Box | null {
    const { system, sizes } = this;
    const { cuts = [], budget } = this.settings;
    const contracted = contract(box, system, sizes);
    if (contracted === null) return null;
    const hasStalled = box === this.root && !hasOneArcEach(contracted) && !this.isPoint(contracted);
    const only = hasStalled ? arcsOfOnlySolution(system, sizes, budget) : null;
    if (only) return { ...contracted, arcs: only.map((arc) => [arc]) };
    if (cuts.length === 0) return contracted;
    const cut = cuts.reduce<Box | null>((left, each) => left && each(left), contracted);
    return cut && contract(cut, system, sizes);
  }

  examine(box: Box): Finding {
    if (hasOneArcEach(box)) return solutionsOn(box.arcs.flat(), this.system, this.sizes);
    if (!this.isPoint(box)) return "split";
    const { lower, upper } = this.corners(box);
    const cornersOf = (j: number): number[] => box.arcs[j].filter(isCorner).map(({ x0 }) => x0);
    const sample = lower.map((lo, j) => pointIn({ lo, hi: upper[j] }, cornersOf(j)));
    const widths = box.upper.map((hi, j) => hi - box.lower[j]);
    return { lower, upper, samples: [sample], leeway: leewayOver(widths, this.system, this.sizes) };
  }

  branch(box: Box): Box[] {
    const { size, firstMultiplier } = this.system;
    const undecided = box.arcs.flatMap((arcs, j) => (arcs.length > 1 ? [j] : []));
    const multiplier = undecided.find((j) => j >= firstMultiplier);
    if (multiplier !== undefined) return this.splitArcs(box, multiplier);
    const leaping = undecided.filter((j) => leapIn(box.arcs[j]) > 0);
    const shared = box.arcs.flatMap((_, j) => (j >= size && this.isDivisible(box, j) ? [j] : []));
    if (leaping.length > 0) {
      const j = this.widest(box, leaping);
      const doubtful = leaping.length > 2 * FEW ? this.mostInDoubt(box, j, shared) : undefined;
      return doubtful === undefined ? this.splitArcs(box, j) : this.splitRange(box, doubtful);
    }
    if (undecided.length > FEW && shared.length > 0) return this.splitRange(box, this.widest(box, shared));
    return this.splitArcs(box, this.widest(box, undecided));
  }

  corners({ lower, upper }: Box): Corners {
    const { size } = this.system;
    return { lower: Array.from(lower.subarray(0, size)), upper: Array.from(upper.subarray(0, size)) };
  }

  total({ lower, upper }: Box): Interval | null {
    const { total } = this.system;
    return total === null ? null : { lo: lower[total], hi: upper[total] };
  }

  /** A box can shrink to a point where arcs meet; trying every mix of them would find that point 2^n times. */
  private isPoint(box: Box): boolean {
    const { lower, upper } = this.corners(box);
    return lower.every(
      (x, j) => upper[j] - x <= Math.max(SOLVED * Math.max(-x, upper[j]), ROUNDING * this.sizes.variables[j]),
    );
  }

  /**
   * Of the shared variables, the one that leaves a variable's t most in doubt, if that is more than the cuts can work
   * with.
   */
  private mostInDoubt({ lower, upper }: Box, j: number, shared: readonly number[]): number | undefined {
    const { indices, weights } = this.system.forms[j];
    const doubts = indices.map((i, k) => (shared.includes(i) ? Math.abs(weights[k]) * (upper[i] - lower[i]) : 0));
    const most = greatest(doubts);
    const leap = Math.max(upper[j] - lower[j], SHORTEST_LEAP * this.sizes.variables[j]);
    const { sharpness = Infinity } = this.settings;
    return most > sharpness * leap ? indices[doubts.indexOf(most)] : undefined;
  }

  private widest({ lower, upper }: Box, variables: readonly number[]): number {
    const widths = variables.map((j) => (upper[j] - lower[j]) / (j < this.system.size ? 1 : this.sizes.variables[j]));
    return variables[widths.indexOf(greatest(widths))];
  }

  private isDivisible({ lower, upper }: Box, j: number): boolean {
    const isFarOut = Math.max(lower[j], -upper[j]) >= FAR_OUT * this.sizes.variables[j];
    return !isFarOut && upper[j] - lower[j] > NARROWEST_SPLIT * this.sizes.variables[j];
  }

  private splitArcs(box: Box, j: number): Box[] {
    const arcs = box.arcs[j];
    const cut = leapIn(arcs) || arcs.length >> 1;
    return [arcs.slice(0, cut), arcs.slice(cut)].map((part) => ({ ...box, arcs: box.arcs.with(j, part) }));
  }

  private splitRange(box: Box, j: number): Box[] {
    const [lo, hi] = [box.lower[j], box.upper[j]];
    const outward = hi === Infinity ? lo + this.sizes.variables[j] : hi - this.sizes.variables[j];
    const cut = Number.isFinite(hi - lo) ? (lo + hi) / 2 : outward;
    return [
      { ...box, upper: box.upper.with(j, cut) },
      { ...box, lower: box.lower.with(j, cut) },
    ];
  }
}

function hasOneArcEach({ arcs }: Box): boolean {
  return arcs.every((left) => left.length === 1);
}

/** The index of the first arc that does not carry on from the one before with t rising, or 0 if all do. */
function leapIn(arcs: readonly Arc[]): number {
  return Math.max(
    0,
    arcs.findIndex((arc, k) => k > 0 && leaps(arcs[k - 1], arc)),
  );
}
