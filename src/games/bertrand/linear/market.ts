/** A Bertrand market with linear demand, as plain data. */
import type { MarketBase, RowBase } from "../../../model/market.js";

/** A product, with demand `base_demand − own_price_slope × price + Σ cross effect × other price`. */
export interface BertrandRow extends RowBase {
  /** Default: the firm's name, numbered if the firm has several rows. */
  readonly product?: string;
  readonly base_demand: number;
  readonly own_price_slope: number;
  readonly marginal_cost: number;
  /** Default 0. */
  readonly min_price?: number;
  /** Default unlimited. */
  readonly max_price?: number;
}

export interface BertrandMarket extends MarketBase {
  readonly game: "bertrand";
  readonly firms: readonly BertrandRow[];
  /** Default linear. */
  readonly demand?: { readonly type?: "linear" };
  /** One effect for every pair, or `crossPrice[i][j]`: row i's demand per unit of row j's price. Default 0. */
  readonly crossPrice?: number | readonly (readonly number[])[];
}
