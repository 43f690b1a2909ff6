/** A line chart in SVG, with its bands, vertical rules and markers. */

import * as Plot from "@observablehq/plot";
import { formatNumber, rounded } from "../../../words/numbers.js";
import type { Line, LineChart, Xy } from "../../chart.js";
import { extentOf } from "../../chart.js";
import { evenlySpaced } from "../../selection.js";
import { shorten } from "../terminal/width.js";
import {
  colourOf,
  type Drawing,
  HALO,
  horizontalAxis,
  INK,
  legendOf,
  marginFor,
  tickLabel,
  verticalAxis,
} from "./theme.js";

const SIDE_MARGINS = 120;
const LABEL_OVERHANG = 12;
const LONGEST_TICK = 24;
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

/** Vertical rules, each labelled unless its label would touch the one before. */
export function ruleMarks(
  { rules = [], xRange: [from, to] }: Pick<LineChart, "rules" | "xRange">,
  width: number,
): Plot.Markish[] {
  const dashed = { x: "x", stroke: INK, strokeDasharray: "3 3" };
  // The top figure of the vertical axis stands just left of the plot.
  let taken = -LABEL_OVERHANG;
  const labelled = rules.filter(({ x, label }) => {
    const middle = ((x - from) / (to - from)) * (width - SIDE_MARGINS);
    const half = marginFor([label]) / 2;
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

  return [
    Plot.dot(markers, { x: "x", y: "y", r: 5.5, fill: INK, stroke: "white", title: "label" }),
    Plot.text(labelled, {
      x: "x",
      y: "y",
      text: "label",
      textAnchor: "start",
      dx: 9,
      dy: -10,
      ...HALO,
      fontWeight: 600,
    }),
  ];
}

function namedTicks(names: ReadonlyMap<number, string>, width: number): Plot.ScaleOptions {
  const label = (x: number): string => shorten(names.get(x) ?? "", LONGEST_TICK);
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
  const { low, high, isFlat } = extentOf(ys);
  const margin = Math.abs(low) / 2 || 1;
  const ticks = [low, high].map((y) => tickLabel(rounded(y, 4)));
  const isTitledByAxis = chart.title === chart.yAxis;
  const endLabel = xNames ? marginFor([shorten(xNames.get(xRange[1]) ?? "", LONGEST_TICK)]) / 2 : 0;
  return {
    legend: legendOf(lines.map(({ name }) => name)),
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
