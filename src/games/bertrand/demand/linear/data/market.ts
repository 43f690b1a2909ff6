/** A Bertrand market with linear demand, as plain data. */
import type { MarketBase } from "../../../../../model/market.js";
import type { ProductRow } from "../../../data/market.js";

/** A product, with demand `base_demand − own_price_slope × price + Σ cross effect × other price`. */
export interface BertrandRow extends ProductRow {
  readonly base_demand: number;
  readonly own_price_slope: number;
}

export interface BertrandMarket extends MarketBase {
  readonly game: "bertrand";
  readonly firms: readonly BertrandRow[];
  /** Default linear. */
  readonly demand?: { readonly type?: "linear" };
  /** One effect for every pair, or `crossPrice[i][j]`: row i's demand per unit of row j's price. Default 0. */
  readonly crossPrice?: number | readonly (readonly number[])[];
}
