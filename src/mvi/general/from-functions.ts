import { InputError } from "../../model/input-error.js";
import { COMPOUNDED } from "../../numeric/tolerances.js";
import { dot, zeros } from "../../numeric/vectors.js";
import { minimiseMonotonic } from "../inner/monotonic.js";
import { type Box, boxOf, type Field, monotonicField, type Point } from "./field.js";
import type { GeneralMvi, Increasing, MonotonicConstraint, Monotonicity } from "./problem.js";
import { sizeOfValues } from "./size.js";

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
  const { lower, upper, F, g = (): number => 0, r, h, differences = [] } = model;
  const box = boxOf(lower, upper);
  const sides: MonotonicConstraint[] = [...(r ? [{ r }] : []), ...(h ? [{ h }] : []), ...differences];
  spotCheck(model, box, sides);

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
    objective: (x, y) => dot(F(x), y) + g(y),
    objectiveAt,
    solveInner: (x, goal, within = box) =>
      minimiseMonotonic({ objective: objectiveAt(x), constraints, box: within }, goal),
    // On a box an increasing objective is least at the lower corner.
    closedForm: sides.length === 0 ? (x) => dot(F(x), lower) + g(lower) : null,
    size: (x) => sizeOfValues(F, g, x),
  };
  return { mvi, monotonicity: { tilt: zeros(box.length), shift: Math.max(0, -g(lower)), constraints: sides } };
}

/** At least so many, and so many for each variable. Their steps cycle through so many lengths. */
const PROBES = { fewest: 64, perVariable: 4, lengths: 7 };
/** The roots of this series are irrational, so their multiples spread evenly over each edge (Weyl). */
const SPREAD = { first: 2.1, step: 3 };

/** A function that does not increase would make "no solution" a false claim. Probes cannot prove it, but catch most. */
function spotCheck({ F, g, lower }: FunctionMvi, box: Box, sides: readonly MonotonicConstraint[]): void {
  const refuse = (column: string, cause: string): never => {
    throw new InputError({ column, cause, remedy: "Give the MVI as formulas, which need not increase." });
  };
  if (lower.some((end) => end < 0)) refuse("lower", "With functions, no lower bound may be negative.");
  const atLower: unknown = F(lower);
  if (!Array.isArray(atLower) || atLower.length !== box.length || !atLower.every((value) => value >= 0)) {
    refuse("F", `It must return ${box.length} numbers, none of them negative.`);
  }
  const functions: (readonly [string, Increasing | undefined])[] = [
    ...box.map((_, i) => [`F[${i}]`, (x: Point): number => F(x)[i]] as const),
    ["g", g],
    ...sides.flatMap(({ r, h }) => [["r", r] as const, ["h", h] as const]),
  ];
  for (let probe = 0; probe < Math.max(PROBES.fewest, PROBES.perVariable * box.length); probe++) {
    const from = box.map(({ lo, hi }, i) => lo + (hi - lo) * ((probe * Math.sqrt(SPREAD.first + SPREAD.step * i)) % 1));
    const edge = probe % box.length;
    const to = from.with(edge, from[edge] + (box[edge].hi - from[edge]) / (1 + (probe % PROBES.lengths)));
    for (const [name, f] of functions) {
      if (!f) continue;
      const [before, after] = [f(from), f(to)];
      if (!Number.isFinite(before + after) || after < before - COMPOUNDED * Math.abs(before)) {
        refuse(
          name,
          `It must be finite and increase, but goes from ${before} at (${from.join(", ")}) to ${after} at (${to.join(", ")}).`,
        );
      }
    }
  }
}
