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
import type { Expression, Operator } from "./expression.js";
import { type Step, stepsOf } from "./steps.js";

/** An interval that holds every value that a function takes on a box. */
export type Encloser = (box: readonly Interval[]) => Interval;

export function encloser(expression: Expression): Encloser {
  const { steps, results } = stepsOf([expression]);
  const rangesOver = enclosingEach(steps);
  return (box) => rangesOver(box)[results[0]];
}

/** Encloses several formulas at once, which shares the work on their common parts. */
export function jointEncloser(expressions: readonly Expression[]): (box: readonly Interval[]) => Interval[] {
  const { steps, results } = stepsOf(expressions);
  const rangesOver = enclosingEach(steps);
  return (box) => {
    const ranges = rangesOver(box);
    return results.map((place) => ranges[place]);
  };
}

/** From a box to the range of every step. */
function enclosingEach(steps: readonly Step[]): (box: readonly Interval[]) => Interval[] {
  const withNumbers = steps.map(({ value }) => exactly(value));
  return (box) => {
    const ranges = withNumbers.slice();
    for (let place = 0; place < steps.length; place++) {
      const { kind, value, operands } = steps[place];
      if (kind === "variable") ranges[place] = box[value];
      else if (kind !== "number") ranges[place] = operated(kind, operands, ranges);
    }
    return ranges;
  };
}

function operated(kind: Operator, operands: readonly number[], ranges: readonly Interval[]): Interval {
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
      const exponent = ranges[operands[1]];
      return exponent.lo === exponent.hi ? raise(first, exponent.lo) : exp(multiply(exponent, ln(first)));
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
