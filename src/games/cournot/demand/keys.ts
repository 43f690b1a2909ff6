/** The keys of a Cournot model's `demand`: a line, or a point that a curve passes through. */

import type { Change } from "../../../model/changes/change.js";
import { changedNumber, refuse } from "../../../model/changes/change.js";
import { valueAt } from "../../../model/declarations/by-name.js";
import { Problems } from "../../../model/errors/problems.js";
import { checkNumber } from "../../../model/validation/values.js";
import type { PriceLine } from "../../../mvi/aggregative.js";
import { given } from "../../../words/numbers.js";
import type { AnyDemand, Demand } from "../data/market.js";

export const LINE_KEYS = {
  intercept: "In price = intercept − slope × total output. Above 0.",
  slope: "In price = intercept − slope × total output. Above 0.",
};

export const POINT_KEYS = {
  price: "The price at a known point of the curve.",
  quantity: "Total output at that point.",
  elasticity: "The elasticity at that point. Its sign is ignored.",
};

export const CAP_KEY = { cap: "The price is never above this." };

export function changedKey(demand: AnyDemand, change: Change, key: string): AnyDemand {
  const current = valueAt(demand, key);
  if (typeof current === "number") return { ...demand, [key]: changedNumber(current, change) };
  const targets = Object.keys(demand).flatMap((each) => (each === "type" ? [] : `demand.${each}`));
  return refuse(change, { cause: `This model's demand has no ${key}.`, remedy: `Change ${targets.join(" or ")}.` });
}

export const EITHER_KEYS = 'Give "intercept" and "slope", or "price", "quantity" and "elasticity".';

export function hasAnyOf(demand: AnyDemand, keys: object): boolean {
  return Object.keys(keys).some((key) => key in demand);
}

/** An elasticity may have either sign. `within` is where the keys stand in the model. */
export function checkPositive(problems: Problems, demand: object, keys: object, within = "demand"): void {
  for (const key of Object.keys(keys)) {
    const value = valueAt(demand, key);
    const size = key === "elasticity" && typeof value === "number" ? Math.abs(value) : value;
    checkNumber(problems, size, "positive", { column: `${within}.${key}` });
  }
}

export function pointInWords({ price, quantity }: DemandPoint): string {
  return `a price of ${given(price)} and a quantity of ${given(quantity)}`;
}

export type DemandPoint = Extract<Demand, { readonly elasticity: number }>;

/** The line through a point, at which the elasticity is price / (slope × quantity). */
export function lineThrough(price: number, quantity: number, elasticity: number): PriceLine {
  const drop = price / Math.abs(elasticity);
  return { intercept: price + drop, slope: drop / quantity };
}
