/**
 * Two tests on a box as a whole, which catch what the range of Σ x − S does not. Each adds up conditions that every
 * solution meets, so a box in which the sum cannot hold has none. The first is Bergstrom and Varian's (1985).
 */

import { slopesOn } from "../../../mvi/pieces/enclose-piece.js";
import { add, exactly, hull, type Interval, intersect, scale, subtract, width } from "../../../numeric/interval.js";
import { SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { canBalance } from "../subset-sum.js";
import type { Box } from "./box.js";
import { rangeIn } from "./box.js";
import { type KktSystem } from "./kkt-system.js";

/**
 * With one price for all, the margins of the k blocks that may be above 0 add up to `k P + S P′`, and must meet their
 * slopes. Unlike the sum of the variables, this can still fail as S goes to 0. A block that perceives the price in its
 * own way has its condition divided by its conduct first, so nothing is shown where a block with no conduct may be
 * above 0.
 */
export function marginsCanBalance(box: Box, system: KktSystem): boolean {
  const { blocks } = system;
  const [common, ...others] = blocks.map(({ price }) => price.perception?.of ?? price);
  if (others.some((price) => price !== common)) return true;
  const active = blocks.filter(({ variables }) => variables.some((j) => box.upper[j] > 0));
  let needed = exactly(0);
  let count = 0;
  let forward = 0;
  for (const { variables, price } of active) {
    const { keep = 1, conduct = 1, forward: sold = 0 } = price.perception ?? {};
    if (conduct === 0) return true;
    const margin = variables.map((j): Interval | null => {
      const slopes = box.states[j].map((state) => (state.piece ? slopesOn(state.piece, state) : state.slopes));
      return add(
        slopes.reduce(hull),
        system.charge(j, (index) => rangeIn(box, index)),
      );
    });
    const shared = margin.reduce((a, b) => a && b && intersect(a, b));
    if (shared === null) return false;
    needed = add(needed, scale(shared, 1 / (keep * conduct)));
    count += 1 / conduct;
    forward += sold;
  }
  const total = rangeIn(box, system.total);
  const hedged = forward === 0 ? exactly(0) : scale(common.marginsByOwn(total), forward);
  return intersect(needed, subtract(common.marginSum(count, total), hedged)) !== null;
}

/** Whether some choice of one state for each variable can add up to S. */
export function statesCanBalance(box: Box, system: KktSystem): boolean {
  const choices = box.states.flatMap((options, j) =>
    options.length > 1 ? [{ options, jump: width(rangeIn(box, j)) - greatest(options.map(width)) }] : [],
  );

  const decidedSum = (ends: Float64Array): number =>
    sum(box.states.map((states, j) => (states.length > 1 ? 0 : ends[j])));
  const rest = subtract({ lo: decidedSum(box.lower), hi: decidedSum(box.upper) }, rangeIn(box, system.total));
  return canBalance(choices, rest, SAFE_MARGIN * box.upper[system.total]);
}
