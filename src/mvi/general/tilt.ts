/** Interval derivatives show whether a formula increases, and give the tilt that makes it so. */
import { partials } from "../../formula/differentiate.js";
import { findFailure } from "../../formula/domain.js";
import { encloser } from "../../formula/enclose.js";
import { evaluator } from "../../formula/evaluate.js";
import {
  constant,
  difference,
  type Expression,
  product,
  sumOf,
  times,
  variable,
  withVariables,
} from "../../formula/expression.js";
import { InputError } from "../../model/errors/input-error.js";
import { magnitude } from "../../numeric/interval.js";
import { dot, zeros } from "../../numeric/vectors.js";
import type { Box } from "./field.js";
import type { FormulaConstraint, Formulas } from "./from-formulas.js";
import type { MonotonicConstraint, Monotonicity } from "./problem.js";

/** The least value of a formula on a box, or less; 0 if it is provably never negative. */
export function shortfall(expression: Expression, box: Box): number {
  const { lo } = encloser(expression)(box);
  return lo >= 0 || findFailure(expression, box, (range) => range.lo >= 0) === null ? 0 : -lo;
}

/** For each variable, how much slope must be added for a formula to increase. */
function tiltOf(expression: Expression, box: Box): number[] {
  const tilt = zeros(box.length);
  for (const [i, slope] of partials(expression)) tilt[i] = box[i].lo < box[i].hi ? shortfall(slope, box) : 0;
  return tilt;
}

/** Whether `⟨k, x⟩` has a value all over the box. */
function staysFinite(tilt: readonly number[], box: Box): boolean {
  return Number.isFinite(dot(tilt, box.map(magnitude)));
}

export function increases(expression: Expression, box: Box): boolean {
  return tiltOf(expression, box).every((slope) => slope === 0);
}

/** φ as one formula, whose variables are y and then x. */
function objectiveFormula({ box, F, g, coupling }: Formulas): Expression {
  const inX = (part: Expression): Expression => withVariables(part, (i) => variable(box.length + i));
  return sumOf([...F.map((part, i) => product(inX(part), variable(i))), g, ...(coupling ? [coupling] : [])]);
}

/** The paper's ξ. A constant leaves the gap as it is, so where g_min is not known nothing is lost by adding none. */
export function shiftFor(gMin: number | null): number {
  return Math.max(0, -(gMin ?? 0));
}

/** It assumes that the formulas are finite on the whole box, and so continuous there. */
export function monotonicityOf(formulas: Formulas, gMin: number | null): Monotonicity {
  const { box } = formulas;
  const n = box.length;
  const phi = objectiveFormula(formulas);
  const forP = tiltOf(phi, [...box, ...box]).slice(n);
  const forW = tiltOf(
    withVariables(phi, (i) => variable(i % n)),
    box,
  );
  const tilt = forP.map((slope, i) => Math.max(slope, forW[i]));
  return {
    tilt: staysFinite(tilt, box) ? tilt : null,
    shift: shiftFor(gMin),
    constraints: formulas.constraints.flatMap((constraint) => sidesOf(constraint, box)),
  };
}

/** Each bound of a constraint in the form `r ≤ h`. */
function sidesOf({ name, expression, min, max }: FormulaConstraint, box: Box): MonotonicConstraint[] {
  const excesses = [
    ...(max < Infinity ? [difference(expression, constant(max))] : []),
    ...(min > -Infinity ? [difference(constant(min), expression)] : []),
  ];
  return excesses.map((excess): MonotonicConstraint => {
    const value = evaluator(excess);
    const up = tiltOf(excess, box);
    const down = tiltOf(times(-1, excess), box);
    if (up.every((slope) => slope === 0)) return { r: value };
    if (down.every((slope) => slope === 0)) return { h: (x) => -value(x) };
    if (staysFinite(up, box)) return { r: (x) => value(x) + dot(up, x), h: (x) => dot(up, x) };
    if (staysFinite(down, box)) return { r: (x) => dot(down, x), h: (x) => dot(down, x) - value(x) };
    throw new InputError({
      column: `constraints.${name}`,
      cause: "Its slope is unbounded both ways, so it cannot be written as a difference of increasing functions.",
      remedy: "Keep the variables away from where a root's argument is 0, by raising their lower bounds a little.",
    });
  });
}
