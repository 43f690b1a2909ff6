/** What every form of Bertrand demand has in common: firms choose prices, and sell what is demanded at them. */

import type { Column } from "../../../model/declarations/columns.js";
import { CAPACITY, FIRM, MARGINAL_COST, QUADRATIC_COST } from "../../../model/declarations/common-columns.js";
import { Problems } from "../../../model/errors/problems.js";
import type { MarketBase } from "../../../model/market.js";
import { crossedBounds } from "../../../model/validation/values.js";
import type { Kind } from "../../roles/kind.js";
import type { ProductMarket } from "./market.js";

export const PRODUCT: Column = {
  name: "product",
  meaning: "The row's name.",
  holds: "name",
  synonyms: ["product name", "brand"],
  looksLike: {
    phrases: ["product|brand|model|item|variety|label|name|description", "sku|upc|ean", "car id"],
    also: "id code",
  },
};

export const NEST: Column = {
  name: "nest",
  ofDemand: true,
  meaning: "Products of one nest are closer substitutes. A blank is a nest of its own.",
  holds: "name",
  groupsRows: true,
  synonyms: ["nesting ids"],
  looksLike: { phrases: ["nest|nesting"], also: "id name group" },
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
} as const satisfies Partial<Kind<MarketBase>>;

export const PRICE_COMPETITION = {
  rules:
    "Bertrand competition: each firm chooses its prices to maximise its profit, taking its rivals' prices as given.",
  hasOwnPrices: () => true,
};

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
      looksLike: { phrases: ["min|minimum|floor|lowest price"] },
    },
    {
      name: "max_price",
      meaning: "The price is at most this.",
      holds: "ceiling",
      synonyms: ["maximum price", "price cap", "price ceiling"],
      looksLike: { phrases: ["max|maximum|cap|ceiling|limit|regulated price"] },
    },
    { ...CAPACITY, meaning: "Sales are at most this.", since: 2 },
  ];
}

export function checkPriceBounds(problems: Problems, { firms }: ProductMarket): void {
  firms.forEach(({ min_price = 0, max_price = Infinity }, row) => {
    if (min_price > max_price) problems.add({ row, ...crossedBounds("min_price", min_price, "max_price", max_price) });
  });
}

/** What only linear demand with no capacities can be solved with. `feature` is what this market has instead. */
export function checkPricing(problems: Problems, { firms, constraints }: ProductMarket, feature: string): void {
  if (Array.isArray(constraints) && constraints.length > 0) {
    problems.add({
      column: "constraints",
      cause: `Shared constraints cannot be combined with ${feature}.`,
      remedy: "Bound each product alone, by its min_price, max_price or capacity.",
    });
  }
  const row = firms.findIndex(({ quadratic_cost = 0 }) => quadratic_cost < 0);
  if (row >= 0)
    problems.add({
      row,
      column: "quadratic_cost",
      cause: `Economies of scale cannot be combined with ${feature}.`,
      remedy: "Give 0 or more.",
    });
}
