/** Bertrand markets as plain data: what every form of demand shares, and the forms that are not linear. */
import type { MarketBase, RowBase } from "../../../model/market.js";

export interface ProductRow extends RowBase {
  /** Default: the firm's name, numbered if the firm has several rows. */
  readonly product?: string;
  readonly marginal_cost: number;
  /** Default 0. */
  readonly min_price?: number;
  /** Default unlimited. */
  readonly max_price?: number;
  /** The firm keeps its prices high enough that it sells no more than this. Default unlimited. */
  readonly capacity?: number;
}

export interface DemandSystemRow extends ProductRow {
  /** Logit, nested logit and CES: the product's appeal, with price left out. */
  readonly utility?: number;
  /** Nested logit. Default: a nest of its own. */
  readonly nest?: string;
  /** PCAIDS: a price, and the product's share of spending when every product has that price of its own. */
  readonly base_price?: number;
  readonly base_share?: number;
}

/** A type of buyer in mixed logit. */
export interface Consumer {
  readonly weight: number;
  /** Utility lost per unit of price. */
  readonly alpha: number;
  /** In the order of the rows. */
  readonly utilities: readonly number[];
}

/** `size` is the number of buyers, or in CES and PCAIDS their spending. `outside` says whether they may buy nothing: by default they may. */
export type DemandKeys =
  | { readonly type: "logit"; readonly alpha: number; readonly size: number; readonly outside?: boolean }
  | {
      readonly type: "nested-logit";
      readonly alpha: number;
      readonly nesting: number;
      readonly size: number;
      readonly outside?: boolean;
    }
  | { readonly type: "ces"; readonly sigma: number; readonly size: number; readonly outside?: boolean }
  | { readonly type: "pcaids"; readonly substitution: number; readonly elasticity: number; readonly size: number }
  | { readonly type: "mixed-logit"; readonly consumers: readonly Consumer[]; readonly size: number };

export interface DemandSystemMarket<Type extends DemandKeys["type"] = DemandKeys["type"]> extends MarketBase {
  readonly game: "bertrand";
  readonly firms: readonly DemandSystemRow[];
  readonly demand: DemandKeys & { readonly type: Type };
}

/** What price competition needs of a market with any demand. */
export interface ProductMarket extends MarketBase {
  readonly firms: readonly ProductRow[];
}
