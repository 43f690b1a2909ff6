/** A heat map in SVG. */

import * as Plot from "@observablehq/plot";
import { formatRange, notationFor, writeNumber } from "../../../words/numbers.js";
import type { HeatMap } from "../../chart.js";
import { extentOf } from "../../chart.js";
import { distinct } from "../../selection.js";
import { type Drawing, horizontalAxis, INK, marginFor, tickLabel } from "./theme.js";

type Cell = HeatMap["cells"][number];

const RAMP = ["#eef4fb", "#6fa6d8", "#123f6e"];
const BLANK = "#f4e9e4";
const MOST_TICKS = 12;
/** On a darker shade than this, text is white. */
const DARK = 0.6;

function ticksOf(values: readonly number[]): number[] {
  const stride = Math.ceil(values.length / MOST_TICKS);
  return values.filter((_, index) => index % stride === 0);
}

export function heatPlot({ cells, xAxis, yAxis }: HeatMap, width: number): Drawing {
  const xs = distinct(cells.map(({ x }) => x));
  const ys = distinct(cells.map(({ y }) => y));
  const values = cells.flatMap(({ value }) => value ?? []);
  const { low, high, isFlat } = extentOf(values);
  const span = isFlat ? Infinity : high - low;
  const shade = ({ value }: Cell): number | null => (value === null ? null : (value - low) / span);
  const notation = notationFor(values, "amount");
  const figure = ({ value, mark }: Cell): string => `${value === null ? "" : writeNumber(value, notation)}${mark}`;
  const plotHeight = Math.min(380, 44 * ys.length);
  const hasRoom = plotHeight / ys.length >= 16 && (width - 100) / xs.length >= marginFor(cells.map(figure)) - 12;
  const labelled = cells.filter((cell) => hasRoom || cell.mark);
  const isDark = (cell: Cell): boolean => (shade(cell) ?? 0) > DARK;
  const labels = (own: readonly Cell[], fill: string): Plot.Markish =>
    Plot.text(own, { x: "x", y: "y", text: hasRoom ? figure : "mark", fill });
  return {
    legend: [{ name: formatRange(low, high), paint: `linear-gradient(to right,${RAMP.join(",")})` }],
    options: {
      height: plotHeight + 76,
      marginTop: 32,
      marginBottom: 44,
      marginLeft: marginFor(ys.map(tickLabel)),
      padding: 0,
      x: { ...horizontalAxis(xAxis), domain: xs, ticks: ticksOf(xs) },
      y: {
        label: yAxis,
        labelAnchor: "top",
        domain: ys.toReversed(),
        ticks: ticksOf(ys),
        tickFormat: tickLabel,
      },
      color: { type: "linear", domain: [0, 0.5, 1], range: RAMP, unknown: BLANK },
      marks: [
        Plot.cell(cells, {
          x: "x",
          y: "y",
          fill: (cell: Cell) => shade(cell) ?? NaN,
          inset: hasRoom ? 0.5 : 0,
          title: (cell: Cell) => `${tickLabel(cell.x)}, ${tickLabel(cell.y)}: ${figure(cell)}`,
        }),
        labels(
          labelled.filter((cell) => !isDark(cell)),
          INK,
        ),
        labels(labelled.filter(isDark), "white"),
      ],
    },
  };
}
