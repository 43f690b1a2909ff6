/**
 * Cuts a box by the gap against one feasible point y, in the manner of reduced-cost fixing (Nemhauser and Wolsey 1988).
 *
 * At a solution x no feasible y is a better answer to the inner problem (16), so the gain from moving to y is at most
 * 0. With d = S − Σ y, and Y a block'totalIndex sum in y, that gain is
 *
 *   Σ [term(x) − term(y) + (coupling × (Σ y + d) + ownCoupling × Y)(x − y)],
 *
 * which is separable in x. Adding μ (a·x − bound), which is at most 0 for any feasible x, keeps it at most 0. With
 * y'totalIndex own multipliers for μ, each variable'totalIndex part is least near y, so the parts' minima add up to
 * nearly 0 and leave little to spare. An arc that costs more than what is spare holds no solution, nor does an S far
 * from Σ y. Only the borderline variables are left to try. A cut costs one look at each arc.
 *
 * It assumes only that y is feasible. Any multipliers will do, and a poor y only cuts less.
 */
import type { BlockMvi } from "../../../mvi/aggregative.js";
import { type Arc, valueAlong } from "../../../mvi/pieces/arcs.js";
import { valueIn } from "../../../mvi/pieces/piece.js";
import { combine, formAt } from "../../../numeric/linear/linear-constraint.js";
import { SAFE_MARGIN, SCALE_FLOOR } from "../../../numeric/tolerances.js";
import { clamp, dot, least, sum } from "../../../numeric/vectors.js";
import type { Box } from "../../affine/box.js";
import { weightsOnTotal } from "./total-cut.js";
import type { TrialPoint } from "./trial-points.js";

/**
 * A variable'totalIndex part of the gain is `curve(x) − bend × x² + slope × x − offset + d × extraCoupling × (x − at)`.
 */
type Part = Readonly<Record<"at" | "bend" | "slope" | "offset" | "extraCoupling", number>>;

/** For the boxes of `blockArcSystem`, in which S follows the MVI'totalIndex own variables. */
export function gapCut(mvi: BlockMvi, { point, multipliers }: TrialPoint): (box: Box) => Box | null {
  const { blocks, terms, constraints } = mvi;
  const total = sum(point);
  const limits = constraints.map(({ min, max }, k) => (multipliers[k] > 0 ? max : min));
  const prices = multipliers.map((value, k) => (Number.isFinite(limits[k]) ? value : 0));
  const charges = combine(constraints, prices, terms.length);
  // What x leaves unused of a limit on S itself is known from d, and need not be given up.
  const onTotal = weightsOnTotal(mvi);
  const unused = sum(
    prices.map((price, k) => (price === 0 || onTotal[k] ? 0 : price * (limits[k] - formAt(constraints[k], point)))),
  );
  const priceOfTotal = dot(prices, onTotal);
  // The part of d'totalIndex term that all blocks share is exactly `common × d²`, since Σ (x − y) = d.
  const common = least(blocks.map(({ coupling }) => coupling));
  const parts: Part[] = [];
  for (const { variables, coupling, ownCoupling } of blocks) {
    const own = sum(variables.map((j) => point[j]));
    for (const j of variables) {
      const at = point[j];
      const slope = coupling * total + ownCoupling * own + charges[j];
      const bend = variables.length === 1 ? ownCoupling / 2 : 0;
      parts[j] = { at, bend, slope, offset: valueIn(terms[j], at) + slope * at, extraCoupling: coupling - common };
    }
  }
  // `common × d² − priceOfTotal × d` is least at this d.
  const centre = priceOfTotal / (2 * common);
  const slack =
    SAFE_MARGIN *
    sum(parts.map(({ at, slope }, j) => Math.abs(slope) * (at + SCALE_FLOOR * terms[j][terms[j].length - 1].hi)));

  return (box) => {
    const totalIndex = terms.length;
    const [lo, hi] = [box.lower[totalIndex], box.upper[totalIndex]];
    const shifts = [lo - total, hi - total];
    const costs = parts.map((part, j) =>
      box.arcs[j].map((arc) => leastOn(arc, part, box.lower[j], box.upper[j], shifts)),
    );
    const floors = costs.map(least);
    const room = slack + unused - sum(floors);
    const nearest = clamp(centre, shifts[0], shifts[1]);
    const spare = room - nearest * (common * nearest - priceOfTotal);
    if (spare < 0) return null;
    const reach = (1 + SAFE_MARGIN) * Math.sqrt(Math.max(0, room / common + centre ** 2));
    return {
      lower: box.lower.with(totalIndex, Math.max(lo, total + centre - reach)),
      upper: box.upper.with(totalIndex, Math.min(hi, total + centre + reach)),
      arcs: box.arcs.map((arcs, j) =>
        j < totalIndex && arcs.length > 1 ? arcs.filter((_, k) => costs[j][k] - floors[j] <= spare) : arcs,
      ),
    };
  };
}

function leastOn(
  arc: Arc,
  { at, bend, slope, offset, extraCoupling }: Part,
  lo: number,
  hi: number,
  shifts: readonly number[],
): number {
  const from = clamp(lo, arc.x0, arc.x1);
  const to = clamp(hi, arc.x0, arc.x1);
  const curvature = arc.curvature - 2 * bend;
  let found = Infinity;
  for (const shift of shifts) {
    const rate = slope + shift * extraCoupling;
    const turn = curvature > 0 ? clamp(arc.x0 - (arc.t0 - 2 * bend * arc.x0 + rate) / curvature, from, to) : from;
    for (const x of [from, turn, to]) {
      found = Math.min(found, valueAlong(arc, x) - bend * x * x + rate * x - offset - shift * extraCoupling * at);
    }
  }
  return found;
}
