/** How a box is split: on which constraints bind, on the range of S or a multiplier, or on a variable's states. */

import { width } from "../../../numeric/interval.js";
import { SAFE_MARGIN } from "../../../numeric/tolerances.js";
import { greatest, maxNorm, sum } from "../../../numeric/vectors.js";
import type { Box, Side } from "./box.js";
import { hasOneStateEach, rangeIn } from "./box.js";
import { type KktSystem } from "./kkt-system.js";

/** With no more mixes of states than this, trying each with Newton's method beats narrowing S and the multipliers. */
const FEW_MIXES = { withMultipliers: 100, without: 4 };
/** S or a multiplier with this relative width is split before any state. */
const WIDE = 0.02;
/**
 * One with this relative width, shared among the variables, is not split while any variable has a choice. @heuristic
 */
const NARROW = 0.001;
/** What a variable's width counts for beside that of S. */
const VARIABLE_WEIGHT = 0.05;
/** What the width of S counts for beside the spread of the states. @heuristic */
const CORNER_WEIGHT = 4;
/** An unbounded multiplier is cut ever further out, by this factor, up to so many times its typical size. */
const GROWTH = 4;
const FAR_OUT = 100;

export function branchBox(box: Box, system: KktSystem, wantsNarrower: boolean): Box[] {
  const undecided = box.sides.indexOf(null);
  if (undecided >= 0) return splitSides(box, system, undecided);
  const { size, total, firstMultiplier } = system;
  const widest = (indices: readonly number[]): { index: number; share: number } => {
    const shares = indices.map((index) => relativeWidth(box, system, index));
    return { index: indices[shares.indexOf(greatest(shares))], share: greatest(shares) };
  };
  const indices = [...box.lower.keys()];
  if (hasOneStateEach(box)) return splitRange(box, system, widest(indices).index);

  const spreads = box.states.map((states) => greatest(states.map(width)));
  const jumps = box.states.map((states, j) => (states.length > 1 ? width(rangeIn(box, j)) - spreads[j] : -Infinity));
  const shared = widest([total, ...indices.slice(firstMultiplier)]);
  const mixes = box.states.reduce((count, states) => count * states.length, 1);
  const isWide = shared.share > WIDE && box.upper[total] > SAFE_MARGIN * system.greatestTotal;
  // The spread of a variable in a block of several comes from the block's sum, and splitting S would not help it.
  const alone = system.blocks.map(({ own }) => spreads[own] ?? 0);
  const fewMixes = box.sides.length > 0 ? FEW_MIXES.withMultipliers : FEW_MIXES.without;
  // A corner has no spread, but only a narrower S tells it from the states beside it.
  const vagueness = sum(alone) + (box.sides.length > 0 ? 0 : CORNER_WEIGHT * width(rangeIn(box, total)));
  const isTooVagueToChoose = mixes > fewMixes && (isWide || 2 * vagueness > greatest(jumps));
  if ((wantsNarrower || isTooVagueToChoose) && shared.share > NARROW / size)
    return splitRange(box, system, shared.index);
  const j = jumps.indexOf(greatest(jumps));
  return box.states[j].map((state) => ({ ...box, states: box.states.with(j, [state]) }));
}

/** The size of a multiplier that would matter in this box. */
function typicalMultiplier(box: Box, { blocks, mvi, total, firstMultiplier }: KktSystem, index: number): number {
  const prices = blocks.map(({ price }) => Math.abs(price.value(box.upper[total] / 2)));
  return greatest(prices) / maxNorm(mvi.constraints[index - firstMultiplier].weights) || 1;
}

function relativeWidth(box: Box, system: KktSystem, index: number): number {
  const { lo, hi } = rangeIn(box, index);
  // S and the multipliers mostly decide the variables, so those are split only once far wider.
  if (index < system.firstMultiplier)
    return ((index < system.size ? VARIABLE_WEIGHT : 1) * (hi - lo)) / box.upper[system.total];
  const typical = typicalMultiplier(box, system, index);
  if (Number.isFinite(hi - lo)) return (hi - lo) / (typical + Math.max(hi, -lo));
  return Math.max(lo, -hi) < FAR_OUT * typical ? 1 : 0;
}

function splitSides(box: Box, system: KktSystem, k: number): Box[] {
  const index = system.firstMultiplier + k;
  const ranges: Record<Side, [number, number]> = { min: [-Infinity, 0], max: [0, Infinity], slack: [0, 0] };
  return (["min", "max", "slack"] as const)
    .filter((side) => side === "slack" || Number.isFinite(system.mvi.constraints[k][side]))
    .map((side) => ({
      ...box,
      lower: box.lower.with(index, ranges[side][0]),
      upper: box.upper.with(index, ranges[side][1]),
      sides: box.sides.with(k, side),
    }));
}

function splitRange(box: Box, system: KktSystem, index: number): Box[] {
  const { lo, hi } = rangeIn(box, index);
  const outward = (): number =>
    (hi > 0 ? 1 : -1) * (GROWTH * Math.max(lo, -hi) + typicalMultiplier(box, system, index));
  const cut = Number.isFinite(hi - lo) ? (lo + hi) / 2 : outward();
  const halves = [
    { ...box, upper: box.upper.with(index, cut) },
    { ...box, lower: box.lower.with(index, cut) },
  ];
  // The unbounded half goes last.
  return hi === Infinity ? halves.reverse() : halves;
}
