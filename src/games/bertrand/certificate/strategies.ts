/** Which prices the firms can set, and when two sets of prices are one equilibrium. */

import type { Point } from "../../../mvi/general/field.js";
import { CERTIFIED_TOLERANCE, ROUNDING } from "../../../numeric/tolerances.js";
import { clamp, least } from "../../../numeric/vectors.js";
import { figuresApart } from "../../../words/numbers.js";
import type { Equivalence, Strategies } from "../../roles/strategies.js";
import { Catalogue } from "../data/catalogue.js";
import type { Sellers } from "../data/sellers.js";
import { effectivePrices, sellsNothing } from "../demand/withdrawal.js";
import { wantedMarkups } from "../mvi/markup-iteration.js";
import { withNoLimitBinding } from "./firm-view.js";
import { PricingObjectives } from "./objectives.js";

export function pricingStrategies(catalogue: Catalogue): Strategies {
  const { sellers } = catalogue;
  return {
    nearestAllowed: (prices) => nearestAllowed(sellers, prices),
    violationsAt: (prices, tolerance) => violationsAt(catalogue, prices, tolerance),
    actedOn: (prices) => effectivePrices(sellers.system, prices),
  };
}

function nearestAllowed({ system, lower, upper }: Sellers, prices: Point): number[] {
  const sales = system.canRunOut ? system.at(prices) : null;
  return prices.map((price, row) => {
    const floor = sales && sellsNothing(sales, prices, row) ? -Infinity : lower[row];
    const rounding = ROUNDING * Math.abs(price);
    if (price <= floor + rounding) return floor;
    return price >= upper[row] - rounding ? upper[row] : price;
  });
}

function violationsAt(catalogue: Catalogue, claimed: Point, tolerance: number): string[] {
  const { system, capacity } = catalogue.sellers;
  if (system.needsPositivePrices && least(claimed) <= 0) return ["this demand needs every price to be above 0"];
  const prices = effectivePrices(system, claimed);
  const { quantities, outflows } = catalogue.salesAt(prices);
  return prices.flatMap((price, row) => {
    const name = catalogue.names[row];
    const slack = tolerance * outflows[row] * Math.abs(price);
    if (!Number.isFinite(quantities[row] + slack)) return `the demand for ${name} is too large to be worked out`;
    if (quantities[row] < -slack) return `no prices as low as these leave ${name} a demand of 0 or more`;
    if (quantities[row] <= capacity[row] + slack) return [];
    return `${name} would sell ${figuresApart(quantities[row], capacity[row]).join(", above its capacity of ")}`;
  });
}

/** A product that earns too little for the certificate to see makes no other equilibrium by its price. */
export function ignoringUnsold(catalogue: Catalogue, objectives: PricingObjectives): Equivalence {
  return {
    identity(prices) {
      if (!prices.every(Number.isFinite)) return prices;
      const quantities = catalogue.quantitiesAt(prices);
      const telling = [...prices];
      for (const owner of catalogue.owners) {
        const unseen = CERTIFIED_TOLERANCE * objectives.turnoverOf(owner, prices);
        for (const row of owner.rows) if (quantities[row] * prices[row] <= unseen) telling[row] = 0;
      }
      return telling;
    },
    representative: (prices) => withClosedProductsPriced(catalogue, prices),
  };
}

/** No buyer sees the price of a product that is off the market. It is shown at what its owner would ask. */
function withClosedProductsPriced(catalogue: Catalogue, prices: Point): Point {
  const { sellers, market } = catalogue;
  const isClosed = (row: number): boolean => market.firms[row].capacity === 0;
  if (!prices.some((_, row) => isClosed(row))) return prices;
  const markups = wantedMarkups(sellers, catalogue.salesAt(prices), withNoLimitBinding(Float64Array.from(prices)));
  return prices.map((price, row) =>
    isClosed(row) ? clamp(sellers.linearCost[row] + markups[row], sellers.lower[row], sellers.upper[row]) : price,
  );
}
