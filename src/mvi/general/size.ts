import { sum } from "../../numeric/vectors.js";

import { type Point, sensitivity } from "./field.js";

/** The size of an MVI's values at x: of each term of `⟨F(x), x⟩`, of what F's parts cancel to, and of g's slopes. */
export function sizeOfValues(F: (x: Point) => Point, g: (x: Point) => number, x: Point): number {
  const terms = F(x).map((value, i) => Math.abs(x[i]) * (Math.abs(value) + sensitivity((at) => F(at)[i], x)));
  return sum(terms) + sensitivity(g, x);
}
