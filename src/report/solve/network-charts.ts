/** The charts of linked markets: a diagram of the network, prices by market, and shadow prices by link. */

import type { Market } from "../../games/kinds.js";
import type { Equilibrium, LinkOutcome, MarketOutcome } from "../../model/solution.js";
import type { BarChart, Chart, NetworkChart } from "../chart.js";
import { present } from "../document.js";
import { barChart } from "../shared/bar-chart.js";
import { headerWithUnit, LONGEST_WHOLE } from "../table.js";
import { byWorth } from "./network.js";

/** With more markets than this a diagram is a tangle, and the ranked tables serve better. */
const MOST_DRAWN = LONGEST_WHOLE;

type Diagram = Pick<NetworkChart, "layout" | "nodes" | "edges" | "caption">;

function marketNodes(markets: readonly MarketOutcome[]): NetworkChart["nodes"] {
  return markets.map(({ market, price, quantity }) => ({ name: market ?? "", value: price, size: quantity }));
}

/** Markets joined by lines. */
function lineDiagram(markets: readonly MarketOutcome[], lines: readonly LinkOutcome[]): Diagram {
  const nodeOf = new Map(markets.map(({ market }, k) => [market, k]));
  const edges = lines.map(({ name, from, to, flow, full, capacity }) => ({
    name,
    from: nodeOf.get(flow < 0 ? to : from)!,
    to: nodeOf.get(flow < 0 ? from : to)!,
    flow: Math.abs(flow),
    isFull: full && capacity !== 0,
  }));
  const caption =
    "Each market shows its price, and is as large as what it buys. Each line is as thick as its flow, and red if full.";
  return { layout: "web", nodes: marketNodes(markets), edges, caption };
}

/** Firms across from the markets that they sell in. */
function salesDiagram({ markets, sales = [], firms }: Equilibrium): Diagram {
  const sellers = firms.filter(({ quantity }) => quantity > 0);
  const nodeOfMarket = new Map(markets.map(({ market }, k) => [market, k]));
  const nodeOfFirm = new Map(sellers.map(({ firm }, k) => [firm, markets.length + k]));
  const edges = sales
    .filter(({ quantity }) => quantity > 0)
    .map(({ firm, market, quantity }) => ({
      name: `${firm} to ${market}`,
      from: nodeOfFirm.get(firm)!,
      to: nodeOfMarket.get(market)!,
      flow: quantity,
      isFull: false,
    }));
  return {
    layout: "across",
    nodes: [
      ...marketNodes(markets),
      ...sellers.map(({ firm, quantity }) => ({ name: firm, value: null, size: quantity })),
    ],
    edges,
    caption:
      "Firms are on the left, and markets with their prices on the right. Each band is as thick as the firm's sales there.",
  };
}

function diagramOf(market: Market, equilibrium: Equilibrium): NetworkChart | null {
  const { markets, links = [], firms } = equilibrium;
  if (markets.length > MOST_DRAWN || links.length === 0) return null;
  const lines = links.filter(({ type }) => type === "line");
  if (lines.length === 0 && firms.length > MOST_DRAWN) return null;
  return {
    type: "network",
    title: "The network",
    valueAxis: headerWithUnit({ header: "Price", unit: market.units?.price }),
    ...(lines.length > 0 ? lineDiagram(markets, lines) : salesDiagram(equilibrium)),
  };
}

export function networkCharts(market: Market, equilibrium: Equilibrium): Chart[] {
  const { markets, links } = equilibrium;
  if (!links) return [];
  const axis = (header: string): string => headerWithUnit({ header, unit: market.units?.price });
  const bars = (title: string, header: string, noun: string, values: readonly [string, number][]): BarChart | false =>
    values.length > 1 &&
    barChart(
      {
        title,
        axis: axis(header),
        layout: "beside",
        series: [header],
        groups: values.map(([name, value]) => ({ name, values: [{ value, upTo: value }] })),
      },
      noun,
    );
  const diagram = diagramOf(market, equilibrium);
  return present<Chart>([
    diagram,
    !diagram &&
      bars(
        "Price by market",
        "Price",
        "markets",
        markets.map(({ market: name, price }) => [name ?? "", price]),
      ),
    bars(
      "What more room is worth",
      "Shadow price",
      "links",
      links
        .filter(({ shadowPrice }) => shadowPrice)
        .sort(byWorth)
        .map(({ name, shadowPrice }) => [name, shadowPrice!]),
    ),
  ]);
}
