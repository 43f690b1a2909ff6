/** An MVI in formulas, made ready to evaluate, enclose and minimise. */
import { affineWeights } from "../../formula/differentiate.js";
import { evaluator } from "../../formula/evaluate.js";
import {
  type Expression,
  sumOf,
  termsOf,
  valueOf,
  variable,
  variablesIn,
  withVariables,
} from "../../formula/expression.js";
import { type LinearConstraint, sparseForm } from "../../numeric/linear/linear-constraint.js";
import { sum, zeros } from "../../numeric/vectors.js";
import { minimiseMonotonic } from "../inner/monotonic.js";
import { minimisePieces } from "../inner/one-variable.js";
import { minimiseSeparable } from "../inner/separable.js";
import { type Piecewise, piecesOf, plusQuadratic, restrict } from "../pieces/piece.js";
import { type Box, type Field, formulaField, type Point, plusLinear } from "./field.js";
import type { GeneralMvi } from "./problem.js";
import { sizesOf } from "./size.js";

export interface FormulaConstraint {
  readonly name: string;
  readonly expression: Expression;
  readonly min: number;
  readonly max: number;
}

/** An MVI whose functions are formulas, defined on the whole box. */
export interface Formulas {
  readonly box: Box;
  readonly F: readonly Expression[];
  readonly g: Expression;
  /** A further term of φ that is not linear in y: its variables are y, then x. */
  readonly coupling?: Expression;
  readonly constraints: readonly FormulaConstraint[];
}

/** A constraint whose formula is plainly affine, as a linear one; otherwise null. */
export function asLinear({ expression, min, max }: FormulaConstraint, size: number): LinearConstraint | null {
  const weights = affineWeights(expression, size);
  const offset = weights ? evaluator(expression)(zeros(size)) : 0;
  return weights && { ...sparseForm(weights), min: min - offset, max: max - offset };
}

export function generalMviOf(formulas: Formulas): GeneralMvi {
  const { box } = formulas;
  const n = box.length;
  const F = formulas.F.map(evaluator);
  const slopesAt = (x: Point): number[] => F.map((part) => part(x));
  const g = sumOf(termsOf(formulas.g).filter((term) => valueOf(term) === undefined));
  const rest = sumOf([g, ...(formulas.coupling ? [formulas.coupling] : [])]);
  const restValue = evaluator(rest);
  const restAt = formulaField(rest, n);
  const objectiveAt = (x: Point): Field => plusLinear(restAt(x), slopesAt(x));
  const constraints = formulas.constraints.map(({ expression, min, max }) => ({
    field: formulaField(expression, n)(),
    min,
    max,
  }));
  const linear = formulas.constraints.flatMap((constraint) => asLinear(constraint, n) ?? []);
  const terms = formulas.coupling || linear.length < constraints.length ? null : separate(g, box);
  const sizes = (x: Point): number[] => sizesOf(box, slopesAt, (y) => restValue(y.concat(x)), x);
  return {
    box,
    constraints,
    constant: sum(termsOf(formulas.g).map((term) => valueOf(term) ?? 0)),
    objective: (x, y) =>
      F.reduce((total, part, i) => total + part(x) * y[i], restValue(formulas.coupling ? y.concat(x) : y)),
    objectiveAt,
    solveInner: (x, goal, within = box) => {
      if (!terms) return minimiseMonotonic({ objective: objectiveAt(x), constraints, box: within }, goal);
      const losses = terms.map((term, i) => plusQuadratic(restrict(term, within[i]), 0, F[i](x), 0));
      return minimiseSeparable({ terms: losses, constraints: linear }, goal);
    },
    closedForm:
      terms && constraints.length === 0
        ? (x) => terms.reduce((total, term, i) => total + minimisePieces(term, F[i](x)).value, 0)
        : null,
    sizes,
    size: (x) => sum(sizes(x)),
  };
}

/** g as one function of each variable, if each of its terms holds at most one. */
function separate(g: Expression, box: Box): Piecewise[] | null {
  const parts: Expression[][] = box.map(() => []);
  for (const term of termsOf(g)) {
    const [index = 0, ...others] = variablesIn(term);
    if (others.length > 0) return null;
    parts[index].push(withVariables(term, () => variable(0)));
  }
  return parts.map((terms, i) => piecesOf(sumOf(terms), box[i]));
}
