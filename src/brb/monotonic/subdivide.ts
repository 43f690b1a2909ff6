/** The standard and the adaptive rule for subdividing a box: section 3.3 of the paper. */

import type { Branching } from "../../model/options.js";
import type { Box as Domain } from "../../mvi/general/field.js";
import { width } from "../../numeric/interval.js";
import { between, clamp, greatest } from "../../numeric/vectors.js";
import type { Box } from "./reduce.js";
import type { Reformulation } from "./reformulation.js";

const BISECTIONS = 8;
const FARTHEST_CUT = 0.75;

/** The longest edge in x, relative to the first box. Edges in t are money, not quantity, and reduction shrinks them. */
export function longestEdge({ p, q }: Box, domain: Domain): { index: number; share: number } {
  const shares = domain.map((range, i) => (q[i] - p[i]) / width(range) || 0);
  const share = greatest(shares);
  return { index: shares.indexOf(share), share };
}

/** Cuts the given edge in two. */
export function subdivide(box: Box, index: number, rule: Branching, problem: Reformulation): Box[] {
  const { p, q } = box;
  const cut = p[index] + (q[index] - p[index]) * (rule === "standard" ? 0.5 : adaptiveFraction(box, problem));
  return [
    { ...box, q: q.with(index, cut) },
    { ...box, p: p.with(index, cut) },
  ];
}

/** Halfway from where the diagonal crosses `r̄ = 0` to q; but not too near q, or boxes would not shrink. */
function adaptiveFraction({ p, q }: Box, problem: Reformulation): number {
  let inside = 0;
  let outside = 1;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (inside + outside) / 2;
    if (problem.isBelow(between(p, q, middle))) inside = middle;
    else outside = middle;
  }
  return clamp((inside + 1) / 2, 0.5, FARTHEST_CUT);
}
