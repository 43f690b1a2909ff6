/** A market's products with their defaults filled in, and what they sell at some prices. */

import type { Owner } from "../../../model/rows.js";
import { namesOfRows, ownersOf } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { SOLVED } from "../../../numeric/tolerances.js";
import type { DemandSystem, Sales } from "../demand/demand-system.js";
import { sellsNothing } from "../demand/withdrawal.js";
import { PRODUCT } from "./columns.js";
import type { ProductMarket } from "./market.js";
import type { Sellers } from "./sellers.js";
import { sellersOf } from "./sellers.js";

export class Catalogue {
  readonly market: ProductMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly sellers: Sellers;
  /** One point's sales are asked for many times in a row. */
  private last: { prices: Point; sales: Sales; quantities?: Point } | undefined;

  constructor(market: ProductMarket, system: DemandSystem) {
    this.market = market;
    this.owners = ownersOf(market.firms);
    this.names = namesOfRows(market.firms, PRODUCT.name, this.owners);
    this.sellers = sellersOf(market, system, this.owners);
  }

  salesAt(prices: Point): Sales {
    if (this.last?.prices !== prices) this.last = { prices, sales: this.sellers.system.at(prices) };
    return this.last.sales;
  }

  /** The quantities to report: one that is at 0 or at its capacity but for rounding is exactly there. */
  quantitiesAt(prices: Point): Point {
    const sales = this.salesAt(prices);
    const { capacity, system } = this.sellers;
    return (this.last!.quantities ??= prices.map((price, row) => {
      if (system.canRunOut && sellsNothing(sales, prices, row)) return 0;
      const quantity = sales.quantities[row];
      return Math.abs(quantity - capacity[row]) <= SOLVED * sales.outflows[row] * price ? capacity[row] : quantity;
    }));
  }
}
