/**
 * The `response` parts for a convex aggregative MVI under linear constraints.
 *
 * For a fixed S the MVI is one convex program, with one answer for each block's sum. So S is the only coordinate, and
 * the solutions are the zeros of the excess `Σ x(S) − S`, which is continuous and piecewise linear.
 */
import { type Interval, width } from "../../numeric/interval.js";
import { between, clamp, sum } from "../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../enumerate.js";
import type { Corners } from "../loop.js";
import type { Replies, Reply } from "./replies.js";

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

  /** Drops a range in which the excess, given the bounds on its slope, cannot reach zero. */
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
    return needed > (1 + 1e-9) * (right.total - left.total) ? null : box;
  }

  examine(box: Box): Finding {
    const [left, right] = box!;
    if (!left.converged || !right.converged) return "unresolved";
    const isTiny = width(this.total(box)) <= 1e-12 * right.total;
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
    const secant = this.secant(left, right);
    const aimed = secant < 0.5 ? 1.2 * secant + 0.005 : 1 - (1.2 * (1 - secant) + 0.005);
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
    return Math.abs(excess) <= 1e-13 * total;
  }

  private touchesZero(left: Reply, right: Reply): boolean {
    return left.excess > 0 !== right.excess > 0 || this.isZero(left) || this.isZero(right);
  }

  private secant(left: Reply, right: Reply): number {
    return clamp(left.excess / (left.excess - right.excess) || 0, 0, 1);
  }
}
