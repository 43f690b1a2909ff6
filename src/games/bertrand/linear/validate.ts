/** Whether well-formed Bertrand rows make sense, and their cross effects. */
import { LIMITS } from "../../../model/limits.js";
import { Problems } from "../../../model/problems.js";
import { checkList, checkNumber, crossedBounds, isInRange } from "../../../model/validation/values.js";
import type { BertrandMarket } from "./market.js";

export function checkBertrand(problems: Problems, { firms, crossPrice = 0 }: BertrandMarket): void {
  firms.forEach(({ min_price = 0, max_price = Infinity }, row) => {
    if (min_price > max_price) problems.add({ row, ...crossedBounds("min_price", min_price, "max_price", max_price) });
  });
  if (Array.isArray(crossPrice)) checkMatrix(problems, crossPrice, firms.length);
  else checkNumber(problems, crossPrice, "any", { column: "crossPrice" });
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
