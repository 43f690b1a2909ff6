/** A Cournot market as plain data. */
import type { MarketBase, RowBase } from "../../../model/market.js";

export interface CostPoint {
  readonly output: number;
  /** Total cost at that output. */
  readonly cost: number;
}

/** A plant. Its cost is the sum of the parts given: `m q + k q²`, the curve or the formula, and the fixed cost. */
export interface CournotRow extends RowBase {
  /** Default: the firm's name, numbered if the firm has several rows. */
  readonly plant?: string;
  /** Paid only if the row produces. Default 0. */
  readonly fixed_cost?: number;
  /** Paid in any case, so it changes profit only. Default 0. */
  readonly sunk_cost?: number;
  /** Cost in `q` and the row's other columns. */
  readonly cost_formula?: string;
  /** Total cost, linear between points of rising output. Output is 0 at no cost, or within the curve. */
  readonly cost_curve?: readonly CostPoint[];
  /** Default 0. */
  readonly min_output?: number;
  /** Default unlimited. */
  readonly capacity?: number;
  /** Output is 0 or at least this. Default 0. */
  readonly min_if_running?: number;
  /** How far the firm reckons with its own effect on the price, from 0 to 1. Default 1. It may be given on any of its rows. */
  readonly conduct?: number | "price-taker" | "cournot";
  /** Output sold forward. A firm's is the sum over its rows. Default 0. */
  readonly forward?: number;
  /** Whether the firm moves first, and foresees the others. Default 0. It may be given on any of its rows. */
  readonly leader?: 0 | 1 | "yes" | "no";
  /** The firm's own demand line, the same on all its rows. Default: the market's. */
  readonly demand_intercept?: number;
  readonly demand_slope?: number;
}

/** `price = intercept − slope × total output`, or a curve through an observed point. */
export type Demand =
  | { readonly type?: "linear"; readonly intercept: number; readonly slope: number; readonly cap?: number }
  | {
      /** Default `linear`. */
      readonly type?: "linear" | "isoelastic";
      readonly price: number;
      readonly quantity: number;
      /** Its sign is ignored. */
      readonly elasticity: number;
      /** The price is never above this. */
      readonly cap?: number;
    };

export interface CournotMarket extends MarketBase {
  readonly game: "cournot";
  readonly firms: readonly CournotRow[];
  /** Needed unless every row has its own demand line. */
  readonly demand?: Demand;
  /** The fraction of its competitive output that each strategic firm has sold forward. */
  readonly cover?: number;
}

/** Straight between the points, and running on past the ends. */
export interface CurveDemand {
  readonly type: "curve";
  readonly points: readonly { readonly quantity: number; readonly price: number }[];
  readonly cap?: number;
}

export type AnyDemand = Demand | CurveDemand;

export interface AnyCournotMarket extends Omit<CournotMarket, "demand"> {
  readonly demand?: AnyDemand;
}
