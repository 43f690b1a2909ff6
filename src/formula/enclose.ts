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
import type { Expression } from "./expression.js";
import { type Step, stepsOf } from "./steps.js";

/** An interval that holds every value that a function takes on a box. */
export type Encloser = (box: readonly Interval[]) => Interval;

export function encloser(expression: Expression): Encloser {
  const over = jointEncloser([expression]);
  return (box) => over(box)[0];
}

/** Encloses several formulas at once, which shares the work on their common parts. */
export function jointEncloser(expressions: readonly Expression[]): (box: readonly Interval[]) => Interval[] {
  const { steps, results } = stepsOf(expressions);
  return (box) => {
    const ranges: Interval[] = [];
    const pass = { steps, box, ranges };
    for (const step of steps) ranges.push(rangeOf(step, pass));
    return results.map((place) => ranges[place]);
  };
}

/** One pass through the steps, with the ranges of those done so far. */
interface Pass {
  readonly steps: readonly Step[];
  readonly box: readonly Interval[];
  readonly ranges: readonly Interval[];
}

function rangeOf({ kind, operands, value }: Step, { steps, box, ranges }: Pass): Interval {
  if (kind === "number") return exactly(value);
  if (kind === "variable") return box[value];
  const first = ranges[operands[0]];
  switch (kind) {
    case "sum": {
      let total = first;
      for (let k = 1; k < operands.length; k++) total = add(total, ranges[operands[k]]);
      return total;
    }
    case "product":
      return multiply(first, ranges[operands[1]]);
    case "power": {
      const exponent = steps[operands[1]];
      return exponent.kind === "number" ? raise(first, exponent.value) : exp(multiply(ranges[operands[1]], ln(first)));
    }
    case "ln":
      return ln(first);
    case "exp":
      return exp(first);
    case "max":
      return larger(first, ranges[operands[1]]);
    case "choice":
      return chosen(first, ranges[operands[1]], ranges[operands[2]]);
    case "impulse":
      return { lo: 0, hi: contains(first, 0) ? Infinity : 0 };
  }
}

function chosen(test: Interval, upToZero: Interval, aboveZero: Interval): Interval {
  if (test.lo > 0) return aboveZero;
  return test.hi < 0 ? upToZero : hull(upToZero, aboveZero);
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
