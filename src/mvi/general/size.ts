/** The size of an MVI's values, of which its tolerance is a fraction. */
import { width } from "../../numeric/interval.js";
import { DIFFERENCE_STEP, SAME_POINT } from "../../numeric/tolerances.js";
import type { Box, Point } from "./field.js";

/**
 * Each variable's part in that size at x: its term of `⟨F(x), x⟩`, what the parts of its F cancel to, and its slope in
 * g. A variable counts for no more than it can move, or a box far from 0 would pass every one of its points. Only
 * points of the box are looked at.
 */
export function sizesOf(box: Box, F: (x: Point) => Point, g: (x: Point) => number, x: Point): number[] {
  // The least that a variable counts for keeps the tolerance above the rounding in its terms.
  const scales = x.map((part, i) => Math.min(Math.abs(part), Math.max(width(box[i]), SAME_POINT * Math.abs(part))));
  const slopes = F(x);
  const level = g(x);
  const sizes = slopes.map((slope, i) => scales[i] * Math.abs(slope));
  box.forEach(({ lo, hi }, j) => {
    const step = DIFFERENCE_STEP * scales[j];
    const to = [x[j] - step, x[j] + step].find((each) => lo <= each && each <= hi);
    if (to === undefined) return;
    const moved = x.with(j, to);
    F(moved).forEach((slope, i) => (sizes[i] += (scales[i] * Math.abs(slope - slopes[i])) / DIFFERENCE_STEP));
    sizes[j] += Math.abs(g(moved) - level) / DIFFERENCE_STEP;
  });
  return sizes;
}
