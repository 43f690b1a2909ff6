/** The outside share at which linear demand, fitted to every margin, has a given elasticity in the whole market. */

import { InputError } from "../../../../../model/errors/input-error.js";
import { crossing } from "../../../../../numeric/local-methods/roots.js";
import { COMPOUNDED, HALF_THE_DIGITS } from "../../../../../numeric/tolerances.js";
import { greatest, least, sum } from "../../../../../numeric/vectors.js";
import { figure } from "../../../../../words/numbers.js";

export interface Sold {
  readonly price: number;
  readonly quantity: number;
  readonly margin: number;
}

/** Each outside share that is tried lies this part as far above the least possible one as the last did. */
const SCAN_RATIO = 0.95;

/**
 * The elasticity is that of the total quantity, when every price rises in proportion. With s the shares of what is sold
 * and x the outside share, the first-order conditions make it `Σ price × s × x / (markup − (1 − x) × counted)`, where
 * `counted` sums `s × markup` over the products whose profit the owner counts. That rises with x, unless an owner's
 * markups differ widely. Where several shares fit, `preferred` is taken if it is one, and otherwise the greatest.
 */
export function outsideShareFor(
  elasticity: number,
  rows: readonly Sold[],
  counts: (row: number, other: number) => number,
  preferred?: number,
): number {
  const total = sum(rows.map(({ quantity }) => quantity));
  const earned = rows.map(({ price, quantity, margin }) => (price * margin * quantity) / total);
  const terms = rows.map(({ price, quantity, margin }, row) => ({
    spent: (price * quantity) / total,
    markup: price * margin,
    counted: sum(earned.map((profit, other) => counts(row, other) * profit)),
  }));
  const elasticityAt = (share: number): number =>
    sum(terms.map(({ spent, markup, counted }) => (spent * share) / (markup - (1 - share) * counted)));
  const excess = (share: number): number => elasticityAt(share) / elasticity - 1;
  const fits = (share: number): boolean => Math.abs(excess(share)) <= HALF_THE_DIGITS;

  // Below this, some lost sale would win back more than it costs.
  const lowest = Math.max(0, greatest(terms.map(({ markup, counted }) => 1 - markup / counted)));
  if (preferred !== undefined && preferred > lowest && fits(preferred)) return preferred;
  const tried: number[] = [];
  for (let room = 1 - lowest; room > COMPOUNDED; room *= SCAN_RATIO) {
    const share = lowest + room;
    const last = tried.at(-1);
    if (fits(share)) return share;
    if (last !== undefined && excess(share) > 0 !== excess(last) > 0) return crossing(excess, share, last);
    tried.push(share);
  }
  const reached = tried.map(elasticityAt);
  const bound = excess(1) < 0 ? `at most ${figure(greatest(reached))}` : `at least ${figure(least(reached))}`;
  throw new InputError({
    column: "elasticity",
    cause: `No linear demand gives these margins at a market elasticity of ${elasticity}: they allow ${bound}.`,
    remedy: "Check the margins and the elasticity, or give an outside share in its place.",
  });
}
