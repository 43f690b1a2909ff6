/** With every variable on one arc, the first-order conditions are a linear system. */
import type { ArcSystem } from "../../mvi/arc-system.js";
import { type Arc, isCorner } from "../../mvi/pieces/arcs.js";
import { type SolutionSet, solutionSet } from "../../numeric/linear/echelon.js";
import { formAt, formSize, type LinearForm } from "../../numeric/linear/linear-constraint.js";
import { factor, solveLinear } from "../../numeric/linear/linear-system.js";
import { COMPOUNDED, FEW_OPERATIONS, LAST_DIGITS, SOLVED } from "../../numeric/tolerances.js";
import { zeros } from "../../numeric/vectors.js";
import type { Sizes } from "./box.js";

/** The variables that are not at a corner, each one's column among them, and the matrix of their conditions. */
function equationsOn(
  arcs: readonly Arc[],
  { forms }: ArcSystem,
): { unknowns: number[]; columns: Int32Array; matrix: Float64Array[] } {
  // Multipliers first, so that in a singular system the free variables are the MVI's own.
  const unknowns = [...arcs.keys()].filter((j) => !isCorner(arcs[j])).reverse();
  const columns = new Int32Array(arcs.length).fill(-1);
  unknowns.forEach((j, k) => (columns[j] = k));
  const matrix = unknowns.map((j) => {
    const row = denseRow(forms[j], columns, unknowns.length);
    row[columns[j]] += arcs[j].curvature;
    return row;
  });
  return { unknowns, columns, matrix };
}

/**
 * How far each variable of a computed solution can be from the true one: `|A⁻¹| r`, where r is each equation's residual
 * and the rounding of its terms (Higham, Accuracy and Stability of Numerical Algorithms, chapter 7). A small weight in
 * a binding constraint makes it far more than the last digit.
 */
export function errorsOnLines(arcs: readonly Arc[], system: ArcSystem, solution: readonly number[]): Float64Array {
  const { unknowns, matrix } = equationsOn(arcs, system);
  const inverse = factor(matrix);
  const errors = new Float64Array(arcs.length);
  unknowns.forEach((j, k) => {
    const { x0, t0, curvature } = arcs[j];
    const rise = curvature === 0 ? 0 : curvature * (solution[j] - x0);
    const terms = formSize(system.forms[j], solution) + Math.abs(t0) + Math.abs(rise);
    const residual = Math.abs(t0 + rise + formAt(system.forms[j], solution)) + LAST_DIGITS * terms;
    inverse?.(zeros(unknowns.length).with(k, residual)).forEach((error, i) => (errors[unknowns[i]] += Math.abs(error)));
  });
  return errors;
}

/** The solutions on the lines through the given arcs, whether or not they lie between the arcs' ends. */
export function solveOnLines(arcs: readonly Arc[], system: ArcSystem, sizes: Sizes): SolutionSet | null {
  const { unknowns, columns, matrix } = equationsOn(arcs, system);
  const fixed = arcs.map((arc) => (isCorner(arc) ? arc.x0 : 0));
  const rhs = unknowns.map((j) => {
    const { x0, t0, curvature } = arcs[j];
    const value = (curvature === 0 ? 0 : curvature * x0) - t0 - formAt(system.forms[j], fixed);
    return Math.abs(value) > FEW_OPERATIONS * sizes.slopes[j] ? value : 0;
  });
  const spread = (values: readonly number[], rest: readonly number[]): number[] =>
    rest.map((value, j) => (columns[j] < 0 ? value : values[columns[j]]));

  const unique = solveLinear(matrix, rhs);
  if (unique) return { base: spread(unique, fixed), free: [], directions: [] };
  const typical = unknowns.map((j) => sizes.variables[j]);
  const set = solutionSet(matrix, rhs, typical);
  return (
    set && {
      base: spread(set.base, fixed),
      free: set.free.map((k) => unknowns[k]),
      directions: set.directions.map((direction) => spread(direction, zeros(arcs.length))),
    }
  );
}

function denseRow({ indices, weights }: LinearForm, columns: Int32Array, length: number): Float64Array {
  const row = new Float64Array(length);
  for (let k = 0; k < indices.length; k++) if (columns[indices[k]] >= 0) row[columns[indices[k]]] = weights[k];
  return row;
}

/**
 * `min ≤ Σ rates × free variable ≤ max`. With all those at 0, `side` says whether the variable is before or past its
 * arc.
 */
export interface Condition {
  readonly rates: readonly number[];
  readonly min: number;
  readonly max: number;
  readonly side: -1 | 0 | 1;
}

/** What keeps each variable on its arc: a condition on t at a corner, and otherwise on x. */
export function conditionsOn(
  arcs: readonly Arc[],
  { forms, firstMultiplier }: ArcSystem,
  sizes: Sizes,
  set: SolutionSet,
): Condition[] {
  const { base, directions } = set;
  const condition = (rates: number[], min: number, max: number, slack: number): Condition => ({
    rates,
    min,
    max,
    side: sideOf(min, max, slack),
  });
  return arcs.map((arc, j) => {
    if (!isCorner(arc)) {
      const rates = directions.map((direction) => direction[j]);
      return condition(rates, arc.x0 - base[j], arc.x1 - base[j], COMPOUNDED * sizes.variables[j]);
    }
    const t = -formAt(forms[j], base);
    const rates = directions.map((direction) => {
      const rate = -formAt(forms[j], direction);
      return Math.abs(rate) > SOLVED * formSize(forms[j], direction) ? rate : 0;
    });
    // A multiplier's t is its constraint's value, where a little slack would be much room for a variable of small
    // weight.
    const slack =
      j < firstMultiplier
        ? SOLVED * formSize(forms[j], base) + COMPOUNDED * sizes.slopes[j]
        : FEW_OPERATIONS * formSize(forms[j], base);
    return condition(rates, arc.t0 - t, arc.t1 - t, slack);
  });
}

function sideOf(min: number, max: number, slack: number): Condition["side"] {
  if (min > slack) return -1;
  return max < -slack ? 1 : 0;
}
