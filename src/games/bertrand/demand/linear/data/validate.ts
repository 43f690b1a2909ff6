/** Whether well-formed Bertrand rows make sense, and their cross effects. */

import { Problems } from "../../../../../model/errors/problems.js";
import { LIMITS } from "../../../../../model/size-limits.js";
import { checkList, checkNumber, isInRange } from "../../../../../model/validation/values.js";
import { checkPriceBounds, checkPricing } from "../../../data/columns.js";
import type { BertrandMarket } from "./market.js";

export function checkBertrand(problems: Problems, market: BertrandMarket): void {
  const { firms, crossPrice = 0 } = market;
  checkPriceBounds(problems, market);
  if (hasCapacities(market)) {
    checkPricing(problems, market, "capacities");
    const cause = "Capacities cannot be combined with complements, which a negative cross effect makes.";
    const isNegative = (effects: unknown): boolean =>
      Array.isArray(effects) ? effects.some(isNegative) : Number(effects) < 0;
    if (isNegative(crossPrice))
      problems.add({ column: "crossPrice", cause, remedy: "Give 0 or more, or leave the capacities out." });
  }
  if (Array.isArray(crossPrice)) checkMatrix(problems, crossPrice, firms.length);
  else checkNumber(problems, crossPrice, "any", { column: "crossPrice" });
}

export function hasCapacities({ firms }: BertrandMarket): boolean {
  return firms.some(({ capacity = Infinity }) => capacity < Infinity);
}

function checkMatrix(problems: Problems, matrix: readonly (readonly number[])[], size: number): void {
  if (!hasOneForEachProduct(problems, matrix, "rows", size, "crossPrice")) return;
  for (let i = 0; i < size; i++) {
    const effects = matrix[i];
    if (!hasOneForEachProduct(problems, effects, "effects", size, `crossPrice[${i}]`)) continue;
    for (let j = 0; j < size; j++) {
      if (!isInRange(effects[j], "any")) checkNumber(problems, effects[j], "any", { column: `crossPrice[${i}][${j}]` });
    }
    if (isInRange(effects[i], "any") && effects[i] !== 0) {
      const remedy = "Make it 0: the effect of a product's own price is its own_price_slope.";
      problems.add({ column: `crossPrice[${i}][${i}]`, cause: `The diagonal holds ${effects[i]}.`, remedy });
    }
  }
}

function hasOneForEachProduct(
  problems: Problems,
  list: readonly unknown[],
  things: string,
  size: number,
  column: string,
): boolean {
  if (!checkList(problems, list, things, LIMITS.matrixSize, { column })) return false;
  if (list.length === size) return true;
  const cause = `There are ${list.length} ${things} for ${size} products.`;
  problems.add({ column, cause, remedy: "Give a square matrix, in the order of the rows." });
  return false;
}
