/** Charts as SVG, drawn here so that the page needs no script. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { Chart } from "../chart.js";
import { barPlot, stepPlot } from "./svg-bars.js";
import { heatPlot } from "./svg-heat.js";
import { histogramPlot, linePlot } from "./svg-lines.js";
import { networkPlot } from "./svg-network.js";
import { type Drawing, FONT_SIZE } from "./svg-theme.js";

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
  const { document } = parseHTML("<!doctype html><html></html>");
  const svg = Plot.plot({ document, width, ...options });
  svg.setAttribute("style", `font-size:${FONT_SIZE}px;font-family:inherit`);
  svg.setAttribute("role", "img");
  // linkedom leaves `<` in an attribute as it is, which is sound HTML but alarms mail filters.
  svg.setAttribute("aria-label", chart.title.replace(/[<>]/g, " "));
  // Hundredths of a pixel are enough, and halve the file.
  const markup = svg.outerHTML.replace(/ (?:d|[xy][12]?|c[xy]|width|height|transform)="[^"]*"/g, (attribute) =>
    attribute.replace(/(\.\d\d)\d+/g, "$1"),
  );
  return { svg: markup, legend };
}
