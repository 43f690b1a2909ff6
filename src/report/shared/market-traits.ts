/** What a report asks of a market to choose its words, tables and charts, whatever the game. */

import type { Market } from "../../games/kinds.js";
import { kindOf, rowNames } from "../../games/kinds.js";

/** What a row of the firms table is. */
export function rowNoun(market: Market): string {
  return kindOf(market).rowName.name;
}

export function isLinked(market: Market): boolean {
  return kindOf(market).presentation.linkNames !== undefined;
}

/** Whether firms choose prices, and not outputs. */
export function setsPrices(market: Market): boolean {
  return kindOf(market).decision.measure === "price";
}

/** Whether firms can have different prices, so that the market's is an average. */
export function hasOwnPrices(market: Market): boolean {
  return kindOf(market).presentation.hasOwnPrices(market);
}

/** The names of what has a price of its own: the linked markets, or else the rows. */
export function purchaseNames(market: Market): string[] {
  return "markets" in market ? market.markets.map((each) => each.market) : rowNames(market);
}
