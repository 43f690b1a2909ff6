/** The columns that describe markets, links and sales. */

import type { LinkOutcome, MarketOutcome, SaleOutcome } from "../../model/solution.js";
import type { Field } from "../table.js";
import type { Dimensions } from "./fields.js";

export function marketFields({ price, quantity, money }: Dimensions): Field<MarketOutcome>[] {
  return [
    { key: "market", header: "Market", read: ({ market }) => market },
    { key: "price", header: "Price", ...price, read: (market) => market.price },
    { key: "quantity", header: "Bought", ...quantity, adds: true, read: (market) => market.quantity },
    { key: "output", header: "Produced", ...quantity, adds: true, read: ({ output }) => output ?? null },
    {
      key: "market_consumer_surplus",
      header: "Consumer surplus",
      ...money,
      adds: true,
      read: (market) => market.consumerSurplus ?? null,
    },
    {
      key: "market_producer_surplus",
      header: "Producer surplus",
      ...money,
      adds: true,
      read: (market) => market.producerSurplus ?? null,
    },
  ];
}

export function linkFields({ price, quantity, money }: Dimensions): Field<LinkOutcome>[] {
  return [
    { key: "link", header: "Link", read: ({ name }) => name },
    { key: "type", header: "Type", read: ({ type }) => type },
    { key: "from", header: "From", read: ({ from }) => from },
    { key: "to", header: "To", read: ({ to }) => to },
    { key: "flow", header: "Flow", ...quantity, read: ({ flow }) => flow },
    { key: "capacity", header: "Capacity", ...quantity, read: ({ capacity }) => capacity },
    { key: "full", header: "Full", read: ({ full }) => full },
    { key: "shadow_price", header: "Shadow price", ...price, read: ({ shadowPrice }) => shadowPrice },
    { key: "rent", header: "Rent", ...money, read: ({ rent }) => rent },
  ];
}

export function saleFields({ quantity }: Dimensions): Field<SaleOutcome>[] {
  return [
    { key: "firm", header: "Firm", read: ({ firm }) => firm },
    { key: "market", header: "Market", read: ({ market }) => market },
    { key: "quantity", header: "Sales", ...quantity, adds: true, read: (sale) => sale.quantity },
  ];
}
