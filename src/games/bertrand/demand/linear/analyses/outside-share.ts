/** The outside share at which linear demand, fitted to every margin or own elasticity, has a given elasticity in the whole market. */

import { InputError } from "../../../../../model/errors/input-error.js";
import { crossing } from "../../../../../numeric/local-methods/roots.js";
import { COMPOUNDED, HALF_THE_DIGITS } from "../../../../../numeric/tolerances.js";
import { greatest, least, sum } from "../../../../../numeric/vectors.js";
import { figure } from "../../../../../words/numbers.js";
import type { Sale } from "../../../../roles/calibrator.js";
import type { Counts } from "./margins.js";
import { marginsOf, proportionalDiversions } from "./margins.js";

/** Each outside share that is tried lies this part as far above the least possible one as the last did. */
const SCAN_RATIO = 0.95;

/**
 * The elasticity is that of the total quantity, when every price rises in proportion. With s the shares of what is sold
 * and x the outside share, the first-order conditions make it `Σ price × s × x / (markup − (1 − x) × counted)`, where
 * `counted` sums `s × markup` over the products whose profit the owner counts. That rises with x, unless an owner's
 * markups differ widely. Where several shares fit, `preferred` is taken if it is one, and otherwise the greatest.
 */
export function outsideShareFor(elasticity: number, rows: readonly Sale[], counts: Counts, preferred?: number): number {
  const total = sum(rows.map(({ quantity }) => quantity));
  const termsAt = (share: number): { spent: number; markup: number; counted: number }[] | null => {
    const margins = marginsOf(rows, () => proportionalDiversions(rows, share), counts);
    if (!margins) return null;
    const earned = rows.map(({ price, quantity }, row) => (price * margins[row] * quantity) / total);
    return rows.map(({ price, quantity }, row) => ({
      spent: (price * quantity) / total,
      markup: price * margins[row],
      counted: sum(earned.map((profit, other) => counts(row, other) * profit)),
    }));
  };
  // With no diversion, the margins that go with own elasticities are at their least. Those that are given never move.
  const leastTerms = termsAt(1)!;
  const hasOwnElasticities = rows.some((row) => row.elasticity !== undefined);
  /** Infinite where some lost sale would win back more than it costs. */
  const elasticityAt = (share: number): number => {
    const terms = hasOwnElasticities ? termsAt(share) : leastTerms;
    if (!terms) return Infinity;
    return sum(
      terms.map(({ spent, markup, counted }) => (spent * share) / Math.max(0, markup - (1 - share) * counted)),
    );
  };
  const excess = (share: number): number => elasticityAt(share) / elasticity - 1;
  const fits = (share: number): boolean => Math.abs(excess(share)) <= HALF_THE_DIGITS;

  // Below this, some lost sale would win back more than it costs.
  const lowest = Math.max(
    0,
    greatest(leastTerms.map(({ markup, counted }, row) => (rows[row].elasticity ? 0 : 1 - markup / counted))),
  );
  if (preferred !== undefined && preferred > lowest && fits(preferred)) return preferred;
  const tried: number[] = [];
  for (let room = 1 - lowest; room > COMPOUNDED; room *= SCAN_RATIO) {
    const share = lowest + room;
    const last = tried.at(-1);
    if (fits(share)) return share;
    if (excess(share) === Infinity) break;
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
