import { greatest, least } from "../../../numeric/vectors.js";
import { formatRange, given, rounded } from "../../../words/numbers.js";
import { printable } from "../../../words/phrases.js";
import type { BarChart, Chart } from "../../chart.js";
import { drawHeatMap } from "./heat-map.js";
import { drawLineChart } from "./line-chart.js";
import { pad, shorten, widthOf } from "./width.js";

const LONGEST_BAR = 40;
const SHORTEST_BAR = 4;

function drawBars({ groups, series }: Pick<BarChart, "groups" | "series">, width: number): string[] {
  const bars = groups.flatMap(({ name, values }) =>
    values.map((bar, index) => {
      const [low, high] = [bar?.value ?? 0, bar?.upTo ?? bar?.value ?? 0];
      const label = index === 0 ? shorten(printable(name), Math.floor(width / 3)) : "";
      return {
        label,
        series: series.length > 1 ? series[index] : "",
        low,
        high,
        figure: bar ? formatRange(low, high) : "",
      };
    }),
  );
  const widest = (key: "label" | "series" | "figure"): number => greatest(bars.map((bar) => widthOf(bar[key])));
  const [labelWidth, seriesWidth] = [widest("label"), widest("series")];
  const room = Math.max(SHORTEST_BAR, Math.min(LONGEST_BAR, width - labelWidth - seriesWidth - widest("figure") - 4));
  const left = Math.min(0, least(bars.map(({ low }) => low)));
  const span = Math.max(0, greatest(bars.map(({ high }) => high))) - left || 1;
  const place = (value: number): number => Math.round(((value - left) / span) * room);
  return bars.map((bar) => {
    const [zero, low, high] = [0, bar.low, bar.high].map(place);
    const cells = Array.from({ length: Math.max(zero, high) }, (_, cell) => {
      if (cell >= low && cell < high) return "░";
      return cell >= Math.min(zero, low) ? "█" : " ";
    });
    return `${pad(bar.label, labelWidth, "left")}  ${pad(bar.series, seriesWidth, "left")} ${cells.join("")} ${bar.figure}`.trimEnd();
  });
}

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
