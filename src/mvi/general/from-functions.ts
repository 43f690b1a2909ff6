/** An MVI given by functions, of which nothing is known but their values. */
import { InputError } from "../../model/errors/input-error.js";
import { contains } from "../../numeric/interval.js";
import { COMPOUNDED } from "../../numeric/tolerances.js";
import { dot, sum, zeros } from "../../numeric/vectors.js";
import { minimiseMonotonic } from "../inner/monotonic.js";
import type { Increasing } from "./field.js";
import { type Box, boxOf, type Field, monotonicField, type Point } from "./field.js";
import type { GeneralMvi, MonotonicConstraint, Monotonicity } from "./problem.js";
import { sizesOf } from "./size.js";

/**
 * An MVI given by black boxes, on `C = { lower ≤ x ≤ upper : r(x) ≤ 0 ≤ h(x) }`. Every function must increase in
 * each variable, g must be continuous, and F and `lower` must not be negative.
 */
export interface FunctionMvi {
  readonly game: "mvi";
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly F: (x: readonly number[]) => readonly number[];
  readonly g?: Increasing;
  readonly r?: Increasing;
  readonly h?: Increasing;
  /** Further constraints `r(x) − h(x) ≤ 0`. */
  readonly differences?: readonly { readonly r: Increasing; readonly h: Increasing }[];
}

/** The paper's setting: F, g, r and h are black boxes that increase, so nothing needs a tilt. */
export function blackBoxMvi(model: FunctionMvi): { mvi: GeneralMvi; monotonicity: Monotonicity } {
  const { lower, upper } = model;
  const box = boxOf(lower, upper);
  const { F, g, sides } = guarded(model, box);
  spotCheck(box, F, g, sides);

  const constraints = sides.map((side) => ({
    field: monotonicField(box, side.r ?? (() => 0), side.h),
    min: -Infinity,
    max: 0,
  }));
  const objectiveAt = (x: Point): Field => {
    const slopes = F(x);
    return monotonicField(box, (y) => dot(slopes, y) + g(y));
  };
  const mvi: GeneralMvi = {
    box,
    constraints,
    constant: 0,
    objective: (x, y) => dot(F(x), y) + g(y),
    objectiveAt,
    solveInner: (x, goal, within = box) =>
      minimiseMonotonic({ objective: objectiveAt(x), constraints, box: within }, goal),
    // On a box an increasing objective is least at the lower corner.
    closedForm: sides.length === 0 ? (x) => dot(F(x), lower) + g(lower) : null,
    sizes: (x) => sizesOf(box, F, g, x),
    size: (x) => sum(mvi.sizes(x)),
  };
  return { mvi, monotonicity: { tilt: zeros(box.length), shift: Math.max(0, -g(lower)), constraints: sides } };
}

function refuse(column: string, cause: string): never {
  throw new InputError({ column, cause, remedy: "Give the MVI as formulas, which need not increase." });
}

/**
 * The model's functions, made to refuse a value in the box that is not finite. Every comparison with one would mislead.
 */
function guarded(
  model: FunctionMvi,
  box: Box,
): Required<Pick<FunctionMvi, "F" | "g">> & { sides: MonotonicConstraint[] } {
  const { F, g = (): number => 0, r, h, differences = [] } = model;
  const finite = (name: string, value: number, x: Point): number => {
    if (Number.isFinite(value) || !box.every((range, i) => contains(range, x[i]))) return value;
    return refuse(name, `It must be finite and increase, but is ${value} at (${x.join(", ")}).`);
  };
  const guard =
    (name: string, f: Increasing): Increasing =>
    (x) =>
      finite(name, f(x), x);
  const sides: MonotonicConstraint[] = [...(r ? [{ r }] : []), ...(h ? [{ h }] : []), ...differences];
  return {
    F(x) {
      const values: unknown = F(x);
      if (!Array.isArray(values) || values.length !== box.length) refuse("F", mustReturn(box.length));
      return values.map((value, i) => (Number.isFinite(value) ? value : finite(`F[${i}]`, value, x)));
    },
    g: guard("g", g),
    sides: sides.map((side) => ({ r: side.r && guard("r", side.r), h: side.h && guard("h", side.h) })),
  };
}

const mustReturn = (count: number): string => `It must return ${count} numbers, none of them negative.`;

/** At least so many, and so many for each variable. Their steps cycle through so many lengths. */
const SAMPLES = { fewest: 64, perVariable: 4, lengths: 7 };
/** The roots of this series are irrational, so their multiples spread evenly over each edge (Weyl). */
const SPREAD = { first: 2.1, step: 3 };

/**
 * A function that does not increase would make "no solution" a false claim. Samples cannot prove it, but catch most.
 */
function spotCheck(box: Box, F: FunctionMvi["F"], g: Increasing, sides: readonly MonotonicConstraint[]): void {
  const lower = box.map(({ lo }) => lo);
  if (lower.some((end) => end < 0)) refuse("lower", "With functions, no lower bound may be negative.");
  if (F(lower).some((value) => value < 0)) refuse("F", mustReturn(box.length));
  const functions: (readonly [string, Increasing | undefined])[] = [
    ...box.map((_, i) => [`F[${i}]`, (x: Point): number => F(x)[i]] as const),
    ["g", g],
    ...sides.flatMap(({ r, h }) => [["r", r] as const, ["h", h] as const]),
  ];
  for (let sample = 0; sample < Math.max(SAMPLES.fewest, SAMPLES.perVariable * box.length); sample++) {
    const from = box.map(
      ({ lo, hi }, i) => lo + (hi - lo) * ((sample * Math.sqrt(SPREAD.first + SPREAD.step * i)) % 1),
    );
    const edge = sample % box.length;
    const to = from.with(edge, from[edge] + (box[edge].hi - from[edge]) / (1 + (sample % SAMPLES.lengths)));
    for (const [name, f] of functions) {
      if (!f) continue;
      const before = f(from);
      const after = f(to);
      if (after < before - COMPOUNDED * Math.abs(before)) {
        refuse(
          name,
          `It must be finite and increase, but goes from ${before} at (${from.join(", ")}) to ${after} at (${to.join(", ")}).`,
        );
      }
    }
  }
}
