/**
 * Trims each state to the margins at which no leap to another piece pays. It does for any smooth price and terms what
 * the convex envelope does for straight ones.
 *
 * If a block's earnings bend down by at most K along a move of d, they change by at least `margin × d − K d² / 2`. At a
 * solution the margin is the variable's own slope, or one of its slopes at a corner. So the test needs no price, and is
 * sharp while the range of S is still wide.
 *
 * It assumes that each price is smooth wherever a move can take S. It leaves alone any variable in a constraint.
 */
import { curvaturesOn } from "../../../mvi/pieces/enclose-piece.js";
import type { Piece, Piecewise } from "../../../mvi/pieces/piece.js";
import { isProvablyConvex, pointPiece, rangeOf, slopeAt, valueAt, valueSlack } from "../../../mvi/pieces/piece.js";
import { noteWork } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { add, scale, width } from "../../../numeric/interval.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { clamp, greatest } from "../../../numeric/vectors.js";
import type { Box, State } from "./box.js";
import { rangeIn } from "./box.js";
import type { KktSystem, SummedBlock } from "./kkt-system.js";
import { keepStates } from "./states.js";

/** K is bounded apart for moves of so many lengths, each so many times the last. */
const LENGTHS = { count: 4, ratio: 4 };
/** K falls as the least S rises, so states are trimmed again only once that has risen by this factor. @heuristic */
const WORTHWHILE_RISE = 1.005;
/** How many points of a formula are leapt to. */
const SAMPLES = 12;
const BISECTIONS = 12;

type Direction = 1 | -1;
type Corner = State & { piece: null };
type Stretch = State & { piece: Piece };

/** K, for the moves of up to some length in one direction. It is infinite where it has no bound. */
type Bend = (length: number) => number;

export class Leaps {
  private readonly system: KktSystem;
  /** For each variable, the convex quadratic pieces that it may leap to, from left to right. */
  private readonly targets: Piecewise[];

  constructor(system: KktSystem) {
    this.system = system;
    this.targets = system.mvi.terms.map((term, j) =>
      system.charges[j].length > 0 || isProvablyConvex(term) ? [] : term.flatMap(targetsOn),
    );
  }

  covers(j: number): boolean {
    return this.targets[j].length > 0;
  }

  /** False if some variable has no state left. */
  trim(box: Box): boolean {
    const least = box.lower[this.system.total];
    if (least <= WORTHWHILE_RISE * box.trimmedFrom) return true;
    box.trimmedFrom = least;
    return this.system.blocks.every((block) => {
      const leaping = block.variables.filter((j) => this.covers(j));
      if (leaping.length === 0) return true;
      const up = this.bendOf(box, block, 1);
      const down = this.bendOf(box, block, -1);
      return leaping.every((j) => {
        const kept = box.states[j].flatMap((state) => trimmed(state, this.targets[j], up, down) ?? []);
        return keepStates(box, j, kept);
      });
    });
  }

  private bendOf(box: Box, { variables, price, own }: SummedBlock, direction: Direction): Bend {
    const { mvi, total } = this.system;
    const conduct = price.perception?.conduct ?? 1;
    if (conduct === 0) return () => 0;
    const bendWithin = (length: number): number => {
      const moves = direction > 0 ? { lo: 0, hi: length } : { lo: -length, hi: 0 };
      const totals = notBelowZero(add(rangeIn(box, total), scale(moves, conduct)));
      const sums = notBelowZero(add(rangeIn(box, own), moves));
      const { lo } = add(price.marginsByOwn(totals), scale(price.marginsByTotal(sums, totals), conduct));
      return Number.isNaN(lo) ? Infinity : Math.max(0, -lo);
    };
    const shortest =
      greatest(variables.map((j) => width(rangeOf(mvi.terms[j])))) / LENGTHS.ratio ** (LENGTHS.count - 1);
    const known: number[] = [];
    return (length) => {
      let rank = 0;
      let reach = shortest;
      for (; reach < length; reach *= LENGTHS.ratio) rank++;
      known[rank] ??= bendWithin(reach);
      return known[rank];
    };
  }
}

function notBelowZero({ lo, hi }: Interval): Interval {
  return { lo: Math.max(0, lo), hi };
}

function targetsOn(piece: Piece): Piece[] {
  if (!piece.smooth && piece.quadratic >= 0) return [piece];
  const steps = piece.smooth ? SAMPLES : 1;
  const inside = Array.from({ length: steps }, (_, k) => piece.lo + (k / steps) * width(piece));
  return [...inside, piece.hi].map((y) => pointPiece(y, valueAt(piece, y)));
}

/** Null if nothing is left. Most states fall to a near leap, so targets are tried from the state outward. */
function trimmed(state: State, targets: Piecewise, up: Bend, down: Bend): State | null {
  noteWork(targets.length);
  let left: State | null = state;
  const first = firstFrom(targets, state.hi);
  for (let step = 0; left && (first + step < targets.length || step < first); step++) {
    const above = targets[first + step];
    if (above) left = against(left, above, 1, up(above.hi - left.lo));
    const below = step < first ? targets[first - 1 - step] : undefined;
    if (left && below && below.hi <= left.lo) left = against(left, below, -1, down(left.hi - below.lo));
  }
  return left;
}

/** The index of the first target that starts at x or later. */
function firstFrom(targets: Piecewise, x: number): number {
  let [lo, hi] = [0, targets.length];
  while (lo < hi) {
    const middle = (lo + hi) >> 1;
    if (targets[middle].lo < x) lo = middle + 1;
    else hi = middle;
  }
  return lo;
}

function against(state: State, target: Piece, direction: Direction, bend: number): State | null {
  if (bend === Infinity) return state;
  return state.piece ? stretchAgainst(state, target, direction, bend) : cornerAgainst(state, target, direction, bend);
}

/** Where on a target a leap from x gains most. Any other point would be as sound a test. */
function landing(target: Piece, x: number, margin: number, bend: number): number {
  const step = (margin - slopeAt(target, x)) / (bend + 2 * target.quadratic);
  return clamp(x + (step || 0), target.lo, target.hi);
}

/** The most that landing at y can add to a term that had some value, with rounding. */
function riseTo(target: Piece, y: number, value: number): number {
  const landed = valueAt(target, y);
  return landed - value + valueSlack(target, y) + COMPOUNDED * (Math.abs(landed) + Math.abs(value));
}

/** A leap up pays above some margin, and a leap down below one. */
function cornerAgainst(corner: Corner, target: Piece, direction: Direction, bend: number): State | null {
  const { lo: x, slopes, value } = corner;
  const margin = direction > 0 ? slopes.hi : slopes.lo;
  const y = landing(target, x, margin, bend);
  const limit = riseTo(target, y, value) / (y - x) + (bend * (y - x)) / 2;
  if (y === x || !(direction * limit < direction * margin)) return corner;
  const left = direction > 0 ? { lo: slopes.lo, hi: limit } : { lo: limit, hi: slopes.hi };
  return left.lo <= left.hi ? { lo: x, hi: x, piece: null, slopes: left, value } : null;
}

/**
 * The least gain from a leap to y changes with x at the rate `(curvature + K) × (y − x)`. So if that curvature is never
 * below −K, the points from which it pays are those nearest to y.
 */
function stretchAgainst(stretch: Stretch, target: Piece, direction: Direction, bend: number): State | null {
  const { piece } = stretch;
  let beaten = direction > 0 ? stretch.hi : stretch.lo;
  const far = direction > 0 ? stretch.lo : stretch.hi;
  const y = landing(target, beaten, slopeAt(piece, beaten), bend);
  if (!pays(piece, beaten, target, y, bend) || !(curvaturesOn(piece, stretch).lo + bend >= 0)) return stretch;
  if (pays(piece, far, target, y, bend)) return null;
  let safe = far;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (safe + beaten) / 2;
    if (pays(piece, middle, target, y, bend)) beaten = middle;
    else safe = middle;
  }
  return { lo: Math.min(far, beaten), hi: Math.max(far, beaten), piece };
}

function pays(piece: Piece, x: number, target: Piece, y: number, bend: number): boolean {
  const earned = (y - x) * (slopeAt(piece, x) - (bend * (y - x)) / 2);
  return earned - COMPOUNDED * Math.abs(earned) > riseTo(target, y, valueAt(piece, x)) + valueSlack(piece, x);
}
