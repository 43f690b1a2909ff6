/** Formulas in one variable, the one of index 0. */

import { add, contains, exactly, type Interval, magnitude, midpoint, width } from "../numeric/interval.js";
import { GOLDEN_SECTION } from "../numeric/local-methods/golden-section.js";
import { crossing } from "../numeric/local-methods/roots.js";
import { FEW_OPERATIONS, ROUNDING, VANISHING } from "../numeric/tolerances.js";
import { derivative } from "./differentiate.js";
import { encloser } from "./enclose.js";
import { evaluator } from "./evaluate.js";
import { difference, type Expression, nodesOf, operandsOf, substitute, sumOf } from "./expression.js";

/** A function that is twice differentiable inside its range, with enclosures. */
export interface Smooth {
  readonly expression: Expression;
  value(x: number): number;
  slope(x: number): number;
  values(range: Interval): Interval;
  slopes(range: Interval): Interval;
  curvatures(range: Interval): Interval;
}

export function smooth(expression: Expression): Smooth {
  const first = derivative(expression, 0);
  const value = evaluator(expression);
  const slope = evaluator(first);
  const values = encloser(expression);
  const slopes = encloser(first);
  const curvatures = encloser(derivative(first, 0));
  return {
    expression,
    value: (x) => value([x]),
    slope: (x) => slope([x]),
    values: (range) => values([range]),
    slopes: (range) => slopes([range]),
    curvatures: (range) => curvatures([range]),
  };
}

export function smoothSum(one: Smooth, other: Smooth): Smooth {
  return {
    expression: sumOf([one.expression, other.expression]),
    value: (x) => one.value(x) + other.value(x),
    slope: (x) => one.slope(x) + other.slope(x),
    values: (range) => add(one.values(range), other.values(range)),
    slopes: (range) => add(one.slopes(range), other.slopes(range)),
    curvatures: (range) => add(one.curvatures(range), other.curvatures(range)),
  };
}

export interface Stretch extends Interval {
  readonly expression: Expression;
}

/** Cuts a range at the kinks of `min` and `max`, and gives the formula that holds between each two. */
export function smoothStretches(expression: Expression, range: Interval): Stretch[] {
  const kink = nodesOf(expression).find((node) => node.kind === "max");
  if (!kink) return [{ lo: range.lo, hi: range.hi, expression }];
  const [left, right] = operandsOf(kink);
  const lead = smooth(difference(left, right));
  const cuts = [range.lo, ...signChanges(lead, range), range.hi];
  return cuts.slice(1).flatMap((hi, k) => {
    const part = { lo: cuts[k], hi };
    // Two samples, since the two sides may touch at one of them without crossing.
    const winner = lead.value(midpoint(part)) + lead.value(part.lo + GOLDEN_SECTION * width(part)) >= 0 ? left : right;
    return smoothStretches(
      substitute(expression, (node) => (node === kink ? winner : undefined)),
      part,
    );
  });
}

/** So many bisections are needed only where the two sides of a `max` agree, and there either will do. */
const MOST_BISECTIONS = 2000;

function signChanges(lead: Smooth, range: Interval): number[] {
  const found: number[] = [];
  const parts = [range];
  for (const part of parts) {
    if (!contains(lead.values(part), 0)) continue;
    const { lo, hi } = lead.slopes(part);
    const isWide = width(part) > ROUNDING * Math.max(magnitude(part), VANISHING.search * width(range));
    if (lo < 0 && hi > 0 && isWide && parts.length < MOST_BISECTIONS) {
      parts.push({ lo: part.lo, hi: midpoint(part) }, { lo: midpoint(part), hi: part.hi });
    } else if (lead.value(part.lo) >= 0 !== lead.value(part.hi) >= 0) {
      found.push(crossing((x) => lead.value(x), part.lo, part.hi));
    }
  }
  // A change is taken to be at an end only if the two sides may meet there: in a huge range, any kink is near an end.
  const isAt = (end: number, x: number): boolean =>
    Math.abs(x - end) <= FEW_OPERATIONS * (contains(lead.values(exactly(end)), 0) ? width(range) : Math.abs(end));
  return [...new Set(found)].filter((x) => !isAt(range.lo, x) && !isAt(range.hi, x)).sort((a, b) => a - b);
}
