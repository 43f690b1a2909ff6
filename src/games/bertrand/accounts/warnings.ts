/** Warnings about products that are withdrawn, kept out or at their capacity. */

import type { Warning } from "../../../model/solution.js";
import { type WarningCode, warningOf } from "../../../model/warnings.js";
import type { Point } from "../../../mvi/general/field.js";
import { SAME_POINT } from "../../../numeric/tolerances.js";
import { listed } from "../../../words/phrases.js";
import { Catalogue } from "../data/catalogue.js";
import { idleOffer } from "../data/sellers.js";

export function pricingWarnings(catalogue: Catalogue, points: readonly Point[]): Warning[] {
  const { names, market, sellers } = catalogue;
  const where = (holds: (row: number, price: number, quantity: number) => boolean): string[] =>
    names.filter((_, row) => points.some((prices) => holds(row, prices[row], catalogue.quantitiesAt(prices)[row])));
  const warning = (code: WarningCode, products: readonly string[], message: (list: string) => string): Warning[] =>
    products.length > 0 ? [warningOf(code, message(listed(products)))] : [];
  const isClosed = (row: number): boolean => market.firms[row].capacity === 0;
  const idle = where((row, _, quantity) => (sellers.system.canRunOut ? quantity === 0 : isClosed(row)));
  const limiting = where(
    (row, price, quantity) =>
      idle.includes(names[row]) && quantity === 0 && Math.abs(price - idleOffer(sellers, row)) <= SAME_POINT * price,
  );
  return [
    ...warning("withdrawn", idle, (list) =>
      sellers.system.canRunOut
        ? `Withdrawn, and selling nothing: ${list}. The price shown is that at which demand is just 0.`
        : `Withdrawn, having a capacity of 0: ${list}. The price shown is what the owner would ask, and no price index can show the loss of choice.`,
    ),
    ...warning(
      "limit-price",
      limiting,
      (list) =>
        `Rivals hold their prices down to keep out ${list}. Where several firms do, they could share that task in other ways.`,
    ),
    ...warning(
      "served-demand",
      where((row, _, quantity) => quantity > 0 && quantity >= sellers.capacity[row]),
      () => "A firm must serve all its demand, so it meets a capacity by its price. Nobody is rationed.",
    ),
  ];
}
