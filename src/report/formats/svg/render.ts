/** Charts as SVG, drawn in advance so that a report needs no script. */

import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { Chart } from "../../chart.js";
import { barPlot } from "./bars.js";
import { heatPlot } from "./heat-map.js";
import { histogramPlot } from "./histogram.js";
import { linePlot } from "./lines.js";
import { markupOf } from "./markup.js";
import { stepPlot } from "./merit-order.js";
import { networkPlot } from "./network.js";
import { type Drawing, FONT_SIZE } from "./theme.js";

/** Plot draws on a DOM, which neither Node nor a browser's worker has. */
const { document } = parseHTML("<html></html>");

function drawingOf(chart: Chart, width: number): Drawing {
  switch (chart.type) {
    case "bars":
      return barPlot(chart, width);
    case "steps":
      return stepPlot(chart);
    case "lines":
      return linePlot(chart, width);
    case "histogram":
      return histogramPlot(chart, width);
    case "network":
      return networkPlot(chart, width);
    case "heat":
      return heatPlot(chart, width);
  }
}

export function plotChart(chart: Chart, width: number): { svg: string; legend: Drawing["legend"] } {
  const { options, legend } = drawingOf(chart, width);

  const svg = Plot.plot({ document, width, ...options });
  svg.setAttribute("style", `font-size:${FONT_SIZE}px;font-family:inherit`);
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", chart.title);
  return { svg: markupOf(svg), legend };
}
