/** What a report says of the markets and links of one equilibrium. */

import type { Market } from "../../games/kinds.js";
import type { Equilibrium, LinkOutcome, MarketOutcome } from "../../model/solution.js";
import { figure, withUnit } from "../../words/numbers.js";
import { capitalised, counted } from "../../words/phrases.js";
import { present } from "../document.js";
import type { Dimensions } from "../shared/fields.js";
import { dimensionsOf } from "../shared/fields.js";
import { linkFields, marketFields, saleFields } from "../shared/network-fields.js";
import type { Table } from "../table.js";
import { LONGEST_WHOLE, tabulate, without } from "../table.js";

/** The links that are worth the most come first, then those that carry the most. */
export function byWorth(a: LinkOutcome, b: LinkOutcome): number {
  return (b.shadowPrice ?? 0) - (a.shadowPrice ?? 0) || Math.abs(b.flow) - Math.abs(a.flow);
}

function linkTable(links: readonly LinkOutcome[], type: LinkOutcome["type"], dimensions: Dimensions): Table {
  const own = links.filter((link) => link.type === type && (type !== "route" || link.flow > 0 || link.shadowPrice));
  const isLong = own.length > LONGEST_WHOLE;
  const [name, ...fields] = without(linkFields(dimensions), "type", ...(type === "line" ? [] : ["from", "to"]));
  const noun = `${type}s${type === "route" ? " in use" : ""}${isLong ? ", by shadow price and then flow" : ""}`;
  return tabulate(noun, isLong ? own.toSorted(byWorth) : own, [{ ...name, header: capitalised(type) }, ...fields]);
}

export function networkTables(market: Market, equilibrium: Equilibrium): Table[] {
  const { markets, links = [] } = equilibrium;
  const dimensions = dimensionsOf(market, equilibrium);
  const isRanked = markets.length > LONGEST_WHOLE;
  const shown = isRanked ? markets.toSorted((a, b) => b.price - a.price) : markets;
  return [
    ...(markets.length > 1
      ? [tabulate(isRanked ? "markets, dearest first" : "markets", shown, marketFields(dimensions), "spread")]
      : []),
    ...(["line", "hub", "route"] as const).map((type) => linkTable(links, type, dimensions)),
  ];
}

export function salesTable(market: Market, equilibrium: Equilibrium): Table {
  const sales = (equilibrium.sales ?? []).filter(({ quantity }) => quantity > 0);
  return tabulate("sales", equilibrium.markets.length > 1 ? sales : [], saleFields(dimensionsOf(market, equilibrium)), {
    largest: "quantity",
  });
}

function priceRangeSentence(markets: readonly MarketOutcome[], { price }: Dimensions): string | null {
  const ranked = markets.filter(({ quantity }) => quantity > 0).sort((a, b) => a.price - b.price);
  if (ranked.length < 2) return null;
  const cheapest = ranked[0];
  const dearest = ranked[ranked.length - 1];
  if (figure(cheapest.price) === figure(dearest.price)) return "Every market that buys pays the same.";
  return `Prices run from ${figure(cheapest.price)} in ${cheapest.market} to ${withUnit(dearest.price, price.unit)} in ${dearest.market}.`;
}

function congestionSentence(
  { links = [], congestionRent = 0 }: Equilibrium,
  { price, money }: Dimensions,
): string | null {
  if (links.length === 0) return null;
  const congested = links.filter(({ flow, shadowPrice }) => flow !== 0 && shadowPrice).sort(byWorth);
  if (congested.length === 0) return "No link that is open is congested.";
  const [worst] = congested;
  const worth = `is worth ${withUnit(worst.shadowPrice!, price.unit)}. Congestion rent is ${withUnit(congestionRent, money.unit)}.`;
  return congested.length === 1
    ? `${worst.name} is full, and one more unit of room ${worth}`
    : `${counted(congested.length, "link")} are congested. One more unit of room counts most on ${worst.name}, where it ${worth}`;
}

/** The range of prices, and what is full. */
export function networkSentence(market: Market, equilibrium: Equilibrium): string | null {
  if (!equilibrium.links) return null;
  const dimensions = dimensionsOf(market);
  const sentences = [priceRangeSentence(equilibrium.markets, dimensions), congestionSentence(equilibrium, dimensions)];
  return present(sentences).join(" ") || null;
}
