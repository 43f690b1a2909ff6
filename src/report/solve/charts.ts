/** The charts of one market and its equilibria. */

import { replyCurves } from "../../analysis/reply-curves.js";
import type { Market } from "../../games/kinds.js";
import { kindOf } from "../../games/kinds.js";
import type { SupplyStep } from "../../games/roles/presentation.js";
import { ownersOf, totalOver } from "../../model/rows.js";
import type { Benchmarks, Equilibrium, Solution } from "../../model/solution.js";
import { greatest, least, sum } from "../../numeric/vectors.js";
import { formatNumber, withUnit } from "../../words/numbers.js";
import type { Bar, BarChart, Chart, LineChart, StepChart } from "../chart.js";
import { present } from "../document.js";
import { largest } from "../selection.js";
import { barChart } from "../shared/bar-chart.js";
import { dimensionsOf } from "../shared/fields.js";
import { rowNoun, setsPrices } from "../shared/market-traits.js";
import { headerWithUnit } from "../table.js";
import { networkCharts } from "./network-charts.js";

const MOST_OWNER_COLOURS = 8;
/** The largest firms get colours if together they have this part of the output. */
const LEAST_COLOURED_SHARE = 0.25;

/** A bar to the least of the values, with a range on to the greatest. */
function barOver(values: readonly number[]): Bar | null {
  return values.length > 0 ? { value: least(values), upTo: greatest(values) } : null;
}

function firmCharts(market: Market, equilibria: readonly Equilibrium[]): BarChart[] {
  const { quantity, money } = dimensionsOf(market);
  const owners = ownersOf(market.firms);
  const byRow = kindOf(market).presentation.capacities?.(market);
  const capacities = owners.map((owner) => (byRow ? totalOver(owner, byRow) : Infinity));
  const bars = (
    title: string,
    header: string,
    unit: string | undefined,
    key: "quantity" | "profit",
    limits: readonly number[] = [],
  ): BarChart => {
    const isLimited = limits.some(Number.isFinite);
    const groups = owners.map(({ name }, index) => {
      const bar = barOver(equilibria.map(({ firms }) => firms[index][key]));
      const capacity = Number.isFinite(limits[index]) ? { value: limits[index] } : null;
      return { name, values: isLimited ? [capacity, bar] : [bar] };
    });
    const series = isLimited ? ["Capacity", header] : [header];
    return barChart({ title, axis: headerWithUnit({ header, unit }), layout: "within", series, groups }, "firms");
  };
  const outputTitle = capacities.some(Number.isFinite) ? "Output against capacity" : "Output by firm";
  return [
    bars(outputTitle, "Output", quantity.unit, "quantity", capacities),
    bars("Profit by firm", "Profit", money.unit, "profit"),
  ];
}

function priceChart(market: Market, equilibria: readonly Equilibrium[]): BarChart {
  const groups = equilibria[0].rows.map(({ name }, index) => {
    const outcomes = equilibria.map(({ rows }) => rows[index]);
    return {
      name,
      values: [barOver(outcomes.flatMap((row) => row.marginalCost ?? [])), barOver(outcomes.map(({ price }) => price))],
    };
  });
  const axis = headerWithUnit({ header: "Price", unit: market.units?.price });
  const series = ["Marginal cost", "Price"];
  return barChart(
    { title: "Price against marginal cost", axis, layout: "beside", series, groups },
    `${rowNoun(market)}s`,
  );
}

function replyChart(market: Market, equilibria: readonly Equilibrium[]): LineChart | null {
  const curves = replyCurves(market);
  if (!curves) return null;
  const { measure: decision, noun } = kindOf(market).decision;
  const axisOf = (firm: string): string =>
    headerWithUnit({
      header: `${firm}'s ${noun}`,
      unit: market.units?.[decision],
    });
  const lines = curves.map(({ firm, segments }, index) => ({
    name: `${firm}'s best response`,
    segments: segments.map((points) =>
      points.map(({ own, rival }) => (index === 0 ? { x: own, y: rival } : { x: rival, y: own })),
    ),
  }));
  const markers = equilibria.map(({ firms }, index) => {
    const [x, y] = firms.map((firm) => firm[decision]);
    return { x, y, label: equilibria.length === 1 ? `${formatNumber(x)}, ${formatNumber(y)}` : String(index + 1) };
  });
  const xs = [...lines.flatMap(({ segments }) => segments.flat()), ...markers].map(({ x }) => x);
  return {
    type: "lines",
    title: "Best responses",
    caption: "Each line is a firm's most profitable reply to its rival. Equilibria are marked where the lines meet.",
    xAxis: axisOf(curves[0].firm),
    yAxis: axisOf(curves[1].firm),
    xRange: [least(xs), greatest(xs)],
    lines,
    markers,
  };
}

/** The owners worth a colour: none, if even the largest are slivers. */
function largestFirmsOf({ firms, totalOutput }: Equilibrium): string[] {
  const coloured = largest(firms, MOST_OWNER_COLOURS, ({ quantity }) => quantity);
  return sum(coloured.map(({ quantity }) => quantity)) >= LEAST_COLOURED_SHARE * totalOutput
    ? coloured.map(({ firm }) => firm)
    : [];
}

function meritChart(market: Market, supply: readonly SupplyStep[], equilibria: readonly Equilibrium[]): StepChart {
  const [{ firms, rows, price, totalOutput }] = equilibria;
  const coloured = largestFirmsOf(equilibria[0]);
  const others = coloured.length > 0 ? "Others" : "All firms";
  const outputLeft = rows.map(({ quantity }) => quantity);
  let reached = 0;
  const steps = supply.map(({ row, quantity, marginalCost }) => {
    // A plant of unlimited capacity is drawn a little wider than its output.
    const width = quantity ?? outputLeft[row] + (totalOutput || 1) / 10;
    const used = Math.min(width, outputLeft[row]);
    const { firm, name } = rows[row];
    const from = reached;
    outputLeft[row] -= used;
    reached += width;
    const group = coloured.includes(firm) ? firm : others;
    return { name, group, from, to: reached, usedTo: from + used, height: marginalCost };
  });
  return {
    type: "steps",
    title: equilibria.length === 1 ? "Merit order" : "Merit order, at equilibrium 1",
    caption:
      "Plants from cheapest to dearest. Solid capacity runs and pale capacity is idle: where it is pale below the price, its owner holds it back.",
    xAxis: headerWithUnit({ header: "Cumulative capacity", unit: market.units?.quantity }),
    yAxis: headerWithUnit({ header: "Marginal cost", unit: market.units?.price }),
    steps,
    groups: coloured.length < firms.length ? [...coloured, others] : coloured,
    level: { y: price, label: `Price ${withUnit(price, market.units?.price)}` },
  };
}

/** The benchmarks' prices, as lines across the merit order. */
function benchmarkLevels({ units }: Market, benchmarks: Benchmarks | undefined): StepChart["level"][] {
  if (!benchmarks) return [];
  const levelsOf = (name: string, { equilibria }: Solution): StepChart["level"][] =>
    equilibria.slice(0, 1).map(({ price }) => ({ y: price, label: `${name} ${withUnit(price, units?.price)}` }));
  return [...levelsOf("Competitive", benchmarks.competitive), ...levelsOf("Cartel", benchmarks.cartel)];
}

export function marketCharts(market: Market, equilibria: readonly Equilibrium[], benchmarks?: Benchmarks): Chart[] {
  const replies = replyChart(market, equilibria);
  if (equilibria.length === 0) return present([replies]);
  const supply = market.firms.length > 2 && kindOf(market).presentation.meritOrder?.(market);
  return present<Chart>([
    replies,
    ...networkCharts(market, equilibria[0]),
    setsPrices(market) && priceChart(market, equilibria),
    ...firmCharts(market, equilibria),
    supply && { ...meritChart(market, supply, equilibria), others: benchmarkLevels(market, benchmarks) },
  ]);
}
