/** The matrices and conditions of the paper's Lemma 11. */

import type { Game } from "../../game.js";
import type { Lemma } from "../../lemma.js";
import { leastOfG, matrices } from "../../lemma.js";
import type { Conditions } from "./conditions.js";
import type { Products } from "./products.js";

export function lemma11(game: Game, products: Products, { own, cross }: Conditions): Lemma {
  const { market, names } = products;
  const conditions = market.firms.map(({ firm, base_demand, own_price_slope: slope, max_price = Infinity }, i) => {
    const d = -products.quadraticCost[i];
    const first = 1 - 2 * d * slope;
    const second = 2 * slope * (d * slope - 1) * max_price + slope * products.linearCost[i] + base_demand * first;
    const isKnown = max_price < Infinity;
    return {
      firm,
      product: names[i],
      first,
      second: isKnown ? second : null,
      holds: isKnown && first >= 0 && second > 0,
    };
  });

  return {
    ...matrices(
      game,
      (i, j) => cross[i][j],
      (i, j) => (i === j ? own[i] : cross[i][j]) / 2,
    ),
    gMin: leastOfG(game),
    lemma11: conditions,
  };
}
