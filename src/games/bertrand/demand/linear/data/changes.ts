/** Changes to the cross effects. */

import type { Change } from "../../../../../model/changes/change.js";
import { changedNumber, refuse } from "../../../../../model/changes/change.js";
import { RowFinder } from "../../../../../model/names/row-finder.js";
import type { BertrandMarket } from "./market.js";

/** `crossPrice` changes every pair; `crossPrice.PRODUCT.RIVAL` the effect of one price on one demand. */
export function changeCrossPrice(
  market: BertrandMarket,
  change: Change,
  pair: readonly string[],
  rows: () => RowFinder,
): BertrandMarket {
  const { crossPrice = 0, firms } = market;
  if (pair.length === 0 && typeof crossPrice === "number") {
    return { ...market, crossPrice: changedNumber(crossPrice, change) };
  }
  const matrix =
    typeof crossPrice === "number" ? firms.map((_, i) => firms.map((_, j) => (i === j ? 0 : crossPrice))) : crossPrice;
  if (pair.length === 0) {
    const all = matrix.map((effects, i) => effects.map((effect, j) => (i === j ? 0 : changedNumber(effect, change))));
    return { ...market, crossPrice: all };
  }
  const [i, j] = findPair(change, pair, rows());
  return { ...market, crossPrice: matrix.with(i, matrix[i].with(j, changedNumber(matrix[i][j], change))) };
}

/** Either name may hold dots, so each dot is tried as the one between them. */
function findPair(change: Change, parts: readonly string[], finder: RowFinder): [number, number] {
  for (let dot = 1; dot < parts.length; dot++) {
    const [product, rival] = [parts.slice(0, dot), parts.slice(dot)].map((name) => finder.row(name.join(".")));
    if ("rows" in product && "rows" in rival) return [product.rows[0], rival.rows[0]];
    for (const found of [product, rival]) if (parts.length === 2 && "cause" in found) refuse(change, found);
  }
  return refuse(change, { cause: "This names no pair of products.", remedy: "Write crossPrice.PRODUCT.RIVAL." });
}
