/** The line charts of a sweep: of the market, of its benchmarks and links, and by firm or product. */
import type { Plan } from "../../../analysis/sweep/plan.js";
import { ownersOf } from "../../../model/rows.js";
import { formatCount } from "../../../words/numbers.js";
import type { LineChart } from "../../chart.js";
import { type Depth, present } from "../../document.js";
import { largest } from "../../selection.js";
import type { BenchmarkFigures } from "../../shared/benchmark-figures.js";
import { dimensionsOf, type Measures, measureFields } from "../../shared/fields.js";
import { isLinked, purchaseNames, setsPrices } from "../../shared/market-traits.js";
import { type Field, headerWithUnit } from "../../table.js";
import type { PointSummary } from "../point-summary.js";
import { valuesOf } from "../point-summary.js";
import { variedLinks } from "../varied-links.js";
import { lineOf, type Series } from "./series.js";
import type { PointLayout } from "./x-axis.js";

const MOST_LINES = 6;
/** Over more cases than this, lines that cross at every step are a tangle, and only a few can be followed. */
const TANGLE = { cases: 100, lines: 3 };

const BY_NAME = {
  outputs: { header: "Output", dimension: "quantity", noun: "firm", rankedBy: "outputs" },
  profits: { header: "Profit", dimension: "money", noun: "firm", rankedBy: "outputs" },
  prices: { header: "Price", dimension: "price", noun: "product", rankedBy: "prices" },
} as const;

function lineChart(
  words: Pick<LineChart, "title" | "yAxis" | "caption">,
  series: readonly Series[],
  layout: PointLayout,
): LineChart | null {
  const { plotted, ...axis } = layout;
  const lines = series.map((each) => lineOf(each, plotted));
  if (plotted.length < 2 || lines.every(({ segments }) => segments.length === 0)) return null;
  const caption = present([
    words.caption,
    Boolean(axis.rules?.length) && "Marks along the axis are thresholds.",
    lines.some(({ bands }) => bands?.length) && "A shaded band spans the equilibria where there are several.",
    plotted.some(({ point }) => point.outcomes.length === 0) && "A gap is where no equilibrium is known.",
  ]).join(" ");
  return { type: "lines", ...words, caption, ...axis, xRange: [plotted[0].x, plotted[plotted.length - 1].x], lines };
}

function measureChart(field: Field<Measures>, layout: PointLayout, title = headerWithUnit(field)): LineChart | null {
  const bound: Series["bound"] = field.key === "market_price" ? ({ priceRange }) => priceRange : undefined;
  return lineChart(
    { title, yAxis: headerWithUnit(field) },
    [{ name: field.header, read: (point) => valuesOf(field, point), bound }],
    layout,
  );
}

/** The price between its benchmarks, if those were asked for. */
function benchmarksChart(field: Field<Measures>, layout: PointLayout): LineChart | null {
  if (!layout.plotted.some(({ point }) => point.benchmarks)) return null;
  const seriesOf = (name: string, key: keyof BenchmarkFigures): Series => ({
    name,
    read: ({ benchmarks }) => (benchmarks?.[key] ? [...new Set([benchmarks[key].low, benchmarks[key].high])] : []),
  });
  const series = [
    { name: "This market", read: (point: PointSummary) => valuesOf(field, point) },
    seriesOf("Competitive", "competitivePrice"),
    seriesOf("Cartel", "cartelPrice"),
  ];
  return lineChart({ title: "The price beside its benchmarks", yAxis: headerWithUnit(field) }, series, layout);
}

function linksChart(plan: Plan, layout: PointLayout): LineChart | null {
  const series = variedLinks(plan).map(
    ({ name }, k): Series => ({
      name,
      read: ({ outcomes }) => outcomes.flatMap(({ links }) => links[k].shadowPrice ?? []),
    }),
  );
  const title = `What more room is worth${series.length === 1 ? ` on ${series[0].name}` : ""}`;
  return lineChart(
    { title, yAxis: headerWithUnit({ header: "Shadow price", unit: plan.market.units?.price }) },
    series,
    layout,
  );
}

/** A line for each of the largest firms or dearest products, and for any whose own numbers are varied. */
function chartByName({ market, targets }: Plan, layout: PointLayout, key: keyof typeof BY_NAME): LineChart | null {
  const { header, dimension, rankedBy } = BY_NAME[key];
  const noun = key === "prices" && isLinked(market) ? "market" : BY_NAME[key].noun;
  const names = key === "prices" ? purchaseNames(market) : ownersOf(market.firms).map(({ name }) => name);
  if (names.length < 2) return null;
  const isVaried = (name: string): boolean => targets.some((target) => target.startsWith(`${name}.`));
  const peaks = names.map((name) => (isVaried(name) ? Number.MAX_VALUE : 0));
  for (const outcome of layout.plotted.flatMap(({ point }) => point.outcomes)) {
    for (const [index, value] of outcome[rankedBy].entries()) peaks[index] = Math.max(peaks[index], value);
  }
  const most = layout.xNames && layout.plotted.length > TANGLE.cases ? TANGLE.lines : MOST_LINES;
  const series = largest([...names.keys()], most, (index) => peaks[index]).map(
    (index): Series => ({
      name: names[index],
      read: ({ outcomes }) => outcomes.flatMap((outcome) => outcome[key][index] ?? []),
    }),
  );
  const caption =
    series.length < names.length ? `The leading ${series.length} of ${formatCount(names.length)} ${noun}s.` : "";
  const yAxis = headerWithUnit({ header, unit: dimensionsOf(market)[dimension].unit });
  return lineChart({ title: `${header} by ${noun}`, yAxis, caption }, series, layout);
}

/** `sorted`, if given, lays out the same points more smoothly, and is used where several lines share a chart. */
export function lineCharts(plan: Plan, layout: PointLayout, sorted: PointLayout | null, depth: Depth): LineChart[] {
  const { price, totalOutput, welfare } = measureFields(plan.market, dimensionsOf(plan.market));
  if (depth === "glance") return present([measureChart(price, layout), measureChart(totalOutput, layout)]);
  return present([
    benchmarksChart(price, layout),
    measureChart(price, layout),
    sorted && measureChart(price, sorted, `${price.header} against ${sorted.xAxis}`),
    (setsPrices(plan.market) || isLinked(plan.market)) && chartByName(plan, sorted ?? layout, "prices"),
    linksChart(plan, sorted ?? layout),
    chartByName(plan, sorted ?? layout, "outputs"),
    measureChart(totalOutput, layout),
    chartByName(plan, sorted ?? layout, "profits"),
    measureChart(welfare, layout),
  ]);
}
