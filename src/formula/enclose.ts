/** Formulas over boxes, by interval arithmetic. */
import {
  add,
  contains,
  divide,
  exactly,
  hull,
  type Interval,
  magnitude,
  multiply,
  outward,
} from "../numeric/interval.js";
import { type Expression, operandsOf, valueOf } from "./expression.js";

/** An interval that holds every value that a function takes on a box. */
export type Encloser = (box: readonly Interval[]) => Interval;

export function encloser(expression: Expression): Encloser {
  const operands = operandsOf(expression).map(encloser);
  const [first, second, third] = operands;
  switch (expression.kind) {
    case "number": {
      const value = exactly(expression.value);
      return () => value;
    }
    case "variable":
      return (box) => box[expression.index];
    case "name":
      throw new Error(`The name ${expression.name} was not bound.`);
    case "sum":
      return (box) => {
        let total = first(box);
        for (let k = 1; k < operands.length; k++) total = add(total, operands[k](box));
        return total;
      };
    case "product":
      return (box) => multiply(first(box), second(box));
    case "power": {
      const exponent = valueOf(expression.operands[1]);
      if (exponent !== undefined) return (box) => raise(first(box), exponent);
      return (box) => exp(multiply(second(box), ln(first(box))));
    }
    case "ln":
      return (box) => ln(first(box));
    case "exp":
      return (box) => exp(first(box));
    case "max":
      return (box) => larger(first(box), second(box));
    case "choice":
      return (box) => {
        const { lo, hi } = first(box);
        if (lo > 0) return third(box);
        return hi < 0 ? second(box) : hull(second(box), third(box));
      };
    case "impulse":
      return (box) => ({ lo: 0, hi: contains(first(box), 0) ? Infinity : 0 });
  }
}

/** A fractional power is taken over the part of the base where it is defined. */
export function raise(base: Interval, exponent: number): Interval {
  if (!Number.isInteger(exponent)) {
    const fromLo = Math.max(base.lo, 0) ** exponent;
    const fromHi = Math.max(base.hi, 0) ** exponent;
    return exponent > 0 ? outward(fromLo, fromHi) : outward(fromHi, fromLo);
  }
  if (exponent < 0) return divide(exactly(1), raise(base, -exponent));
  if (exponent % 2 === 1) return outward(base.lo ** exponent, base.hi ** exponent);
  return outward(Math.max(base.lo, -base.hi, 0) ** exponent, magnitude(base) ** exponent);
}

function ln({ lo, hi }: Interval): Interval {
  return outward(Math.log(lo), Math.log(hi));
}

/** An overflow to infinity is no lower bound, and an underflow to 0 no upper one. */
function exp({ lo, hi }: Interval): Interval {
  const range = outward(Math.min(Math.exp(lo), Number.MAX_VALUE), Math.exp(hi));
  return hi === -Infinity ? range : { lo: range.lo, hi: range.hi + Number.MIN_VALUE };
}

function larger(a: Interval, b: Interval): Interval {
  return { lo: Math.max(a.lo, b.lo), hi: Math.max(a.hi, b.hi) };
}
