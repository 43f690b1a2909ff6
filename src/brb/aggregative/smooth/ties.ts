/**
 * Flat pieces of one slope, in variables that have one margin, can trade any amount, and the points that result all
 * count as one. So it is enough to keep those with at most one such variable inside its piece: the others can be moved
 * to an end, which is another state. Nor can two be inside flat pieces of different slopes, since one margin cannot
 * equal both.
 *
 * Variables have one margin if they have the same weight in every constraint, and are in one block or take the one
 * price that all takers get.
 */
import { isFlat } from "../../../mvi/pieces/piece.js";
import type { Box, State } from "./box.js";
import type { KktSystem } from "./kkt-system.js";
import { keepStates } from "./states.js";

/** The sets of several variables that have one margin, and flat pieces. */
export function tradersIn({ blocks, charges, mvi }: KktSystem): number[][] {
  const taken = blocks.flatMap(({ price: { perception } }) => (perception?.conduct === 0 ? perception : []));
  const takeOnePrice = taken.every(({ of, keep }) => of === taken[0].of && keep === taken[0].keep);
  const sets = new Map<string, number[]>();
  blocks.forEach(({ variables, price: { perception } }, k) => {
    const isTaker = takeOnePrice && perception?.conduct === 0;
    for (const j of variables.filter((each) => mvi.terms[each].some(isFlat))) {
      const key = JSON.stringify([isTaker ? "takers" : k, charges[j]]);
      if (!sets.has(key)) sets.set(key, []);
      sets.get(key)!.push(j);
    }
  });
  return [...sets.values()].filter((set) => set.length > 1);
}

/** False if some variable has no state left. */
export function breakTies(box: Box, traders: readonly number[]): boolean {
  const inside = traders.find((j) => box.states[j].length === 1 && isInsideFlat(box.states[j][0]));
  if (inside === undefined) return true;
  const isElsewhere = (state: State): boolean => !isInsideFlat(state);
  return traders.every((j) => j === inside || keepStates(box, j, box.states[j].filter(isElsewhere)));
}

function isInsideFlat({ piece }: State): boolean {
  return piece !== null && isFlat(piece);
}
