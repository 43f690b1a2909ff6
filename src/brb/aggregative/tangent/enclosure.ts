/**
 * What one reply says of all solutions, under an isoelastic price with flexibility φ.
 *
 * A solution with total S is the reply at its own tangent. Add its variational inequality to that of a reply with total T,
 * made at the tangent at m, and divide by the slope at S. The terms and the constraints drop out, which leaves
 *
 *   modulus × Σ conduct × ΔX² + ΔT² ≤ Σ conduct × push × ΔX + shift × ΔT.
 *
 * With `r = (S / m)^(1 + φ)`, the ratio of the two slopes:
 *
 *   shift = (1 + 1 / φ) (S − r m) + (r − 1) T
 *   push  = (r − 1) × exposure − r × (what the block counts of the others − what was held)
 *
 * That is an ellipsoid, and its extent along ΔT encloses `S − T`. Near a solution the enclosure is
 * `(1 + φ) √(Σ share²) / 2` times as wide as the range of S, so it mostly contracts. Where it does not, the range is split.
 */

import type { ConvexAggregativeMvi } from "../../../mvi/convex-aggregative.js";
import type { Interval } from "../../../numeric/interval.js";
import { COMPOUNDED, FEW_OPERATIONS } from "../../../numeric/tolerances.js";
import { clamp, greatest, least, sum } from "../../../numeric/vectors.js";
import type { TangentReply } from "./replies.js";

/** From a range of S to one that holds the S of every solution in it. */
export type TotalEncloser = (totals: Interval) => Interval;

export function encloserFrom({ price, blocks, modulus }: ConvexAggregativeMvi, reply: TangentReply): TotalEncloser {
  const { held, total, sums, counted } = reply;
  const power = 1 + price.flexibility!;
  const reach = power / price.flexibility!;
  const lengthOf = (entry: (k: number) => number): number =>
    Math.sqrt(sum(blocks.map(({ conduct }, k) => conduct * entry(k) ** 2)) / modulus);
  const exposure = lengthOf((k) => sums[k] - blocks[k].forward + counted[k]);
  const miss = lengthOf((k) => counted[k] - held.counted[k]);

  const ratioAt = (S: number): number => (S / held.total) ** power;
  const shiftAt = (S: number): number => reach * (S - ratioAt(S) * held.total) + (ratioAt(S) - 1) * total;
  const pushAt = (S: number): number => Math.abs(ratioAt(S) - 1) * exposure + ratioAt(S) * miss;
  // The shift bends one way only, and is level here if anywhere.
  const level = held.total * ((reach * held.total) / (power * (reach * held.total - total))) ** (1 / (power - 1));

  return ({ lo, hi }) => {
    const shifts = [lo, hi, clamp(level || lo, lo, hi)].map(shiftAt);
    const push = Math.max(pushAt(lo), pushAt(hi));
    const fall = extent(-least(shifts), push);
    const rise = extent(greatest(shifts), push);
    // The reply is only as good as the program's solution, and the shift is a difference of large numbers.
    const slack = (1 + ratioAt(hi)) * (COMPOUNDED * total + FEW_OPERATIONS * power * reach * Math.max(hi, held.total));
    return Number.isFinite(fall + rise + slack) ? { lo: total - fall - slack, hi: total + rise + slack } : { lo, hi };
  };
}

/** The greatest t with `t² − shift × t ≤ push² / 4`, written so that nothing cancels. */
function extent(shift: number, push: number): number {
  const length = Math.hypot(shift, push);
  return shift >= 0 ? (length + shift) / 2 : push ** 2 / (2 * (length - shift));
}
