/**
 * The mean price paid moves with prices, but also as buyers switch between dear and cheap products: it can fall when
 * every price rises. An index at fixed quantities (Laspeyres's) moves with prices alone.
 */

import { kindOf } from "../../games/kinds.js";
import type { Equilibrium, RowOutcome } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import { cancellingSum, dot, least } from "../../numeric/vectors.js";
import type { Side } from "./side.js";

/** The change in the cost of some quantities, as a fraction. Null unless they are real purchases that cost something. */
export function costChange(
  quantities: readonly number[],
  from: readonly number[],
  to: readonly number[],
): number | null {
  const spent = dot(quantities, from);
  return least(quantities) >= 0 && spent > 0 ? cancellingSum(dot(quantities, to), -spent) / spent : null;
}

/** What buyers buy, and at what price: from each row or, in linked markets, in each market. */
export function purchasesOf({ rows, markets, links }: Equilibrium): readonly Record<"price" | "quantity", number>[] {
  return links ? markets : rows;
}

/** Over every pairing of the two sides' equilibria. */
export function priceIndex(before: Side, after: Side): Span | null {
  const [from, to] = [before, after].map(({ solution }) => solution.equilibria);
  if (from.length === 0 || to.length === 0) return null;
  const hasOnePrice = [before, after].every(({ market }) => !kindOf(market).presentation.hasOwnPrices(market));
  const old = before.solution.priceRange;
  const next = after.solution.priceRange;
  // With one price the quantities cancel, and its proven range also covers the equilibria that are not listed.
  if (hasOnePrice && old && next) return spanOf(old.flatMap((was) => next.map((is) => costChange([1], [was], [is]))));
  // A product that is taken off the market has no price at which what was bought could be bought again.
  const isGone = ({ quantity, limit, shadowPrice }: RowOutcome, row: number): boolean =>
    quantity === 0 && limit === "capacity" && shadowPrice === null && from.some(({ rows }) => rows[row].quantity > 0);
  if (to.some(({ rows, links }) => !links && rows.some(isGone))) return null;
  const pricesAfter = to.map((equilibrium) => purchasesOf(equilibrium).map(({ price }) => price));
  return spanOf(
    from.map(purchasesOf).flatMap((bought) => {
      const quantities = bought.map(({ quantity }) => quantity);
      const prices = bought.map(({ price }) => price);
      return pricesAfter.map((later) => costChange(quantities, prices, later));
    }),
  );
}

/** Whether the market's price is the mean paid. If nothing sells, or less than nothing, it is a plain mean instead. */
export function isMeanPaid({ hhi }: Pick<Equilibrium, "hhi">): boolean {
  return hhi !== null;
}
