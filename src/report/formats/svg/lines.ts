import * as Plot from "@observablehq/plot";
import { greatest, least } from "../../../numeric/vectors.js";
import { formatNumber, rounded } from "../../../words/numbers.js";
import type { Histogram, Line, LineChart, Xy } from "../../chart.js";
import { evenlySpaced } from "../../selection.js";
import { shorten } from "../terminal/width.js";
import { colourOf, type Drawing, horizontalAxis, INK, marginFor, tickLabel, verticalAxis } from "./theme.js";

const SIDE_MARGINS = 120;
const LABEL_OVERHANG = 12;
const MOST_LABELLED_MARKERS = 12;
/** A line of more points is drawn thin. */
const DENSE = 300;

/** Stretches as one list, with a gap between each and the next. */
function withGaps<Point extends Xy>(stretches: readonly (readonly Point[])[]): (Point | Xy)[] {
  return stretches.flatMap((points) => [...points, { x: NaN, y: NaN }]);
}

function marksOf({ name, segments, bands = [], dots = [] }: Line, paint: string): Plot.Markish[] {
  const points = withGaps(segments);
  const band = { y1: "y", y2: "upTo", x: "x" };
  const tip = ({ x, y }: Xy): string => `${name}: ${formatNumber(y)} at ${formatNumber(x)}`;
  return [
    Plot.areaY(withGaps(bands), { ...band, fill: paint, fillOpacity: 0.15 }),
    Plot.ruleX(bands.filter(({ length }) => length === 1).flat(), {
      ...band,
      stroke: paint,
      strokeOpacity: 0.3,
      strokeWidth: 3,
    }),
    Plot.line(points, { x: "x", y: "y", stroke: paint, strokeWidth: points.length > DENSE ? 1.1 : 2 }),
    Plot.dot(dots, { x: "x", y: "y", fill: paint, r: dots.length > DENSE ? 1.3 : 3, title: tip }),
  ];
}

function ruleMarks(
  { rules = [], xRange: [from, to] }: Pick<LineChart, "rules" | "xRange">,
  width: number,
): Plot.Markish[] {
  const dashed = { x: "x", stroke: INK, strokeDasharray: "3 3" };
  // The top figure of the vertical axis stands just left of the plot.
  let taken = -LABEL_OVERHANG;
  const labelled = rules.filter(({ x, label }) => {
    const [middle, half] = [((x - from) / (to - from)) * (width - SIDE_MARGINS), marginFor([label]) / 2];
    if (middle - half < taken) return false;
    taken = middle + half;
    return true;
  });
  return [
    Plot.ruleX(rules, { ...dashed, strokeOpacity: 0.2 }),
    Plot.ruleX(labelled, { ...dashed, strokeOpacity: 0.6 }),
    Plot.text(labelled, { x: "x", text: "label", frameAnchor: "top", dy: -14, fontWeight: 600, fontSize: 11 }),
  ];
}

function markerMarks({ markers = [] }: LineChart): Plot.Markish[] {
  const labelled = markers.length <= MOST_LABELLED_MARKERS ? markers : [];
  const halo = { fill: INK, stroke: "white", strokeWidth: 4, fontWeight: 600 };
  return [
    Plot.dot(markers, { x: "x", y: "y", r: 5.5, fill: INK, stroke: "white", title: "label" }),
    Plot.text(labelled, { x: "x", y: "y", text: "label", textAnchor: "start", dx: 9, dy: -10, ...halo }),
  ];
}

function namedTicks(names: ReadonlyMap<number, string>, width: number): Plot.ScaleOptions {
  const label = (x: number): string => shorten(names.get(x) ?? "", 24);
  const count = Math.floor((width - SIDE_MARGINS) / marginFor([...names.keys()].map(label)));
  return { ticks: [...evenlySpaced([...names.keys()], Math.max(2, count))], tickFormat: label };
}

export function linePlot(chart: LineChart, width: number): Drawing {
  const { lines, markers = [], xRange, xNames } = chart;
  const points = [
    ...lines.flatMap(({ segments, bands = [], dots = [] }) => [...segments.flat(), ...bands.flat(), ...dots]),
    ...markers,
  ];
  const ys = [...points.map(({ y }) => y), ...lines.flatMap(({ bands = [] }) => bands.flat().map(({ upTo }) => upTo))];
  const [low, high] = [least(ys), greatest(ys)];
  const isFlat = formatNumber(low) === formatNumber(high);
  const margin = Math.abs(low) / 2 || 1;
  const ticks = [low, high].map((y) => tickLabel(rounded(y, 4)));
  const isTitledByAxis = chart.title === chart.yAxis;
  const endLabel = xNames ? marginFor([shorten(xNames.get(xRange[1]) ?? "", 24)]) / 2 : 0;
  return {
    legend: lines.length > 1 ? lines.map(({ name }, index) => ({ name, paint: colourOf(index) })) : [],
    options: {
      height: markers.length > 0 ? 420 : 290,
      marginTop: (isTitledByAxis ? 12 : 28) + (chart.rules?.length ? 14 : 0),
      marginBottom: 44,
      marginLeft: Math.max(56, endLabel, marginFor(ticks) + 8),
      marginRight: Math.max(32, endLabel),
      x: { ...horizontalAxis(chart.xAxis), domain: xRange, inset: 6, ...(xNames && namedTicks(xNames, width)) },
      y: {
        ...verticalAxis(isTitledByAxis ? "" : chart.yAxis),
        insetBottom: 6,
        domain: isFlat ? [low - margin, high + margin] : undefined,
      },
      marks: [
        Plot.frame({ anchor: "bottom" }),
        ruleMarks(chart, width),
        lines.map((line, index) => marksOf(line, colourOf(index))),
        markerMarks(chart),
      ],
    },
  };
}

export function histogramPlot(chart: Histogram, width: number): Drawing {
  const { bins, series, xAxis } = chart;
  const xRange = [bins[0].from, bins[bins.length - 1].to] as const;
  const bars = (index: number): Plot.Markish =>
    Plot.rectY(bins, {
      x1: "from",
      x2: "to",
      y: ({ counts }: Histogram["bins"][number]) => counts[index],
      fill: colourOf(index),
      fillOpacity: series.length > 1 ? 0.55 : 0.85,
      insetLeft: 0.5,
      insetRight: 0.5,
    });
  return {
    legend: series.length > 1 ? series.map((name, index) => ({ name, paint: colourOf(index) })) : [],
    options: {
      height: 280,
      marginTop: 42,
      marginBottom: 44,
      marginLeft: 56,
      marginRight: 32,
      x: { ...horizontalAxis(xAxis), domain: xRange },
      y: verticalAxis("Draws"),
      marks: [[...series.keys()].map(bars), Plot.ruleY([0]), ruleMarks({ ...chart, xRange }, width)],
    },
  };
}
