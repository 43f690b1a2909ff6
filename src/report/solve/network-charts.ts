import type { Market } from "../../games/kinds.js";
import type { Equilibrium } from "../../model/solution.js";
import type { BarChart, Chart, NetworkChart } from "../chart.js";
import { present } from "../document.js";
import { barChart } from "../shared/bar-chart.js";
import { headerWithUnit, LONGEST_WHOLE } from "../table.js";
import { byWorth } from "./network.js";

/** With more markets than this a diagram is a tangle, and the ranked tables serve better. */
const MOST_DRAWN = LONGEST_WHOLE;

function diagramOf(market: Market, { markets, links = [], sales = [], firms }: Equilibrium): NetworkChart | null {
  const lines = links.filter(({ type }) => type === "line");
  if (markets.length > MOST_DRAWN || links.length === 0 || (lines.length === 0 && firms.length > MOST_DRAWN))
    return null;
  const unit = market.units?.price;
  const places = new Map(markets.map(({ market: name }, k) => [name, k]));
  const nodes = markets.map(({ market: name, price, quantity }) => ({
    name: name ?? "",
    value: price,
    size: quantity,
  }));
  const chart = {
    type: "network",
    title: "The network",
    valueAxis: headerWithUnit({ header: "Price", unit }),
  } as const;
  if (lines.length > 0) {
    const edges = lines.map(({ name, from, to, flow, full, capacity }) => {
      const [start, end] = (flow < 0 ? [to, from] : [from, to]).map((each) => places.get(each)!);
      return { name, from: start, to: end, flow: Math.abs(flow), isFull: full && capacity !== 0 };
    });
    const caption =
      "Each market shows its price, and is as large as what it buys. Each line is as thick as its flow, and red if full.";
    return { ...chart, layout: "web", nodes, edges, caption };
  }
  const sellers = firms.filter(({ quantity }) => quantity > 0);
  const origins = new Map(sellers.map(({ firm }, k) => [firm, nodes.length + k]));
  const edges = sales
    .filter(({ quantity }) => quantity > 0)
    .map(({ firm, market: to, quantity }) => ({
      name: `${firm} to ${to}`,
      from: origins.get(firm)!,
      to: places.get(to)!,
      flow: quantity,
      isFull: false,
    }));
  return {
    ...chart,
    layout: "across",
    nodes: [...nodes, ...sellers.map(({ firm, quantity }) => ({ name: firm, value: null, size: quantity }))],
    edges,
    caption:
      "Firms are on the left, and markets with their prices on the right. Each band is as thick as the firm's sales there.",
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
