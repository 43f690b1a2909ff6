/** What every form of Bertrand demand has in common: firms choose prices, and sell what is demanded at them. */

import type { Column } from "../../model/columns.js";
import { CAPACITY, FIRM, MARGINAL_COST, QUADRATIC_COST } from "../../model/columns.js";
import type { MarketBase } from "../../model/market.js";
import type { Kind } from "../kind.js";

export const PRODUCT: Column = {
  name: "product",
  meaning: "The row's name.",
  holds: "name",
  synonyms: ["product name", "brand"],
};

export const BERTRAND = {
  game: "bertrand",
  name: "Bertrand",
  decision: {
    measure: "price",
    noun: "price",
    column: { name: "price", holds: "any", required: true, synonyms: ["p"] },
  },
  rowName: PRODUCT,
  rules:
    "Bertrand competition: each firm chooses its prices to maximise its profit, taking its rivals' prices as given.",
  hasOwnPrices: () => true,
} as const satisfies Partial<Kind<MarketBase>>;

/** A form's own columns go after the names, and before costs and bounds. */
export function productColumns(ofDemand: readonly Column[]): Column[] {
  return [
    FIRM,
    PRODUCT,
    ...ofDemand,
    { ...MARGINAL_COST, required: true },
    QUADRATIC_COST,
    {
      name: "min_price",
      meaning: "The price is at least this.",
      holds: "nonnegative",
      synonyms: ["minimum price", "price floor"],
    },
    {
      name: "max_price",
      meaning: "The price is at most this.",
      holds: "ceiling",
      synonyms: ["maximum price", "price cap", "price ceiling"],
    },
    { ...CAPACITY, meaning: "Sales are at most this.", since: 2, isReserved: true },
  ];
}
