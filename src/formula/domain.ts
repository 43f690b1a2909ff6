/** Where a formula has a value. Its derivatives, enclosures and evaluation all assume that this was checked. */
import { exactly, type Interval, magnitude, midpoint, width } from "../numeric/interval.js";
import { COMPOUNDED, FEW_OPERATIONS } from "../numeric/tolerances.js";
import { greatest } from "../numeric/vectors.js";
import { encloser } from "./enclose.js";
import { type Expression, nodesOf, valueOf, variablesIn } from "./expression.js";

const MOST_BOXES = 4000;

/**
 * Looks for a part of the box where a formula cannot be shown to have a finite value: a logarithm or root of
 * a negative number, a division by zero, an overflow. Returns a point of that part, or null if there is none.
 */
export function findUndefined(expression: Expression, box: readonly Interval[]): number[] | null {
  const isFinite = ({ lo, hi }: Interval): boolean => Number.isFinite(lo) && Number.isFinite(hi);
  for (const node of nodesOf(expression)) {
    const needsBase = node.kind === "power" && !Number.isInteger(valueOf(node.operands[1]));
    const failure = needsBase ? findNegative(node.operands[0], box) : null;
    if (failure) return failure;
    const canFail = node.kind !== "sum" && node.kind !== "product" && node.kind !== "variable";
    const infinite = canFail || node === expression ? findFailure(node, box, isFinite) : null;
    if (infinite) return infinite;
  }
  return null;
}

/**
 * A base may fall below 0 by rounding, as `1 − x²` does at 1. But a steep base's range must not excuse a value that is
 * surely negative.
 */
function findNegative(expression: Expression, box: readonly Interval[]): number[] | null {
  const enclose = encloser(expression);
  const rounding = FEW_OPERATIONS * magnitude(enclose(box));
  const plain = findFailure(expression, box, ({ lo }) => lo >= -rounding && Number.isFinite(lo));
  if (plain) return plain;
  const doubtful = findFailure(expression, box, ({ lo }) => lo >= 0);
  return doubtful && enclose(doubtful.map(exactly)).hi < 0 ? doubtful : null;
}

/** Bisects until every part's enclosure passes the test. Returns a point of a part that would not, or null. */
export function findFailure(
  expression: Expression,
  box: readonly Interval[],
  passes: (range: Interval) => boolean,
): number[] | null {
  const enclose = encloser(expression);
  const indices = variablesIn(expression);
  const parts = [box];
  for (let count = 0; parts.length > 0; count++) {
    const part = parts.pop()!;
    if (passes(enclose(part))) continue;
    const centre = part.map(midpoint);
    if (!passes(enclose(centre.map(exactly)))) return centre;
    if (!passes(enclose(part.map(({ lo }) => exactly(lo))))) return part.map(({ lo }) => lo);
    const shares = indices.map((index) => width(part[index]) / width(box[index]) || 0);
    if (count > MOST_BOXES || !(greatest(shares) > COMPOUNDED)) return centre;
    const index = indices[shares.indexOf(greatest(shares))];
    const { lo, hi } = part[index];
    const cut = midpoint(part[index]);
    parts.push(part.with(index, { lo: cut, hi }), part.with(index, { lo, hi: cut }));
  }
  return null;
}
