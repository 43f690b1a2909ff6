import { sum } from "../../numeric/vectors.js";

type Point = readonly number[];

const STEP = 1e-6;

/**
 * How much a function would change if each coordinate in turn moved by its own size, at the slopes that it has there.
 * Tolerances are fractions of this. It rests on the point alone: on a wide box, a steep formula's range says nothing.
 */
export function sensitivity(f: (x: Point) => number, x: Point): number {
  const value = f(x);
  return sum(x.map((part, i) => Math.abs(f(x.with(i, part * (1 - STEP))) - value) / STEP).filter(Number.isFinite));
}

/** The size of an MVI's values at x: of each term of `⟨F(x), x⟩`, of what F's parts cancel to, and of g's slopes. */
export function sizeOfValues(F: (x: Point) => Point, g: (x: Point) => number, x: Point): number {
  const terms = F(x).map((value, i) => Math.abs(x[i]) * (Math.abs(value) + sensitivity((at) => F(at)[i], x)));
  return sum(terms) + sensitivity(g, x);
}
