import type { Market } from "./market.js";
import { foldKey } from "./names.js";

/** The numbers allowed. A `ceiling` is an upper bound: not negative, and possibly unlimited. */
export type Range = "any" | "positive" | "nonnegative" | "ceiling";

export interface Column {
  readonly name: string;
  readonly holds: "name" | "formula" | Range;
  readonly required?: boolean;
  /** Other headers that can mean nothing else. Case, spacing and punctuation are ignored. */
  readonly synonyms?: readonly string[];
}

export const FIRM: Column = {
  name: "firm",
  holds: "name",
  required: true,
  synonyms: ["company", "owner", "producer", "supplier", "manufacturer", "firm name", "company name", "owner name"],
};
export const PLANT: Column = { name: "plant", holds: "name", synonyms: ["plant name", "unit name", "facility"] };
export const PRODUCT: Column = { name: "product", holds: "name", synonyms: ["product name", "brand"] };
export const CAPACITY: Column = {
  name: "capacity",
  holds: "ceiling",
  synonyms: ["cap", "max output", "maximum output", "max capacity", "installed capacity", "pmax"],
};
const MARGINAL_COST: Column = {
  name: "marginal_cost",
  holds: "any",
  synonyms: ["mc", "srmc", "marginal costs", "variable cost", "unit cost"],
};
const QUADRATIC_COST: Column = { name: "quadratic_cost", holds: "any", synonyms: ["quadratic costs", "quad cost"] };

/** The firms table's own columns, in the order in which they are written. */
export const COLUMNS: Readonly<Record<Market["game"], readonly Column[]>> = {
  cournot: [
    FIRM,
    PLANT,
    MARGINAL_COST,
    QUADRATIC_COST,
    { name: "fixed_cost", holds: "nonnegative", synonyms: ["fixed costs"] },
    { name: "sunk_cost", holds: "any", synonyms: ["sunk costs"] },
    { name: "cost_formula", holds: "formula", synonyms: ["cost function"] },
    { name: "min_output", holds: "nonnegative", synonyms: ["minimum output"] },
    CAPACITY,
    { name: "min_if_running", holds: "nonnegative", synonyms: ["minimum if running"] },
    { name: "demand_intercept", holds: "positive" },
    { name: "demand_slope", holds: "positive" },
  ],
  bertrand: [
    FIRM,
    PRODUCT,
    { name: "base_demand", holds: "any", required: true },
    { name: "own_price_slope", holds: "positive", required: true, synonyms: ["own slope", "own price effect"] },
    { ...MARGINAL_COST, required: true },
    QUADRATIC_COST,
    { name: "min_price", holds: "nonnegative", synonyms: ["minimum price", "price floor"] },
    { name: "max_price", holds: "ceiling", synonyms: ["maximum price", "price cap", "price ceiling"] },
  ],
};

/** The columns whose cost is added to a formula's, so that a formula naming one would count it twice. */
export const COST_COLUMNS: readonly string[] = ["marginal_cost", "quadratic_cost", "fixed_cost", "sunk_cost"];

/** The column that names a row. */
export const ROW_NAME = { cournot: "plant", bertrand: "product" } as const;

/** The column that has this name or synonym. */
export function columnCalled(word: string, columns: readonly Column[]): Column | undefined {
  const exact = columns.find(({ name }) => name === word);
  if (exact) return exact;
  const key = foldKey(word);
  return columns.find(({ name, synonyms = [] }) => [name, ...synonyms].some((each) => foldKey(each) === key));
}

export function isNumeric(column: Column): column is Column & { holds: Range } {
  return column.holds !== "name" && column.holds !== "formula";
}
