/**
 * Formulas as one list of steps, in which a part that occurs several times is worked out once. Derivatives repeat their
 * parts so often that a Hessian's trees can be many times the size of this list.
 */

import { type Expression, type Operator, operandsOf } from "./expression.js";

export interface Step {
  readonly kind: "number" | "variable" | Operator;
  /** The places of earlier steps. */
  readonly operands: readonly number[];
  /** A number's value, or a variable's index. */
  readonly value: number;
}

/** `results` holds the place of each expression's last step. */
export function stepsOf(expressions: readonly Expression[]): { steps: Step[]; results: number[] } {
  const steps: Step[] = [];
  const visited = new Map<Expression, number>();
  const alike = new Map<string, number>();
  const placeOf = (expression: Expression): number => {
    const known = visited.get(expression);
    if (known !== undefined) return known;
    const step = stepOf(expression, operandsOf(expression).map(placeOf));
    const key = `${step.kind} ${step.value} ${step.operands.join()}`;
    const place = alike.get(key) ?? steps.length;
    if (place === steps.length) steps.push(step);
    alike.set(key, place);
    visited.set(expression, place);
    return place;
  };
  return { steps, results: expressions.map(placeOf) };
}

function stepOf(expression: Expression, operands: readonly number[]): Step {
  if (expression.kind === "name") throw new Error(`The name ${expression.name} was not bound.`);
  if (expression.kind === "number") return { kind: "number", operands, value: expression.value };
  if (expression.kind === "variable") return { kind: "variable", operands, value: expression.index };
  return { kind: expression.kind, operands, value: 0 };
}
