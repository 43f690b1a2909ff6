/** Charts as SVG, drawn here so that the page needs no script. */
import * as Plot from "@observablehq/plot";

import type { Chart } from "../../chart.js";
import { barPlot, stepPlot } from "./bars.js";
import { SVG_DOCUMENT, SvgElement } from "./document.js";
import { heatPlot } from "./heat-map.js";
import { histogramPlot, linePlot } from "./lines.js";
import { networkPlot } from "./network.js";
import { type Drawing, FONT_SIZE } from "./theme.js";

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
  const document = SVG_DOCUMENT as unknown as Document;
  const svg = Plot.plot({ document, width, ...options }) as unknown as SvgElement;
  svg.setAttribute("style", `font-size:${FONT_SIZE}px;font-family:inherit`);
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", chart.title);
  return { svg: svg.markup(), legend };
}
