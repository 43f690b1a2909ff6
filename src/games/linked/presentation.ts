/** Linked markets as reports and the page show them: in sentences, and as sliders. */

import { counted } from "../../words/phrases.js";
import { conductInWords } from "../cournot/data/conduct.js";
import { LINE_KEYS, POINT_KEYS } from "../cournot/demand/keys.js";
import type { Parameter } from "../roles/presentation.js";
import { plantFinderOf, routeEnds } from "./data/geography.js";
import type { LinkedMarket, Trade } from "./data/market.js";
import { lineNames, tradeOf } from "./data/market.js";

const TRADES: Readonly<Record<Trade, string>> = {
  routes: "Each plant ships its own output, and pays for that.",
  pool: "Trading is in a pool: each plant is paid the price where it stands.",
  bilateral: "Trading is bilateral: each firm sells anywhere, and pays a fee for the lines.",
};

export function describe(market: LinkedMarket): string[] {
  const { markets, conductByMarket, firms, cover } = market;
  const links = linksInWords(market);
  return [
    `Demand: linear in ${counted(markets.length, "market")}, ${links ? `joined by ${links}. ${TRADES[tradeOf(market)]}` : "which nothing joins."}`,
    ...conductInWords({ game: "cournot", firms, cover }),
    ...(conductByMarket?.length
      ? [`Conduct differs from that for ${counted(conductByMarket.length, "pair")} of a firm and a market.`]
      : []),
  ];
}

function linksInWords({ routes, hubs, lines }: LinkedMarket): string | null {
  if (routes) return `${counted(routes.length, "route")}${hubs ? ` and ${counted(hubs.length, "hub")}` : ""}`;
  if (!lines) return null;
  const law = lines.at(0)?.reactance === undefined ? "" : ", whose flows follow the DC load-flow law";
  return `${counted(lines.length, "line")}${law}`;
}

export function parameters(market: LinkedMarket): Parameter[] {
  const { markets, lines = [], routes = [], hubs = [] } = market;
  const plants = plantFinderOf(market).labels();
  const ends = routeEnds(market);
  const names = lineNames(lines);
  const limit = (target: string, value: number | undefined, link: number, label = "Capacity"): Parameter => ({
    label,
    target,
    value: value ?? Infinity,
    link,
  });
  return [
    ...Object.keys(markets.some(({ intercept }) => intercept !== undefined) ? LINE_KEYS : POINT_KEYS).map((key) => ({
      label: `Every ${key}`,
      target: `markets.*.${key}`,
    })),
    ...lines.flatMap((line, k) => [
      limit(`lines.${names[k]}.capacity`, line.capacity, k),
      ...(line.reverse_capacity === undefined
        ? []
        : [limit(`lines.${names[k]}.reverse_capacity`, line.reverse_capacity, k, "Reverse capacity")]),
    ]),
    ...routes.map(({ capacity }, k) =>
      limit(`routes.${plants[ends[k].row]}.${markets[ends[k].node].market}.capacity`, capacity, k),
    ),
    ...hubs.map(({ hub, capacity }, k) => limit(`hubs.${hub}.capacity`, capacity, routes.length + k)),
  ];
}
