/** Symbolic derivatives of formulas. */

import {
  apply,
  choice,
  constant,
  difference,
  type Expression,
  power,
  product,
  sumOf,
  termsOf,
  valueOf,
  variablesIn,
} from "./expression.js";

const ZERO = constant(0);

/** The partial derivative by one variable. */
export function derivative(expression: Expression, index: number): Expression {
  if (!("operands" in expression)) {
    return expression.kind === "variable" && expression.index === index ? constant(1) : ZERO;
  }
  const slopes = expression.operands.map((operand) => derivative(operand, index));
  if (slopes.every((slope) => valueOf(slope) === 0)) return ZERO;
  const [u, v] = expression.operands;
  const [du, dv] = slopes;
  switch (expression.kind) {
    case "sum":
      return sumOf(slopes);
    case "product":
      return sumOf([product(du, v), product(u, dv)]);
    case "power": {
      const byBase = product(product(v, du), power(u, sumOf([v, constant(-1)])));
      return valueOf(dv) === 0 ? byBase : sumOf([byBase, product(product(dv, apply("ln", u)), expression)]);
    }
    case "ln":
      return product(du, power(u, constant(-1)));
    case "exp":
      return product(du, expression);
    case "max":
      return choice(difference(v, u), du, dv);
    case "choice": {
      const jump = difference(expression.operands[2], v);
      return sumOf([choice(u, dv, slopes[2]), product(product(du, jump), apply("impulse", u))]);
    }
    case "impulse":
      throw new Error("A kink has no third derivative.");
  }
}

/** The partial derivatives by the variables that occur. Going term by term keeps a long sum's cost linear. */
export function partials(expression: Expression): Map<number, Expression> {
  const terms = new Map<number, Expression[]>();
  for (const term of termsOf(expression)) {
    for (const index of variablesIn(term)) {
      if (!terms.has(index)) terms.set(index, []);
      terms.get(index)?.push(derivative(term, index));
    }
  }
  return new Map([...terms].map(([index, slopes]) => [index, sumOf(slopes)]));
}

/** The coefficients of an expression that is plainly affine, or null. */
export function affineWeights(expression: Expression, size: number): number[] | null {
  const slopes = partials(expression);
  const weights = Array.from({ length: size }, (_, index) => valueOf(slopes.get(index) ?? ZERO));
  return weights.every((weight) => weight !== undefined) ? weights : null;
}
