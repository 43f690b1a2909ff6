/**
 * Cuts from a response the parts that are only locally best, by strict dominance. If one move gains at every point of a
 * part, none of those points is a solution. The price never rises with S, so the move's least gain is read at one end.
 * It assumes that the price is straight along the response, so curved stretches are not trimmed.
 */

import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import type { KinkedMvi } from "../../../mvi/kinked.js";
import { restrict, snap, valueIn } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { exactly } from "../../../numeric/interval.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { greatest, least } from "../../../numeric/vectors.js";
import type { Segment } from "../backward-reply/arc-table.js";

/** Once a response has cost so many tests, the rest of it is kept. */
const MOST_TESTS = 3000;

/** `finest` is the shortest part that is split, as a fraction. `totalsAt` widens S, where it is not a function of x. */
export function undominated(
  mvi: KinkedMvi,
  j: number,
  segment: Segment,
  finest: number,
  totalsAt?: (x: number) => Interval,
): Segment[] {
  const { price, terms } = mvi;
  const { conduct, forward } = mvi.perceptions[j];
  const { from, to, start, end } = segment;
  const along = (first: number, last: number, u: number): number => (u === 1 ? last : first + u * (last - first));
  const totalAt = (u: number): number => along(from, to, u);
  const xAt = (u: number): number => along(start, end, u);
  const restsAt = (u: number): number[] => {
    const { lo, hi } = totalsAt?.(xAt(u)) ?? exactly(totalAt(u));
    return [lo - conduct * xAt(u), hi - conduct * xAt(u)];
  };
  const earnedAt = (u: number): number => price.value(totalAt(u)) * (xAt(u) - forward);

  /** Whether moving to y gains throughout a part. */
  const beats = (y: number, u: number, v: number): boolean => {
    const rests = [...restsAt(u), ...restsAt(v)];
    const after = price.value((y > forward ? greatest(rests) : least(rests)) + conduct * y) * (y - forward);
    // Earnings are quadratic along the part, so they exceed their ends by no more than their bulge in the middle.
    const [first, middle, last] = [u, (u + v) / 2, v].map(earnedAt);
    const [lo, hi] = [xAt(u), xAt(v)].sort((a, b) => a - b);
    const rate = lo < hi ? (last - first) / (xAt(v) - xAt(u)) : 0;
    const chord = lo < hi ? first - rate * xAt(u) : Math.max(first, last);
    const own = restrict(terms[j], { lo: snap(terms[j], lo, 0), hi: snap(terms[j], hi, 0) });
    const most = chord + Math.max(0, middle - (first + last) / 2) - minimisePieces(own, -rate).bound;
    const cost = valueIn(terms[j], y);
    return (
      after - cost - most >
      ROUNDING * (Math.abs(after) + Math.abs(cost) + Math.abs(first) + Math.abs(last) + Math.abs(chord))
    );
  };
  const moves = new Map<number, number | null>();
  const moveFrom = (u: number): number | null => {
    if (!moves.has(u)) {
      const rests = restsAt(u);
      const y = mvi.replyTo(j, xAt(u) >= forward ? rests[1] : rests[0]);
      moves.set(u, beats(y, u, u) ? y : null);
    }
    return moves.get(u)!;
  };

  const kept: [number, number][] = [];
  const visit = (u: number, v: number): void => {
    const found = [u, (u + v) / 2, v].map(moveFrom).filter((y) => y !== null);
    if (found.some((y) => beats(y, u, v))) return;
    if (found.length > 0 && v - u > finest && moves.size < MOST_TESTS) {
      visit(u, (u + v) / 2);
      visit((u + v) / 2, v);
    } else if (kept.at(-1)?.[1] === u) kept.at(-1)![1] = v;
    else kept.push([u, v]);
  };
  visit(0, 1);
  // No move gains throughout a part that ends where a plant is off, so a sliver of it is left. That stands for the end.
  const between = (u: number, v: number): Segment => ({ from: totalAt(u), to: totalAt(v), start: xAt(u), end: xAt(v) });
  return kept.map(([u, v]) => {
    if (v - u > ROUNDING) return between(u, v);
    return v === 1 ? between(1, 1) : between(u, u);
  });
}
