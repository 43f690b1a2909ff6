/**
 * The `response` parts for a convex aggregative MVI under linear constraints.
 *
 * For a fixed S the MVI is one convex program, with one answer for each block's sum. So S is the only coordinate, and
 * the solutions are the zeros of the excess `Σ x(S) − S`, which is continuous and piecewise linear. That assumes what
 * `hasUniqueReplies` checks. With one coupling for all, there is a potential: one convex program then gives the
 * solution, and no box is split.
 */
import { type Interval, width } from "../../../numeric/interval.js";
import { COMPOUNDED, ROUNDING, SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { between, clamp, sum } from "../../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../../enumerate.js";
import type { Corners } from "../../loop.js";
import type { Replies, Reply } from "./replies.js";

/**
 * How far past the secant's zero a range is cut, as a multiple of its distance from the nearer end and a part of the
 * range. @heuristic
 */
const OVERSHOOT = { factor: 1.2, least: 0.005 };

/** A range of S, with the replies at its ends. Null stands for a feasible set that is empty. */
type Box = readonly [left: Reply, right: Reply] | null;

export class ConstrainedParts implements EnumeratingParts<Box> {
  readonly root: Box;
  readonly standing = "solution";
  private readonly replies: Replies;

  constructor(replies: Replies) {
    this.replies = replies;
    const { lower, upper } = this.replies;
    const left = this.replies.at(sum(lower));
    const right = left && (this.replies.hasPotential ? left : this.replies.at(sum(upper), left));
    this.root = left && right && [left, right];
  }

  /**
   * Lipschitz exclusion (Piyavskii 1972). From each end the excess needs some distance to reach zero, even at its
   * steepest. If the two distances add up to more than the range, it has no zero there.
   */
  reduce(box: Box): Box {
    if (box === null) return null;
    const [left, right] = box;
    if (!left.converged || !right.converged || this.touchesZero(left, right)) return box;
    const { lo: fall, hi: rise } = this.replies.slopes;
    const reach = (excess: number, rate: number): number => (rate > 0 ? Math.abs(excess) / rate : Infinity);
    const needed =
      left.excess > 0
        ? reach(left.excess, -fall) + reach(right.excess, rise)
        : reach(left.excess, rise) + reach(right.excess, -fall);
    return needed > (1 + SAFE_MARGIN) * (right.total - left.total) ? null : box;
  }

  examine(box: Box): Finding {
    const [left, right] = box!;
    if (!left.converged || !right.converged) return "unresolved";
    const isTiny = width(this.total(box)) <= COMPOUNDED * right.total;
    if (!isTiny && left.pattern !== right.pattern) {
      // Where the excess always falls, a zero at one end is the only one.
      const zero = this.replies.slopes.hi < 0 ? [left, right].find((end) => this.isZero(end)) : undefined;
      return zero ? { vertices: [zero.point] } : "split";
    }
    // With the same ramps and constraints active at both ends, the reply is linear between them.
    if (this.isZero(left) && this.isZero(right)) return { vertices: [left.point, right.point] };
    if (this.touchesZero(left, right))
      return { vertices: [between(left.point, right.point, this.secant(left, right))] };
    return left.pattern === right.pattern ? { vertices: [] } : "unresolved";
  }

  branch(box: Box): Box[] {
    const [left, right] = box!;
    // A little past the secant's zero, so that both ends close in and not only one.
    const past = (distance: number): number => OVERSHOOT.factor * distance + OVERSHOOT.least;
    const secant = this.secant(left, right);
    const aimed = secant < 0.5 ? past(secant) : 1 - past(1 - secant);
    const fraction = this.touchesZero(left, right) ? aimed : 0.5;
    const middle = this.replies.at(left.total + fraction * width(this.total(box)), fraction < 0.5 ? left : right);
    const cut = middle ?? { ...left, converged: false };
    return [
      [left, cut],
      [cut, right],
    ];
  }

  corners(): Corners {
    return { lower: this.replies.lower, upper: this.replies.upper };
  }

  total(box: Box): Interval {
    return { lo: box![0].total, hi: box![1].total };
  }

  private isZero({ excess, total }: Reply): boolean {
    return Math.abs(excess) <= ROUNDING * total;
  }

  private touchesZero(left: Reply, right: Reply): boolean {
    return left.excess > 0 !== right.excess > 0 || this.isZero(left) || this.isZero(right);
  }

  private secant(left: Reply, right: Reply): number {
    return clamp(left.excess / (left.excess - right.excess) || 0, 0, 1);
  }
}
