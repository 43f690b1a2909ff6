/** Every column that describes an equilibrium, defined once for all tables and formats. */

import type { Market } from "../../games/kinds.js";
import type {
  ConstraintOutcome,
  Equilibrium,
  FirmOutcome,
  Limit,
  MarketMeasure,
  RowOutcome,
} from "../../model/solution.js";
import { maxNorm } from "../../numeric/vectors.js";
import { capitalised } from "../../words/phrases.js";
import type { Column, Field } from "../table.js";
import { hasOwnPrices, isLinked, rowNoun, setsPrices } from "./market-traits.js";

type Dimension = Pick<Column, "style" | "unit" | "scale">;

/** The units of a market's numbers and, given an equilibrium, their sizes. */
export interface Dimensions {
  readonly price: Dimension;
  readonly quantity: Dimension;
  readonly money: Dimension;
}

export function dimensionsOf({ units = {} }: Market, equilibrium?: Equilibrium): Dimensions {
  const size = (read: (firm: FirmOutcome) => number): number => maxNorm(equilibrium?.firms.map(read) ?? []);
  const [currency, per] = units.price?.split("/") ?? [];
  return {
    price: { style: "amount", unit: units.price, scale: size(({ price }) => price) },
    quantity: { style: "amount", unit: units.quantity, scale: size(({ quantity }) => quantity) },
    money: {
      style: "amount",
      unit: per !== undefined && per === units.quantity ? currency : undefined,
      scale: size(({ revenue }) => revenue),
    },
  };
}

export type Measures = Pick<Equilibrium, MarketMeasure>;

export type MeasureFields = { [Key in keyof Measures]: Field<Measures> };

export function measureFields(market: Market, { price, quantity, money }: Dimensions): MeasureFields {
  const priceHeader = hasOwnPrices(market) ? "Average price" : "Price";
  return {
    price: { key: "market_price", header: priceHeader, ...price, read: (at) => at.price },
    totalOutput: { key: "total_output", header: "Total output", ...quantity, read: (at) => at.totalOutput },
    consumerSurplus: {
      key: "consumer_surplus",
      header: "Consumer surplus",
      ...money,
      read: (at) => at.consumerSurplus,
    },
    producerSurplus: {
      key: "producer_surplus",
      header: "Producer surplus",
      ...money,
      read: (at) => at.producerSurplus,
    },
    taxRevenue: {
      key: "tax_revenue",
      header: "Tax revenue",
      ...money,
      read: (at) => (market.tax || at.taxRevenue !== 0 ? at.taxRevenue : null),
    },
    ...(isLinked(market) && {
      congestionRent: {
        key: "congestion_rent",
        header: "Congestion rent",
        ...money,
        read: (at) => at.congestionRent ?? null,
      },
    }),
    welfare: { key: "welfare", header: "Welfare", ...money, read: (at) => at.welfare },
    hhi: { key: "hhi", header: "HHI", style: "count", read: (at) => at.hhi },
  };
}

/** Of an MVI, by its index. */
export const VARIABLE: Field<number> = { key: "variable", header: "Variable", read: (index) => `x${index + 1}` };

export const FIRM: Field<{ readonly firm: string }> = { key: "firm", header: "Firm", read: ({ firm }) => firm };

export function firmFields({ price, quantity, money }: Dimensions): Field<FirmOutcome>[] {
  return [
    FIRM,
    { key: "quantity", header: "Output", ...quantity, adds: true, read: (firm) => firm.quantity },
    { key: "share", header: "Share", style: "percent", adds: true, read: (firm) => firm.share },
    { key: "price", header: "Price", ...price, read: (firm) => firm.price },
    { key: "revenue", header: "Revenue", ...money, adds: true, read: (firm) => firm.revenue },
    { key: "cost", header: "Cost", ...money, adds: true, read: (firm) => firm.cost },
    { key: "profit", header: "Profit", ...money, adds: true, read: (firm) => firm.profit },
    { key: "lerner", header: "Markup", style: "percent", read: (firm) => firm.lerner },
  ];
}

const LIMIT_NAMES: Readonly<Record<Limit, string>> = {
  capacity: "capacity",
  min_output: "min output",
  min_if_running: "min if running",
  off: "off",
  min_price: "price floor",
  max_price: "price cap",
};

/** Programs get a limit by its name in JSON, people in words. */
type Reader = "person" | "program";

/** Profit per unit of output is a price, and profit per unit of price is a quantity. Price-setters with capacities have both. */
function shadowPriceDimension(market: Market, { price, quantity }: Dimensions): Dimension {
  if (!setsPrices(market)) return price;
  return market.firms.some((row) => "capacity" in row) ? { style: "figure" } : quantity;
}

export function limitFields(market: Market, dimensions: Dimensions, reader: Reader): Field<RowOutcome>[] {
  return [
    { key: "limit", header: "Limit", read: ({ limit }) => (limit && reader === "person" ? LIMIT_NAMES[limit] : limit) },
    {
      key: "shadow_price",
      header: "Shadow price",
      ...shadowPriceDimension(market, dimensions),
      read: (row) => (row.limit === null && reader === "person" ? null : row.shadowPrice),
    },
  ];
}

export function rowFields(market: Market, dimensions: Dimensions, reader: Reader): Field<RowOutcome>[] {
  const { price, quantity, money } = dimensions;
  return [
    FIRM,
    { key: rowNoun(market), header: capitalised(rowNoun(market)), read: (row) => row.name },
    { key: "quantity", header: "Output", ...quantity, adds: true, read: (row) => row.quantity },
    { key: "price", header: "Price", ...price, read: (row) => row.price },
    { key: "cost", header: "Cost", ...money, adds: true, read: (row) => row.cost },
    { key: "marginal_cost", header: "Marginal cost", ...price, read: (row) => row.marginalCost },
    ...limitFields(market, dimensions, reader),
  ];
}

export const CONSTRAINT_FIELDS: readonly Field<ConstraintOutcome>[] = [
  { key: "constraint", header: "Constraint", read: ({ name }) => name },
  { key: "value", header: "Value", style: "figure", read: ({ value }) => value },
  { key: "binding", header: "Binds at", read: ({ binding }) => binding ?? "" },
  { key: "shadow_price", header: "Shadow price", style: "figure", read: ({ shadowPrice }) => shadowPrice },
];
