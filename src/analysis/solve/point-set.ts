import type { Point } from "../../mvi/general/field.js";
import { maxNorm } from "../../numeric/vectors.js";

/** Coordinates that agree to this fraction are the same. */
const SAME = 1e-7;

/** A set of points in which those that differ only by rounding are one. */
export class PointSet {
  private readonly buckets = new Map<number, Point[]>();

  has(point: Point): boolean {
    const bucket = bucketOf(point);
    const floor = 1e-3 * SAME * maxNorm(point);
    const matches = (other: Point): boolean =>
      point.every((x, i) => Math.abs(x - other[i]) <= SAME * Math.abs(x) + floor);
    return [bucket - 1, bucket, bucket + 1].some((near) => this.buckets.get(near)?.some(matches));
  }

  add(point: Point): true {
    const bucket = bucketOf(point);
    if (!this.buckets.get(bucket)?.push(point)) this.buckets.set(bucket, [point]);
    return true;
  }
}

/** Uneven weights keep apart the many equilibria that only swap like firms. */
function bucketOf(point: Point): number {
  const size = point.reduce((total, x, i) => total + Math.abs(x) * (1 + ((i * Math.SQRT2) % 1)), 0);
  return Math.floor(Math.log(size) / (100 * SAME));
}
