/** A histogram in SVG. */

import * as Plot from "@observablehq/plot";
import type { Histogram } from "../../chart.js";
import { ruleMarks } from "./lines.js";
import type { Drawing } from "./theme.js";
import { colourOf, horizontalAxis, legendOf, verticalAxis } from "./theme.js";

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
    legend: legendOf(series),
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
