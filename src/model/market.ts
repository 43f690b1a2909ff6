/** Models as plain data. A row's keys are the firms table's column names; a missing key means the default. */

/** What the rows of both games have in common. */
interface RowBase {
  /** The owner. Rows with the same `firm` are run for their joint profit. */
  readonly firm: string;
  /** m in the cost `m q + k q²`. */
  readonly marginal_cost?: number;
  /** k in the cost `m q + k q²`; below 0 it gives economies of scale. Default 0. */
  readonly quadratic_cost?: number;
  /** Further columns, for `weights` and formulas. */
  readonly extra?: Readonly<Record<string, number>>;
}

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
  /** The firm's own demand line, the same on all its rows. Default: the market's. */
  readonly demand_intercept?: number;
  readonly demand_slope?: number;
}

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

/** `price = intercept − slope × total output`, or a curve through an observed point. */
export type Demand =
  | { readonly type?: "linear"; readonly intercept: number; readonly slope: number }
  | {
      /** Default `linear`. */
      readonly type?: "linear" | "isoelastic";
      readonly price: number;
      readonly quantity: number;
      /** Its sign is ignored. */
      readonly elasticity: number;
    };

/** Bounds the sum of the outputs (Cournot) or prices (Bertrand), a weighted sum, or a formula. */
export interface Constraint {
  /** Default `constraint 1`, `constraint 2` and so on. */
  readonly name?: string;
  /** The column that weights each row. */
  readonly weights?: string;
  /** In `x1 … xn`, by row order. */
  readonly formula?: string;
  readonly min?: number;
  readonly max?: number;
}

/** Adds `rate`, times the `weights` column if given, to each row's marginal cost. */
export interface Tax {
  readonly rate: number;
  readonly weights?: string;
}

interface Described {
  readonly title?: string;
  readonly description?: string;
}

interface MarketBase extends Described {
  readonly units?: { readonly price?: string; readonly quantity?: string };
  readonly constraints?: readonly Constraint[];
  readonly tax?: Tax;
}

export interface CournotMarket extends MarketBase {
  readonly game: "cournot";
  readonly firms: readonly CournotRow[];
  /** Needed unless every row has its own demand line. */
  readonly demand?: Demand;
}

export interface BertrandMarket extends MarketBase {
  readonly game: "bertrand";
  readonly firms: readonly BertrandRow[];
  /** One effect for every pair, or `crossPrice[i][j]`: row i's demand per unit of row j's price. Default 0. */
  readonly crossPrice?: number | readonly (readonly number[])[];
}

export type Market = CournotMarket | BertrandMarket;
export type Row = CournotRow | BertrandRow;

/** Find x in C with `⟨F(x), y − x⟩ + g(y) − g(x) ≥ 0` for all y in C, given by formulas in `x1 … xn`. */
export interface FormulaMvi extends Described {
  readonly game: "mvi";
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly F: readonly string[];
  /** Default 0. */
  readonly g?: string;
  /** One without a formula bounds the sum of the variables. */
  readonly constraints?: readonly Omit<Constraint, "weights">[];
}

/** Whatever a model file can describe. */
export type Model = Market | FormulaMvi;

export type Increasing = (x: readonly number[]) => number;

/**
 * The same problem with black boxes, on `C = { lower ≤ x ≤ upper : r(x) ≤ 0 ≤ h(x) }`. Every function must increase in
 * each variable, g must be continuous, and F and `lower` must not be negative.
 */
export interface FunctionMvi {
  readonly game: "mvi";
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly F: (x: readonly number[]) => readonly number[];
  readonly g?: Increasing;
  readonly r?: Increasing;
  readonly h?: Increasing;
  /** Further constraints `r(x) − h(x) ≤ 0`. */
  readonly differences?: readonly { readonly r: Increasing; readonly h: Increasing }[];
}
