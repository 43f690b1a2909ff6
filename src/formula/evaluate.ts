/** A formula's value at a point. */

import type { Vector } from "../numeric/vectors.js";
import { type Expression, operandsOf, UNARY, valueOf } from "./expression.js";

export type Evaluator = (x: Vector) => number;

/** Turns a tree into nested closures, which run several times faster than a walk of the tree. */
export function evaluator(expression: Expression): Evaluator {
  const operands = operandsOf(expression).map(evaluator);
  const [first, second, third] = operands;
  switch (expression.kind) {
    case "number": {
      const { value } = expression;
      return () => value;
    }
    case "variable": {
      const { index } = expression;
      return (x) => x[index];
    }
    case "name":
      throw new Error(`The name ${expression.name} was not bound.`);
    case "sum":
      return (x) => {
        let total = 0;
        for (const term of operands) total += term(x);
        return total;
      };
    case "product":
      // In a derivative such as that of q × sqrt(q) at 0, the vanishing factor wins over the infinite one.
      return (x) => first(x) * second(x) || 0;
    case "power":
      return powerOf(first, second, valueOf(expression.operands[1]));
    case "max":
      return (x) => Math.max(first(x), second(x));
    case "choice":
      return (x) => (first(x) > 0 ? third(x) : second(x));
    default: {
      const unary = UNARY[expression.kind];
      return (x) => unary(first(x));
    }
  }
}

/** A formula's domain is checked beforehand, so a negative base under a fractional power is only rounding. */
function powerOf(base: Evaluator, exponent: Evaluator, fixed: number | undefined): Evaluator {
  if (fixed === undefined || !Number.isInteger(fixed)) return (x) => Math.max(base(x), 0) ** exponent(x);
  if (fixed !== 2) return (x) => base(x) ** fixed;
  return (x) => {
    const value = base(x);
    return value * value;
  };
}
