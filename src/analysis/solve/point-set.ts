/** When two points count as the same equilibrium. */

import type { Point } from "../../mvi/general/field.js";
import { NEAR, SAME_POINT, SCALE_FLOOR } from "../../numeric/tolerances.js";
import { maxNorm, unevenWeight } from "../../numeric/vectors.js";

/** In tolerances: wide enough that points which are the same fall in one bucket, or in neighbours. */
const BUCKET_WIDTH = 100;

/** A set of points in which those that differ only by rounding are one. */
export class PointSet {
  private readonly buckets = new Map<number, Point[]>();

  private readonly ceilings: Point;

  /** `ceilings` are the most that each coordinate can be. */
  constructor(ceilings: Point) {
    this.ceilings = ceilings;
  }

  /** A coordinate near 0 carries the rounding of the largest; but never so much that its whole range is one point. */
  areSame(point: Point, other: Point): boolean {
    const noise = SCALE_FLOOR * SAME_POINT * maxNorm(point);
    return point.every(
      (x, i) => Math.abs(x - other[i]) <= SAME_POINT * Math.abs(x) + Math.min(noise, NEAR * this.ceilings[i]),
    );
  }

  has(point: Point): boolean {
    const bucket = bucketOf(point);
    const matches = (other: Point): boolean => this.areSame(point, other);
    return [bucket - 1, bucket, bucket + 1].some((near) => this.buckets.get(near)?.some(matches));
  }

  add(point: Point): void {
    const bucket = bucketOf(point);
    if (!this.buckets.get(bucket)?.push(point)) this.buckets.set(bucket, [point]);
  }
}

/** Uneven weights keep apart the many equilibria that only swap like firms. */
function bucketOf(point: Point): number {
  let size = 0;
  for (let i = 0; i < point.length; i++) size += Math.abs(point[i]) * unevenWeight(i);
  return Math.floor(Math.log(size) / (BUCKET_WIDTH * SAME_POINT));
}
