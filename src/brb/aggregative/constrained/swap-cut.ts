/**
 * Cuts a box by swaps, under one shared constraint.
 *
 * First-order conditions never ask whether a plant that is off should start. So let one variable leap to another
 * stretch of its term, while those whose stretch is known make room, or take up the room that it leaves, cheapest
 * first. If that gains at every point of the box where the variable is on some arc, the arc holds no solution.
 *
 * With ψ = term + ownCoupling × x² / 2, whose arcs the box holds, a move from x to y adds to the inner problem (16)
 *
 *   ψ(y) − ψ(x) + coupling × S × (y − x) + ownCoupling × (y − x)² / 2.
 *
 * It assumes that there is no other constraint, which `byCuts` checks. Only a variable that is a block by itself moves,
 * and only one on a convex stretch makes room.
 */

import type { Block, BlockMvi } from "../../../mvi/aggregative.js";
import type { ArcSystem } from "../../../mvi/arc-system.js";
import type { Arc } from "../../../mvi/pieces/arcs.js";
import { stretchesOf, valueAlong } from "../../../mvi/pieces/arcs.js";
import type { Interval } from "../../../numeric/interval.js";
import { midpoint, width } from "../../../numeric/interval.js";
import { combine, formRange } from "../../../numeric/linear/linear-constraint.js";
import { SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { clamp, sum } from "../../../numeric/vectors.js";
import type { Box } from "../../affine/box.js";

/**
 * A move to make room is priced in steps. Most variables make only a little, so each step ends twice as far along as
 * the last.
 */
const STEP_ENDS = Array.from({ length: 6 }, (_, k) => 2 ** -k).reverse();

/** The price of a move shorter than this part of the variable would be lost in rounding. @heuristic */
const SHORTEST_MOVE = 0.001;

/** A variable that is a block by itself. */
interface Mover extends Omit<Block, "variables"> {
  readonly index: number;
  /** In the constraint. */
  readonly weight: number;
  readonly stretches: readonly (readonly Arc[])[];
}

/** So much of the constraint's value can be moved, for at most this price a unit. */
interface Step {
  readonly mover: Mover | null;
  readonly length: number;
  readonly price: number;
}

/** The steps that lower the constraint's value, and those that raise it, each cheapest first. */
type Offers = Readonly<Record<"down" | "up", readonly Step[]>>;

/** For the boxes of `blockArcSystem`. */
export function swapCut(
  { blocks, constraints: [constraint] }: BlockMvi,
  { curves, size, steepest }: ArcSystem,
): (box: Box) => Box | null {
  const weights = combine([constraint], [1], size);
  const movers = blocks.flatMap(({ variables: [index, ...others], ...couplings }): Mover[] =>
    others.length > 0 ? [] : [{ ...couplings, index, weight: weights[index], stretches: stretchesOf(curves[index]) }],
  );
  const slack = SAFE_MARGIN * sum(movers.map(({ index }) => steepest[index] * curves[index].at(-1)!.x1));

  return (box) => {
    const total = { lo: box.lower[size], hi: box.upper[size] };
    const value = formRange(constraint, box.lower, box.upper);
    const stepsFor = (sign: number, unused: number): Step[] =>
      [
        { mover: null, length: Math.max(0, unused), price: 0 },
        ...movers.flatMap((mover) => stepsOf(mover, sign, box, total)),
      ].sort((a, b) => a.price - b.price);
    // Room that the constraint is sure to have is free. Using it is as good as lowering the others' value.
    const offers = {
      down: stepsFor(-1, constraint.max - value.hi),
      up: stepsFor(1, constraint.min === -Infinity ? Infinity : value.lo - constraint.min),
    };
    const arcs = [...box.arcs];
    for (const mover of movers) {
      const { index, stretches } = mover;
      if (stretches.length === 1) continue;
      arcs[index] = arcs[index].filter((arc) => {
        const from = { lo: clamp(box.lower[index], arc.x0, arc.x1), hi: clamp(box.upper[index], arc.x0, arc.x1) };
        return !stretches.some(
          (stretch) => !stretch.includes(arc) && sureGain({ mover, arc, from, total, offers }, stretch) > slack,
        );
      });
      if (arcs[index].length === 0) return null;
    }
    return { ...box, arcs };
  };
}

function valueOn(stretch: readonly Arc[], x: number): number {
  const arc = stretch.find(({ x1 }) => x <= x1) ?? stretch[stretch.length - 1];
  return valueAlong(arc, clamp(x, arc.x0, arc.x1));
}

/** The most that a move adds, beyond the change in ψ. */
function crowding({ coupling, ownCoupling }: Mover, move: number, total: Interval): number {
  return move * (coupling * (move > 0 ? total.hi : total.lo) + (ownCoupling * move) / 2);
}

/**
 * On a convex stretch a rise costs most from the top of the variable's range, and a fall from the bottom. The cost is
 * convex in the move, so each step's chord lies above it.
 */
function stepsOf(mover: Mover, sign: number, box: Box, total: Interval): Step[] {
  const { index, weight, stretches } = mover;
  const arcs = box.arcs[index];
  const stretch = stretches.find((each) => each.includes(arcs[0]))!;
  if (weight === 0 || arcs[0].curvature < 0 || !stretch.includes(arcs[arcs.length - 1])) return [];
  const least = stretch[0].x0;
  const most = stretch[stretch.length - 1].x1;
  const rises = sign * weight > 0;
  const start = clamp(rises ? box.upper[index] : box.lower[index], least, most);
  const longestMove = (rises ? most : least) - start;
  if (Math.abs(longestMove) <= SHORTEST_MOVE * most) return [];
  let reached = 0;
  let paid = valueOn(stretch, start);
  return STEP_ENDS.map((part) => {
    const cost = valueOn(stretch, start + part * longestMove) + crowding(mover, part * longestMove, total);
    const length = Math.abs((part - reached) * longestMove * weight);
    const price = (cost - paid) / length;
    reached = part;
    paid = cost;
    return { mover, length, price };
  });
}

/**
 * What it costs at most for the others to undo a change in the constraint's value, and the price of the last unit of
 * that.
 */
function undoing(change: number, mover: Mover, offers: Offers): { cost: number; price: number } {
  let left = Math.abs(change);
  let cost = 0;
  if (left === 0) return { cost, price: 0 };
  for (const { mover: other, length, price } of change > 0 ? offers.down : offers.up) {
    if (other === mover) continue;
    if (length >= left) return { cost: cost + left * price, price: Math.sign(change) * price };
    cost += length * price;
    left -= length;
  }
  return { cost: Infinity, price: 0 };
}

/** A variable that is somewhere in a range, on an arc. */
interface Position {
  readonly mover: Mover;
  readonly arc: Arc;
  readonly from: Interval;
  readonly total: Interval;
  readonly offers: Offers;
}

/**
 * What a leap to a stretch gains at least. Any target gives a true bound: its ends are tried, and the best at the price
 * of room.
 */
function sureGain({ mover, arc, from, total, offers }: Position, stretch: readonly Arc[]): number {
  const { weight, coupling, ownCoupling } = mover;
  const gainFrom = (x: number, y: number): number =>
    valueAlong(arc, x) -
    valueOn(stretch, y) -
    crowding(mover, y - x, total) -
    undoing(weight * (y - x), mover, offers).cost;
  // The gain is concave in x, and so least at an end, but for the term's own curvature, which can sag by this much.
  const sag = (Math.max(0, arc.curvature - ownCoupling) * (width(from) / 2) ** 2) / 2;
  const gainAt = (y: number): number =>
    Math.min(gainFrom(from.lo, y), from.lo < from.hi ? gainFrom(from.hi, y) : Infinity) - sag;

  const least = stretch[0].x0;
  const most = stretch[stretch.length - 1].x1;
  if (least === most) return gainAt(least);
  const x = midpoint(from);
  const pressure =
    coupling * midpoint(total) + weight * undoing(weight * ((least + most) / 2 - x), mover, offers).price;
  const slope = (at: number, t: number): number => t + pressure + ownCoupling * (at - x);
  const turning = stretch.find(({ x1, t1 }) => slope(x1, t1) >= 0) ?? stretch[stretch.length - 1];
  const best = clamp(
    turning.x0 - slope(turning.x0, turning.t0) / (turning.curvature + ownCoupling) || 0,
    turning.x0,
    turning.x1,
  );
  return Math.max(gainAt(least), gainAt(most), least < best && best < most ? gainAt(best) : -Infinity);
}
