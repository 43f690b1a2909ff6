/** Formulas as trees. The builders work out constants, so a derivative that is zero is the number 0. */

export type Expression =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "variable"; readonly index: number }
  | { readonly kind: Operator; readonly operands: readonly Expression[] };

/**
 * Only derivatives of `max` hold the last two. `choice(t, a, b)` is a where t ≤ 0 and otherwise b, and `impulse(t)` is
 * the derivative of a unit step at t = 0.
 */
export type Operator = "sum" | "product" | "power" | "ln" | "exp" | "max" | "choice" | "impulse";

export function constant(value: number): Expression {
  return { kind: "number", value };
}

export function variable(index: number): Expression {
  return { kind: "variable", index };
}

/** The value of an expression that is a plain number. */
export function valueOf(expression: Expression): number | undefined {
  return expression.kind === "number" ? expression.value : undefined;
}

export function operandsOf(expression: Expression): readonly Expression[] {
  return "operands" in expression ? expression.operands : [];
}

/** The terms that an expression adds up. */
export function termsOf(expression: Expression): readonly Expression[] {
  return expression.kind === "sum" ? expression.operands : [expression];
}

export function sumOf(terms: readonly Expression[]): Expression {
  const flat = terms.flatMap(termsOf);
  const offset = flat.reduce((total, term) => total + (valueOf(term) ?? 0), 0);
  const operands: Expression[] = flat.filter((term) => term.kind !== "number");
  if (offset !== 0 || operands.length === 0) operands.push(constant(offset));
  return operands.length === 1 ? operands[0] : { kind: "sum", operands };
}

/** A constant factor goes first, and is carried into a sum, which keeps separable formulas visibly separable. */
export function product(left: Expression, right: Expression): Expression {
  if (right.kind === "number") {
    return left.kind === "number" ? constant(left.value * right.value) : product(right, left);
  }
  const factor = valueOf(left);
  if (factor === 0) return left;
  if (factor === 1) return right;
  if (factor !== undefined && right.kind === "sum") return sumOf(right.operands.map((term) => product(left, term)));
  if (factor !== undefined && right.kind === "product" && right.operands[0].kind === "number") {
    return product(product(left, right.operands[0]), right.operands[1]);
  }
  return { kind: "product", operands: [left, right] };
}

export function times(factor: number, expression: Expression): Expression {
  return product(constant(factor), expression);
}

export function difference(left: Expression, right: Expression): Expression {
  return sumOf([left, times(-1, right)]);
}

export function power(base: Expression, exponent: Expression): Expression {
  if (base.kind === "number" && exponent.kind === "number") return constant(base.value ** exponent.value);
  if (valueOf(exponent) === 0) return constant(1);
  return valueOf(exponent) === 1 ? base : { kind: "power", operands: [base, exponent] };
}

export function maximum(left: Expression, right: Expression): Expression {
  if (left.kind === "number" && right.kind === "number") return constant(Math.max(left.value, right.value));
  return { kind: "max", operands: [left, right] };
}

export function choice(test: Expression, first: Expression, second: Expression): Expression {
  if (test.kind === "number") return test.value > 0 ? second : first;
  return first.kind === "number" && first.value === valueOf(second)
    ? first
    : { kind: "choice", operands: [test, first, second] };
}

export const UNARY = {
  ln: Math.log,
  exp: Math.exp,
  impulse: (): number => 0,
} as const;

export function apply(kind: keyof typeof UNARY, operand: Expression): Expression {
  return operand.kind === "number" ? constant(UNARY[kind](operand.value)) : { kind, operands: [operand] };
}

/** `Σ weights[k] × x[indices[k]]`; without indices, the variables in order. */
export function linearForm(weights: ArrayLike<number>, indices?: ArrayLike<number>): Expression {
  return sumOf(Array.from(weights, (weight, k) => times(weight, variable(indices?.[k] ?? k))));
}

/** Rebuilds an expression from the top down, with each node that `replacement` answers for replaced. */
export function substitute(
  expression: Expression,
  replacement: (node: Expression) => Expression | undefined,
): Expression {
  const replaced = replacement(expression);
  if (replaced !== undefined || !("operands" in expression)) return replaced ?? expression;
  const operands = expression.operands.map((operand) => substitute(operand, replacement));
  switch (expression.kind) {
    case "sum":
      return sumOf(operands);
    case "product":
      return product(operands[0], operands[1]);
    case "power":
      return power(operands[0], operands[1]);
    case "max":
      return maximum(operands[0], operands[1]);
    case "choice":
      return choice(operands[0], operands[1], operands[2]);
    default:
      return apply(expression.kind, operands[0]);
  }
}

export function withNames(expression: Expression, meaning: (name: string) => Expression): Expression {
  return substitute(expression, (node) => (node.kind === "name" ? meaning(node.name) : undefined));
}

export function withVariables(expression: Expression, meaning: (index: number) => Expression): Expression {
  return substitute(expression, (node) => (node.kind === "variable" ? meaning(node.index) : undefined));
}

/** Every node, each after its operands. */
export function nodesOf(expression: Expression, found: Expression[] = []): Expression[] {
  for (const operand of operandsOf(expression)) nodesOf(operand, found);
  found.push(expression);
  return found;
}

export function namesIn(expression: Expression): Set<string> {
  return new Set(nodesOf(expression).flatMap((node) => (node.kind === "name" ? [node.name] : [])));
}

export function variablesIn(expression: Expression): number[] {
  return [...new Set(nodesOf(expression).flatMap((node) => (node.kind === "variable" ? [node.index] : [])))];
}
