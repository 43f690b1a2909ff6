/**
 * Shrinks each variable to the states that can meet its first-order condition somewhere in a box.
 *
 * At an equilibrium a variable's slope equals its margin, or lies between its slopes at a corner, and the loss does not
 * bend down there. Where enclosures of these exclude that, there is none. Ranges are narrowed by the interval Newton
 * method (Moore 1966), and a block's sum by shaving (Lhomme 1993).
 */
import { curvaturesOn, slopesOn } from "../../../mvi/pieces/enclose-piece.js";
import type { Piece } from "../../../mvi/pieces/piece.js";
import {
  add,
  contains,
  divide,
  exactly,
  hull,
  type Interval,
  intersect,
  magnitude,
  midpoint,
  scale,
  subtract,
  widen,
  width,
} from "../../../numeric/interval.js";
import { FEW_OPERATIONS, SAFE_MARGIN } from "../../../numeric/tolerances.js";
import type { Box, State } from "./box.js";
import { rangeIn, setRange } from "./box.js";
import { type KktSystem, type SummedBlock } from "./kkt-system.js";

/** How many ever thinner slices are tried at each end of a block's sum. */
const SHAVINGS = 5;
/** A range is narrowed at most so many times in one pass, and again only if the last step left less than this part. */
const DEEPEST = 4;
const SHRINKAGE = 0.7;

/** False if some variable has no state left. */
export function narrowBlock(box: Box, system: KktSystem, block: SummedBlock): boolean {
  if (block.variables.length > 1 && !shaveSum(box, system, block)) return false;
  const statesOf = statesAt(box, system, block, rangeIn(box, block.own));
  return block.variables.every((j) => keepStates(box, j, statesOf(j)));
}

export function keepStates(box: Box, j: number, states: readonly State[]): boolean {
  if (states.length === 0) return false;
  box.states[j] = states;
  setRange(box, j, states.reduce<Interval>(hull, states[0]));
  return true;
}

/** A block's variables hang on their sum, so slices are cut from its range wherever they cannot add up to it. */
function shaveSum(box: Box, system: KktSystem, block: SummedBlock): boolean {
  const isPossible = (slice: Interval): boolean => {
    const statesOf = statesAt(box, system, block, slice);
    let total = exactly(0);
    for (const j of block.variables) {
      const states = statesOf(j);
      if (states.length === 0) return false;
      total = add(total, states.reduce<Interval>(hull, states[0]));
    }
    return intersect(total, slice) !== null;
  };
  let { lo, hi } = rangeIn(box, block.own);
  if (!isPossible({ lo, hi })) return false;
  for (let step = (hi - lo) / 2, count = 0; count < SHAVINGS; step /= 2, count++) {
    if (lo + step < hi && !isPossible({ lo, hi: lo + step })) lo += step;
    if (hi - step > lo && !isPossible({ lo: hi - step, hi })) hi -= step;
  }
  setRange(box, block.own, { lo, hi });
  return true;
}

/** Gives each variable's states, where its block's sum lies in a range. */
function statesAt(box: Box, system: KktSystem, block: SummedBlock, own: Interval): (j: number) => State[] {
  const { variables, price } = block;
  const total = rangeIn(box, system.total);
  const isAlone = variables.length === 1;
  const ofBlock = price.margins(own, total);
  const marginSlopes = isAlone ? price.marginsByOwn(total) : exactly(0);
  return (j) => {
    const charge = system.charge(j, (index) => rangeIn(box, index));
    const margins = (range: Interval): Interval => subtract(isAlone ? price.margins(range, total) : ofBlock, charge);
    let needed: number | undefined;
    const leastCurvature = (): number => (needed ??= curvatureNeeded(box, system, block, j));
    const bounds = widen(rangeIn(box, j), FEW_OPERATIONS * box.upper[j]);
    const kept: State[] = [];
    for (const state of box.states[j]) {
      const range = intersect(state, bounds);
      if (range === null) continue;
      if (state.piece) {
        const parts = stationaryParts(state.piece, range, { margins, marginSlopes, leastCurvature });
        for (const { lo, hi } of parts) kept.push({ lo, hi, piece: state.piece });
      } else if (intersect(margins(range), state.slopes)) {
        kept.push(state);
      }
    }
    return kept;
  };
}

/**
 * The second-order conditions of a variable that no constraint holds. Its term must bend more than the earnings do, and
 * enough to outweigh any other free term of its block, or shifting between the two would pay.
 */
function curvatureNeeded(box: Box, system: KktSystem, { variables, price, own }: SummedBlock, j: number): number {
  const isFree = (i: number): boolean => system.charges[i].length === 0;
  const charges = system.charges[j].map(({ index }) => index - system.firstMultiplier);
  const { constraints } = system.mvi;
  const canMove =
    charges.length < 2 && charges.every((k) => box.sides[k] === "slack" && constraints[k].min < constraints[k].max);
  if (!canMove) return -Infinity;
  const total = rangeIn(box, system.total);
  const partners = variables.map((i) => {
    const [state, other] = box.states[i];
    return i !== j && isFree(i) && isFree(j) && !other && state.piece
      ? -curvaturesOn(state.piece, state).hi
      : -Infinity;
  });
  // A block reckons that S moves with only so much of its own sum.
  const throughTotal = scale(price.marginsByTotal(rangeIn(box, own), total), price.perception?.conduct ?? 1);
  return Math.max(add(price.marginsByOwn(total), throughTotal).lo, ...partners);
}

interface Conditions {
  readonly margins: (range: Interval) => Interval;
  readonly marginSlopes: Interval;
  readonly leastCurvature: () => number;
}

/**
 * The parts of a range where the piece's slope can equal the margin: by interval Newton, or bisection where that
 * stalls.
 */
function stationaryParts(
  piece: Piece,
  range: Interval,
  { margins, marginSlopes, leastCurvature }: Conditions,
): Interval[] {
  const parts: Interval[] = [];
  const residuals = (part: Interval): Interval => subtract(slopesOn(piece, part), margins(part));
  const visit = (part: Interval, depth: number): void => {
    if (!contains(residuals(part), 0)) return;
    const curvatures = curvaturesOn(piece, part);
    if (curvatures.hi < leastCurvature() - SAFE_MARGIN * Math.abs(leastCurvature())) return;
    const slopes = subtract(curvatures, marginSlopes);
    const middle = exactly(midpoint(part));
    const narrowed = contains(slopes, 0) ? part : intersect(part, subtract(middle, divide(residuals(middle), slopes)));
    if (narrowed === null) return;
    const isCurved = width(slopes) >= 0.5 * magnitude(slopes) && piece.smooth !== null;
    if (depth < DEEPEST && width(narrowed) < SHRINKAGE * width(part)) {
      visit(narrowed, depth + 1);
    } else if (depth < DEEPEST && isCurved) {
      visit({ lo: narrowed.lo, hi: midpoint(narrowed) }, depth + 1);
      visit({ lo: midpoint(narrowed), hi: narrowed.hi }, depth + 1);
    } else {
      keep(narrowed);
    }
  };
  const keep = (part: Interval): void => {
    const last = parts.at(-1);
    if (last && last.hi >= part.lo) parts[parts.length - 1] = hull(last, part);
    else parts.push(part);
  };
  visit(range, 0);
  return parts;
}
