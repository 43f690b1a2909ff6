/** Chooses how a chart is drawn in characters, for the terminal and for Markdown. */

import { given, rounded } from "../../../words/numbers.js";
import type { Chart } from "../../chart.js";
import { drawBars } from "./bars.js";
import { drawHeatMap } from "./heat-map.js";
import { drawLineChart } from "./line-chart.js";

/** A chart in characters, or no lines if characters cannot do it justice. */
export function drawChart(chart: Chart, width: number): string[] {
  switch (chart.type) {
    case "bars":
      return drawBars(chart, width);
    case "lines":
      return chart.lines.length === 1 ? drawLineChart(chart, width) : [];
    case "histogram": {
      const groups = chart.bins.map(({ from, to, counts }) => ({
        name: [from, to].map((edge) => given(rounded(edge, 10))).join(" to "),
        values: counts.map((value) => ({ value })),
      }));
      return drawBars({ groups, series: chart.series }, width);
    }
    case "heat":
      return drawHeatMap(chart, width);
    case "steps":
    case "network":
      return [];
  }
}
