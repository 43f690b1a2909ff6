/** The terms and conditions of the paper's Lemma 11. */

import type { Lemma, LemmaTerms } from "../../../../roles/formulations.js";
import type { Products } from "../data/products.js";
import type { Conditions } from "./first-order-conditions.js";

export function lemma11(products: Products, conditions: Conditions): Lemma {
  const { market, names } = products;
  const tests = market.firms.map(({ firm, base_demand, own_price_slope: slope, max_price = Infinity }, i) => {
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
  return { terms: lemma11Terms(products, conditions), lemma11: tests };
}

/** The slope of a firm's loss in its prices is `A p − b`. Rivals' prices go into P, and its own into Q. */
export function lemma11Terms({ market: { firms } }: Products, { own, cross, b }: Conditions): LemmaTerms {
  const arePartners = (i: number, j: number): boolean => firms[i].firm === firms[j].firm;
  const rowOfA = (i: number): number[] => Array.from(cross[i]).with(i, own[i]);
  return {
    rowOfP: (i) => rowOfA(i).map((entry, j) => (arePartners(i, j) ? 0 : entry)),
    rowOfQ: (i) => rowOfA(i).map((entry, j) => (arePartners(i, j) ? entry / 2 : 0)),
    alpha: b,
  };
}
