import { movingAxes } from "../../../analysis/sweep/plan.js";
import type { Axis } from "../../../model/changes.js";
import { ownersOf, rowNames } from "../../../model/rows.js";
import { greatest, least } from "../../../numeric/vectors.js";
import type { Chart, HeatMap, LineChart } from "../../chart.js";
import { type Depth, present } from "../../document.js";
import { formatCount, formatNumber } from "../../numbers.js";
import { largest } from "../../selection.js";
import type { SubjectOf } from "../../subject.js";
import { type Field, headerWithUnit } from "../../table.js";
import { dimensionsOf, type Measures, measureFields } from "../fields.js";
import { lineOf, type Series, type Station } from "./series.js";
import type { Digest } from "./summary.js";

type Swept = SubjectOf<"sweep">;

const MOST_LINES = 6;
const AXIS_SUFFIXES = { "=": "", "*=": " (factor)", "+=": " (added)" };
const MARKS = { several: "*", none: "x", unknown: "?" };

export function axisName({ target, operator }: Axis): string {
  return target + AXIS_SUFFIXES[operator];
}

export function valuesOf(field: Field<Measures>, { outcomes }: Digest): number[] {
  return outcomes.map(field.read).filter((value) => typeof value === "number");
}

/** The x axis, and the points along it. */
interface Track extends Pick<LineChart, "xAxis" | "xNames" | "rules"> {
  readonly stations: readonly Station[];
}

function trackAlong(axis: Axis, { summary, edges, thresholds }: Swept): Track {
  const placed = [...summary.samples, ...edges]
    .map((digest) => ({ x: digest.values[axis.target], digest }))
    .filter(({ x }) => Number.isFinite(x))
    .sort((a, b) => a.x - b.x);
  const jumps = thresholds.filter(({ isJump }) => isJump).map(({ sides }) => (sides[0] + sides[1]) / 2);
  return {
    xAxis: axisName(axis),
    rules: thresholds.map(({ at }) => ({ x: at, label: formatNumber(at) })),
    stations: placed.map((station, k) => ({
      ...station,
      followsJump: k > 0 && jumps.some((at) => placed[k - 1].x < at && at < station.x),
    })),
  };
}

/** Cases, and grids of three axes or more, are drawn in their own order. */
function trackInOrder({ plan, summary: { samples } }: Swept): Track {
  const isCases = plan.axes.length === 0;
  return {
    xAxis: isCases ? "Case" : "Point",
    xNames: new Map(samples.map(({ index, label }) => [index, isCases ? label : formatCount(index + 1)])),
    stations: samples.map((digest) => ({ x: digest.index, digest, followsJump: false })),
  };
}

function lineChart(
  title: string,
  yAxis: string,
  series: readonly Series[],
  track: Track,
  aside?: string | false,
): LineChart | null {
  const { stations, ...axis } = track;
  const lines = series.map((each) => lineOf(each, stations));
  if (stations.length < 2 || lines.every(({ segments }) => segments.length === 0)) return null;
  const caption = present([
    aside,
    Boolean(axis.rules?.length) && "Thresholds are marked.",
    lines.some(({ bands }) => bands?.length) && "A shaded band spans the equilibria where there are several.",
    stations.some(({ digest }) => digest.outcomes.length === 0) && "A gap is where no equilibrium is known.",
  ]).join(" ");
  return {
    type: "lines",
    title,
    caption,
    yAxis,
    ...axis,
    xRange: [stations[0].x, stations[stations.length - 1].x],
    lines,
  };
}

/** A line for each of the largest firms or products, and for any whose own numbers are varied. */
function chartByName({ plan }: Swept, track: Track, key: "outputs" | "profits" | "prices"): LineChart | null {
  const { quantity, money, price } = dimensionsOf(plan.market);
  const [header, { unit }] = (
    { outputs: ["Output", quantity], profits: ["Profit", money], prices: ["Price", price] } as const
  )[key];
  const [noun, names] =
    key === "prices"
      ? ["product", rowNames(plan.market)]
      : ["firm", ownersOf(plan.market.firms).map(({ name }) => name)];
  const peaks = names.map((name) =>
    plan.targets.some((target) => target.startsWith(`${name}.`)) ? Number.MAX_VALUE : 0,
  );
  for (const outcome of track.stations.flatMap(({ digest }) => digest.outcomes)) {
    outcome[key].forEach((value, index) => (peaks[index] = Math.max(peaks[index], value)));
  }
  const series = largest([...names.keys()], MOST_LINES, (index) => peaks[index]).map(
    (index): Series => ({
      name: names[index],
      read: ({ outcomes }) => outcomes.flatMap((outcome) => outcome[key][index] ?? []),
    }),
  );
  const aside =
    series.length < names.length &&
    `${series.length} of ${formatCount(names.length)} ${noun}s: any that is varied, and the largest.`;
  return names.length > 1
    ? lineChart(`${header} by ${noun}`, headerWithUnit({ header, unit }), series, track, aside)
    : null;
}

function lineCharts(swept: Swept, track: Track, depth: Depth): Chart[] {
  const { market } = swept.plan;
  const fields = measureFields(market, dimensionsOf(market));
  const chartOf = (field: Field<Measures>, bound?: Series["bound"]): LineChart | null => {
    const series = { name: field.header, read: (digest: Digest) => valuesOf(field, digest), bound };
    return lineChart(headerWithUnit(field), headerWithUnit(field), [series], track);
  };
  const [price, output] = [chartOf(fields.price, ({ priceRange }) => priceRange), chartOf(fields.totalOutput)];
  if (depth === "glance") return present([price, output]);
  return present([
    price,
    market.game === "bertrand" && chartByName(swept, track, "prices"),
    chartByName(swept, track, "outputs"),
    output,
    chartByName(swept, track, "profits"),
    chartOf(fields.welfare),
  ]);
}

function markOf({ status }: Digest): string {
  if (status === "multiple") return MARKS.several;
  if (status === "unique") return "";
  return status === "found" || status === "undecided" ? MARKS.unknown : MARKS.none;
}

function heatMap(field: Field<Measures>, [y, x]: readonly Axis[], samples: readonly Digest[]): HeatMap | null {
  const cells = samples.map((digest) => {
    const values = valuesOf(field, digest);
    return {
      x: digest.values[x.target],
      y: digest.values[y.target],
      value: values.length > 0 ? least(values) : null,
      mark: markOf(digest),
    };
  });
  if (!Number.isFinite(greatest(cells.flatMap(({ value }) => value ?? [])))) return null;
  const explain = (mark: string, meaning: string): string | false =>
    cells.some((cell) => cell.mark === mark) && `${mark} ${meaning}.`;
  const caption = present([
    explain(MARKS.several, "several equilibria, of which the lowest value is shown"),
    explain(MARKS.none, "no equilibrium, infeasible or invalid"),
    explain(MARKS.unknown, "not decided in full"),
  ]).join(" ");
  return { type: "heat", title: headerWithUnit(field), caption, xAxis: axisName(x), yAxis: axisName(y), cells };
}

export function sweepCharts(swept: Swept, depth: Depth): Chart[] {
  const { plan, summary } = swept;
  const axes = movingAxes(plan);
  if (axes.length !== 2)
    return lineCharts(swept, axes.length === 1 ? trackAlong(axes[0], swept) : trackInOrder(swept), depth);
  const { price, totalOutput, welfare } = measureFields(plan.market, dimensionsOf(plan.market));
  return present(
    (depth === "glance" ? [price] : [price, totalOutput, welfare]).map((field) =>
      heatMap(field, axes, summary.samples),
    ),
  );
}
