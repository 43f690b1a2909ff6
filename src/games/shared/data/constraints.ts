/** A market's shared constraints, ready to evaluate. */

import { findUndefined } from "../../../formula/domain.js";
import { evaluator } from "../../../formula/evaluate.js";
import { type Expression, linearForm } from "../../../formula/expression.js";
import { parseInVariables } from "../../../formula/parse.js";
import { InputError, type InputProblem } from "../../../model/errors/input-error.js";
import type { MarketBase } from "../../../model/market.js";
import { constraintName, weightsOf } from "../../../model/rows.js";
import { type Box, type Point, sensitivity } from "../../../mvi/general/field.js";
import { asLinear, type FormulaConstraint } from "../../../mvi/general/from-formulas.js";
import {
  combine,
  formAt,
  formRange,
  formSize,
  type LinearConstraint,
  sparseForm,
} from "../../../numeric/linear/linear-constraint.js";
import { FEASIBILITY_TOLERANCE, SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { figure } from "../../../words/numbers.js";

export interface SharedConstraint {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  /** Null for a formula that is not affine. */
  readonly linear: LinearConstraint | null;
  expression(): Expression;
  value(point: Point): number;
}

export function sharedConstraints({ constraints = [], firms }: MarketBase): SharedConstraint[] {
  return constraints.map((constraint, index) => {
    const { min = -Infinity, max = Infinity, formula, weights } = constraint;
    const name = constraintName(constraint, index);
    if (formula === undefined) {
      const linear = { ...sparseForm(weightsOf(firms, weights)), min, max };
      const expression = (): Expression => linearForm(linear.weights, linear.indices);
      return { name, min, max, linear, expression, value: (point) => formAt(linear, point) };
    }
    const expression = parseInVariables(formula);
    const linear = asLinear({ name, expression, min, max }, firms.length);
    return { name, min, max, linear, expression: () => expression, value: evaluator(expression) };
  });
}

export function areLinear(constraints: readonly SharedConstraint[]): boolean {
  return constraints.every(({ linear }) => linear !== null);
}

export function linearConstraints(constraints: readonly SharedConstraint[]): LinearConstraint[] {
  return constraints.flatMap(({ linear }) => linear ?? []);
}

/** The linear constraints that some point of the box breaks. The rest change nothing. */
export function effectiveConstraints(
  constraints: readonly SharedConstraint[],
  lower: Point,
  upper: Point,
): LinearConstraint[] {
  return linearConstraints(constraints).filter((constraint) => {
    const { lo, hi } = formRange(constraint, lower, upper);
    return lo < constraint.min || hi > constraint.max;
  });
}

export function formulaConstraints(constraints: readonly SharedConstraint[], box: Box): FormulaConstraint[] {
  return constraints.map((constraint, index) => {
    const expression = constraint.expression();
    requireDefined(expression, box, { column: `constraints[${index}].formula` });
    return { ...constraint, expression };
  });
}

/**
 * How far a constraint's value may be from a bound and still count as at it: a part of the size of its numbers at the
 * point. Only the nearer bound counts, or a huge one would loosen the other.
 */
export function slackOf(constraint: SharedConstraint, point: Point, tolerance = FEASIBILITY_TOLERANCE): number {
  const { linear, min, max } = constraint;
  const value = constraint.value(point);
  const nearer = Math.abs(value - min < max - value ? min : max);
  const terms = linear ? formSize(linear, point) : sensitivity((at) => constraint.value(at), point);
  const size = Math.max(terms, nearer < Infinity ? nearer : 0);
  // At a cusp, or past the largest number, the size is infinite, and would excuse any breach.
  return Number.isFinite(size) ? tolerance * size : 0;
}

/** Refuses a formula that has no finite value somewhere in the box. */
export function requireDefined(expression: Expression, box: Box, place: Pick<InputProblem, "row" | "column">): void {
  const point = findUndefined(expression, box);
  if (point === null) return;
  const near = point.map((x, i) => figure(Math.abs(x) < SAFE_MARGIN * (box[i].hi - box[i].lo) ? 0 : x)).join(", ");
  throw new InputError({
    ...place,
    cause: `The formula cannot be shown to have a finite value near ${point.length > 1 ? `(${near})` : near}.`,
    remedy:
      "Change the formula or the bounds to avoid dividing by 0, the logarithm of 0, or the root of a negative number.",
  });
}

/** The sums that the tax and the linear constraints take over the rows, each under its column's name or else its own. */
export function weightedSums(
  { firms, tax, constraints: declared = [] }: MarketBase,
  constraints: readonly SharedConstraint[],
): { name: string; weights: number[] }[] {
  const sums = new Map<string, number[]>(tax?.weights ? [[tax.weights, weightsOf(firms, tax.weights)]] : []);
  constraints.forEach(({ name, linear }, k) => {
    if (linear) sums.set(declared[k].weights ?? name, Array.from(combine([linear], [1], firms.length)));
  });
  return Array.from(sums, ([name, weights]) => ({ name, weights }));
}
