/**
 * Two tests on a box as a whole, which catch what the range of Σ x − S does not. Each adds up conditions that every
 * solution meets, so a box in which the sum cannot hold has none. The first is Bergstrom and Varian's (1985).
 */

import { slopesOn } from "../../../mvi/pieces/enclose-piece.js";
import {
  add,
  exactly,
  hull,
  type Interval,
  intersect,
  multiply,
  scale,
  subtract,
  width,
} from "../../../numeric/interval.js";
import { SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { canBalance } from "../subset-sum.js";
import type { Box, State } from "./box.js";
import { rangeIn } from "./box.js";
import type { KktSystem, SummedBlock } from "./kkt-system.js";

/** With more sums of conducts than this, the sets of blocks that may run are not told apart. */
const MOST_COUNTS = 200;

/** The conditions of some blocks, each divided by its conduct, and added up. */
interface Conditions {
  readonly count: number;
  readonly needed: Interval;
  readonly forward: Interval;
}

const NO_BLOCKS: Conditions = { count: 0, needed: exactly(0), forward: exactly(0) };

/**
 * With one price for all, the margins of any k blocks that make up S add up to `k P + S P′`, and must meet their slopes.
 * Unlike the sum of the variables, this can still fail as S goes to 0. A block that perceives the price in its own way
 * has its condition divided by its conduct first, so nothing is shown where a block with no conduct may be above 0.
 */
export function marginsCanBalance(box: Box, system: KktSystem): boolean {
  const { blocks } = system;
  const [common, ...others] = blocks.map(({ price }) => price.perception?.of ?? price);
  if (others.some((price) => price !== common)) return true;
  const active = blocks.filter(({ variables }) => variables.some((j) => box.upper[j] > 0));
  if (active.some(({ price }) => price.perception?.conduct === 0)) return true;
  const total = rangeIn(box, system.total);
  const canHold = ({ count, needed, forward }: Conditions): boolean =>
    intersect(needed, subtract(common.marginSum(count, total), multiply(common.marginsByOwn(total), forward))) !== null;
  const slopesOf = (j: number, states: readonly State[]): Interval[] => {
    const charge = system.charge(j, (index) => rangeIn(box, index));
    return states.map((state) => add(state.piece ? slopesOn(state.piece, state) : state.slopes, charge));
  };

  let all = NO_BLOCKS;
  for (const block of active) {
    const margins = block.variables.map((j): Interval | null => slopesOf(j, box.states[j]).reduce(hull));
    const shared = margins.reduce((a, b) => a && b && intersect(a, b));
    if (shared === null) return false;
    all = withBlock(all, block, shared);
  }
  if (!canHold(all)) return false;
  if (total.lo > 0) return true;

  // A fixed cost can hold a block at 0 against any margin. So the blocks that do run are added up, whichever they are.
  const byCount = new Map([[0, NO_BLOCKS]]);
  for (const block of active) {
    const running = block.variables.flatMap((j) => slopesOf(j, box.states[j].filter(isAboveZero))).reduce(hull);
    for (const more of [...byCount.values()].map((some) => withBlock(some, block, running))) {
      const { count, needed, forward } = byCount.get(more.count) ?? more;
      byCount.set(count, { count, needed: hull(needed, more.needed), forward: hull(forward, more.forward) });
    }
    if (byCount.size > MOST_COUNTS) return true;
  }
  return [...byCount.values()].some(canHold);
}

function isAboveZero({ hi }: State): boolean {
  return hi > 0;
}

function withBlock({ count, needed, forward }: Conditions, { price }: SummedBlock, margin: Interval): Conditions {
  const { keep = 1, conduct = 1, forward: sold = 0 } = price.perception ?? {};
  return {
    count: count + 1 / conduct,
    needed: add(needed, scale(margin, 1 / (keep * conduct))),
    forward: sold === 0 ? forward : add(forward, exactly(sold)),
  };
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
